// Package shorten writes a filled sketch in few lines.
//
// Each line with unknown words becomes a decision list over its splits: a line tests
// each split at most once, or lists up to three points. The result agrees with the filling
// at each kind of vertex that has been observed. If there may be others, [Literal] is the way.
package shorten

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/checks/internal/unknowns"
	"github.com/tricycle/tricycle/gen/torus"
)

// Writer writes the fillings of one sketch.
type Writer struct {
	space    *unknowns.Space
	parts    []part // for each line of the sketch
	kinds    []kind
	met      map[string]bool // the signatures of the kinds
	largest  int             // the largest m observed
	vertices []int           // the size of each cell at that m
}

// kind is a set of vertices that no guard or class of the sketch tells apart.
type kind struct {
	place unknowns.Place // one of them
	line  int            // the line that decides
	items []int          // for each line its item there, or -1 if its guard is false
}

// item is a set of vertices that one line does not tell apart.
type item struct {
	place unknowns.Place // one of them
	cell  unknowns.Cell
	own   bool // the line decides at some of them: it is not only met
}

// part is what is known of one line of the sketch.
type part struct {
	items      []item
	numbers    map[string]int    // of the items, by signature
	vocabulary *vocabulary       // nil until it is needed
	lists      map[string][]step // the tasks solved so far, since most fillings share some layer
}

// New returns a writer that has observed nothing.
func New(space *unknowns.Space) *Writer {
	w := &Writer{space: space, parts: make([]part, len(space.Lines)), met: map[string]bool{}}
	for n := range w.parts {
		w.parts[n].numbers = map[string]int{}
	}
	return w
}

// Observe makes every later rule agree with its filling on a grid.
func (w *Writer) Observe(ctx context.Context, grid *unknowns.Grid) error {
	var signature []byte
	for _, p := range grid.Torus.Points() {
		if p.K == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		place := unknowns.PlaceOf(grid.Torus, p)
		signature = signature[:0]
		for n := range w.space.Lines {
			signature = appendSignature(signature, &w.space.Lines[n], &place)
		}
		if !w.met[string(signature)] {
			w.met[string(signature)] = true
			w.addKind(place)
		}
	}

	if grid.Torus.M() > w.largest {
		w.largest = grid.Torus.M()
		w.vertices = make([]int, w.space.Size)
		for _, cell := range grid.Cells {
			w.vertices[cell]++
		}
	}
	return nil
}

// appendSignature appends all that a line can tell of a place. At a small m, a value may equal several classes.
func appendSignature(signature []byte, line *unknowns.Line, place *unknowns.Place) []byte {
	if !place.Holds(line.Condition) {
		return append(signature, 0)
	}
	signature = binary.AppendUvarint(signature, uint64(line.Cell(place))+1)
	for _, split := range line.By {
		value := place.Number(split.Value.Expr)
		for class, number := range split.Classes {
			if place.Number(number.Expr) == value {
				signature = binary.AppendUvarint(signature, uint64(class)+1)
			}
		}
		signature = append(signature, 0)
	}
	return signature
}

func (w *Writer) addKind(place unknowns.Place) {
	k := kind{place: place, line: w.space.FirstMatch(&place)}
	for n := range w.space.Lines {
		line, part := &w.space.Lines[n], &w.parts[n]
		if !place.Holds(line.Condition) {
			k.items = append(k.items, -1)
			continue
		}
		signature := string(appendSignature(nil, line, &place))
		number, met := part.numbers[signature]
		if !met {
			number = len(part.items)
			part.numbers[signature] = number
			part.items = append(part.items, item{place: place, cell: line.Cell(&place)})
		}
		part.items[number].own = part.items[number].own || n == k.line
		part.vocabulary = nil
		k.items = append(k.items, number)
	}
	w.kinds = append(w.kinds, k)
}

// Places returns a vertex of each kind that has been observed.
func (w *Writer) Places() []unknowns.Place {
	places := make([]unknowns.Place, len(w.kinds))
	for n, k := range w.kinds {
		places[n] = k.place
	}
	return places
}

