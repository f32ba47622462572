package gocode

import (
	"slices"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

const (
	// walkBudget bounds the vertices of all the small tori in a rule's test,
	// which then takes about a second.
	walkBudget = 1 << 20
	// window is how many m in a row are tried in the search for a large one.
	window = 5000
)

// sampleSizes chooses the m at which a rule's code is tested: the smallest that
// it admits, and one that is too large to walk. Stored bundles are compared with
// this choice, so it changes only with [Latest].
func sampleSizes(p *ir.Program, hints []int) []int {
	domain := p.Domain()
	maxM := p.MaxM()
	admits := func(m int) bool {
		return m <= maxM && ir.Values{ir.M: m}.Cond(domain) == ir.Bool(true)
	}

	var sizes []int
	vertices := 0
	for m := 2; m <= MaxTable; m++ {
		if !admits(m) {
			continue
		}
		vertices += m * m * m
		if vertices > walkBudget && len(sizes) > 0 {
			break
		}
		sizes = append(sizes, m)
	}

	for _, start := range landmarks(domain) {
		for m := start; m < start+window; m++ {
			if admits(m) {
				return append(sizes, m)
			}
		}
	}
	for _, m := range hints {
		if m > MaxTable && admits(m) {
			return append(sizes, m)
		}
	}
	return sizes
}

// landmarks returns where to look for a large m in a domain: at a million, just
// past the tori that can be walked, and at the large numbers that it mentions.
func landmarks(domain ir.Cond) []int {
	const most = 20
	starts := []int{1_000_000, MaxTable + 1}
	ir.Inspect(domain, func(e ir.Expr) {
		number := 0
		switch e := e.(type) {
		case ir.Const:
			number = max(int(e), -int(e))
		case ir.Mod:
			number = e.By
		}
		if number > window && len(starts) < most && !slices.Contains(starts, number) {
			starts = append(starts, number)
		}
	})
	return starts
}
