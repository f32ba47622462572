package lanes

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/tricycle/tricycle/checks/verify/internal/cells"
	"github.com/tricycle/tricycle/gen/torus"
)

// course holds the defects of one color, each slid back along its lane to
// layer 0. Time on it is counted in beats: a lap has 1<<shift of them, and the
// n-th layer that is not uniform acts on beat n.
type course struct {
	frame
	shift   uint8
	spans   []*span // all defects
	defects int     // their number
	lines   []*line
	points  map[lane][]point // in order of time
	// hasPoints spares most lanes the look-up, by the low bits of u.
	hasPoints [1 << 12]bool
	jumps     map[cells.Vec]*jump
}

// span is a segment of defects that all leave their lanes by the same jump.
type span struct {
	cells.Segment
	beat  int
	jump  *jump
	first int // the number of its first defect; the others follow
	// On its line it takes the places from, from+stride, ... up to from+reach.
	from, stride, reach int
}

// line is a whole line of a layer, where level(u,t) = height.
type line struct {
	beat   int
	level  form // a lap adds gain to it
	height int
	gain   int  // a divisor of m
	place  form // tells the vertices of the line apart
	spans  []*span
}

// point is a defect that is not worth a line.
type point struct {
	time, number int
	jump         *jump
}

// lane is a cycle of the bulk, by its vertex with the least t.
type lane struct{ u, t int }

// onLane returns the lane of (u,t), and the beats from its start to that beat there.
func (co *course) onLane(u, t, beat int) (l lane, time int) {
	return lane{u, t % co.tick}, (t/co.tick)<<co.shift + beat
}

// jump is a defect's step less the bulk's.
type jump struct {
	u, t    int
	changes []countdown // what it adds to the countdown of each line
}

func newCourse(g *geometry, c torus.Color) (*course, error) {
	co := &course{
		frame:  newFrame(g.torus.M(), g.drift[c]),
		shift:  uint8(bits.Len(uint(len(g.layers)))),
		points: map[lane][]point{},
		jumps:  map[cells.Vec]*jump{{}: {}},
	}
	for beat, l := range g.layers {
		for _, d := range l.defects {
			step := steps[d.word.Dir(c)].Plus(-1, steps[l.bulk.Dir(c)])
			if step == (cells.Vec{}) {
				continue
			}
			if co.jumps[step] == nil {
				co.jumps[step] = &jump{u: co.apply(co.u, step), t: co.apply(co.t, step)}
			}
			d.Start = d.Start.Plus(-1, l.offset[c])
			co.add(&span{Segment: d.Segment, beat: beat, jump: co.jumps[step], first: co.defects})
			if len(co.lines) > maxLines {
				return nil, outOfReach("the defects of color %d lie on more than %d lines", c, maxLines)
			}
		}
	}
	for _, points := range co.points {
		slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.time, b.time) })
	}
	for _, l := range co.lines {
		slices.SortStableFunc(l.spans, func(a, b *span) int { return cmp.Compare(b.Len, a.Len) })
		for _, j := range co.jumps {
			j.changes = append(j.changes, co.countdown(l, -l.level.a*j.u-l.level.b*j.t))
		}
	}
	return co, nil
}

func (co *course) add(sp *span) {
	co.spans, co.defects = append(co.spans, sp), co.defects+sp.Len
	// A line costs a stop at each of its m vertices, be they defects or not.
	const short = 32
	if sp.Len > min(short, co.m/2) {
		co.addToLine(sp)
		return
	}
	for n := range sp.Len {
		u, t := co.locate(sp, n)
		l, time := co.onLane(u, t, sp.beat)
		co.points[l] = append(co.points[l], point{time, sp.first + n, sp.jump})
		co.hasPoints[u%len(co.hasPoints)] = true
	}
}

// locate returns the coordinates of defect n of sp.
func (co *course) locate(sp *span, n int) (u, t int) {
	v := sp.Start.Plus(n, sp.Step)
	return co.apply(co.u, v), co.apply(co.t, v)
}

func (co *course) addToLine(sp *span) {
	stride, along := primitive(sp.Step)
	x, y := bezout(along.I, along.J)
	level, place := form{along.J, -along.I}, form{x, y}
	sp.from, sp.stride, sp.reach = co.apply(place, sp.Start), stride, stride*(sp.Len-1)

	gain, unit := co.toDivisor(co.mod(co.pull(level).b * co.tick))
	level = co.scale(unit, level)
	l := &line{beat: sp.beat, level: co.pull(level), height: co.apply(level, sp.Start), gain: gain, place: co.pull(place)}
	at := slices.IndexFunc(co.lines, func(old *line) bool {
		return old.beat == l.beat && old.level == l.level && old.height == l.height && old.place == l.place
	})
	if at < 0 {
		at, co.lines = len(co.lines), append(co.lines, l)
	}
	co.lines[at].spans = append(co.lines[at].spans, sp)
}

// countdown says when a lane meets a line: never unless miss is 0, and then
// after wait beats.
type countdown struct{ wait, miss int }

// countdown solves laps*gain = gap (mod m).
func (co *course) countdown(l *line, gap int) countdown {
	gap = co.mod(gap)
	return countdown{gap / l.gain << co.shift, gap % l.gain}
}
