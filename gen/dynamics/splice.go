package dynamics

import "slices"

// Splice is a lane map cut into ordered family-blocks, as in the "splice graph
// lemma": T leads from each lane of a block to the next, and from the last lane
// of Blocks[n] to the first of Blocks[Next[n]].
type Splice struct {
	Blocks [][]int `json:"blocks"`
	Next   []int   `json:"permutation"`
}

// Cycles returns the cycles of the splice permutation, which are those of T.
func (s Splice) Cycles() [][]int { return LaneMap{Next: s.Next}.Cycles() }

// Splice cuts T into blocks, or reports false if T is no permutation.
//
// Each cycle is read from its least lane. A run is a longest arithmetic
// progression along it: of three lanes or more, or of two with T's commonest
// step. Each run is a block, and so are the bridge lanes between two runs,
// except that a lone bridge joins the run after it.
func (l LaneMap) Splice() (Splice, bool) {
	cycles := l.Cycles()
	if cycles == nil {
		return Splice{}, false
	}

	var s Splice
	usual := l.commonestStep()
	for _, cycle := range cycles {
		// Each block leads to the next, and the cycle's last one back to its first.
		first := len(s.Blocks)
		for _, block := range cut(cycle, usual) {
			s.Blocks = append(s.Blocks, slices.Clip(block))
			s.Next = append(s.Next, len(s.Blocks))
		}
		s.Next[len(s.Next)-1] = first
	}
	return s, true
}

// commonestStep returns the step T(x) - x that more lanes take than any other, or 0.
func (l LaneMap) commonestStep() int {
	counts := map[int]int{}
	commonest, most := 0, 0
	for x, y := range l.Next {
		step := y - x
		counts[step]++
		switch {
		case counts[step] > most:
			commonest, most = step, counts[step]
		case counts[step] == most:
			commonest = 0 // a tie
		}
	}
	return commonest
}

// cut divides a cycle of T into blocks, as [LaneMap.Splice] describes.
func cut(cycle []int, usualStep int) [][]int {
	var blocks [][]int
	start := 0 // of the lanes that are in no block yet
	for at := 0; at+1 < len(cycle); {
		step := cycle[at+1] - cycle[at]
		length := progression(cycle[at:])
		if length < 3 && step != usualStep {
			at++ // a bridge lane
			continue
		}

		// A run starts here. Two or more bridges before it are a block of their own.
		if at-start > 1 {
			blocks = append(blocks, cycle[start:at])
			start = at
		}
		at += length
		blocks = append(blocks, cycle[start:at])
		start = at
	}
	if start < len(cycle) {
		blocks = append(blocks, cycle[start:])
	}
	return blocks
}
