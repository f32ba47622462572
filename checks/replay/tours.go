package replay

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// Tours checks the tours of a rule, which must not be changed afterwards. The
// result's derivation states what they show, and [Check] accepts it.
func Tours(ctx context.Context, r *rule.Rule, set *tour.Set) (*Result, error) {
	claimed := &proof.Certificate{Rule: r.Name(), Source: r.Source(), Tours: set}
	c, err := newChecker(ctx, claimed)
	if err != nil {
		return nil, err
	}
	err = catch(func() {
		c.checkRule()
		require(set != nil, "there are no tours")
		claimed.Root = c.casesOfTours()
	})
	if err != nil {
		return nil, err
	}

	claimed.ValidForAll = c.least == 0
	if !claimed.ValidForAll {
		claimed.Counterexample = new(c.least)
	}
	return &c.Result, nil
}

// checkedTours are the tours of a derivation, once package tourcheck has accepted them.
type checkedTours struct {
	*checker
	numbered *tour.Rule
	admitted tourcheck.Guard
	hamilton []bool
}

// casesOfTours checks the derivation's tours, and returns the cases that they show.
func (c *checker) casesOfTours() proof.Case {
	numbered := tour.NewRule(c.rule.Program())
	verdict, err := tourcheck.Check(c.ctx, numbered, c.claimed.Tours)
	c.rejectUnlessUndecided(err)

	t := checkedTours{c, numbered, tourcheck.NewGuard(numbered, numbered.Admits, true), verdict.Hamilton}
	return t.restate(&c.claimed.Tours.Cover, tourcheck.Everything())
}

// restate returns the case that a cover settles.
func (t checkedTours) restate(cover *tour.Cover, of tourcheck.Case) proof.Case {
	node := proof.Case{Moduli: proof.ModuliOf(t.numbered, of.Class, of.Assumed)}
	var parts []tourcheck.Case
	switch cover.By {
	case tour.ByRange:
		node.Method, parts = proof.ByRange, of.ByRange(cover.At)
	case tour.ByResidue:
		node.Method, parts = proof.ByResidue, of.ByResidue(len(cover.Parts))
	case tour.ByAtom:
		node.Method, parts = proof.ByGuard, of.ByAtom(cover.Atom)
	case tour.Excluded:
		node.Method = proof.Excluded
	case tour.Toured:
		within("the case from m =", of.Class.First, func() { node = t.toured(node.Moduli, of, cover.Tours) })
	}

	// The checker of tours reads only the fields that a cut needs.
	require(cover.By == tour.ByRange || cover.At == 0, "a case of its cover has a stray threshold")
	require(cover.By == tour.ByAtom || cover.Atom == 0, "a case of its cover has a stray atom")
	require(cover.By == tour.Toured || len(cover.Tours) == 0, "a case of its cover has stray tours")

	for n, part := range parts {
		node.Parts = append(node.Parts, t.restate(&cover.Parts[n], part))
	}
	return node
}

// toured returns the case that some tours serve.
func (t checkedTours) toured(set proof.Moduli, of tourcheck.Case, tours []int) proof.Case {
	// Under assumptions, the first m of the class may be none of the case, and
	// the case may have none. A failure at no m would be no failure.
	least := t.leastOf(set)
	require(least != 0, "it has no m")
	require(t.admitted.Follows(of.Known(t.numbered)), "the rule may not admit all its moduli")
	t.admitsSome = true

	node := proof.Case{Moduli: set, Method: proof.Toured}
	fails := false
	for _, n := range tours {
		table := t.claimed.Tours.Tours[n].Table
		color := t.claimed.Tours.Tables[table].Color
		node.Tours = append(node.Tours, proof.Citation{Tour: n, Color: color, Hamilton: t.hamilton[n]})
		fails = fails || !t.hamilton[n]
	}
	if fails {
		t.failsAt(least)
	}

	// The walk shares nothing with tours, and so is a second opinion.
	node.Walks = t.walksUpTo(min(proof.MaxWalkBesideTours, t.rule.Program().MaxM()), set)
	for _, walk := range node.Walks {
		for _, cited := range node.Tours {
			require(cited.Hamilton != slices.Contains(walk.Failing, int(cited.Color)), "the walk disagrees with it")
		}
	}
	return node
}

// sameCase reports whether a stated case is one that tours have shown.
func sameCase(stated, shown proof.Case) bool {
	return sameModuli(stated.Moduli, shown.Moduli) &&
		stated.Method == shown.Method &&
		len(stated.Layers)+len(stated.Colors) == 0 &&
		slices.Equal(stated.Tours, shown.Tours) &&
		slices.EqualFunc(stated.Walks, shown.Walks, sameWalk) &&
		slices.EqualFunc(stated.Parts, shown.Parts, sameCase)
}

// flawsOfTours describes, for each color that fails, the short cycle that it has at m.
func flawsOfTours(set *tour.Set, cited []proof.Citation, m int) (flaws []torus.Flaw) {
	for color := range torus.Colors {
		n := slices.IndexFunc(cited, func(c proof.Citation) bool { return c.Color == color && !c.Hamilton })
		if n >= 0 {
			detail := describeCycle(&set.Tours[cited[n].Tour], m)
			flaws = append(flaws, torus.Flaw{Cause: torus.Subtours, Color: color, Detail: detail})
		}
	}
	return flaws
}

func describeCycle(t *tour.Tour, m int) string {
	at := modulus{m: m, n: (m - t.Class.First) / t.Class.Step}
	size := big.NewInt(int64(m))
	steps := tourcheck.Laps(t, at.n)
	steps.Mul(steps, size)
	if t.Opening != nil {
		vertices := new(big.Int).Exp(size, big.NewInt(3), nil)
		return fmt.Sprintf("its cycle through (0,0,0) has length %v of %v", steps, vertices)
	}

	// Such a tour may go round its cycle more than once, so its length is only a multiple.
	start := torus.Point{
		I: at.residue(proof.Form{C: t.Start.I[0], N: t.Start.I[1]}),
		J: at.residue(proof.Form{C: t.Start.J[0], N: t.Start.J[1]}),
	}
	start.K = (2*m - start.I - start.J) % m
	return fmt.Sprintf("it leads from %v back there in %v steps, and misses (0,0,0)", start, steps)
}
