package witness

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/gen/torus"
)

// The shapes that give a list for each color.

// strand is a list that may be one color's.
type strand struct {
	site
	kind  listKind
	owner *value // the entry that holds it, which may be an object around it
	route string // from the owner to it
}

// listKind is what a strand lists.
type listKind string

const (
	notAStrand   listKind = ""
	ofVertices   listKind = "vertices"
	ofDirections listKind = "directions"
	ofIndices    listKind = "vertex indices"
)

func strandKind(v *value) listKind {
	switch {
	case v.isObject || v.taken || !v.isMostlyPacked():
		return notAStrand
	case v.triples() >= 2 && !v.holdsWords():
		return ofVertices
	case len(v.numbers) < shortestPart-1:
		return notAStrand
	case v.nearlyAllBelow(int32(torus.Directions)):
		return ofDirections
	case !v.nearlyAllBelow(permutations):
		return ofIndices
	}
	return notAStrand
}

// strands returns the strands that v is, or holds in objects or in lists of one.
func strands(s site, owner *value, route string) []strand {
	if kind := strandKind(s.value); kind != notAStrand {
		return []strand{{s, kind, owner, route}}
	}
	if s.taken || !s.isObject && s.length > 1 {
		return nil
	}
	var all []strand
	for _, item := range s.items {
		if item.length > 0 {
			all = append(all, strands(s.child(item), owner, route+"/"+item.key)...)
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
	for _, item := range s.items {
		if item.length == 0 {
			continue
		}
		for _, st := range strands(s.child(item), item, "") {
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
			parts = append(parts, &part{path: s.path, size: group[0].length, doubtful: true, err: err})
			continue
		}
		for _, st := range groups[l] {
			if !slices.Contains(group, st) {
				err := fmt.Errorf("three other lists of %s are numbered as colors", l.kind)
				parts = append(parts, &part{path: st.path, size: st.length, spare: true, err: err})
			}
		}

		var lists [torus.Colors]site
		for c, st := range group {
			lists[c], st.taken = st.site, true
		}
		var p *part
		switch l.kind {
		case ofVertices:
			p = f.vertexLists(lists)
		case ofDirections:
			p = f.directions(lists)
		default:
			p = f.indexLists(lists)
		}
		p.path = s.path
		if l.route != "" || s.isObject {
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
		key := st.owner.key
		n, ok := index(key[len(strings.TrimRight(key, "0123456789")):])
		if given := st.owner.member("color", "colour"); given != nil && given.kind == number {
			n, ok = given.number, true
		} else if _, inList := index(key); inList {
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
func (f *finder) byIndex(s site, shape func([torus.Colors]site) *part) *part {
	items, err := s.lists(s.path)
	if err == nil && len(items) != int(torus.Colors) {
		err = fmt.Errorf("%s has %d entries, but there are 3 colors", s.path, len(items))
	}
	if err == nil {
		p := shape([torus.Colors]site{s.child(items[0]), s.child(items[1]), s.child(items[2])})
		p.path = s.path
		return p
	}

	// Say so, if there is a list for each color of another dimension.
	others := finder{reading: f.reading, ctx: f.ctx}
	others.search(s)
	if n := slices.IndexFunc(others.parts, func(p *part) bool { return p.foreign }); n >= 0 {
		return others.parts[n]
	}
	return &part{path: s.path, err: err}
}

// vertexLists reads each color's vertices in order.
func (f *finder) vertexLists(lists [torus.Colors]site) *part {
	p := &part{shape: "three lists of vertices"}
	var cs cycles
	for c, list := range lists {
		cs.lists[c] = list.vertices()
		p.size = max(p.size, list.length)
	}
	p.doubtful = !cs.looksWalked()
	for _, list := range lists {
		switch {
		case list.misfit != "":
			return p.fail(fmt.Errorf("%s: expected a vertex such as [0,1,2], not %s", list.path, list.misfit))
		case list.triples() == 0 || list.isObject || slices.Contains(list.words, blank):
			return p.fail(fmt.Errorf("%v: expected %s to be a list of vertices", list.at, list.path))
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
func (f *finder) directions(lists [torus.Colors]site) *part {
	p := &part{shape: "three lists of directions", size: lists[0].length}
	m, err := sideOfNumbers(lists)
	if err != nil {
		return p.fail(err)
	}
	p.fill(m, func(words []torus.Word) error {
		for c, list := range lists {
			for v, d := range list.numbers {
				if d >= int32(torus.Directions) {
					return fmt.Errorf("%s[%d] is %d, but a direction is 0, 1 or 2", list.path, v, d)
				}
				words[v] = words[v].With(torus.Color(c), torus.Direction(d))
			}
		}
		return nil
	})
	p.doubtful = p.err == nil && !isMostlyPermutations(p.table.Words())
	return p
}

// directionCubes reads directions by color, i, j and k, or returns nil.
func (f *finder) directionCubes(s site) *part {
	var lists [torus.Colors]site
	if s.length != len(lists) || len(s.items) != len(lists) {
		return nil
	}
	for c, item := range s.items {
		flat := item.unnested()
		if flat == nil || !flat.nearlyAllBelow(int32(torus.Directions)) {
			return nil
		}
		lists[c] = s.child(flat)
	}
	p := f.directions(lists)
	p.path, p.shape = s.path, "three nested tables of directions"
	return p
}

// sideOfNumbers returns the m of three lists that have a number for each vertex.
func sideOfNumbers(lists [torus.Colors]site) (m int, _ error) {
	m = lists[0].m
	if m == 0 {
		m, _ = root(lists[0].length, 3)
	}
	if err := checkM(m); err != nil {
		return 0, err
	}
	for _, list := range lists {
		switch t := torus.Torus(m); {
		case list.misfit != "":
			return 0, fmt.Errorf("%s: expected a whole number from 0 up, not %s", list.path, list.misfit)
		case len(list.numbers) != list.length || list.isObject:
			return 0, fmt.Errorf("%v: expected %s to be a list of numbers", list.at, list.path)
		case list.length != t.Size():
			return 0, fmt.Errorf("%s has %d entries, but %v has %d vertices", list.path, list.length, t, t.Size())
		}
	}
	return m, nil
}

// indexLists reads lists of vertices' indices, as cycles if most steps are then
// arcs, and else as successors.
func (f *finder) indexLists(lists [torus.Colors]site) *part {
	largest := int(max(slices.Max(lists[0].numbers), slices.Max(lists[1].numbers), slices.Max(lists[2].numbers)))
	m := lists[0].m
	if m == 0 {
		m, _ = root(largest+1, 3)
	}
	if checkM(m) != nil {
		return &part{size: lists[0].length, doubtful: true, err: errors.New("the numbers are too large for vertices")}
	}

	t, first := torus.Torus(m), lists[0].numbers[:min(len(lists[0].numbers), sample)]
	steps, successors := 0, 0
	for n, v := range first {
		if n > 0 && isArc(t, int(first[n-1]), int(v)) {
			steps++
		}
		if isArc(t, n, int(v)) {
			successors++
		}
	}
	if steps <= successors || largest >= t.Size() || lists[0].misfit+lists[1].misfit+lists[2].misfit != "" {
		p := f.successors(lists)
		p.doubtful = 2*max(steps, successors) <= len(first)
		return p
	}

	p := &part{shape: "three lists of vertex indices", size: lists[0].length, doubtful: 2*steps <= len(first)}
	var cs cycles
	for c, list := range lists {
		cs.lists[c] = make([]point, list.length)
		for n, v := range list.numbers {
			cs.lists[c][n] = narrow(t.Point(torus.Vertex(v)))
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
	p := &part{shape: "three lists of successors", size: lists[0].length, fromArcs: true}
	m, err := sideOfNumbers(lists)
	if err != nil {
		return p.fail(err)
	}
	t := torus.Torus(m)
	return p.fill(m, func(words []torus.Word) error {
		for v, from := range t.Points() {
			for c, list := range lists {
				to := torus.Vertex(list.numbers[v])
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
