package orbits

import (
	"slices"

	"github.com/tricycle/tricycle/checks/prove/internal/symbolic"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/torus"
)

// Limits on the cycles of a lane map.
const (
	maxRuns  = 3000
	maxDrift = 2000 // the step of a run
	// A lane map with several cycles is searched for those through its first lanes.
	cyclesTried = 12
)

// exchange is a lane map, as pieces that it translates.
type exchange []piece

// find returns the index of the piece that holds a lane.
func (e exchange) find(s scope, lane form) int {
	return slices.IndexFunc(e, func(p piece) bool {
		if s.Less(lane, p.First) || s.Less(p.Last(), lane) {
			return false
		}
		offset := lane.Sub(p.First)
		return p.Step == 0 || s.Equal(s.Floor(offset, p.Step).Times(p.Step), offset)
	})
}

// cycle returns the cycle through a lane, or nil if that has a smaller lane.
func (e exchange) cycle(s scope, least form) (runs []proof.Run) {
	single := func(lane form) proof.Run {
		strand := proof.Strand{Lane: lane.Proof(), Piece: e.find(s, lane)}
		return proof.Run{Strands: []proof.Strand{strand}, Count: symbolic.One.Proof()}
	}
	for lane := least; ; {
		if len(runs) > maxRuns {
			symbolic.GiveUp("its lane map has more than %d arithmetic runs", maxRuns)
		}
		s.Spend(1)

		// Take one lane, and then as many more as a repetition allows.
		runs = append(runs, single(lane))
		if from, loop := e.loop(s, runs, least); from > 0 {
			runs = append(runs[:from], loop)
		}
		run := runs[len(runs)-1]
		lane = lastLane(run).Add(e[run.Strands[len(run.Strands)-1].Piece].shift)
		if s.Less(lane, least) {
			return nil
		}
		if !s.Less(least, lane) {
			return runs
		}
	}
}

func lastLane(r proof.Run) form {
	inFirstRound := symbolic.From(r.Strands[len(r.Strands)-1].Lane)
	furtherRounds := symbolic.From(r.Count).Plus(-1)
	return inFirstRound.Add(furtherRounds.Times(r.Step))
}

// loop looks for a tail of single lanes, runs[from:], that T repeats at a
// constant offset, and returns all its rounds as one run. If none, from is 0.
func (e exchange) loop(s scope, runs []proof.Run, least form) (from int, loop proof.Run) {
	var drift form
	stride := 1
	for from = len(runs) - 1; from > 0 && runs[from].Step == 0; from-- {
		p := e[runs[from].Strands[0].Piece]
		if !isLong(p.Count) {
			break
		}

		// The tail repeats only if its drift keeps each lane in its piece's progression.
		drift = drift.Add(p.shift)
		stride = symbolic.Mul(stride, p.Step/torus.GCD(stride, p.Step))
		if !drift.IsConst() || drift.C == 0 || symbolic.Abs(drift.C) > maxDrift || drift.C%stride != 0 {
			continue
		}
		loop = proof.Run{Step: drift.C}
		for _, r := range runs[from:] {
			loop.Strands = append(loop.Strands, r.Strands[0])
		}

		// It goes on while each strand stays in its piece, and above the least lane.
		count := s.Rounds(func(s scope) {
			for _, strand := range loop.Strands {
				lane := symbolic.From(strand.Lane).Add(form{T: drift.C})
				s.Less(least, lane)
				s.Less(lane, e[strand.Piece].First)
				s.Less(e[strand.Piece].Last(), lane)
			}
		})
		loop.Count = count.Proof()
		if isLong(count) {
			return from, loop
		}
	}
	return 0, proof.Run{}
}

// blocks cuts a cycle before each arithmetic run but the first. The lanes
// between two runs go to the run that they continue, and else to the earlier.
func blocks(cycle []proof.Run) (blocks []proof.Block) {
	start, previous := 0, -1
	for n, run := range cycle {
		if run.Step == 0 {
			continue
		}
		from := n
		for from > previous+1 && continues(cycle[from-1], cycle[from], run) {
			from--
		}
		joined := previous >= 0 && from == previous+1 && continues(cycle[previous], cycle[from], run)
		if previous >= 0 && !joined {
			blocks = append(blocks, cycle[start:from])
			start = from
		}
		previous = n
	}
	return append(blocks, cycle[start:])
}

// continues reports whether b follows a in the progression of a long run.
func continues(a, b, long proof.Run) bool {
	return len(long.Strands) == 1 && len(a.Strands) == 1 && (a.Step == 0 || a.Step == long.Step) &&
		lastLane(a).Plus(long.Step) == symbolic.From(b.Strands[0].Lane)
}

// splice adds cycles to a lane map, and reports whether the first has all lanes.
func (e exchange) splice(s scope, t *proof.LaneMap) (single bool) {
	left := s.M.Times(t.Rows)
	for lane := range cyclesTried {
		var cycle []proof.Run
		if lane == 0 {
			cycle = e.cycle(s, form{})
		} else if s.Less(symbolic.Int(lane), s.M) {
			// Further cycles only inform, so they are not worth a split.
			symbolic.Catch[symbolic.Residues](func() {
				symbolic.Catch[symbolic.Stuck](func() { cycle = e.cycle(s, symbolic.Int(lane)) })
			})
		}
		if cycle == nil {
			continue
		}

		// Each block leads to the next, and the last back to the first.
		first := len(t.Blocks)
		for _, block := range blocks(cycle) {
			t.Blocks = append(t.Blocks, block)
			t.Splice = append(t.Splice, len(t.Blocks))
		}
		t.Splice[len(t.Splice)-1] = first
		for _, run := range cycle {
			left = left.Sub(symbolic.From(run.Count).Times(len(run.Strands)))
		}
		if !s.Less(form{}, left) {
			return lane == 0
		}
	}
	return false
}
