package witness

import (
	"github.com/tricycle/tricycle/gen/torus"
)

// Entries says what the entries of a table mean. The zero value says nothing:
// entries are then words, and numbers that stand for permutations are refused.
type Entries string

// The two meanings of an entry such as 120.
const (
	Words    Entries = "words"    // digit c is the direction of color c
	Inverses Entries = "inverses" // digit d is the color of direction d
)

// Invert returns the table that t's entries give under the other meaning. An
// entry that is no permutation has no inverse, and stays for a verdict to name.
func Invert(t *torus.Table) *torus.Table {
	inverted := t.Clone()
	invertAll(inverted.Words())
	return inverted
}

func invertAll(words []torus.Word) {
	// The other four permutations are their own inverses.
	forward, backward := torus.NewWord(1, 2, 0), torus.NewWord(2, 0, 1)
	for v, w := range words {
		switch w {
		case forward:
			words[v] = backward
		case backward:
			words[v] = forward
		}
	}
}
