package replay

import (
	"math/big"

	"github.com/tricycle/tricycle/gen/proof"
)

// verdict returns what an argument shows. The lane map is judged by the paper's
// lemma "First-return counting", whose converse is plain: a Hamilton cycle
// induces one cycle on the lanes, and their return times sum to m².
func (a argument) verdict(stated proof.Argument) proof.Verdict {
	switch {
	case stated.Collision != nil:
		require(stated.LaneMap == nil, "it has two arguments")
		a.checkCollision(stated.Collision)
		return proof.Collides
	case stated.LaneMap == nil:
		return proof.Open
	}
	s := a.transversal(stated.LaneMap)
	s.checkPieces()

	// The cycle of lane 0 must miss some lane at every m, or none at any.
	firstCycle := s.checkSplice()
	missed := s.lanes().minus(firstCycle)
	if a.class.proves(missed.plus(-1)) {
		return proof.Subtours
	}
	require(a.class.proves(missed.times(-1)), "the cycle of lane 0 has all lanes for some m only")
	return s.timeVerdict()
}

// family is a nonempty progression, whose step is 0 if it has one member.
type family struct {
	first, count form
	step         int
}

func (r *region) family(f proof.Family) family {
	require(f.Step >= 0, "a family descends")
	return r.progression(f.First, f.Step, f.Count)
}

func (r *region) progression(first proof.Form, step int, count proof.Form) family {
	f := family{r.read(first), r.read(count), step}
	require(r.proves(f.count.plus(-1)), "a progression may be empty")
	isSingle := f.count == constant(1)
	require(isSingle == (step == 0), "a progression's step does not suit its count")
	return f
}

func (f family) last() form { return f.first.add(f.step, f.count.plus(-1)) }

// contains reports whether all of part lies in an ascending family.
func (r *region) contains(f, part family) bool {
	if !r.between(f.first, part.first, f.last()) || !r.between(f.first, part.last(), f.last()) {
		return false
	}
	if f.step == 0 {
		return true
	}
	return part.step%f.step == 0 && part.first.minus(f.first).divisibleBy(f.step)
}

// apart reports whether two ascending families differ in range or in residue.
func (r *region) apart(f, g family) bool {
	// A member of f less one of g is always the gap's constant, mod step.
	gap := f.first.minus(g.first)
	step := gcd(gap.content(), gcd(f.step, g.step))
	if step != 0 && gap[unit]%step != 0 {
		return true
	}
	return r.less(f.last(), g.first) || r.less(g.last(), f.first)
}

// checkPieces confirms T and ρ. The traces are disjoint and as many as the lanes, so
// they cover the transversal; likewise each piece is the union of its traces.
func (s transversal) checkPieces() {
	var traced []family
	var total form
	for n, piece := range s.Pieces {
		within("piece", n, func() {
			whole := s.class.family(piece.Lanes)
			left := whole.count
			for _, t := range piece.Traces {
				f := s.class.family(t.Lanes)
				require(s.class.contains(whole, f), "a trace has lanes outside it")
				for _, other := range traced {
					require(s.class.apart(f, other), "a lane may be traced twice")
				}
				s.checkTrace(piece, t)
				traced = append(traced, f)
				left = left.minus(f.count)
			}
			require(left == form{}, "it has lanes with no trace")
			total = total.add(1, whole.count)
		})
	}
	require(total == s.lanes(), "its pieces do not cover the transversal")
}

// checkSplice confirms that the blocks make distinct cycles of T, each gone round
// once, and returns the length of the first. For that it is enough that each
// starts at its least lane, which is larger than that of the cycle before.
func (s transversal) checkSplice() (firstLength form) {
	require(len(s.Blocks) > 0 && len(s.Splice) == len(s.Blocks), "its splice does not fit its blocks")
	for _, block := range s.Blocks {
		require(len(block) > 0, "a block is empty")
		for _, run := range block {
			require(len(run.Strands) > 0, "a run is empty")
		}
	}

	seen := make([]bool, len(s.Blocks))
	var previous form
	for start := range s.Blocks {
		if seen[start] {
			continue
		}
		c := s.checkCycle(start, seen)
		if start == 0 {
			require(c.least == form{}, "its first cycle does not start at lane 0")
			firstLength = c.length
		} else {
			require(s.class.less(previous, c.least), "its cycles are out of order")
		}
		previous = c.least
	}
	return firstLength
}

