package checks

import (
	"context"
	"fmt"
	"iter"
	"reflect"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

// Comparison says how two assignments on one torus differ.
type Comparison struct {
	Torus     torus.Torus
	Differing int          // how many vertices have two words
	Related   bool         // whether a symmetry maps the first to the second
	By        symmetry.Map // that symmetry, which has been tried at every vertex

	a, b *torus.Table // nil if none differ
}

// Difference is a vertex and its two words.
type Difference struct {
	At   torus.Point
	A, B torus.Word
}

// Compare compares a with b, of which neither need be a decomposition. It holds
// a byte for each vertex of each, and so refuses an m past [torus.MaxTable].
func Compare(ctx context.Context, a, b torus.Assignment) (Comparison, error) {
	t := a.Torus()
	if t != b.Torus() {
		return Comparison{}, fmt.Errorf("cannot compare m = %d with m = %d", t.M(), b.Torus().M())
	}
	if t > torus.MaxTable {
		return Comparison{}, &torus.LimitError{What: "a comparison", M: t.M(), Max: torus.MaxTable}
	}
	equal := Comparison{Torus: t, Related: true, By: symmetry.Identity(t)}
	if haveSameCases(a, b) {
		return equal, nil
	}

	c := Comparison{Torus: t}
	var both errgroup.Group
	both.Go(func() (err error) {
		c.a, err = tabulateByLayers(ctx, a)
		return err
	})
	both.Go(func() (err error) {
		c.b, err = tabulateByLayers(ctx, b)
		return err
	})
	if err := both.Wait(); err != nil {
		return Comparison{}, err
	}

	for range c.Differences(ctx) {
		c.Differing++
	}
	if err := ctx.Err(); err != nil {
		return Comparison{}, err
	}
	if c.Differing == 0 {
		return equal, nil
	}
	var err error
	c.By, c.Related, err = symmetry.Find(ctx, c.a, c.b)
	return c, err
}

// Differences yields the vertices that differ, in order, until ctx is done. There
// can be millions, so they are never collected.
func (c Comparison) Differences(ctx context.Context) iter.Seq[Difference] {
	return func(yield func(Difference) bool) {
		m := c.Torus.M()
		for row := 0; c.a != nil && row < m*m && ctx.Err() == nil; row++ {
			as, bs := c.a.Words()[row*m:][:m], c.b.Words()[row*m:][:m]
			if slices.Equal(as, bs) {
				continue
			}
			i, j := row/m, row%m
			for k, w := range as {
				if w != bs[k] && !yield(Difference{torus.Point{I: i, J: j, K: k}, w, bs[k]}) {
					return
				}
			}
		}
	}
}

// haveSameCases reports whether a and b are rules that are the same once m is
// folded in. They then have the same words, and need no table.
func haveSameCases(a, b torus.Assignment) bool {
	first, isRule := a.(*rule.Instance)
	second, isRuleToo := b.(*rule.Instance)
	return isRule && isRuleToo && reflect.DeepEqual(first.Cases(), second.Cases())
}

// tabulateByLayers is [torus.Tabulate], made fast for the many rules that have
// one word throughout most layers.
func tabulateByLayers(ctx context.Context, a torus.Assignment) (*torus.Table, error) {
	in, isRule := a.(*rule.Instance)
	if !isRule {
		return torus.Tabulate(ctx, a)
	}
	m := a.Torus().M()
	byLayer := make([]torus.Word, m)
	var varying []int
	for s := range m {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		cases := ir.Values{ir.S: s}.Cases(in.Cases())
		byLayer[s] = cases[0].Word
		if len(cases) > 1 {
			varying = append(varying, s)
		}
	}
	if 4*len(varying) > m {
		return torus.Tabulate(ctx, a)
	}

	// A row of fixed i and j runs through the layers, from layer i+j on.
	table, err := torus.NewTable(a.Torus())
	if err != nil {
		return nil, err
	}
	twice := slices.Concat(byLayer, byLayer)
	for row := range m * m {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		i, j := row/m, row%m
		words, first := table.Words()[row*m:][:m], (i+j)%m
		copy(words, twice[first:])
		for _, s := range varying {
			k := (s - first + m) % m
			words[k] = in.Word(torus.Point{I: i, J: j, K: k})
		}
	}
	return table, nil
}
