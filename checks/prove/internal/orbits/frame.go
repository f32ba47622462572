package orbits

import (
	"github.com/tricycle/tricycle/checks/prove/internal/symbolic"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/torus"
)

// Limits on the bulk move, which some number of laps must make small.
const (
	maxBulkLaps = 24
	maxBulk     = 48
)

// frame is a basis of layer 0 in which the bulk move keeps the lane and changes
// only the row, as in the paper's lemma "Bulk coordinates expose the clock".
type frame struct {
	along, across proof.Vector
	// The bulk move is advance·across, and takes so many laps.
	bulkLaps, advance int
}

var axes = frame{along: proof.Vector{I: 1}, across: proof.Vector{K: 1}, bulkLaps: 1}

func (f frame) det() int { return f.along.I*f.across.K - f.along.K*f.across.I }

func (f frame) lane(p point) form { return p.cross(f.across).Times(f.det()) }
func (f frame) row(p point) form  { return p.cross(f.along).Times(-f.det()) }

func (f frame) bulk() proof.Vector {
	return proof.Vector{I: f.advance * f.across.I, K: f.advance * f.across.K}
}

// bulkFrame returns the frame of the color's bulk move. Runs of m/2 layers or
// the like make that move constant only after several laps.
func (c Color) bulkFrame(s scope) frame {
	var moved point
	for laps := 1; laps <= maxBulkLaps; laps++ {
		for _, l := range c.layers {
			moved = c.bulkThrough(s, l, moved).center(s)
		}
		if v, ok := moved.vector(s, maxBulk); ok {
			f := frameOf(v)
			f.bulkLaps = laps
			return f
		}
	}
	symbolic.GiveUp("its runs of layers make the bulk move too long")
	return frame{}
}

func frameOf(bulk proof.Vector) frame {
	advance := torus.GCD(bulk.I, bulk.K)
	if advance == 0 {
		return axes
	}
	f := frame{across: proof.Vector{I: bulk.I / advance, K: bulk.K / advance}, advance: advance}
	// The lines k = 0 and j = 0, numbered by i, are the paper's transversals.
	for _, along := range []proof.Vector{{I: 1}, {I: 1, K: -1}, {K: 1}} {
		f.along = along
		if symbolic.Abs(f.det()) == 1 {
			return f
		}
	}
	x, y := bezout(f.across.K, f.across.I)
	f.along = proof.Vector{I: x, K: -y}
	return f
}

// longestStride bounds the rows that one lap can gain or lose on the bulk move.
func (c Color) longestStride() (rows int) {
	for _, l := range c.layers {
		if len(l.Lines)+len(l.Points) > 0 {
			rows += symbolic.Abs(c.along.I) + symbolic.Abs(c.along.K)
		}
	}
	return rows
}
