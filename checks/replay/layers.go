package replay

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/torus"
)

// argument is the part of a derived case that is being checked.
type argument struct {
	ctx    context.Context
	class  region
	cases  []ir.Case
	layers []proof.Layers
	color  torus.Color
}

// The variables of a branch besides n. Quotients take those after varK.
const varTurn, varI, varK = 2, 3, 4

// Bounds on the work for one run of layers.
const (
	maxBranches    = 1 << 18
	maxConstraints = 2000
	maxWraps       = 100
)

var (
	errIntricate = fmt.Errorf("%w: the rule's guards are too intricate to replay", torus.ErrUndecided)
	errVacuous   = errors.New("a branch has no integer point")
)

// checkLayers confirms that the runs cover layers 0 to m-1, and that the rule
// has the run's word at every vertex off the listed lines and points.
func (a argument) checkLayers() {
	var next form
	for n, run := range a.layers {
		within("run of layers", n, func() {
			first, last := a.class.read(run.First), a.class.read(run.Last)
			require(first == next && a.class.proves(last.minus(first)), "it does not follow the one before")
			hasDefects := len(run.Lines)+len(run.Points) > 0
			require(first == last || !hasDefects, "it has defects but is no single layer")
			for _, l := range run.Lines {
				require(isPrimitive(proof.Vector{I: l.I, K: l.K}), "a line is not in lowest terms")
			}
			for phase, word := range run.Words() {
				require(word.IsPermutation(), "its word is no permutation")
				a.checkPhase(run, first.plus(phase), word)
			}
			next = last.plus(1)
		})
	}
	require(next == a.class.m, "its layers do not end at m-1")
}

// isPrimitive reports whether v is small, and no multiple of another vector.
func isPrimitive(v proof.Vector) bool {
	const size = 1 << 16
	return -size <= min(v.I, v.K) && max(v.I, v.K) <= size && gcd(v.I, v.K) == 1
}

// turns returns how often each of a run's words comes.
func (r *region) turns(run proof.Layers) form {
	layers := r.read(run.Last).minus(r.read(run.First)).plus(1)
	period := 1 + len(run.Then)
	require(layers.divisibleBy(period), "its words do not come equally often")
	return wholePart(layers, period)
}

// checkPhase checks layer s, and those of its run whose turn has the same word.
func (a argument) checkPhase(run proof.Layers, s form, word torus.Word) {
	m, n, turn, i, k := a.class.m, variable(index), variable(varTurn), variable(varI), variable(varK)

	// The unknowns range over the class, the layer, and the turns of the run.
	box := []form{n, i, k, m.plus(-1).minus(i), m.plus(-1).minus(k)}
	if a.class.top >= 0 {
		box = append(box, constant(a.class.top).minus(n))
	}
	if last := a.class.turns(run).plus(-1); last != (form{}) {
		s = s.add(1+len(run.Then), turn)
		box = append(box, turn, last.minus(turn))
	}

	// Follow every way through the guards. Each leaves the ways that it passed by.
	pending := [][]answer{nil}
	for count := 0; len(pending) > 0; count++ {
		check(a.ctx.Err())
		if count > maxBranches {
			check(errIntricate)
		}
		last := len(pending) - 1
		b := &branch{m: m, facts: slices.Clip(box), answers: pending[last], wrapped: map[form]form{i: i, k: k}}
		v := &vertex{b, m, s, i, k}
		err := catch(func() {
			require(v.word(a.cases) == word || a.isListed(run, v), "the rule has another word off its lines and points")
		})
		if !errors.Is(err, errVacuous) {
			check(err)
		}
		pending = append(pending[:last], b.others...)
	}
}

// isListed reports whether v lies on one of the lines or points of a run.
func (a argument) isListed(run proof.Layers, v *vertex) bool {
	isMultiple := func(f form) bool { return !v.nonneg(v.wrap(f).plus(-1)) } // of m
	atPoint := func(p proof.Point) bool {
		return isMultiple(v.i.minus(a.class.read(p.I))) && isMultiple(v.k.minus(a.class.read(p.K)))
	}
	onLine := func(l proof.Line) bool { return isMultiple(a.class.read(l.Offset).add(l.I, v.i).add(l.K, v.k)) }
	return slices.ContainsFunc(run.Points, atPoint) || slices.ContainsFunc(run.Lines, onLine)
}
