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
		a.collision(stated.Collision)
		return proof.Collides
	case stated.LaneMap == nil:
		return proof.Open
	}
	s := a.section(stated.LaneMap)
	s.pieces()
	missed := s.lanes().minus(s.splice())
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
	require(r.proves(f.count.plus(-1)) && (step == 0) == (f.count == constant(1)), "a progression's step does not suit its count")
	return f
}

func (f family) last() form { return f.first.add(f.step, f.count.plus(-1)) }

// contains reports whether all of part lies in an ascending family.
func (r *region) contains(f, part family) bool {
	return r.between(f.first, part.first, f.last()) && r.between(f.first, part.last(), f.last()) &&
		(f.step == 0 || part.step%f.step == 0 && part.first.minus(f.first).divisibleBy(f.step))
}

// apart reports whether two ascending families differ in range or in residue.
func (r *region) apart(f, g family) bool {
	gap := f.first.minus(g.first)
	step := gcd(gap.content(), gcd(f.step, g.step))
	return step != 0 && gap[unit]%step != 0 ||
		r.proves(g.first.minus(f.last()).plus(-1)) || r.proves(f.first.minus(g.last()).plus(-1))
}

// pieces confirms T and ρ. The traces are disjoint and as many as the lanes, so
// they cover the transversal; likewise each piece is the union of its traces.
func (s section) pieces() {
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
				s.trace(piece, t)
				traced, left = append(traced, f), left.minus(f.count)
			}
			require(left == form{}, "it has lanes with no trace")
			total = total.add(1, whole.count)
		})
	}
	require(total == s.lanes(), "its pieces do not cover the transversal")
}

// splice confirms that the blocks make distinct cycles of T, each gone round
// once, and returns the length of the first. For that it is enough that each
// starts at its least lane, which is larger than that of the cycle before.
func (s section) splice() (firstLength form) {
	require(len(s.Blocks) > 0 && len(s.Splice) == len(s.Blocks), "its splice does not fit its blocks")
	seen := make([]bool, len(s.Blocks))
	previous := constant(-1)
	for start, block := range s.Blocks {
		if seen[start] {
			continue
		}
		require(len(block) > 0 && len(block[0].Strands) > 0, "a block is empty")
		least := s.class.read(block[0].Strands[0].Lane)
		require(s.class.proves(least.minus(previous).plus(-1)) && (start > 0 || least == form{}), "its cycles are out of order")
		next, length := least, form{}
		for b := start; b != start || !seen[b]; b = s.Splice[b] {
			require(0 <= b && b < len(seen) && !seen[b], "its splice is no permutation")
			require(len(s.Blocks[b]) > 0, "a block is empty")
			seen[b] = true
			within("block", b, func() {
				for _, run := range s.Blocks[b] {
					next, length = s.run(run, least, next, length)
				}
			})
		}
		require(next == least, "a cycle of its splice does not close")
		if previous = least; start == 0 {
			firstLength = length
		}
	}
	return firstLength
}

// run confirms that T goes on from the lane next through a run, and returns
// the lane after it and the new length of the cycle.
func (s section) run(run proof.Run, least, next, length form) (form, form) {
	require(len(run.Strands) > 0, "a run is empty")
	check(s.ctx.Err())
	entry := next
	for _, strand := range run.Strands {
		f := s.class.progression(strand.Lane, run.Step, run.Count)
		require(f.first == next, "a lane is not the image of the one before")
		require(0 <= strand.Piece && strand.Piece < len(s.Pieces), "a strand names no piece")
		piece := s.Pieces[strand.Piece]
		require(s.class.contains(s.class.family(piece.Lanes), f), "a strand leaves its piece")
		isStart := length == form{} && f.step == 0
		require(isStart || s.class.proves(f.first.minus(least).plus(-1)) && s.class.proves(f.last().minus(least).plus(-1)),
			"a cycle may come back early")
		next, length = next.add(1, s.class.read(piece.Shift)), length.add(1, f.count)
	}
	require(run.Step == 0 || next == entry.plus(run.Step), "a run does not advance by its step")
	return next.add(run.Step, s.class.read(run.Count).plus(-1)), length
}

// timeVerdict compares the sum of the return times with m². Their difference is
// a quadratic in n. With n = top·v/(u+v), or n = v/u if there is no top, it
// becomes a·u² + b·uv + c·v² over a positive factor, for u, v ≥ 0.
func (s section) timeVerdict() proof.Verdict {
	var a, b, c big.Int
	ends := func(f form) (u, v *big.Int) {
		if s.class.top < 0 {
			return big.NewInt(int64(f[unit])), big.NewInt(int64(f[index]))
		}
		return big.NewInt(int64(f[unit])), big.NewInt(int64(add(f[unit], mul(f[index], s.class.top))))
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
	addProduct(s.class.m, s.class.m)
	for _, piece := range s.Pieces {
		addProduct(s.class.read(piece.Lanes.Count), s.class.read(piece.Time).times(-1))
	}
	if a.Sign() == 0 && b.Sign() == 0 && c.Sign() == 0 {
		return proof.Hamilton
	}
	// Without a top, u is never 0.
	require(a.Sign() > 0 && b.Sign() >= 0 && (c.Sign() > 0 || c.Sign() == 0 && s.class.top < 0),
		"its return times may sum to m² for some m only")
	return proof.Subtours
}
