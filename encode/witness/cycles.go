package witness

import (
	"context"
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/encode/witness/internal/scan"
	"github.com/tricycle/tricycle/gen/torus"
)

// cycles are the colors' vertices as a file lists them: not empty, closed or
// open, from any start.
type cycles struct {
	lists [torus.Colors][]scan.Triple
	m     int                               // 0 if not given
	place func(c torus.Color, n int) string // of lists[c][n], for messages
}

// pollEvery is how many steps are taken between two looks at the context.
const pollEvery = 1 << 16

func (cs *cycles) errorf(c torus.Color, n int, format string, args ...any) error {
	return fmt.Errorf("%s: %s", cs.place(c, n), fmt.Sprintf(format, args...))
}

// direction returns the direction of the arc from p to q, if there is one.
func direction(t torus.Torus, p, q torus.Point) (torus.Direction, bool) {
	var d torus.Direction
	if p.J != q.J {
		d = 1
	} else if p.K != q.K {
		d = 2
	}
	return d, t.Step(p, d) == q
}

// isClosed reports whether a list ends where it began.
func isClosed(list []scan.Triple) bool { return len(list) > 1 && list[len(list)-1] == list[0] }

func (cs *cycles) areClosed() bool {
	return isClosed(cs.lists[0]) && isClosed(cs.lists[1]) && isClosed(cs.lists[2])
}

// looksWalked reports whether most steps change one coordinate, whatever m is.
func (cs *cycles) looksWalked() bool {
	steps, arcs := 0, 0
	for _, list := range cs.lists {
		for n := 1; n < min(len(list), sample); n++ {
			changed := 0
			for axis, x := range list[n] {
				if x != list[n-1][axis] {
					changed++
				}
			}
			steps++
			if changed == 1 {
				arcs++
			}
		}
	}
	return 2*arcs > steps
}

// table turns the lists into words. A list that comes round before it has met
// every vertex is a flaw, and leaves the rest of its color blank.
func (cs *cycles) table(ctx context.Context) (*torus.Table, []torus.Flaw, error) {
	t, err := cs.torus(cs.m)
	if err != nil {
		return nil, nil, err
	}
	var flaws []torus.Flaw
	seen := newVertexSet(t)
	for c := range torus.Colors {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		clear(seen)
		flaw, err := cs.cover(t, c, seen)
		if err != nil {
			return nil, nil, fmt.Errorf("%w%s", err, cs.hint())
		}
		flaws = append(flaws, flaw...)
	}

	table, err := blankTable(t.M())
	if err != nil {
		return nil, nil, err
	}
	for c := range torus.Colors {
		// An open list of all vertices has one more step, back to its start.
		list := cs.lists[c]
		steps := len(list) - 1
		if !slices.ContainsFunc(flaws, func(f torus.Flaw) bool { return f.Color == c }) {
			steps = t.Size()
		}
		for n := range steps {
			p, q := list[n].Point(), list[(n+1)%len(list)].Point()
			d, ok := direction(t, p, q)
			if !ok {
				hint := cs.hint()
				if _, isBackward := direction(t, q, p); isBackward {
					hint = "; an arc adds 1, so it leads the other way"
				}
				return nil, nil, cs.errorf(c, n, "no arc of %v leads from %v to %v%s", t, p, q, hint)
			}
			table.Set(p, table.Word(p).With(c, d))
			if n%pollEvery == 0 && ctx.Err() != nil {
				return nil, nil, ctx.Err()
			}
		}
	}
	return table, flaws, nil
}

// hint continues the error of lists whose coordinates do not run from 0 to m-1.
func (cs *cycles) hint() string {
	least, most := scan.MaxM, 0
	for _, list := range cs.lists {
		for _, p := range list {
			least, most = min(least, int(slices.Min(p[:]))), max(most, p.Side()-1)
		}
	}
	switch {
	case least == 1:
		return "; the coordinates start at 1 here, but must start at 0"
	case most+1 < cs.m:
		return fmt.Sprintf("; m is given as %d, but no coordinate is above %d", cs.m, most)
	}
	return ""
}

// torus returns the torus that holds every listed vertex. With m = 0 the largest
// coordinate gives m, which is no guess: a cycle must pass m-1 to come round.
func (cs *cycles) torus(m int) (torus.Torus, error) {
	var t torus.Torus
	for c := range torus.Colors {
		least, err := torusOf(cs.lists[c], m, func(n int) string { return cs.place(c, n) })
		if err != nil {
			return 0, err
		}
		t = max(t, least)
	}
	return t, scan.CheckM(t.M())
}

// cover checks that color c lists each vertex once, or returns the flaw of a
// list that runs round a shorter cycle.
func (cs *cycles) cover(t torus.Torus, c torus.Color, seen vertexSet) ([]torus.Flaw, error) {
	list := cs.lists[c]
	met := 0
	for met < len(list) && seen.add(t.Vertex(list[met].Point())) {
		met++
	}
	switch {
	case met == t.Size() && (len(list) == met || len(list) == met+1 && isClosed(list)):
		return nil, nil
	case met == len(list):
		return nil, cs.errorf(c, met-1, "the cycle of color %d ends after %d of the %d vertices of %v: it misses %v",
			c, met, t.Size(), t, t.Point(seen.firstMissing()))
	}

	// From its first repeat on, the path of a color can only go round again.
	from := slices.Index(list, list[met])
	goesRound := slices.Equal(list[met:], list[from:len(list)-met+from]) && met-from >= t.M()
	if !goesRound || met == t.Size() {
		return nil, cs.errorf(c, met, "the cycle of color %d repeats the vertex %v", c, list[met].Point())
	}
	how := fmt.Sprintf("it closes with length %d", met)
	if from > 0 {
		how = fmt.Sprintf("it runs into a cycle of length %d at %v", met-from, list[met].Point())
	}
	detail := fmt.Sprintf("%s, not %d, and misses %v", how, t.Size(), t.Point(seen.firstMissing()))
	return []torus.Flaw{{Cause: torus.Subtours, Color: c, Detail: detail}}, nil
}

// agree checks that each list follows the table of the first part, for m³ vertices
// or until it closes. One that closes early agrees with a table that is no
// decomposition.
func (cs *cycles) agree(ctx context.Context, table *torus.Table, first *part) error {
	t := table.Torus()
	if _, err := cs.torus(t.M()); err != nil {
		return err
	}
	for c := range torus.Colors {
		list := cs.lists[c]
		for n := 1; n < len(list); n++ {
			p, q := list[n-1].Point(), list[n].Point()
			d := table.Word(p).Dir(c)
			switch {
			case d == scan.Blank.Dir(c) && first.cycles != nil:
				return cs.errorf(c, n-1, "two parts disagree: color %d meets %v here, but not in %v", c, p, first)
			case d != scan.Blank.Dir(c) && t.Step(p, d) != q:
				return cs.errorf(c, n, "the cycles disagree with the table: "+
					"color %d goes from %v to %v here, but to %v in %v", c, p, q, t.Step(p, d), first)
			case n%pollEvery == 0 && ctx.Err() != nil:
				return ctx.Err()
			}
		}
		if len(list) > t.Size()+1 || len(list) < t.Size() && !isClosed(list) {
			return cs.errorf(c, len(list)-1, "the cycle of color %d lists %d vertices, but %v has %d",
				c, len(list), t, t.Size())
		}
	}
	return nil
}
