package witness

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/encode/witness/internal/literal"
	"github.com/tricycle/tricycle/encode/witness/internal/scan"
	"github.com/tricycle/tricycle/gen/torus"
)

// The shapes that give a list for each color.

// strand is a list that may be one color's.
type strand struct {
	site
	kind  listKind
	owner *literal.Value // the entry that holds it, which may be an object around it
	route string         // from the owner to it
}

// listKind is what a strand lists.
type listKind string

const (
	notAStrand   listKind = ""
	ofVertices   listKind = "vertices"
	ofDirections listKind = "directions"
	ofIndices    listKind = "vertex indices"
)

func strandKind(v *literal.Value) listKind {
	switch {
	case v.IsObject || !v.IsMostlyPacked():
		return notAStrand
	case v.Count(literal.Triple) >= 2 && !holdsWords(v):
		return ofVertices
	case v.Count(literal.Number) < literal.ShortestPart-1:
		return notAStrand
	case nearlyAllBelow(v, int(torus.Directions)) || countsFromOne(v, int(torus.Directions)):
		return ofDirections
	case !nearlyAllBelow(v, permutations):
		return ofIndices
	}
	return notAStrand
}

// strands returns the strands that v is, or holds in objects or in lists of one.
func (f *finder) strands(s site, owner *literal.Value, route string) []strand {
	if f.taken[s.Value] {
		return nil
	}
	if kind := strandKind(s.Value); kind != notAStrand {
		return []strand{{s, kind, owner, route}}
	}
	if !s.IsObject && s.Len > 1 {
		return nil
	}
	var all []strand
	for _, item := range s.Items {
		if item.Len > 0 {
			all = append(all, f.strands(s.child(item), owner, route+"/"+item.Key)...)
		}
	}
	return all
}

// byColor returns a part for each kind of strand that the entries of s have.
func (f *finder) byColor(s site) (parts []*part) {
	type label struct {
		kind  listKind
		route string
	}
	var labels []label
	groups := map[label][]strand{}
	for _, item := range s.Items {
		if item.Len == 0 {
			continue
		}
		for _, st := range f.strands(s.child(item), item, "") {
			l := label{st.kind, st.route}
			if groups[l] == nil {
				labels = append(labels, l)
			}
			groups[l] = append(groups[l], st)
		}
	}

	for _, l := range labels {
		group := inColorOrder(groups[l])
		if len(group) != int(torus.Colors) {
			err := fmt.Errorf("3 colors need 3 lists of %s, not %d, such as %s", l.kind, len(group), group[0].name())
			parts = append(parts, &part{path: s.path, size: group[0].Len, doubtful: true, err: err})
			continue
		}
		for _, st := range groups[l] {
			if !slices.Contains(group, st) {
				err := fmt.Errorf("three other lists of %s are numbered as colors", l.kind)
				parts = append(parts, &part{path: st.path, size: st.Len, spare: true, err: err})
			}
		}

		var lists [torus.Colors]site
		for c, st := range group {
			lists[c], f.taken[st.Value] = st.site, true
		}
		var p *part
		switch l.kind {
		case ofVertices:
			p = vertexLists(lists)
		case ofDirections:
			p = directions(lists)
		default:
			p = f.indexLists(lists)
		}
		p.path = s.path
		if l.route != "" || s.IsObject {
			p.path = lists[0].path + ", " + lists[1].path + " and " + lists[2].path
		}
		parts = append(parts, p)
	}
	return parts
}

// inColorOrder picks and sorts the three strands that are numbered 0, 1, 2 or
// 1, 2, 3, by a member "color" or by keys such as "cycle_1". If there are none,
// the file's order stands.
func inColorOrder(group []strand) []strand {
	var numbered [torus.Colors + 1][]strand
	for _, st := range group {
		key := st.owner.Key
		n, ok := literal.Index(key[len(strings.TrimRight(key, "0123456789")):])
		if color, isGiven := st.owner.NumberOf("color", "colour"); isGiven {
			n, ok = color, true
		} else if _, inList := literal.Index(key); inList {
			return group
		}
		if ok && n < len(numbered) {
			numbered[n] = append(numbered[n], st)
		}
	}
	sorted := slices.Concat(numbered[:]...)
	if len(sorted) != int(torus.Colors) || len(numbered[1]) != 1 || len(numbered[2]) != 1 {
		return group
	}
	return sorted
}

// byIndex reads a list of three lists as the given shape.
func byIndex(s site, shape func([torus.Colors]site) *part) *part {
	items, err := s.Lists(s.path)
	if err == nil && len(items) != int(torus.Colors) {
		err = fmt.Errorf("%s has %d entries, but there are 3 colors", s.path, len(items))
	}
	if err != nil {
		return &part{path: s.path, err: err}
	}
	p := shape([torus.Colors]site{s.child(items[0]), s.child(items[1]), s.child(items[2])})
	p.path = s.path
	return p
}

// vertexLists reads each color's vertices in order.
func vertexLists(lists [torus.Colors]site) *part {
	p := &part{shape: "three lists of vertices"}
	var cs cycles
	for c, list := range lists {
		cs.lists[c] = list.Vertices()
		p.size = max(p.size, list.Len)
	}
	p.doubtful = !cs.looksWalked()
	for c, list := range lists {
		switch {
		case list.Misfit() != "":
			return p.fail(fmt.Errorf("%s: expected a vertex such as [0,1,2], not %s", list.path, list.Misfit()))
		case cs.lists[c] == nil || list.IsObject:
			return p.fail(fmt.Errorf("%v: expected %s to be a list of vertices", list.At, list.path))
		}
	}
	return p.listing(cs, lists)
}

