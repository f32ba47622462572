package dynamics

import "slices"

// NoReturn stands in a [LaneMap] for a lane whose orbit never meets the
// transversal again. That happens only where the color is no permutation.
const NoReturn = -1

// LaneMap is the first return of R to the transversal t = 0 of its [Frame].
type LaneMap struct {
	Next  []int // T_c, by lane
	Times []int // ρ_c, by lane; 0 where Next is NoReturn
}

// Lanes follows every lane to its first return, in m² steps.
func (r *ReturnMap) Lanes() LaneMap {
	m := r.M()
	lanes := LaneMap{Next: make([]int, m), Times: make([]int, m)}

	// Orbits merge where R is no permutation; the later one takes over the
	// earlier one's result.
	type visit struct{ lane, time int32 }
	visits := make([]visit, len(r.next))
	for x := range m {
		z := r.frame.Site(Cell{U: x})
		for time := 1; ; time++ {
			z = r.Next(z)
			if r.plane.eval(r.frame.Clock, z) == 0 {
				lanes.Next[x] = r.frame.Cell(z).U
				lanes.Times[x] = time
				break
			}

			earlier := &visits[r.plane.index(z)]
			if earlier.time == 0 {
				*earlier = visit{int32(x), int32(time)}
				continue
			}

			// Lane y has been here. If that is x itself, the orbit is caught in a loop.
			y := earlier.lane
			lanes.Next[x] = NoReturn
			if lanes.Next[y] != NoReturn {
				remaining := lanes.Times[y] - int(earlier.time)
				lanes.Next[x] = lanes.Next[y]
				lanes.Times[x] = time + remaining
			}
			break
		}
	}
	return lanes
}

// TotalTime returns the sum of the return times. By the lemma "First-return
// counting", R is one cycle if T is one and this sum is m².
func (l LaneMap) TotalTime() int {
	total := 0
	for _, time := range l.Times {
		total += time
	}
	return total
}

// Cycles returns the cycles of T, each from its least lane and in the order of
// those, or nil if T is no permutation.
func (l LaneMap) Cycles() [][]int {
	var cycles [][]int
	seen := make([]bool, len(l.Next))
	for start := range seen {
		if seen[start] {
			continue
		}
		var cycle []int
		x := start
		for x != NoReturn && !seen[x] {
			seen[x] = true
			cycle = append(cycle, x)
			x = l.Next[x]
		}
		if x != start {
			return nil
		}
		cycles = append(cycles, cycle)
	}
	return cycles
}

// Leg is a piece of an orbit: a run of bulk steps, or one stall.
type Leg struct {
	From  Cell `json:"from"`
	To    Cell `json:"to"`
	Step  Cell `json:"step"`  // the vector of each step
	Count int  `json:"count"` // the number of steps: 1 for a stall
	Bulk  bool `json:"bulk"`
}

// Itinerary returns the orbit from (lane, 0) to its first return, factored as in
// the lemma "defect-itinerary reduction". The lane is taken modulo m. An orbit
// that never returns ends at the first point that it meets twice.
func (r *ReturnMap) Itinerary(lane int) []Leg {
	// An orbit of a permutation always returns, and needs no marks.
	var seen []bool
	if !r.IsPermutation() {
		seen = make([]bool, len(r.next))
	}

	var legs []Leg
	z := r.frame.Site(Cell{U: lane})
	for {
		// A bulk step prolongs a leg of bulk steps. Any other starts a leg.
		move := r.move(z)
		isBulk := move == r.bulk
		prolongs := isBulk && len(legs) > 0 && legs[len(legs)-1].Bulk
		if !prolongs {
			legs = append(legs, Leg{From: r.frame.Cell(z), Step: r.frame.step(move), Bulk: isBulk})
		}

		z = r.Next(z)
		leg := &legs[len(legs)-1]
		leg.To = r.frame.Cell(z)
		leg.Count++

		if leg.To.T == 0 {
			return legs
		}
		if seen != nil {
			if seen[r.plane.index(z)] {
				return legs
			}
			seen[r.plane.index(z)] = true
		}
	}
}

// Family is an arithmetic progression of lanes with one formula: T(x) = x + Shift
// modulo m, and ρ(x) = Time. Lanes that never return have both 0.
type Family struct {
	Lanes []int `json:"lanes"`
	Shift int   `json:"shift"`
	Time  int   `json:"return_time"`
}

// Families writes T and ρ by cases, in the order of their first lanes. A family
// is one lane, or three or more.
func (l LaneMap) Families() []Family {
	type formula struct{ shift, time int }
	lanes := map[formula][]int{}
	for x, y := range l.Next {
		var f formula
		if y != NoReturn {
			f = formula{plane(len(l.Next)).signed(y - x), l.Times[x]}
		}
		lanes[f] = append(lanes[f], x)
	}

	// Cut the lanes of each formula into progressions. Any two lanes would make one.
	var families []Family
	for f, rest := range lanes {
		for len(rest) > 0 {
			n := progression(rest)
			if n < 3 {
				n = 1
			}
			families = append(families, Family{Lanes: slices.Clip(rest[:n]), Shift: f.shift, Time: f.time})
			rest = rest[n:]
		}
	}
	slices.SortFunc(families, func(a, b Family) int { return a.Lanes[0] - b.Lanes[0] })
	return families
}

// progression returns how many of the first lanes are evenly spaced.
func progression(lanes []int) int {
	n := min(2, len(lanes))
	for n < len(lanes) && lanes[n]-lanes[n-1] == lanes[1]-lanes[0] {
		n++
	}
	return n
}
