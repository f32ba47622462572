package audit

import (
	"cmp"
	"context"
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

// row is a row of a table of low-layer words: its set, whether its condition
// holds at the point, ω_c, and R_c. The columns between those two spell ω_c out.
type row struct {
	set   set
	names match
	omega string
	image pt
}

// match is how a row's condition takes a point.
type match uint8

const (
	no   match = iota
	yes        // it names the point
	rest       // "remaining", "otherwise", or a set less the points of its other rows
)

func when(holds bool) match { return match(one(holds)) }

type table func(m, i, k int) []row

// tableIs checks that every point has a row, and that each of its rows is right.
// A row of A to E lists its points outright; one of F picks them out of F.
func tableIs(c torus.Color, f sets, t table) check {
	return func(_ context.Context, s *subject) error {
		return s.everywhere(func(z pt) error {
			set := f.of(s.m, z)
			rows := t(s.m, z.x, z.y)

			// The row for the rest of a set applies only where no row names the point.
			applies := func(r row) bool { return r.names == yes && (r.set != "F" || set == "F") }
			if !slices.ContainsFunc(rows, applies) {
				applies = func(r row) bool { return r.names == rest && r.set == set }
			}

			omega := s.omega(c, z)
			if !slices.ContainsFunc(rows, applies) {
				return same("no row", omega, "ω_%d%v", c, z)
			}
			for _, r := range rows {
				if !applies(r) {
					continue
				}
				err := cmp.Or(
					same(r.omega, omega, "ω_%d%v", c, z),
					same(s.wrap(r.image), s.next(c, plain, z), "R_%d%v", c, z),
					same(r.set, set, "the set of %v", z),
				)
				if err != nil {
					return err
				}
			}
			return nil
		})
	}
}

func omega0I(m, i, k int) []row {
	z := pt{i, k}
	return []row{
		{"A", when(z.is(0, 0)), "110", pt{i - 2, k}},
		{"A", rest, "120", pt{i - 2, k + 1}},
		{"B", when(z.is(m-1, 1)), "010", pt{i - 1, k}},
		{"B", rest, "020", pt{i - 1, k + 1}},
		{"C", when(z.is(0, 1)), "212", pt{i - 3, k + 2}},
		{"C", when(z.is(1, m-1)), "222", pt{i - 3, k + 3}},
		{"C", rest, "210", pt{i - 2, k + 1}},
		{"D", when(z.is(m-2, 1)), "020", pt{i - 1, k + 1}},
		{"E", when(z.is(m-2, 0)), "220", pt{i - 2, k + 2}},
		{"F", when(congruent(i+k, 1, m)), "122", pt{i - 3, k + 2}},
		{"F", rest, "120", pt{i - 2, k + 1}},
	}
}

func omega2I(m, i, k int) []row {
	z := pt{i, k}
	return []row{
		{"A", when(z.is(0, 0)), "220", pt{i + 1, k - 1}},
		{"A", rest, "212", pt{i, k - 1}},
		{"B", when(z.is(0, m-1)), "122", pt{i, k - 1}},
		{"B", when(z.is(2, 0)), "110", pt{i + 1, k - 3}},
		{"B", rest, "112", pt{i, k - 2}},
		{"C", when(z.is(0, 1)), "010", pt{i + 2, k - 3}},
		{"C", rest, "012", pt{i + 1, k - 2}},
		{"D", when(z.is(m-2, 1)), "212", pt{i, k - 1}},
		{"E", when(z.is(m-2, 0)), "112", pt{i, k - 2}},
		{"F", when(i == m-1 && !in(k, 1, m-1)), "022", pt{i + 1, k - 1}},
		{"F", when(congruent(i+k, 1, m) && i != m-1), "010", pt{i + 2, k - 3}},
		{"F", rest, "012", pt{i + 1, k - 2}},
	}
}

// omega0II is the table whose row for (1,k) ends at k = m-short. The print has 2.
func omega0II(short int) table {
	return func(m, i, k int) []row {
		z := pt{i, k}
		return []row{
			{"A", when(z.is(0, 0)), "110", pt{i - 2, k}},
			{"A", rest, "120", pt{i - 2, k + 1}},
			{"B", when(z.is(m-1, 1)), "010", pt{i - 1, k}},
			{"B", rest, "020", pt{i - 1, k + 1}},
			{"C", when(z.is(0, 1)), "212", pt{i - 3, k + 2}},
			{"C", when(i == 0 && within(2, k, m-2)), "210", pt{i - 2, k + 1}},
			{"C", when(i == 1 && within(1, k, m-short) || z.is(2, m-1)), "220", pt{i - 2, k + 2}},
			{"C", when(z.is(1, m-1) || z.is(2, m-2)), "222", pt{i - 3, k + 3}},
			{"D", when(z.is(1, m-2) || z.is(m-2, 1)), "020", pt{i - 1, k + 1}},
			{"E", when(z.is(1, 0) || z.is(m-2, 0)), "220", pt{i - 2, k + 2}},
			{"F", when(congruent(i+k, 1, m)), "122", pt{i - 3, k + 2}},
			{"F", rest, "120", pt{i - 2, k + 1}},
		}
	}
}

func omega2II(m, i, k int) []row {
	z := pt{i, k}
	return []row{
		{"A", when(z.is(0, 0)), "220", pt{i + 1, k - 1}},
		{"A", rest, "212", pt{i, k - 1}},
		{"B", when(z.is(0, m-1)), "122", pt{i, k - 1}},
		{"B", when(z.is(2, 0)), "110", pt{i + 1, k - 3}},
		{"B", rest, "112", pt{i, k - 2}},
		{"C", when(z.is(0, 1) || z.is(2, m-1)), "010", pt{i + 2, k - 3}},
		{"C", rest, "012", pt{i + 1, k - 2}},
		{"D", when(z.is(1, m-2) || z.is(m-2, 1)), "212", pt{i, k - 1}},
		{"E", when(z.is(1, 0) || z.is(m-2, 0)), "112", pt{i, k - 2}},
		{"F", when(i == m-1 && !in(k, 1, m-1)), "022", pt{i + 1, k - 1}},
		{"F", when(congruent(i+k, 1, m) && i != m-1), "010", pt{i + 2, k - 3}},
		{"F", rest, "012", pt{i + 1, k - 2}},
	}
}
