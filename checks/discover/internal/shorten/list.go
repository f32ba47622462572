package shorten

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/gen/torus"
)

// maxPoints is the most points that one line lists. Without a limit,
// any rule would fit in five lines that nobody could read.
const maxPoints = 3

// step is a line of a decision list.
type step struct {
	guard
	rank byte // the index of its word in [torus.Permutations]
}

func (s step) word() torus.Word { return torus.Permutations()[s.rank] }

// task asks for a short list whose first match gives each item its word.
type task struct {
	*vocabulary
	ranks        []byte // for each item, the index of its word in [torus.Permutations]
	needed       set    // the items that must match; the lines below serve the others
	byWord       [6]set // the items of each word, by that index
	neededByWord [6]set
}

func newTask(v *vocabulary, words []torus.Word, needed set) *task {
	t := &task{vocabulary: v, ranks: make([]byte, len(words)), needed: needed}
	for rank, word := range torus.Permutations() {
		t.byWord[rank] = newSet(len(words))
		for item := range words {
			if words[item] == word {
				t.ranks[item] = byte(rank)
				t.byWord[rank].add(item)
			}
		}
		t.neededByWord[rank] = t.byWord[rank].and(needed)
	}
	return t
}

// key stands for the task in a map.
func (t *task) key() string { return string(t.ranks) + t.needed.key() }

// draft is the start of a list.
type draft struct {
	steps     []step
	remaining set // the items that no step matches
	weight    int
	distance  int // a guess of how far the end is
}

func (d draft) compare(e draft) int { return cmp.Or(d.distance-e.distance, d.weight-e.weight) }

// beam is the drafts of one length that are nearest to an end, the best first.
type beam struct {
	drafts []draft
	width  int
}

// wants reports whether a draft is good enough to join the beam.
func (b *beam) wants(d draft) bool {
	return len(b.drafts) < b.width || d.compare(b.drafts[b.width-1]) < 0
}

// add keeps, of two drafts that leave the same items, the one with the lighter guards.
func (b *beam) add(d draft) {
	twin := slices.IndexFunc(b.drafts, func(e draft) bool { return slices.Equal(d.remaining, e.remaining) })
	if twin >= 0 && b.drafts[twin].weight <= d.weight {
		return
	}
	if twin >= 0 {
		b.drafts = slices.Delete(b.drafts, twin, twin+1)
	}
	at, _ := slices.BinarySearchFunc(b.drafts, d, draft.compare)
	b.drafts = slices.Insert(b.drafts, at, d)
	b.drafts = b.drafts[:min(len(b.drafts), b.width)]
}

// beams holds a beam for each number of words that are still needed. A line for a few points
// matches little, but may be the last of its word, so it does not compete with one for a whole area.
type beams [7]beam

// solve is a beam search: it extends the most promising drafts, as many as width of each sort, by a line at a time.
func (t *task) solve(ctx context.Context, width int) ([]step, error) {
	drafts := []draft{{remaining: t.own}}
	for t.needed.firstShared(drafts[0].remaining) >= 0 {
		var next beams
		for n := range next {
			next[n].width = width
		}
		for _, d := range drafts {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			t.extend(d, &next)
		}

		drafts = nil
		for _, b := range next {
			drafts = append(drafts, b.drafts...)
		}
	}
	return inOrderOfLayers(t.prune(drafts[0].steps)), nil
}

// inOrderOfLayers brings the lines of a layer together, by swapping neighbors that share no item.
func inOrderOfLayers(steps []step) []step {
	layer := func(s step) string {
		test, _, _ := strings.Cut(s.text, " and ")
		if !strings.HasPrefix(test, "s ") {
			return "~" // after any layer
		}
		return test
	}
	belongsAbove := func(s, above step) bool { return layer(s) < layer(above) && s.items.firstShared(above.items) < 0 }
	for n := range steps {
		for at := n; at > 0 && belongsAbove(steps[at], steps[at-1]); at-- {
			steps[at], steps[at-1] = steps[at-1], steps[at]
		}
	}
	return steps
}

// extend offers the beams a draft with each line that can follow it.
func (t *task) extend(d draft, next *beams) {
	remaining := slices.Clone(d.remaining)
	extend := func(g guard, rank byte) {
		for n := range remaining {
			remaining[n] = d.remaining[n] &^ g.items[n]
		}
		longer := draft{weight: d.weight + g.cost(t.line), distance: t.distance(remaining)}
		b := &next[t.wordsNeeded(remaining)]
		if b.wants(longer) {
			longer.steps = append(slices.Clip(d.steps), step{g, rank})
			longer.remaining = slices.Clone(remaining)
			b.add(longer)
		}
	}

	for _, g := range t.guards {
		rank, uniform := t.rankOf(g, d.remaining)
		// The last line of a sketch has no guard to stand for the one that is always true.
		if uniform && (t.line.Guard != "" || g.text != "") {
			extend(g, rank)
		}
	}
	for _, p := range t.planes {
		var points [len(t.byWord)][]guard
		for _, point := range p.points {
			rank, uniform := t.rankOf(point, d.remaining)
			if uniform {
				points[rank] = append(points[rank], point)
			}
		}
		for rank := range points {
			for _, some := range runs(points[rank]) {
				extend(p.union(some), byte(rank))
			}
		}
	}
}

// runs returns the choices of two or more points that are worth a line: all, or as many in a row as fit.
func runs(points []guard) (all [][]guard) {
	if len(points) < 2 {
		return nil
	}
	if len(points) <= maxPoints {
		return [][]guard{points}
	}
	for first := range len(points) - maxPoints + 1 {
		all = append(all, points[first:first+maxPoints])
	}
	return all
}

// rankOf returns the word of the remaining items that meet a guard, if there are any and they agree.
func (t *task) rankOf(g guard, remaining set) (rank byte, uniform bool) {
	first := g.items.firstShared(remaining)
	if first < 0 {
		return 0, false
	}
	rank = t.ranks[first]
	return rank, g.items.sharedWithin(remaining, t.byWord[rank])
}

// distance is 0 for a finished list. An item that is not needed may yet stand in the way of one that is.
func (t *task) distance(remaining set) int {
	needed := remaining.countShared(t.needed)
	if needed == 0 {
		return 0
	}
	return remaining.countShared(remaining) + 2*needed
}

// wordsNeeded counts the words that still take a line.
func (t *task) wordsNeeded(remaining set) (count int) {
	for _, items := range t.neededByWord {
		if remaining.firstShared(items) >= 0 {
			count++
		}
	}
	return count
}

// prune drops each line that the list can do without.
func (t *task) prune(steps []step) []step {
	for n := range steps {
		fewer := slices.Delete(slices.Clone(steps), n, n+1)
		if t.solvedBy(fewer) {
			return t.prune(fewer)
		}
	}
	return steps
}

func (t *task) solvedBy(steps []step) bool {
	remaining := t.own
	for _, s := range steps {
		if !s.items.sharedWithin(remaining, t.byWord[s.rank]) {
			return false
		}
		remaining = remaining.without(s.items)
	}
	return t.needed.firstShared(remaining) < 0
}
