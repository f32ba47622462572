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

	// Tabulate the two side by side.
	c := Comparison{Torus: t}
	var both errgroup.Group
	both.Go(func() (err error) {
		c.a, err = tabulateByStretches(ctx, a)
		return err
	})
	both.Go(func() (err error) {
		c.b, err = tabulateByStretches(ctx, b)
		return err
	})
	if err := both.Wait(); err != nil {
		return Comparison{}, err
	}

	c.Differing = countDiffering(ctx, c.a, c.b)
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

// countDiffering stops early once ctx is done.
func countDiffering(ctx context.Context, a, b *torus.Table) (n int) {
	m := a.Torus().M()
	for row := 0; row < m*m && ctx.Err() == nil; row++ {
		as, bs := a.Words()[row*m:][:m], b.Words()[row*m:][:m]
		for k, w := range as {
			if w != bs[k] {
				n++
			}
		}
	}
	return n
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

// tabulateByStretches is [torus.Tabulate], made fast for the many rules whose word
// seldom changes along a row.
func tabulateByStretches(ctx context.Context, a torus.Assignment) (*torus.Table, error) {
	in, isRule := a.(*rule.Instance)
	if !isRule {
		return torus.Tabulate(ctx, a)
	}
	m := a.Torus().M()
	starts, err := stretches(ctx, in)
	if err != nil {
		return nil, err
	}
	if 4*len(starts) > m {
		return torus.Tabulate(ctx, a)
	}

	table, err := torus.NewTable(a.Torus())
	if err != nil {
		return nil, err
	}
	byLayer := make([]torus.Word, m)
	for row := range m * m {
		if err := ctx.Err(); err != nil {
			return nil, err
		}

		// A row of fixed i and j runs through the layers, from layer i+j on.
		i, j := row/m, row%m
		first := (i + j) % m
		for n, s := range starts[:len(starts)-1] {
			word := in.Word(torus.Point{I: i, J: j, K: (s - first + m) % m})
			fill(byLayer[s:starts[n+1]], word)
		}
		words := table.Words()[row*m:][:m]
		copy(words, byLayer[first:])
		copy(words[m-first:], byLayer[:first])
	}
	return table, nil
}

// stretches cuts the layers into runs, in each of which the word depends on i and j
// alone. It returns the first layer of each, and then m.
func stretches(ctx context.Context, in *rule.Instance) (starts []int, _ error) {
	m := in.Torus().M()
	usesK := func(c ir.Case) bool { return ir.VarsOf(c.Guard).Has(ir.K) }
	var before []ir.Case
	for s := range m {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		cases := ir.Values{ir.S: s}.Cases(in.Cases())
		if slices.ContainsFunc(cases, usesK) || !reflect.DeepEqual(cases, before) {
			starts = append(starts, s)
		}
		before = cases
	}
	return append(starts, m), nil
}

// fill doubles what it has written, which is much faster than a loop.
func fill(words []torus.Word, w torus.Word) {
	words[0] = w
	for n := 1; n < len(words); n *= 2 {
		copy(words[n:], words[:n])
	}
}
