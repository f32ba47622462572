// Package tour is the data type of tours. A tour is a closed orbit of one color,
// for a whole class of m, written as a nest of loops with affine counts.
//
// It has three tiers. A [Lap] is m steps from layer 0 back to layer 0, stated
// once for a whole region of starts. A [Leg] repeats some laps along a line, and
// a [Stage] repeats some legs for a family of lanes.
//
// Package prove finds tours, and nothing in one is to be believed before it has
// been checked. docs/all-m.md gives the argument.
package tour

import "github.com/tricycle/tricycle/gen/torus"

// Set is all the tours of a rule, and how they cover the m that it admits.
type Set struct {
	Tables []Table `json:"tables"`
	Tours  []Tour  `json:"tours"`
	Cover  Cover   `json:"cover"`
}

// Table holds laps of one color. They serve the m at which some comparisons on
// m alone have a known outcome.
type Table struct {
	Color torus.Color `json:"color"`
	Known []Literal   `json:"known,omitempty"`
	Laps  []Lap       `json:"laps"`
}

// Loop takes its body once if Last is nil. Otherwise it has an index that runs
// from 0 to Last, and each turn starts one Move further than the one before.
type Loop[Item any] struct {
	Last *Form  `json:"last,omitempty"`
	Move Move   `json:"move,omitzero"`
	Body []Item `json:"body"`
}

// Move is a displacement modulo m. The layer S stands in for k = s - i - j.
type Move struct {
	I int `json:"i,omitempty"`
	J int `json:"j,omitempty"`
	S int `json:"s,omitempty"`
}

// Point is a vertex of layer 0, by its coordinates i and j modulo m.
type Point struct {
	I Form `json:"i"`
	J Form `json:"j"`
}

// Lap leads from a vertex of layer 0 to its End in m steps, wherever all of its
// Facts are at least 0. Its forms are in the indices n, x and y of the three
// progressions in which m and the start's i and j lie.
type Lap struct {
	M     Progression  `json:"m"`
	I     Progression  `json:"i"`
	J     Progression  `json:"j"`
	Facts []Form       `json:"facts"`
	Path  []Loop[Step] `json:"path"`
	End   Point        `json:"end"`
}

// Progression is the numbers Base + Step·index, for an index of either sign.
type Progression struct {
	Base int `json:"base"`
	Step int `json:"step"`
}

// Step is one arc, and the reason why it has the color.
type Step struct {
	Direction torus.Direction `json:"direction"`
	// Given are the outcomes of comparisons from which the direction follows.
	Given []Literal `json:"given,omitempty"`
	// Either are comparisons whose two outcomes must be tried in turn.
	Either []AtomID `json:"either,omitempty"`
}

// LapID is the place of a lap in its table.
type LapID int

// Leg is some laps, perhaps repeated along a line.
type Leg = Loop[LapID]

// Stage is some legs, perhaps repeated for a family of lanes.
type Stage = Loop[Leg]

// Tour is a closed orbit for each m of a class. Its forms are in the index n of
// m in the class, and then in the indices of the enclosing loops.
//
// No lap of its stages starts at the origin. So a tour with an opening lap is
// the origin's cycle, which is a Hamilton cycle just if it has m² laps. A tour
// with none is a cycle that misses the origin.
type Tour struct {
	Table   int     `json:"table"`
	Class   Class   `json:"m"`
	Start   Point   `json:"start,omitzero"`
	Opening *LapID  `json:"opening,omitempty"`
	Stages  []Stage `json:"stages"`
}

// Class is the m = First + Step·n for n = 0, 1, 2, …. It ends with Last, which is
// such an m, or never if Last is 0.
type Class struct {
	First int `json:"first"`
	Step  int `json:"step"`
	Last  int `json:"last,omitempty"`
}

// Cut is the way in which a [Cover] treats its class.
type Cut string

// The first three cut a class into parts.
const (
	ByRange   Cut = "range"    // into the indices below At, and the rest
	ByResidue Cut = "residue"  // into q parts, by the index modulo q
	ByAtom    Cut = "atom"     // into the m at which Atom holds, and the rest
	Excluded  Cut = "excluded" // the rule admits no m of the class
	Toured    Cut = "toured"   // Tours serve each m of the class
)

// Cover settles a class of m. The root's class is every m ≥ 2.
type Cover struct {
	By    Cut     `json:"by"`
	At    int     `json:"at,omitempty"`
	Atom  AtomID  `json:"atom,omitempty"`
	Parts []Cover `json:"parts,omitempty"`
	// Tours are places in [Set.Tours], in the order of their colors: a Hamilton
	// cycle for each color, or else some tours of which one is none.
	Tours []int `json:"tours,omitempty"`
}
