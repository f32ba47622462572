package orbits

import (
	"math/big"

	"github.com/tricycle/tricycle/checks/prove/internal/symbolic"
	"github.com/tricycle/tricycle/gen/proof"
)

// Decide returns the verdict on a color that is a permutation, by the paper's
// lemma "First-return counting".
func (c Color) Decide(s scope) proof.Argument {
	c.frame = c.bulkFrame(s)

	// The transversal has as many rows as the bulk move advances, so that it cannot skip them.
	t := tracer{c, max(1, c.advance)}
	var pieces exchange
	trace := func() { pieces = t.pieces(s) }
	_, missed := symbolic.Catch[missesTransversal](trace)
	if missed {
		// A row of defects can lift a whole orbit over a narrow transversal.
		t.rows += c.longestStride()
		_, missed = symbolic.Catch[missesTransversal](trace)
	}
	if missed {
		symbolic.GiveUp("an orbit meets more than %d defects before it returns", maxLegs/2)
	}
	pieces = join(s, pieces)

	laneMap := &proof.LaneMap{Along: c.along, Across: c.across, Rows: t.rows}
	for _, p := range pieces {
		laneMap.Pieces = append(laneMap.Pieces,
			proof.Piece{Lanes: p.Proof(), Shift: p.shift.Proof(), Time: p.time.Proof(), Traces: p.traces})
	}
	oneCycle := pieces.splice(s, laneMap)
	if oneCycle && pieces.fillLayer(s) {
		return proof.Argument{Verdict: proof.Hamilton, LaneMap: laneMap}
	}
	return proof.Argument{Verdict: proof.Subtours, LaneMap: laneMap}
}

// fillLayer reports whether the return times sum to m².
func (e exchange) fillLayer(s scope) bool {
	// The shortfall is a quadratic in n. Its coefficients are its polar form at
	// the ends of the class, an end at infinity counting by its slope.
	ends := func(f form) [2]*big.Int {
		far := f.N
		if s.Top >= 0 {
			far = symbolic.Add(f.C, symbolic.Mul(f.N, s.Top))
		}
		return [2]*big.Int{big.NewInt(int64(f.C)), big.NewInt(int64(far))}
	}
	var shortfall [3]big.Int
	add := func(f, g form) {
		for a, x := range ends(f) {
			for b, y := range ends(g) {
				shortfall[a+b].Add(&shortfall[a+b], new(big.Int).Mul(x, y))
			}
		}
	}
	add(s.M, s.M)
	for _, p := range e {
		add(p.Count.Neg(), p.time)
	}
	near, mixed, far := shortfall[0].Sign(), shortfall[1].Sign(), shortfall[2].Sign()
	switch {
	case near == 0 && mixed == 0 && far == 0:
		return true
	case near > 0 && mixed >= 0 && (far > 0 || far == 0 && s.Top < 0):
		return false
	case s.Top < 0:
		// The sign is not plain, so cut where m has doubled, or in the middle.
		panic(symbolic.Threshold{At: s.M.C/s.M.N + 1})
	}
	panic(symbolic.Threshold{At: (s.Top + 1) / 2})
}
