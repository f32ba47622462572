package dynamics

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/tricycle/tricycle/gen/kempe"
	"github.com/tricycle/tricycle/gen/torus"
)

// MaxKempeM is the limit of [KempeMaps], which takes m³ steps.
const MaxKempeM = 200

// Signs returns the signs of the three color maps, which follow from the cycles
// of the return maps. It reports false if a is no coloring.
func (a *Analysis) Signs() (signs kempe.Signs, ok bool) {
	if !a.IsColoring() {
		return signs, false
	}
	for c, r := range a.Maps {
		signs[c] = kempe.SignOf(torus.Torus(r.plane), r.Cycles())
	}
	return signs, true
}

// KempeMap is the cycle type of τ_{r,s}.
type KempeMap struct {
	Colors  [2]int             `json:"colors"` // r and s
	Cycles  int                `json:"cycles"`
	Lengths []torus.CycleClass `json:"cycle_lengths"` // shortest first
}

// KempeMaps measures the cycles of τ_{0,1}, τ_{0,2} and τ_{1,2}. If a is no
// coloring the error wraps [kempe.ErrNotColoring].
func KempeMaps(ctx context.Context, a torus.Assignment) ([]KempeMap, error) {
	t := a.Torus()
	if t > MaxKempeM {
		return nil, &torus.LimitError{What: "the cycles of the Kempe maps", M: t.M(), Max: MaxKempeM}
	}
	table, err := torus.NewTable(t)
	if err != nil {
		return nil, err
	}
	for v, p := range t.Points() {
		if p.K == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		table.Words()[v] = a.Word(p)
	}
	coloring, err := kempe.New(ctx, table)
	if err != nil {
		return nil, err
	}

	var found []KempeMap
	for _, pair := range kempe.Pairs() {
		tau, err := measure(ctx, coloring, pair)
		if err != nil {
			return nil, err
		}
		found = append(found, tau)
	}
	return found, nil
}

// measure counts the cycles of one Kempe map by their length.
func measure(ctx context.Context, coloring *kempe.Coloring, pair kempe.Pair) (KempeMap, error) {
	tau := KempeMap{Colors: [2]int{int(pair.R), int(pair.S)}}
	count := map[int]int{}
	for cycle := range coloring.Cycles(pair) {
		if err := ctx.Err(); err != nil {
			return KempeMap{}, err
		}
		count[len(cycle)]++
		tau.Cycles++
	}
	for _, length := range slices.Sorted(maps.Keys(count)) {
		tau.Lengths = append(tau.Lengths, torus.CycleClass{Count: count[length], Length: big.NewInt(int64(length))})
	}
	return tau, nil
}
