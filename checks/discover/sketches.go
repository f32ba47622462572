package discover

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// Ways to split a layer. The lines i = 0, j = 0 and k = 0 of layer 0 meet in a star, around
// which a coloring can have the sign product -1 that an even m needs.
const (
	byLine     = "? by k in {0}"
	byLines    = "? by i in {0}, j in {0}, k in {0}"
	byStar     = "? by i in {0, 1, m-1}, j in {0, 1, m-1}, k in {0, 1, m-1}"
	byWideStar = "? by i in {0, 1, 2, m-2, m-1}, j in {0, 1, 2, m-2, m-1}, k in {0, 1, 2, m-2, m-1}"
)

// stockSketches returns the "when" lines of the sketches that are tried if none is given, in order
// of their unknown words. The colors are named so that all other vertices have the word 012.
func stockSketches(seed uint64) []string {
	// A star and a strip have but few fillings, so the seed chooses where they lie.
	byStrip := fmt.Sprintf("? by %c in {0, 1, m-1}", "jki"[seed%3])
	starAndStrip := layers(byStar, byStrip)
	if seed%2 == 1 {
		starAndStrip = layers(byStrip, byStar)
	}

	return []string{
		layers(byLine, byLine),
		layers(byLines, byLines),
		starAndStrip,
		// Two lines of the star run on through other layers, where they cost no further line of text.
		layers(byStar) + "when s == 2 -> ? by k in {0, 1, m-1}\n" +
			"when s <= 1 and k == s -> ?\n" +
			"when s != 1 and i == 0 -> ?\n",
		layers(byStar, byStar),
		layers(byWideStar, byStrip),
		layers(byStar, byStar, byStar),
		layers(byWideStar, byWideStar, byWideStar),
	}
}

// layers returns a line for each layer from 0 on.
func layers(splits ...string) (lines string) {
	for layer, split := range splits {
		lines += fmt.Sprintf("when s == %d -> %s\n", layer, split)
	}
	return lines
}

// oddApart opens each stock sketch if both parities are wanted. A rule without this case
// needs defects in nearly every layer (see docs/discover.md), and takes longer to find.
const oddApart = "when m % 2 == 1 and s == 0 -> " + byLine + `
when m % 2 == 1 and s == 1 -> ` + byLine + `
when m % 2 == 1 -> 012
`

// patience is the number of calls of the solver without a new rule, after which the next sketch is tried.
const patience = 2000

// everyAssignment is a sketch with one unknown word for each vertex of D3(2).
const everyAssignment = "requires m == 2\notherwise -> " + byLines + "\n"

// tryStockSketches goes through ever larger sketches.
func (s *search) tryStockSketches(ctx context.Context) error {
	if s.For == "" {
		return errors.New("there is neither a sketch nor a guard for the m to hold for")
	}

	// Find out which m are wanted. No rule holds at m = 2, and each parity needs its own lines.
	wanted, err := narrowed("otherwise -> ?", s.For)
	if _, isMistake := errors.AsType[*rule.Error](err); err != nil && !isMistake {
		return fmt.Errorf("no m >= 2 meets %.200q", s.For)
	}
	if err != nil {
		return err
	}
	if wanted.Admits(2) == nil {
		return s.refuteTwo(ctx)
	}
	hasOdd, hasEven := mayAdmit(wanted, odd, 0), mayAdmit(wanted, even, 0)
	if !hasOdd && !hasEven {
		return fmt.Errorf("no m >= 2 meets %.200q", s.For)
	}
	guard := standIn(wanted)

	if s.Shortest <= 0 {
		s.given = map[fingerprint]bool{}
	}
	share := s.Shortest
	for _, lines := range stockSketches(s.Seed) {
		if hasOdd && hasEven {
			lines = oddApart + lines
		}
		sketch, err := narrowed(lines+"otherwise -> 012", guard)
		if err != nil {
			return err
		}
		a, err := s.newAttempt(ctx, sketch, wanted.Preamble())
		if err != nil {
			return err
		}
		before := len(s.bestLines)
		err = a.run(ctx, patience, share)
		if err != nil && !errors.Is(err, errBudget) {
			return err
		}

		// Larger sketches are slower, and seldom give fewer lines: each that does not, leaves the next less.
		if s.best != nil && len(s.bestLines) == before {
			share /= 4
		} else {
			share = s.Shortest
		}
	}
	if s.best != nil {
		return nil
	}
	return fmt.Errorf("%w: the largest sketch that is tried unasked gave no further rule", torus.ErrUndecided)
}

func narrowed(text, guard string) (*rule.Sketch, error) {
	sketch, err := rule.ParseSketch("sketch", text, nil)
	if err != nil {
		return nil, err
	}
	return sketch.Narrow(guard)
}

func (s *search) refuteTwo(ctx context.Context) error {
	sketch, err := rule.ParseSketch("sketch", everyAssignment, nil)
	if err != nil {
		return err
	}
	return s.exhaust(ctx, sketch)
}

// parity is m % 2.
type parity int

const even, odd parity = 0, 1

// mayAdmit reports false only if a sketch admits no m of that parity above a bound.
func mayAdmit(sketch *rule.Sketch, p parity, above int) bool {
	return !sketch.Excludes(ir.And{
		ir.Compare{Op: ir.Eq, L: ir.Mod{X: ir.M, By: 2}, R: ir.Const(p)},
		ir.Compare{Op: ir.Gt, L: ir.M, R: ir.Const(above)},
	})
}

// standIn returns the guard of the m to solve at. Where the wanted m are too far apart for a
// sample, all m of their parity stand in, from the first at which no classes of a stock sketch touch.
func standIn(wanted *rule.Sketch) string {
	const enough = 3
	var small [2]int
	for _, m := range admitted(wanted, smallM) {
		small[m%2]++
	}

	guard := "(" + wanted.Requires() + ")"
	for _, p := range []parity{even, odd} {
		if small[p] < enough && mayAdmit(wanted, p, smallM) {
			guard += fmt.Sprintf(" or m >= 8 and m %% 2 == %d", p)
		}
	}
	return guard
}

// fingerprint tells the rules of different sketches apart.
type fingerprint [sha256.Size]byte

// fingerprintOf digests a rule's words at its small m. If it has none, its text must do.
func fingerprintOf(ctx context.Context, r *rule.Rule) (fingerprint, error) {
	var words []byte
	for m := 2; m <= smallM || len(words) == 0 && m <= MaxM; m++ {
		instance, excluded := r.At(m)
		if excluded != nil {
			continue
		}
		table, err := instance.Table(ctx)
		if err != nil {
			return fingerprint{}, err
		}
		words = slices.Grow(words, len(table.Words()))
		for _, word := range table.Words() {
			words = append(words, byte(word))
		}
	}
	if len(words) == 0 {
		words = []byte(r.Source())
	}
	return sha256.Sum256(words), nil
}
