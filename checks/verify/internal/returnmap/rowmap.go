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

func (v shift) plus(w shift, m int) shift {
	return shift{uint16(reduce(int(v.row)+int(w.row), m)), uint16(reduce(int(v.col)+int(w.col), m))}
}

func (v shift) times(n, m int) shift {
	return shift{uint16(int(v.row) * n % m), uint16(int(v.col) * n % m)}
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
	if n := len(row) - 1; n >= 0 && row[n].by == by {
		row[n].end = uint16(end)
		return row
	}
	return append(row, stretch{uint16(end), by})
}

// find returns the index of the stretch that holds col.
func find(row []stretch, col int) int {
	const scanned = 8
	low := 0
	for high := len(row); high-low > scanned; {
		if mid := (low + high) / 2; int(row[mid-1].end) <= col {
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
		if size += len(buffer); size > maxStretches {
			return nil, tooIrregular(m)
		}
		f[row] = slices.Clone(buffer)
	}
	return f, nil
}

// then returns the map that applies f, the translation between, and then g. A
// nil map is the identity.
func (f rowMap) then(ctx context.Context, between shift, g rowMap) (rowMap, error) {
	m := len(g)
	whole := []stretch{{end: uint16(m)}}
	return build(ctx, m, func(row int, out []stretch) []stretch {
		first := whole
		if f != nil {
			first = f[row]
		}
		col := 0
		for _, st := range first {
			by := st.by.plus(between, m)
			second, image := g[reduce(row+int(by.row), m)], reduce(col+int(by.col), m)
			for at := find(second, image); col < int(st.end); at++ {
				if at == len(second) {
					at, image = 0, 0
				}
				n := min(int(st.end)-col, int(second[at].end)-image)
				col, image = col+n, image+n
				out = extend(out, col, by.plus(second[at].by, m))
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
	g, err := f.power(ctx, n/2, between)
	if err == nil {
		g, err = g.then(ctx, between, g)
	}
	if err == nil && n%2 == 1 {
		g, err = g.then(ctx, between, f)
	}
	return g, err
}
