package witness

import (
	"fmt"
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

// maxDimension is the largest dimension that is told from chance.
const maxDimension = 12

func dimensionError(d int) error {
	return fmt.Errorf("its dimension is %d, and tricycle knows only the torus of dimension 3", d)
}

func otherDimension(s site, d, size int) *part {
	// Any file may have a list of pairs whose length is a square.
	isDeclared := s.declaredDimension() != 0
	return &part{path: s.path, size: size, err: dimensionError(d), foreign: true, doubtful: d == 2 && !isDeclared}
}

// declaredDimension returns the dimension that an object claims, or 0 if that is 3 or none.
func (v *value) declaredDimension() int {
	given := v.member("dim", "dimension")
	if given == nil || given.kind != number || given.number == int(torus.Directions) {
		return 0
	}
	return given.number
}

// dimension returns d and mᵈ if v has a shape of a dimension d other than 3: mᵈ
// words or vertices of d numbers, or d lists of mᵈ numbers. Else d is 0.
func (v *value) dimension() (d, size int) {
	var rows []*value
	for _, item := range v.items {
		if item.isObject && len(item.items) > 0 {
			// Each color may have an object of its own.
			item = slices.MaxFunc(item.items, func(a, b *value) int { return a.length - b.length })
		}
		if item.length == 0 || len(item.numbers) != item.length || len(rows) > 0 && item.length != rows[0].length {
			return 0, 0
		}
		rows = append(rows, item)
	}
	if len(rows) == 0 || len(rows) < min(v.length, keptItems) {
		return 0, 0
	}

	isPower := func(n, d int) bool {
		_, exact := root(n, d)
		return exact && n > shortestPart && 2 <= d && d <= maxDimension && d != int(torus.Directions)
	}
	switch width := rows[0].length; {
	case isPower(width, v.length):
		return v.length, width
	case isPower(v.length, width) || isPower(v.length-1, width):
		return width, v.length
	}
	return 0, 0
}

// textDimension returns d if a line opens with a vertex or a word of a dimension
// d other than 3, as "(0,0,0,1)" or "1302" is. Else it returns 0.
func textDimension(line []byte) int {
	if tuple := tupleStart().Find(line); tuple != nil {
		d := len(titleField().FindAll(tuple, -1))
		if d == int(torus.Directions) {
			return 0
		}
		return d
	}
	digits := slices.Clone(titleField().Find(line))
	slices.Sort(digits)
	if d := len(digits); d > int(torus.Directions) && d <= 10 && string(digits) == "0123456789"[:d] {
		return d
	}
	return 0
}
