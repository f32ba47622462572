package census

import (
	"context"
	"fmt"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/tricycle/tricycle/gen/census/internal/orderly"
	"github.com/tricycle/tricycle/gen/torus"
)

// Method is a way to count. The two share no argument, and no code beyond the
// torus model and the dealing out of work, so each confirms the other.
type Method string

const (
	// Layers counts return maps, up to the symmetry of the first two layers,
	// and gets the classes from Burnside's lemma. It is the default.
	Layers Method = "layers"
	// Cycles visits one decomposition from each class, by completing each
	// Hamilton cycle in all ways. It knows nothing of layers, and is slower.
	Cycles Method = "cycles"
)

// Progress is told that done of total pieces of a job are finished. Its calls
// never overlap.
type Progress func(done, total int)

// CountOptions adjusts [Count]. The zero value counts the whole by [Layers].
type CountOptions struct {
	Method  Method
	Classes bool // whether to count the classes too
	// Shard picks a part. Parts hold whole classes, so each number of a [Tally]
	// adds up over the parts of one method.
	Shard    Shard
	Progress Progress
}

// Tally is an exact count of decompositions.
type Tally struct {
	Labelled  int // with the colors told apart
	Unordered int // up to permutations of the colors
	Classes   int // up to all 36m³ symmetries; zero unless asked for
}

// colorOrders is how many labelled decompositions make an unordered one: the
// three cycles differ, so no permutation of the colors fixes a decomposition.
const colorOrders = 6

// Count returns the exact number of decompositions of t, using every core.
func Count(ctx context.Context, t torus.Torus, opts CountOptions) (Tally, error) {
	instead := ""
	if t.M() <= MaxSample {
		instead = "use --estimate for a sampled figure"
	}
	if err := admit(t, "an exact count", MaxExact, instead); err != nil {
		return Tally{}, err
	}
	if err := opts.Shard.check(); err != nil {
		return Tally{}, err
	}

	var tally Tally
	var err error
	switch opts.Method {
	case Layers, "":
		tally, err = countByLayers(ctx, t, opts)
	case Cycles:
		tally, err = countByCycles(ctx, t, opts)
	default:
		err = fmt.Errorf("no method of counting is called %q: use %s or %s", opts.Method, Layers, Cycles)
	}
	if err != nil {
		return Tally{}, err
	}

	tally.Unordered = tally.Labelled / colorOrders
	if !opts.Classes {
		tally.Classes = 0
	}
	return tally, nil
}

func countByLayers(ctx context.Context, t torus.Torus, opts CountOptions) (Tally, error) {
	k := newKinds(newCatalog(t))
	var jobs []job
	for _, b := range k.bases(opts.Shard) {
		jobs = append(jobs, func(context.Context) (sums, error) {
			return sums{labelled: b.weight * k.completions(b)}, nil
		})
	}
	if opts.Classes {
		// The identity needs no job: it fixes every labelled decomposition.
		for _, class := range conjugacyClasses(t)[1:] {
			jobs = append(jobs, func(ctx context.Context) (sums, error) {
				n, err := k.fixed(ctx, class.member, opts.Shard)
				return sums{fixed: class.size * n}, err
			})
		}
	}

	total, err := run(ctx, jobs, opts.Progress)
	if err != nil {
		return Tally{}, err
	}
	if !opts.Classes {
		return Tally{Labelled: total.labelled}, nil
	}

	// Burnside's lemma: the classes number what a map fixes on average.
	fixed := total.labelled + total.fixed
	maps := 36 * t.Size()
	if fixed%maps != 0 {
		const format = "internal error: the %d symmetries fix %d decompositions in all, which is no multiple"
		return Tally{}, fmt.Errorf(format, maps, fixed)
	}
	return Tally{Labelled: total.labelled, Classes: fixed / maps}, nil
}

func countByCycles(ctx context.Context, t torus.Torus, opts CountOptions) (Tally, error) {
	var jobs []job
	for n, part := range orderly.Split(t) {
		if !opts.Shard.owns(n) {
			continue
		}
		jobs = append(jobs, func(ctx context.Context) (sums, error) {
			found, err := part.Count(ctx)
			return sums{labelled: colorOrders * found.Unordered, classes: found.Classes}, err
		})
	}
	total, err := run(ctx, jobs, opts.Progress)
	return Tally{Labelled: total.labelled, Classes: total.classes}, err
}

// job is a piece of a count, and sums is what it adds.
type job func(context.Context) (sums, error)

type sums struct{ labelled, classes, fixed int }

func (s *sums) add(part sums) {
	s.labelled += part.labelled
	s.classes += part.classes
	s.fixed += part.fixed
}

// run does the jobs on every core and adds up their results.
func run(ctx context.Context, jobs []job, progress Progress) (sums, error) {
	var (
		mu    sync.Mutex
		total sums
		done  int
	)
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, job := range jobs {
		if running.Err() != nil {
			break
		}
		group.Go(func() error {
			part, err := job(running)
			if err != nil {
				return err
			}

			mu.Lock()
			defer mu.Unlock()
			total.add(part)
			done++
			if progress != nil {
				progress(done, len(jobs))
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return sums{}, err
	}
	return total, ctx.Err()
}