// Lines returns the lines of a filling. More effort, from 1 on, may give fewer.
//
// It works upwards, so that a line need not say what those below it would.
func (w *Writer) Lines(ctx context.Context, filling unknowns.Filling, effort int) (Lines, error) {
	var lines Lines
	below := make([]torus.Word, len(w.kinds)) // what the lines so far give each kind
	for n := range slices.Backward(w.parts) {
		line := &w.space.Lines[n]
		isLast := n == len(w.parts)-1
		if !line.Unknown {
			if isLast || w.isNeeded(n, filling, below) {
				lines = slices.Insert(lines, 0, Line{line.Guard, line.Result})
				w.overwrite(below, n, func(item int) (torus.Word, bool) { return w.given(n, item, filling), true })
			}
			continue
		}

		if isLast {
			word := w.commonest(filling, line)
			lines = Lines{{Result: word.String()}}
			below = slices.Repeat([]torus.Word{word}, len(w.kinds))
		}
		steps, err := w.list(ctx, n, filling, below, effort)
		if err != nil {
			return nil, err
		}
		for _, s := range slices.Backward(steps) {
			lines = slices.Insert(lines, 0, Line{s.within(line), s.word().String()})
			w.overwrite(below, n, func(item int) (torus.Word, bool) { return s.word(), s.items.has(item) })
		}
	}
	return lines, nil
}

// given returns the word that the sketch itself gives an item of line n. A used rule may
// tell apart more than the kinds do, so no line may count on its words: they are no permutation here.
func (w *Writer) given(n, item int, filling unknowns.Filling) (word torus.Word) {
	if w.space.Lines[n].Uses {
		return word
	}
	return filling[w.parts[n].items[item].cell]
}

// isNeeded reports whether a line without unknown words may say more than those below it.
// One that uses a rule always does, since it brings that rule's "requires".
func (w *Writer) isNeeded(n int, filling unknowns.Filling, below []torus.Word) bool {
	for at, k := range w.kinds {
		if k.line == n && below[at] != w.given(n, k.items[n], filling) {
			return true
		}
	}
	return w.space.Lines[n].Uses
}

// overwrite puts the words that line n gives its items in place of those of the lines below.
func (w *Writer) overwrite(below []torus.Word, n int, wordOf func(item int) (torus.Word, bool)) {
	for at, k := range w.kinds {
		if k.items[n] < 0 {
			continue
		}
		word, matches := wordOf(k.items[n])
		if matches {
			below[at] = word
		}
	}
}

// commonest returns the word that most of a line's vertices have, at the largest m observed.
func (w *Writer) commonest(filling unknowns.Filling, line *unknowns.Line) torus.Word {
	first, end := line.Cells()
	own := map[torus.Word]int{}
	for cell := first; cell < end; cell++ {
		own[filling[cell]] += w.vertices[cell]
	}
	for _, item := range w.parts[len(w.parts)-1].items {
		// A line may have its vertices at smaller m alone.
		if item.own && own[filling[item.cell]] == 0 {
			own[filling[item.cell]] = 1
		}
	}
	words := torus.Permutations()
	return slices.MaxFunc(words[:], func(a, b torus.Word) int { return cmp.Compare(own[a], own[b]) })
}

// list returns the decision list of line n.
func (w *Writer) list(
	ctx context.Context, n int, filling unknowns.Filling, below []torus.Word, effort int,
) ([]step, error) {
	part := &w.parts[n]
	if part.vocabulary == nil {
		part.vocabulary = newVocabulary(w.space.Sketch, &w.space.Lines[n], part.items)
		part.lists = map[string][]step{}
	}

	var words []torus.Word
	for _, item := range part.items {
		words = append(words, filling[item.cell])
	}
	needed := newSet(len(part.items))
	for at, k := range w.kinds {
		if k.line == n && below[at] != words[k.items[n]] {
			needed.add(k.items[n])
		}
	}

	t := newTask(part.vocabulary, words, needed)
	key := fmt.Sprint(effort, " ", t.key())
	steps, solved := part.lists[key]
	if solved {
		return steps, nil
	}
	// The time grows with the square of the items, so a large line gets a narrow beam.
	steps, err := t.solve(ctx, max(1, effort*64/max(32, len(part.items))))
	if err != nil {
		return nil, err
	}
	part.lists[key] = steps
	return steps, nil
}
