package audit

import (
	"context"
	"strings"

	"github.com/tricycle/tricycle/gen/torus"
)

func theoremClaims() []claim {
	return []claim{
		{
			id:     "m4-table",
			says:   "the printed table is the built-in one, and a decomposition",
			source: `appendix "An explicit decomposition for m = 4"`,
			rule:   paper,
			domain: only(4),
			check:  all(func(_ context.Context, s *subject) error { return wordsAre(s.instance, printedWord) }, walked),
		},
		{
			id:     "theorem",
			says:   "the construction is three Hamilton cycles",
			source: "the main theorem",
			rule:   paper,
			domain: fromThree,
			check:  all(hamilton(0), hamilton(1), hamilton(2), permutationWords),
		},
	}
}

// printedTable has, by i and j, the words for k = 0 to 3.
var printedTable = [4][4]string{
	{"210 012 120 021", "201 021 120 210", "120 012 201 210", "201 201 210 102"},
	{"120 210 120 210", "102 021 201 012", "021 201 210 120", "210 201 012 201"},
	{"021 210 201 021", "012 201 120 210", "210 120 210 102", "102 102 012 210"},
	{"021 201 012 120", "210 210 120 021", "201 021 201 210", "201 120 201 210"},
}

func printedWord(_ torus.Torus, p torus.Point) torus.Word {
	return word(strings.Fields(printedTable[p.I][p.J])[p.K])
}

func walked(ctx context.Context, s *subject) error {
	flaws, err := s.walk(ctx)
	if len(flaws) > 0 {
		return same("a decomposition", flaws[0].String(), "the walk")
	}
	return err
}

func permutationWords(_ context.Context, s *subject) error {
	return same(nil, s.BadWord, "a vertex whose word is no permutation")
}
