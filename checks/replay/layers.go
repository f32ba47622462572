package replay

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// argument is the part of a derived case that is being checked.
type argument struct {
	ctx    context.Context
	class  region
	cases  []ir.Case
	layers []proof.Layers
	color  torus.Color
}

// The variables of a branch besides n. Quotients take those after varK.
const varTurn, varI, varK = 2, 3, 4

// Bounds on the work for one run of layers.
const (
	maxBranches    = 1 << 18
	maxConstraints = 2000
	maxWraps       = 100
)

var (
	errIntricate = fmt.Errorf("%w: the rule's guards are too intricate to replay", torus.ErrUndecided)
	errVacuous   = errors.New("a branch has no integer point")
)

// checkLayers confirms that the runs cover layers 0 to m-1, and that the rule
// has the run's word at every vertex off the listed lines and points.
func (a argument) checkLayers() {
	var next form
	for n, run := range a.layers {
		within("run of layers", n, func() {
			first, last := a.class.read(run.First), a.class.read(run.Last)
			require(first == next && a.class.proves(last.minus(first)), "it does not follow the one before")
			require(first == last || len(run.Lines)+len(run.Points) == 0, "it has defects but is no single layer")
			for _, l := range run.Lines {
				require(isPrimitive(proof.Vector{I: l.I, K: l.K}), "a line is not in lowest terms")
			}
			for phase, word := range run.Words() {
				require(word.IsPermutation(), "its word is no permutation")
				a.checkPhase(run, first.plus(phase), word)
			}
			next = last.plus(1)
		})
	}
	require(next == a.class.m, "its layers do not end at m-1")
}

// isPrimitive reports whether v is small, and no multiple of another vector.
func isPrimitive(v proof.Vector) bool {
	const size = 1 << 16
	return -size <= min(v.I, v.K) && max(v.I, v.K) <= size && gcd(v.I, v.K) == 1
}

// turns returns how often each of a run's words comes.
func (r *region) turns(run proof.Layers) form {
	layers, period := r.read(run.Last).minus(r.read(run.First)).plus(1), 1+len(run.Then)
	require(layers.divisibleBy(period), "its words do not come equally often")
	return wholePart(layers, period)
}

// checkPhase checks layer s, and those of its run whose turn has the same word.
func (a argument) checkPhase(run proof.Layers, s form, word torus.Word) {
	m, n, turn, i, k := a.class.m, variable(index), variable(varTurn), variable(varI), variable(varK)
	box := []form{n, i, k, m.plus(-1).minus(i), m.plus(-1).minus(k)}
	if a.class.top >= 0 {
		box = append(box, constant(a.class.top).minus(n))
	}
	if last := a.class.turns(run).plus(-1); last != (form{}) {
		s, box = s.add(1+len(run.Then), turn), append(box, turn, last.minus(turn))
	}
	pending := [][]answer{nil}
	for count := 0; len(pending) > 0; count++ {
		if check(a.ctx.Err()); count > maxBranches {
			check(errIntricate)
		}
		b := &branch{m: m, facts: slices.Clip(box), script: pending[len(pending)-1], wrapped: map[form]form{i: i, k: k}}
		isMultiple := func(f form) bool { return !b.nonneg(b.wrap(f).plus(-1)) }
		onLine := func(l proof.Line) bool { return isMultiple(a.class.read(l.Offset).add(l.I, i).add(l.K, k)) }
		atPoint := func(p proof.Point) bool {
			return isMultiple(i.minus(a.class.read(p.I))) && isMultiple(k.minus(a.class.read(p.K)))
		}
		err := catch(func() {
			require((&vertex{b, m, s, i, k}).word(a.cases) == word ||
				slices.ContainsFunc(run.Points, atPoint) || slices.ContainsFunc(run.Lines, onLine),
				"the rule has another word off its lines and points")
		})
		if !errors.Is(err, errVacuous) {
			check(err)
		}
		pending = append(pending[:len(pending)-1], b.others...)
	}
}

// branch is one way through the guards, with the vertex as unknown. A question
// that can go either way is answered yes, and leaves a script for a later
// branch that answers no.
type branch struct {
	m         form
	facts     []form // each is at least 0
	script    []answer
	asked     int
	others    [][]answer
	quotients []quotient
	wrapped   map[form]form
}

type answer struct{ yes, isNews bool }

type quotient struct {
	of form
	by int
}

func (b *branch) nonneg(f form) bool {
	if b.asked == len(b.script) {
		facts := slices.Clip(b.facts)
		yes, no := !absurd(append(facts, f)), !absurd(append(facts, f.opposite()))
		if !yes && !no {
			check(errVacuous)
		}
		if yes && no {
			b.others = append(b.others, append(slices.Clone(b.script), answer{false, true}))
		}
		b.script = append(b.script, answer{yes, yes && no})
	}
	a := b.script[b.asked]
	if b.asked++; !a.yes {
		f = f.opposite()
	}
	if a.isNews {
		b.facts = append(b.facts, f)
	}
	return a.yes
}

func (b *branch) floor(f form, by int) form {
	if f.content()%by == 0 {
		return wholePart(f, by)
	}
	if n := slices.Index(b.quotients, quotient{f, by}); n >= 0 {
		return variable(varK + 1 + n)
	}
	if b.quotients = append(b.quotients, quotient{f, by}); varK+len(b.quotients) == len(f) {
		check(errIntricate)
	}
	q := variable(varK + len(b.quotients))
	b.facts = append(b.facts, f.add(-by, q), constant(by-1).minus(f).add(by, q))
	return q
}

func (b *branch) wrap(f form) form {
	if known, ok := b.wrapped[f]; ok {
		return known
	}
	rest := f.add(-f[unit]/b.m[unit], b.m)
	for range maxWraps {
		switch {
		case !b.nonneg(rest):
			rest = rest.add(1, b.m)
		case b.nonneg(rest.minus(b.m)):
			rest = rest.minus(b.m)
		default:
			b.wrapped[f] = rest
			return rest
		}
	}
	panic(failure{errIntricate})
}
