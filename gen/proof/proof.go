// Package proof holds the derivation of a rule's verdict for every m.
// Package prove finds one, and package replay checks it; docs/prove.md gives
// the argument.
//
// A derivation cuts the moduli into cases. A small m is left to the walk. In
// every other case m runs through an arithmetic progression, and each quantity
// is a [Form] in the progression's index. The argument is by lanes throughout,
// or else by the tours of package tour.
package proof

import (
	"iter"

	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// MaxWalk is the largest m that a derivation may leave to the walk.
const MaxWalk = 100

// Certificate is a derivation: a claim about a rule for every m, with the cases
// that show it. Nothing in it is to be believed before it has been replayed.
type Certificate struct {
	Rule        string `json:"rule"`
	Source      string `json:"source"`
	ValidForAll bool   `json:"valid_for_all"`
	// Counterexample is the least m at which the rule fails.
	Counterexample *int `json:"counterexample"`
	// Root is the case of all m ≥ 2.
	Root Case `json:"root"`
	// Tours, if set, are the whole argument. Root then restates their cover, with
	// what they show of each case.
	Tours *tour.Set `json:"tours,omitempty"`
}

// Method is the way in which a [Case] is settled.
type Method string

// The first three methods cut a case into parts.
const (
	ByRange   Method = "range"    // into the m below a threshold, and the rest
	ByResidue Method = "residue"  // into q parts, by the index n mod q
	ByGuard   Method = "guard"    // into the m that pass a test, and the rest
	Excluded  Method = "excluded" // the rule admits no m of the case
	Walked    Method = "walk"     // each m is small
	Derived   Method = "derived"  // one argument serves every m
	Toured    Method = "toured"   // some of [Certificate.Tours] serve every m
	// Unsettled claims nothing. It may only hold m above the least that fails.
	Unsettled Method = "unsettled"
)

// Case settles a set of moduli.
type Case struct {
	Moduli Moduli `json:"m"`
	Method Method `json:"by"`
	Parts  []Case `json:"parts,omitempty"`
	// Walks has an entry for each admitted m of a [Walked] case, and for those up
	// to [MaxWalkBesideTours] of a [Toured] one.
	Walks []Walk `json:"walks,omitempty"`
	// Layers and Colors are the argument of a [Derived] case.
	Layers []Layers   `json:"layers,omitempty"`
	Colors []Argument `json:"colors,omitempty"`
	// Tours are the argument of a [Toured] case.
	Tours []Citation `json:"tours,omitempty"`
}

// Leaves yields the cases under c that have no parts.
func (c *Case) Leaves() iter.Seq[*Case] {
	return func(yield func(*Case) bool) { c.visit(yield) }
}

func (c *Case) visit(yield func(*Case) bool) bool {
	for n := range c.Parts {
		if !c.Parts[n].visit(yield) {
			return false
		}
	}
	return len(c.Parts) > 0 || yield(c)
}

// DecidedUpTo reports whether a case under c is [Unsettled], and then returns
// the last m before the first such case.
func (c *Case) DecidedUpTo() (m int, partial bool) {
	for leaf := range c.Leaves() {
		before := leaf.Moduli.First - 1
		if leaf.Method == Unsettled && (!partial || before < m) {
			m, partial = before, true
		}
	}
	return m, partial
}

// Walk states which colors are no Hamilton cycle at one small m.
type Walk struct {
	M       int   `json:"m"`
	Failing []int `json:"failing,omitempty"`
}

// Layers states that in the layers First to Last every vertex has one word,
// except perhaps on some lines and points. Only a single layer may have those.
type Layers struct {
	First Form       `json:"first"`
	Last  Form       `json:"last"`
	Word  torus.Word `json:"word"`
	// Then, if set, lists the words of the layers after the first. All the words
	// then repeat in turn, a whole number of times.
	Then   []torus.Word `json:"then,omitempty"`
	Lines  []Line       `json:"lines,omitempty"`
	Points []Point      `json:"points,omitempty"`
}

// Words returns the words that the layers take in turn.
func (l Layers) Words() []torus.Word { return append([]torus.Word{l.Word}, l.Then...) }

// Line is the vertices of a layer with I·i + K·k + Offset ≡ 0 (mod m).
type Line struct {
	I      int  `json:"i"`
	K      int  `json:"k"`
	Offset Form `json:"offset"`
}

// Point is a vertex of a known layer, by its coordinates i and k mod m.
type Point struct {
	I Form `json:"i"`
	K Form `json:"k"`
}

// Vector is a constant move in i and k within a layer.
type Vector struct {
	I int `json:"i"`
	K int `json:"k"`
}

// Verdict is what an [Argument] shows of a color, for every m of its case.
type Verdict string

// The verdicts.
const (
	Hamilton Verdict = "hamilton"  // it is one m³-cycle
	Collides Verdict = "collision" // two vertices share a successor
	Subtours Verdict = "subtours"  // it has a shorter cycle
	Open     Verdict = "open"      // nothing: another color already fails
)

// Fails reports whether v shows that the color is no Hamilton cycle.
func (v Verdict) Fails() bool { return v == Collides || v == Subtours }

// Argument decides one color, by a collision or by its lane map.
type Argument struct {
	Verdict   Verdict    `json:"verdict"`
	Collision *Collision `json:"collision,omitempty"`
	LaneMap   *LaneMap   `json:"lane_map,omitempty"`
}

// Collision is a vertex that a color enters by two directions.
type Collision struct {
	Layer Form  `json:"layer"` // of the two tails
	Head  Point `json:"head"`
	// The directions of the two arcs, in ascending order.
	First  torus.Direction `json:"first"`
	Second torus.Direction `json:"second"`
}
