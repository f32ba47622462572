package audit

import (
	"context"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

func layerClaims() []claim {
	const partition = `lemma "Layer-0 partition"`
	return []claim{
		{
			id:     "definition",
			says:   "the rule route-e is the printed Route E",
			source: `definition "Explicit Route E direction assignment"`,
			rule:   routeE,
			domain: bothCases.cubic(),
			check:  definedBy(actualFamilies),
		},
		{
			id:     "partition",
			says:   "the families are disjoint sets in layer 0",
			source: partition,
			domain: bothCases,
			check:  partitions(actualFamilies),
		},
		{
			id:         "partition-corners",
			says:       "the points in which j = 1, k = 0 and i = 0 meet",
			source:     "proof of the " + partition,
			domain:     caseI,
			check:      linesMeetIn(func(m int) []v { return []v{{0, 1, m - 1}, {1, 0, m - 1}, {m - 1, 1, 0}} }),
			correction: "the second point is (0,0,0), which belongs only to X_102; (1,0,m-1) is on none of the lines",
			corrected: all(
				linesMeetIn(func(m int) []v { return []v{{0, 1, m - 1}, {0, 0, 0}, {m - 1, 1, 0}} }),
				cornersBelong,
			),
		},
	}
}

// v is a vertex (i,j,k).
type v [3]int

func (p v) point() torus.Point { return torus.Point{I: p[0], J: p[1], K: p[2]} }

// word reads three digits that this package itself spells.
func word(digits string) torus.Word {
	return torus.NewWord(torus.Direction(digits[0]-'0'), torus.Direction(digits[1]-'0'), torus.Direction(digits[2]-'0'))
}

// family is the vertices of layer 0 that get one word other than 120.
type family struct {
	word     string
	vertices []v
}

// track is the set {at(n) : lo ≤ n ≤ hi} with some more vertices.
func track(lo, hi int, at func(n int) v, more ...v) []v {
	for n := lo; n <= hi; n++ {
		more = append(more, at(n))
	}
	return more
}

func familiesI(m int) []family {
	return []family{
		{"102", track(1, m-3, func(i int) v { return v{i, 1, m - 1 - i} }, v{0, 0, 0}, v{m - 1, 2, m - 1})},
		{"021", track(1, m-3, func(i int) v { return v{i, m - i, 0} }, v{0, 1, m - 1}, v{m - 1, 0, 1})},
		{"210", track(2, m-1, func(j int) v { return v{0, j, m - j} }, v{1, 0, m - 1})},
		{"012", []v{{m - 2, 1, 1}}},
		{"201", []v{{m - 2, 2, 0}}},
	}
}

// scaffoldII is Case II less Y_210^add.
func scaffoldII(m int) []family {
	return []family{
		{"102", track(2, m-3, func(i int) v { return v{i, 1, m - 1 - i} }, v{0, 0, 0}, v{m - 1, 2, m - 1})},
		{"021", track(2, m-3, func(i int) v { return v{i, m - i, 0} }, v{0, 1, m - 1}, v{m - 1, 0, 1})},
		{"210", track(2, m-1, func(j int) v { return v{0, j, m - j} }, v{1, 0, m - 1})},
		{"012", []v{{1, 1, m - 2}, {m - 2, 1, 1}}},
		{"201", []v{{1, m - 1, 0}, {m - 2, 2, 0}}},
	}
}

func actualFamilies(m int) []family {
	if caseI.has(m) {
		return familiesI(m)
	}
	added := track(2, m-2, func(j int) v { return v{1, j, m - 1 - j} }, v{2, 0, m - 2}, v{2, m - 1, m - 1})
	return append(scaffoldII(m), family{"210", added})
}

// layerZero gives each listed vertex its word, if the families partition.
func layerZero(m int, families []family) (map[torus.Point]torus.Word, error) {
	words := map[torus.Point]torus.Word{}
	for _, f := range families {
		for _, vertex := range f.vertices {
			p := vertex.point()
			if slices.Min(vertex[:]) < 0 || slices.Max(vertex[:]) >= m || torus.Torus(m).Layer(p) != 0 {
				return nil, same("a vertex of layer 0", "none", "%v in the family %s", p, f.word)
			}
			if other, taken := words[p]; taken {
				return nil, same("one family", other.String()+" and "+f.word, "%v", p)
			}
			words[p] = word(f.word)
		}
	}
	return words, nil
}

func partitions(families func(m int) []family) check {
	return func(_ context.Context, s *subject) error {
		_, err := layerZero(s.m, families(s.m))
		return err
	}
}

// definedBy checks every word against Route E with the given layer 0.
func definedBy(families func(m int) []family) check {
	return func(_ context.Context, s *subject) error {
		listed, err := layerZero(s.m, families(s.m))
		if err != nil {
			return err
		}
		return wordsAre(s.instance, func(t torus.Torus, p torus.Point) torus.Word {
			switch layer := t.Layer(p); {
			case layer == 0:
				if w, ok := listed[p]; ok {
					return w
				}
				return word("120")
			case layer == 1 && p.I == 0:
				return word("102")
			case layer == 1:
				return word("201")
			case layer == 2 && p.J == 0:
				return word("210")
			}
			return word("012")
		})
	}
}

// linesMeetIn checks a list of the points of P0 that lie on two of the lines.
func linesMeetIn(corners func(m int) []v) check {
	return func(_ context.Context, s *subject) error {
		claimed := corners(s.m)
		return s.everywhere(func(z pt) error {
			p := s.vertex(z)
			lines := one(p.J == 1) + one(p.K == 0) + one(p.I == 0)
			listed := slices.Contains(claimed, v{p.I, p.J, p.K})
			return same(listed, lines >= 2, "whether two lines meet in %v", p)
		})
	}
}

// cornersBelong checks which family each of the three corners goes to.
func cornersBelong(_ context.Context, s *subject) error {
	words, err := layerZero(s.m, familiesI(s.m))
	if err != nil {
		return err
	}
	owners := []string{}
	for _, corner := range []v{{0, 1, s.m - 1}, {0, 0, 0}, {s.m - 1, 1, 0}} {
		owner := "none"
		if w, ok := words[corner.point()]; ok {
			owner = w.String()
		}
		owners = append(owners, owner)
	}
	return same("[021 102 none]", fmt.Sprint(owners), "the families of the three points")
}
