package witness

import (
	"slices"

	"github.com/tricycle/tricycle/encode/witness/internal/literal"
	"github.com/tricycle/tricycle/encode/witness/internal/scan"
	"github.com/tricycle/tricycle/gen/torus"
)

// maxDimension is the largest dimension that is told from chance.
const maxDimension = 12

// isPower reports whether a torus of a dimension d other than 3 has n vertices.
func isPower(n, d int) bool {
	_, exact := root(n, d)
	return exact && n > literal.ShortestPart && 2 <= d && d <= maxDimension && d != int(torus.Directions)
}

func otherDimension(s site, d, size int) *part {
	// Any file may have a list of pairs whose length is a square.
	isDeclared := declaredDimension(s.Value) != 0
	return &part{path: s.path, size: size, err: scan.DimensionError(d), foreign: true, doubtful: d == 2 && !isDeclared}
}

// declaredDimension returns the dimension that an object claims, or 0 if that is 3 or none.
func declaredDimension(v *literal.Value) int {
	d, ok := v.NumberOf("dim", "dimension")
	if !ok || d == int(torus.Directions) {
		return 0
	}
	return d
}

// dimensionOf returns d and mᵈ if v has a shape of a dimension d other than 3: mᵈ
// words or vertices of d numbers, or d lists of mᵈ numbers. Else d is 0.
func dimensionOf(v *literal.Value) (d, size int) {
	var rows []*literal.Value
	for _, item := range v.Items {
		if item.IsObject && len(item.Items) > 0 {
			// Each color may have an object of its own.
			item = slices.MaxFunc(item.Items, func(a, b *literal.Value) int { return a.Len - b.Len })
		}
		if !item.IsNumbers() || len(rows) > 0 && item.Len != rows[0].Len {
			return 0, 0
		}
		rows = append(rows, item)
	}
	if len(rows) == 0 || len(rows) < min(v.Len, literal.KeptItems) {
		return 0, 0
	}

	switch width := rows[0].Len; {
	case isPower(width, v.Len):
		return v.Len, width
	case isPower(v.Len, width) || isPower(v.Len-1, width):
		return width, v.Len
	}
	return 0, 0
}

// nestedDimension is dimensionOf for words of d numbers that are nested d deep.
func nestedDimension(v *literal.Value) (d, size int) {
	m, size := v.Len, 1
	for !v.IsObject && v.Len == m && len(v.Items) == m && d <= maxDimension {
		v = v.Items[0]
		d, size = d+1, size*m
	}
	if !isPower(size, d) || !v.IsNumbers() || v.Len != d || v.Largest() != d-1 {
		return 0, 0
	}
	return d, size
}