// cycle is a cycle of T, as far as it has been followed.
type cycle struct {
	least  form // the lane at which it starts
	next   form // the image of the last lane so far
	length form
}

// checkCycle follows the splice from a block back to it, and marks the blocks.
func (s transversal) checkCycle(start int, seen []bool) cycle {
	least := s.class.read(s.Blocks[start][0].Strands[0].Lane)
	c := cycle{least: least, next: least}
	for b := start; b != start || !seen[b]; b = s.Splice[b] {
		require(0 <= b && b < len(seen) && !seen[b], "its splice is no permutation")
		seen[b] = true
		within("block", b, func() {
			for _, run := range s.Blocks[b] {
				s.checkRun(run, &c)
			}
		})
	}
	require(c.next == least, "a cycle of its splice does not close")
	return c
}

// checkRun confirms that T goes on through a run, and adds that to the cycle.
func (s transversal) checkRun(run proof.Run, c *cycle) {
	check(s.ctx.Err())
	entry := c.next

	// Follow the first round. A strand stays in its piece, so all rounds go alike.
	for _, strand := range run.Strands {
		f := s.class.progression(strand.Lane, run.Step, run.Count)
		require(f.first == c.next, "a lane is not the image of the one before")
		require(0 <= strand.Piece && strand.Piece < len(s.Pieces), "a strand names no piece")
		piece := s.Pieces[strand.Piece]
		require(s.class.contains(s.class.family(piece.Lanes), f), "a strand leaves its piece")

		isStart := c.length == form{} && f.step == 0
		require(isStart || s.class.less(c.least, f.first) && s.class.less(c.least, f.last()),
			"a cycle may come back early")

		c.next = c.next.add(1, s.class.read(piece.Shift))
		c.length = c.length.add(1, f.count)
	}

	// Each round leads into the next, and the last leads out of the run.
	require(run.Step == 0 || c.next == entry.plus(run.Step), "a run does not advance by its step")
	furtherRounds := s.class.read(run.Count).plus(-1)
	c.next = c.next.add(run.Step, furtherRounds)
}

// timeVerdict compares the sum of the return times with m². Their difference is
// a quadratic in n. With n = top·v/(u+v), or n = v/u if there is no top, it
// becomes a·u² + b·uv + c·v² over a positive factor, for u, v ≥ 0.
func (s transversal) timeVerdict() proof.Verdict {
	var a, b, c big.Int

	// ends returns the coefficients of u and v in a form.
	ends := func(f form) (u, v *big.Int) {
		far := f[index]
		if s.class.top >= 0 {
			far = add(f[unit], mul(f[index], s.class.top))
		}
		return big.NewInt(int64(f[unit])), big.NewInt(int64(far))
	}
	addProduct := func(f, g form) {
		fu, fv := ends(f)
		gu, gv := ends(g)
		var term big.Int
		a.Add(&a, term.Mul(fu, gu))
		b.Add(&b, term.Mul(fu, gv))
		b.Add(&b, term.Mul(fv, gu))
		c.Add(&c, term.Mul(fv, gv))
	}

	// Form m² less the return time of every lane.
	addProduct(s.class.m, s.class.m)
	for _, piece := range s.Pieces {
		addProduct(s.class.read(piece.Lanes.Count), s.class.read(piece.Time).times(-1))
	}
	if a.Sign() == 0 && b.Sign() == 0 && c.Sign() == 0 {
		return proof.Hamilton
	}

	// Otherwise the sum must fall short at every m. Without a top, u is never 0.
	require(a.Sign() > 0 && b.Sign() >= 0 && (c.Sign() > 0 || c.Sign() == 0 && s.class.top < 0),
		"its return times may sum to m² for some m only")
	return proof.Subtours
}
