package proof

import (
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// MaxWalkBesideTours is the last m at which a [Toured] case is walked as well.
// The tours need no help, but they must agree.
const MaxWalkBesideTours = 16

// Citation states what a tour shows of its color, at every m of a [Toured] case.
type Citation struct {
	// Tour is a place in the Tours of [Certificate.Tours].
	Tour  int         `json:"tour"`
	Color torus.Color `json:"color"`
	// Hamilton says whether the tour is a Hamilton cycle. If not, the color fails.
	Hamilton bool `json:"hamilton"`
}

// ModuliOf returns the m of a class at which some literals are true. Their atoms
// must be atoms of r on m alone.
func ModuliOf(r *tour.Rule, class tour.Class, assumed []tour.Literal) Moduli {
	set := Moduli{First: class.First, Step: class.Step, Last: class.Last}
	for _, l := range assumed {
		set.Assume = append(set.Assume, assumptionOf(r, l))
	}
	return set
}

// assumptionOf states a literal by a comparison as the rule or its domain has it:
// an atom may have its sides swapped, or == for !=.
func assumptionOf(r *tour.Rule, l tour.Literal) Assumption {
	isOfAtom := func(c ir.Compare) bool { return r.Literal(c).Atom() == l.Atom() }
	guard, _ := findOnM(ir.And{written(r.Program), r.Admits}, isOfAtom)
	return Assumption{Guard: Spell(guard), Holds: r.Literal(guard) == l}
}
