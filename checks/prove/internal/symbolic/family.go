package symbolic

import "github.com/tricycle/tricycle/gen/proof"

// maxFamilies is the most parts into which [Scope.Each] cuts a family.
const maxFamilies = 1000

// Family is a [proof.Family], to compute with.
type Family struct {
	First Form
	Step  int
	Count Form
}

// Progression returns a family in its normal form.
func Progression(first Form, step int, count Form) Family {
	if count == One {
		step = 0
	}
	return Family{first, step, count}
}

// Lane returns the member of index x.
func (f Family) Lane() Form { return f.First.Add(Form{X: f.Step}) }

// Last returns the last member.
func (f Family) Last() Form { return f.First.Add(f.Count.Plus(-1).Times(f.Step)) }

// Proof converts f for a derivation.
func (f Family) Proof() proof.Family {
	return proof.Family{First: f.First.Proof(), Step: f.Step, Count: f.Count.Proof()}
}

// cut asks to split a family by the residue of x mod by, or else before x = at.
type cut struct {
	at Form
	by int
}

// Each splits a family until visit gets through each part. Since it may be
// abandoned at any question, visit must keep its result to the end.
func (s Scope) Each(whole Family, visit func(Scope, Family)) {
	todo := []Family{whole}
	for tries := 0; len(todo) > 0; tries++ {
		s.Spend(splitSteps)
		if tries > 2*maxFamilies {
			GiveUp("its lanes fall into more than %d families", maxFamilies)
		}
		f := todo[len(todo)-1]
		todo = todo[:len(todo)-1]

		inner := s
		inner.lanes = f.Count
		c, raised := Catch[cut](func() { visit(inner, f) })
		if raised {
			todo = append(todo, s.parts(f, c)...)
		}
	}
}

// parts cuts a family. The part with its first lane comes last, to be visited first.
func (s Scope) parts(f Family, c cut) (parts []Family) {
	if c.by == 0 {
		high := Progression(f.Lane().AtLane(c.at), f.Step, f.Count.Sub(c.at))
		low := Progression(f.First, f.Step, c.at)
		return []Family{high, low}
	}
	for residue := c.by - 1; residue >= 0; residue-- {
		// A short family may have no lane of this residue.
		beyond := f.Count.Plus(-1 - residue)
		if s.Nonneg(beyond) {
			count := s.Floor(beyond, c.by).Plus(1)
			parts = append(parts, Progression(f.Lane().AtLane(Int(residue)), Mul(f.Step, c.by), count))
		}
	}
	return parts
}
