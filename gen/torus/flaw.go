package torus

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"
)

// Cause is one of the three ways in which an assignment can fail to be a
// decomposition.
type Cause string

// The causes of a [Flaw].
const (
	BadWord   Cause = "word"      // a word is no permutation
	Collision Cause = "collision" // a color map is no permutation
	Subtours  Cause = "subtours"  // a color map has several cycles
)

// Flaw is a reason why an assignment is no decomposition. A verifier that does
// not visit every vertex may leave At or Cycles empty and fill Detail instead.
type Flaw struct {
	Cause Cause `json:"cause"`
	Color Color `json:"color"`
	// At is the vertex with the bad word, or two vertices and the successor
	// that they share.
	At []Point `json:"at,omitempty"`
	// Cycles lists all cycles of the color, shortest first.
	Cycles []CycleClass `json:"cycles,omitempty"`
	Detail string       `json:"detail,omitempty"`
}

// CycleClass counts the cycles of one length, which can pass 2⁶³.
type CycleClass struct {
	Count  int      `json:"count"`
	Length *big.Int `json:"length"`
}

// CycleClasses turns "count[n] cycles cross layer 0 n times" into lengths in
// the torus (the paper's lemma "Return maps control cycle structure").
func (t Torus) CycleClasses(count map[int]int) []CycleClass {
	var classes []CycleClass
	for _, laps := range slices.Sorted(maps.Keys(count)) {
		length := new(big.Int).Mul(big.NewInt(int64(laps)), big.NewInt(int64(t)))
		classes = append(classes, CycleClass{Count: count[laps], Length: length})
	}
	return classes
}

// CycleCount returns the number of cycles that f lists.
func (f Flaw) CycleCount() int {
	n := 0
	for _, class := range f.Cycles {
		n += class.Count
	}
	return n
}

func (f Flaw) String() string {
	switch {
	case f.Cause == BadWord && len(f.At) == 1:
		return fmt.Sprintf("the word at %v is no permutation: %s", f.At[0], f.Detail)
	case f.Cause == Collision && len(f.At) == 3:
		return fmt.Sprintf("color %d is no permutation: %v and %v share the successor %v",
			f.Color, f.At[0], f.At[1], f.At[2])
	case f.Cause == Subtours && len(f.Cycles) > 0:
		return fmt.Sprintf("color %d has %d cycles: %s", f.Color, f.CycleCount(), describe(f.Cycles))
	}
	return fmt.Sprintf("color %d is no Hamilton cycle: %s", f.Color, f.Detail)
}

func describe(classes []CycleClass) string {
	const shown = 8
	var parts []string
	for _, class := range classes[:min(shown, len(classes))] {
		parts = append(parts, fmt.Sprintf("%d of length %v", class.Count, class.Length))
	}
	if more := len(classes) - shown; more > 0 {
		parts = append(parts, fmt.Sprintf("and %d more lengths", more))
	}
	return strings.Join(parts, ", ")
}
