package lanes

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/tricycle/tricycle/checks/verify/internal/cells"
	"github.com/tricycle/tricycle/gen/torus"
)

// defectSet holds the defects of one color, each slid back along its lane to
// layer 0.
//
// Within a lap, the layers that are not uniform act one after another: the n-th
// of them in phase n. A time is laps<<phaseBits + phase, so that one number
// orders all that an orbit meets.
type defectSet struct {
	frame
	phaseBits uint8
	segments  []*segment // all defects
	size      int        // the number of defects
	stalls    map[cells.Vec]*stall

	// The long segments are filed by line, and the short ones point by point.
	lines  []*line
	points map[lane][]point // in order of time
	// hasPoints spares most lanes the look-up, by the low bits of u.
	hasPoints [1 << 12]bool
}

// segment is a row of defects that all stall in the same way. The defects of a
// color are numbered, segment by segment.
type segment struct {
	cells.Segment
	phase int
	stall *stall
	first int // the number of its first defect; the others follow
	// On its line it takes the places from, from+stride, ... up to from+reach.
	from, stride, reach int
}

// stall is how a defect moves an orbit off its lane: its step less the bulk's.
type stall struct {
	u, t    int
	changes []countdown // what it adds to the countdown of each line
}

// line is the whole line of a layer on which some segments lie.
type line struct {
	equation
	perLap   int // what a lap through the bulk adds to level: a divisor of m
	segments []*segment
}

// equation tells the vertices of a line: those with level(u,t) = height, in one
// phase. Among them, each has its own place(u,t).
type equation struct {
	phase  int
	level  form
	height int
	place  form
}

// point is a defect that is not worth a line.
type point struct {
	time   int // since the start of its lane
	number int
	stall  *stall
}

// lane is a cycle of the bulk, known by its start: its vertex with the least t.
type lane struct{ u, t int }

// countdown says when a lane meets a line: never unless miss is 0, and then
// after the time wait.
type countdown struct{ wait, miss int }

// newDefectSet gathers the defects of color c.
func newDefectSet(g *geometry, c torus.Color) (*defectSet, error) {
	ds := &defectSet{
		frame:     newFrame(g.torus.M(), g.bulkVector[c]),
		phaseBits: uint8(bits.Len(uint(len(g.layers)))),
		stalls:    map[cells.Vec]*stall{},
		points:    map[lane][]point{},
	}
	ds.stallBy(cells.Vec{}) // for the vertices of a line that are no defects

	for phase, l := range g.layers {
		bulkStep := step(l.bulk.Dir(c))
		for _, d := range l.defects {
			ownStep := step(d.word.Dir(c))
			if ownStep == bulkStep {
				continue // a defect of the other two colors
			}

			slid := d.Segment
			slid.Start = slid.Start.Minus(l.offset[c])
			ds.add(&segment{Segment: slid, phase: phase, stall: ds.stallBy(ownStep.Minus(bulkStep))})
			if len(ds.lines) > maxLines {
				return nil, outOfReach("the defects of color %d lie on more than %d lines", c, maxLines)
			}
		}
	}
	ds.index()
	return ds, nil
}

// stallBy returns the one stall that moves an orbit by v.
func (ds *defectSet) stallBy(v cells.Vec) *stall {
	if ds.stalls[v] == nil {
		u, t := ds.coordinates(v)
		ds.stalls[v] = &stall{u: u, t: t}
	}
	return ds.stalls[v]
}

// add numbers the defects of sg, and files them.
func (ds *defectSet) add(sg *segment) {
	sg.first = ds.size
	ds.size += sg.Len
	ds.segments = append(ds.segments, sg)

	// A line costs a stop at each of its m vertices, be they defects or not.
	const short = 32
	if sg.Len > min(short, ds.m/2) {
		ds.addToLine(sg)
	} else {
		ds.addAsPoints(sg)
	}
}

func (ds *defectSet) addAsPoints(sg *segment) {
	for n := range sg.Len {
		u, t := ds.coordinates(sg.At(n))
		l, time := ds.onLane(u, t, sg.phase)
		ds.points[l] = append(ds.points[l], point{time: time, number: sg.first + n, stall: sg.stall})
		ds.hasPoints[u%len(ds.hasPoints)] = true
	}
}

func (ds *defectSet) addToLine(sg *segment) {
	stride, direction := primitive(sg.Step)
	level, place := axes(direction)
	sg.from = ds.apply(place, sg.Start)
	sg.stride = stride
	sg.reach = stride * (sg.Len - 1)

	// Scale the level so that a lap adds a divisor of m to it. The number of laps
	// to the line is then a quotient, with no inverse to multiply by.
	perLap, unit := ds.toDivisor(ds.mod(ds.rewrite(level).b * ds.clockStep))
	level = ds.scale(unit, level)
	eq := equation{
		phase:  sg.phase,
		level:  ds.rewrite(level),
		height: ds.apply(level, sg.Start),
		place:  ds.rewrite(place),
	}

	for _, l := range ds.lines {
		if l.equation == eq {
			l.segments = append(l.segments, sg)
			return
		}
	}
	ds.lines = append(ds.lines, &line{equation: eq, perLap: perLap, segments: []*segment{sg}})
}

// index prepares the look-ups of a [tracer], once all defects are in.
func (ds *defectSet) index() {
	for _, points := range ds.points {
		slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.time, b.time) })
	}
	for _, l := range ds.lines {
		// The longest segment is the likeliest to be met.
		slices.SortStableFunc(l.segments, func(a, b *segment) int { return cmp.Compare(b.Len, a.Len) })

		// What a stall adds to the level, it takes off the gap to the line.
		for _, st := range ds.stalls {
			rise := l.level.a*st.u + l.level.b*st.t
			st.changes = append(st.changes, ds.countdown(l, -rise))
		}
	}
}

// onLane returns the lane of (u,t), and the time from its start to a phase there.
func (ds *defectSet) onLane(u, t, phase int) (l lane, time int) {
	laps := t / ds.clockStep
	return lane{u, t % ds.clockStep}, laps<<ds.phaseBits + phase
}

// countdown solves laps*perLap = gap (mod m), for a lane whose level is gap below
// the height of l.
func (ds *defectSet) countdown(l *line, gap int) countdown {
	gap = ds.mod(gap)
	laps := gap / l.perLap
	return countdown{wait: laps << ds.phaseBits, miss: gap % l.perLap}
}