func (p *part) listing(cs cycles, lists [torus.Colors]site) *part {
	cs.m = lists[0].m
	cs.place = func(c torus.Color, n int) string { return fmt.Sprintf("%s[%d]", lists[c].path, n) }
	p.cycles = &cs
	return p
}

// directions reads each color's direction at each vertex.
func directions(lists [torus.Colors]site) *part {
	p := &part{shape: "three lists of directions", size: lists[0].Len}
	m, err := sideOfNumbers(lists)
	if err != nil {
		return p.fail(err)
	}
	p.fill(m, func(words []torus.Word) error {
		for c, list := range lists {
			for v := range words {
				d := list.NumberAt(v)
				if d >= int(torus.Directions) {
					return fmt.Errorf("%s[%d] is %d, but a direction is 0, 1 or 2", list.path, v, d)
				}
				words[v] = words[v].With(torus.Color(c), torus.Direction(d))
			}
		}
		return nil
	})
	p.doubtful = p.err == nil && !isMostlyPermutations(p.table.Words()) ||
		!nearlyAllBelow(lists[0].Value, int(torus.Directions))
	return p
}

// directionCubes reads directions by color, i, j and k, or returns nil.
func directionCubes(s site) *part {
	var lists [torus.Colors]site
	if s.Len != len(lists) || len(s.Items) != len(lists) {
		return nil
	}
	for c, item := range s.Items {
		flat := item.Flattened()
		if flat == nil || !nearlyAllBelow(flat, int(torus.Directions)) {
			return nil
		}
		lists[c] = s.child(flat)
	}
	p := directions(lists)
	p.path, p.shape = s.path, "three nested tables of directions"
	return p
}

// sideOfNumbers returns the m of three lists that have a number for each vertex.
func sideOfNumbers(lists [torus.Colors]site) (m int, _ error) {
	m = lists[0].m
	if m == 0 {
		m, _ = root(lists[0].Len, 3)
	}
	if err := scan.CheckM(m); err != nil {
		return 0, err
	}
	for _, list := range lists {
		switch t := torus.Torus(m); {
		case list.Misfit() != "":
			return 0, fmt.Errorf("%s: expected a whole number from 0 up, not %s", list.path, list.Misfit())
		case !list.IsNumbers():
			return 0, fmt.Errorf("%v: expected %s to be a list of numbers", list.At, list.path)
		case list.Len != t.Size():
			return 0, fmt.Errorf("%s has %d entries, but %v has %d vertices", list.path, list.Len, t, t.Size())
		}
	}
	return m, nil
}

// indexLists reads lists of vertices' indices, as cycles if most steps are then
// arcs, and else as successors.
func (f *finder) indexLists(lists [torus.Colors]site) *part {
	largest := max(lists[0].Largest(), lists[1].Largest(), lists[2].Largest())
	m := lists[0].m
	if m == 0 {
		m, _ = root(largest+1, 3)
	}
	if scan.CheckM(m) != nil {
		return &part{size: lists[0].Len, doubtful: true, err: errors.New("the numbers are too large for vertices")}
	}

	t, first := torus.Torus(m), lists[0]
	sampled := min(first.Packed(), sample)
	steps, successors := 0, 0
	for n := range sampled {
		v := first.NumberAt(n)
		if n > 0 && isArc(t, first.NumberAt(n-1), v) {
			steps++
		}
		if isArc(t, n, v) {
			successors++
		}
	}
	if steps <= successors || largest >= t.Size() || lists[0].Misfit()+lists[1].Misfit()+lists[2].Misfit() != "" {
		p := f.successors(lists)
		p.doubtful = 2*max(steps, successors) <= sampled
		return p
	}

	p := &part{shape: "three lists of vertex indices", size: lists[0].Len, doubtful: 2*steps <= sampled}
	var cs cycles
	for c, list := range lists {
		cs.lists[c] = make([]scan.Triple, list.Len)
		for n := range list.Len {
			at := t.Point(torus.Vertex(list.NumberAt(n)))
			cs.lists[c][n] = scan.Triple{uint8(at.I), uint8(at.J), uint8(at.K)}
		}
	}
	lists[0].m = m
	return p.listing(cs, lists)
}

func isArc(t torus.Torus, from, to int) bool {
	_, ok := direction(t, t.Point(torus.Vertex(from)), t.Point(torus.Vertex(to)))
	return ok && max(from, to) < t.Size()
}

// successors reads the index of each vertex's successor in each color.
func (f *finder) successors(lists [torus.Colors]site) *part {
	p := &part{shape: "three lists of successors", size: lists[0].Len, fromArcs: true}
	m, err := sideOfNumbers(lists)
	if err != nil {
		return p.fail(err)
	}
	t := torus.Torus(m)
	return p.fill(m, func(words []torus.Word) error {
		for v, from := range t.Points() {
			for c, list := range lists {
				to := torus.Vertex(list.NumberAt(int(v)))
				d, ok := direction(t, from, t.Point(to))
				if !ok || int(to) >= t.Size() {
					return fmt.Errorf("%s[%d] is %d, but no arc leads there from %v", list.path, v, to, from)
				}
				words[v] = words[v].With(torus.Color(c), d)
			}
			if from.K == 0 && f.ctx.Err() != nil {
				return f.ctx.Err()
			}
		}
		return nil
	})
}
