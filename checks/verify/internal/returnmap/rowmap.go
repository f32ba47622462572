package returnmap

import (
	"context"
	"slices"
)

// rowMap is a map of Z_m² that moves each stretch of a row by one vector. Its
// size is that of its irregularity: a few stretches a row for lines and points,
// and m for a table of noise.
type rowMap [][]stretch

// stretch moves the columns from the end of the stretch before it up to end.
type stretch struct {
	end uint16
	by  shift
}

// shift is a vector of Z_m².
type shift struct{ row, col uint16 }

// plus returns v + w.
func (v shift) plus(w shift, m int) shift {
	return shift{
		row: uint16(reduce(int(v.row)+int(w.row), m)),
		col: uint16(reduce(int(v.col)+int(w.col), m)),
	}
}

// times returns n*v, for n ≥ 0.
func (v shift) times(n, m int) shift {
	return shift{
		row: uint16(int(v.row) * n % m),
		col: uint16(int(v.col) * n % m),
	}
}

// reduce is x mod m for 0 ≤ x < 2m.
func reduce(x, m int) int {
	if x >= m {
		return x - m
	}
	return x
}

// extend lets a row go on up to end, with the vector by.
func extend(row []stretch, end int, by shift) []stretch {
	last := len(row) - 1
	if last >= 0 && row[last].by == by {
		row[last].end = uint16(end)
		return row
	}
	return append(row, stretch{end: uint16(end), by: by})
}

// find returns the index of the stretch that holds col.
func find(row []stretch, col int) int {
	// Bisect while the range is long. A scan is faster over the last few.
	const few = 8
	low, high := 0, len(row)
	for high-low > few {
		mid := (low + high) / 2
		if int(row[mid-1].end) <= col {
			low = mid
		} else {
			high = mid
		}
	}
	for int(row[low].end) <= col {
		low++
	}
	return low
}

// apply returns the image of a point.
func (f rowMap) apply(row, col int) (int, int) {
	stretches := f[row]
	by := stretches[find(stretches, col)].by
	return reduce(row+int(by.row), len(f)), reduce(col+int(by.col), len(f))
}

// identity returns the map that moves nothing.
func identity(m int) rowMap {
	f := make(rowMap, m)
	for row := range f {
		f[row] = []stretch{{end: uint16(m)}}
	}
	return f
}

// build makes a map row by row. fill appends one row to an empty buffer.
func build(ctx context.Context, m int, fill func(row int, buffer []stretch) []stretch) (rowMap, error) {
	f := make(rowMap, m)
	var buffer []stretch
	size := 0
	for row := range f {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		buffer = fill(row, buffer[:0])
		size += len(buffer)
		if size > maxStretches {
			return nil, errManyStretches(m)
		}
		f[row] = slices.Clone(buffer)
	}
	return f, nil
}

// then returns the map that applies f, the translation between, and then g. A
// nil map is the identity.
func (f rowMap) then(ctx context.Context, between shift, g rowMap) (rowMap, error) {
	m := len(g)
	unmoved := []stretch{{end: uint16(m)}}
	return build(ctx, m, func(row int, out []stretch) []stretch {
		stretches := unmoved
		if f != nil {
			stretches = f[row]
		}

		col := 0
		for _, st := range stretches {
			// The stretch lands in one row of g, from the column image on.
			by := st.by.plus(between, m)
			target := g[reduce(row+int(by.row), m)]
			image := reduce(col+int(by.col), m)

			// It breaks where the stretches of that row do.
			for at := find(target, image); col < int(st.end); at++ {
				if at == len(target) {
					at, image = 0, 0 // around the torus
				}
				overlap := min(int(st.end)-col, int(target[at].end)-image)
				col += overlap
				image += overlap
				out = extend(out, col, by.plus(target[at].by, m))
			}
		}
		return out
	})
}

// translate moves all images by v, in place.
func (f rowMap) translate(v shift) {
	for _, row := range f {
		for at := range row {
			row[at].by = row[at].by.plus(v, len(f))
		}
	}
}

// power applies f n ≥ 1 times, with a translation between each two, by
// repeated squaring.
func (f rowMap) power(ctx context.Context, n int, between shift) (rowMap, error) {
	if n == 1 {
		return f, nil
	}
	half, err := f.power(ctx, n/2, between)
	if err != nil {
		return nil, err
	}
	square, err := half.then(ctx, between, half)
	if err != nil {
		return nil, err
	}
	if n%2 == 0 {
		return square, nil
	}
	return square.then(ctx, between, f)
}
