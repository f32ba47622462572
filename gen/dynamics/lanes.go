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
	lanes := LaneMap{make([]int, m), make([]int, m)}
	// Orbits merge where R is no permutation; the later one takes over the
	// earlier one's result.
	type visit struct{ lane, time int32 }
	visits := make([]visit, len(r.next))
	for x := range m {
		z := r.frame.Site(Cell{U: x})
		for time := 1; ; time++ {
			z = r.Next(z)
			if r.plane.eval(r.frame.Clock, z) == 0 {
				lanes.Next[x], lanes.Times[x] = r.frame.Cell(z).U, time
				break
			}
			earlier := &visits[r.plane.index(z)]
			if earlier.time == 0 {
				*earlier = visit{int32(x), int32(time)}
				continue
			}
			lanes.Next[x] = NoReturn
			if y := earlier.lane; lanes.Next[y] != NoReturn {
				lanes.Next[x], lanes.Times[x] = lanes.Next[y], time+lanes.Times[y]-int(earlier.time)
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
		for ; x != NoReturn && !seen[x]; x = l.Next[x] {
			seen[x] = true
			cycle = append(cycle, x)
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
	var (
		legs []Leg
		seen []bool
	)
	if !r.IsPermutation() {
		seen = make([]bool, len(r.next))
	}
	for z := r.frame.Site(Cell{U: lane}); ; {
		move, next := r.move(z), r.Next(z)
		if n := len(legs); n == 0 || !legs[n-1].Bulk || move != r.bulk {
			legs = append(legs, Leg{From: r.frame.Cell(z), Step: r.frame.step(move), Bulk: move == r.bulk})
		}
		leg := &legs[len(legs)-1]
		z, leg.To = next, r.frame.Cell(next)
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
	var families []Family
	for f, rest := range lanes {
		for len(rest) > 0 {
			n := progression(rest)
			if n < 3 {
				n = 1
			}
			families, rest = append(families, Family{rest[:n:n], f.shift, f.time}), rest[n:]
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
