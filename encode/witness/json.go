package witness

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/tricycle/tricycle/gen/torus"
)

// The keys of a JSON witness.
const (
	tableKey  = "direction_table"
	cyclesKey = "cycles_from_start_000"
	nextsKey  = "nexts"
)

// knownKeys are read in any letter case.
var knownKeys = []string{"format", "m", tableKey, cyclesKey, nextsKey}

// document is one JSON witness, before its parts are held against each other.
type document struct {
	m      int            // 0 if not given
	planes [][]torus.Word // by i
	side   int            // the length of each row of words
	cycles [][]point
	nexts  [][]int32
}

// each yields the objects of a stream, or of one array.
func (r *jsonReader) each(ctx context.Context, yield func(*torus.Table, error) bool) {
	listed := r.next() == '['
	n := 0
	for ; listed && r.more(n, '[', ']') || !listed && r.next() != eof; n++ {
		r.start = r.offset()
		line, doc := r.line, r.document()
		if r.err != nil {
			break
		}
		table, err := doc.table(ctx)
		if err == nil && r.m != 0 && table.Torus().M() != r.m {
			table, err = nil, fmt.Errorf("it is about %v, but a line above says m = %d", table.Torus(), r.m)
		}
		if err != nil {
			err = fmt.Errorf("the witness at line %d: %w", line, err)
		}
		if !yield(table, err) || err != nil {
			return
		}
	}
	if n == 0 {
		r.failf("the list holds no witness")
	}
	if r.next() != eof {
		r.expected("the end of the file")
	}
	if r.err != nil {
		yield(nil, r.err)
	}
}

func (r *jsonReader) document() (doc document) {
	const colors = int(torus.Colors)
	r.object(func(key string) {
		switch key {
		case "format":
			if format := r.natural(); format != Format {
				r.failf("format %d is unknown: this tricycle reads format %d", format, Format)
			}
		case "m":
			doc.m = r.natural()
			if err := checkM(doc.m); err != nil {
				r.failf("%w", err)
			}
		case tableKey:
			doc.planes = indexed(r, key, 1, MaxM, func(i int) []torus.Word { return r.plane(i, &doc.side) })
		case cyclesKey:
			doc.cycles = indexed(r, key, colors, colors, func(int) []point { return list(r, r.point) })
		case nextsKey:
			doc.nexts = indexed(r, key, colors, colors, func(int) []int32 { return list(r, r.index) })
		default:
			r.skip(0)
		}
	})
	return doc
}

// indexed reads an array of lists, or an object of them keyed by 0, 1, 2 and
// so on, in any order: from least to limit of them.
func indexed[T torus.Word | point | int32](r *jsonReader, name string, least, limit int, item func(int) []T) [][]T {
	items := make([][]T, least)
	put := func(n int) {
		if n >= limit {
			r.failf("%s has an entry %d, but the limit is %d entries", name, n, limit)
			return
		}
		items = append(items, make([][]T, max(0, n+1-len(items)))...)
		if items[n] = item(n); len(items[n]) == 0 {
			r.failf("%s[%d] is empty", name, n)
		}
	}
	if r.next() == '[' {
		r.array(put)
	} else {
		r.object(func(key string) {
			if n, err := strconv.Atoi(key); err != nil || n < 0 || strconv.Itoa(n) != key {
				r.failf("the key %.20q in %s is no index", key, name)
			} else {
				put(n)
			}
		})
	}
	if n := slices.IndexFunc(items, func(item []T) bool { return item == nil }); n >= 0 {
		r.failf("%s has no entry %d", name, n)
	}
	return items
}

func list[T point | int32](r *jsonReader, item func() T) (items []T) {
	for n := 0; r.more(n, '[', ']'); n++ {
		if n > MaxM*MaxM*MaxM {
			r.failf("the list is longer than any torus up to the limit of m = %d", MaxM)
		}
		items = append(items, item())
	}
	return items
}

// plane reads the words of one i. The first row sets the side of the cube.
func (r *jsonReader) plane(i int, side *int) (words []torus.Word) {
	rows := r.array(func(j int) {
		n := r.array(func(k int) {
			if words = append(words, r.word()); max(j, k) >= MaxM {
				r.failf("%s is larger than the limit of m = %d", tableKey, MaxM)
			}
		})
		if *side == 0 {
			*side = n
		}
		if n != *side || n == 0 {
			r.failf("the table is ragged: %s[%d][%d] has %d words, but the first row has %d", tableKey, i, j, n, *side)
		}
	})
	if rows != *side {
		r.failf("the table is ragged: %s[%d] has %d rows of %d words", tableKey, i, rows, *side)
	}
	return words
}

func (r *jsonReader) word() torus.Word {
	switch b := r.next(); {
	case b == '[':
		d := r.triple("a direction", int(torus.Directions))
		return torus.NewWord(torus.Direction(d[0]), torus.Direction(d[1]), torus.Direction(d[2]))
	case b == '"':
		s := r.quoted()
		if r.blanks && isBlank(s) {
			return blank
		}
		w, err := torus.ParseWord(string(s))
		if err != nil {
			r.failf("%w", err)
		}
		return w
	case !r.blanks || b != 'n' || r.literal() != "null":
		r.expected(`a word such as "120" or [1,2,0]`)
	}
	return blank
}

func (r *jsonReader) point() point { return r.triple("a coordinate", MaxM) }

func (r *jsonReader) triple(what string, bound int) (p point) {
	n := 0
	for ; r.more(n, '[', ']'); n++ {
		x := r.natural()
		if x >= bound {
			r.failf("%d is too large for %s: the limit is %d", x, what, bound-1)
		}
		p[min(n, 2)] = uint8(x)
	}
	if n != len(p) {
		r.failf("expected three numbers, not %d", n)
	}
	return p
}

func (r *jsonReader) index() int32 {
	v := r.natural()
	if v >= MaxM*MaxM*MaxM {
		r.failf("%d is no vertex of a torus up to the limit of m = %d", v, MaxM)
	}
	return int32(v)
}

// table takes the words from the first part that is there, and holds the other
// parts against them.
func (doc document) table(ctx context.Context) (table *torus.Table, err error) {
	if doc.planes != nil {
		if table, err = doc.fromPlanes(); err != nil {
			return nil, err
		}
	}
	if doc.nexts != nil {
		if table, err = doc.withNexts(ctx, table); err != nil {
			return nil, err
		}
	}
	place := func(c torus.Color, n int) string { return fmt.Sprintf("%s[%d][%d]", cyclesKey, c, n) }
	switch {
	case doc.cycles != nil && table != nil:
		if err := (tours{doc.cycles, place}).agree(ctx, table); err != nil {
			return nil, err
		}
	case doc.cycles != nil:
		return tours{doc.cycles, place}.table(ctx, doc.m)
	case table == nil:
		return nil, errors.New(`it has none of the keys "` + tableKey + `", "` + cyclesKey + `" and "` + nextsKey + `"`)
	}
	return table, nil
}

func (doc document) fromPlanes() (*torus.Table, error) {
	if doc.m != 0 && doc.m != doc.side {
		return nil, fmt.Errorf("m is %d, but the rows of %s have %d words", doc.m, tableKey, doc.side)
	}
	if len(doc.planes) != doc.side {
		return nil, fmt.Errorf("%s has %d values of i, but its rows have %d words", tableKey, len(doc.planes), doc.side)
	}
	table, err := blankTable(doc.side)
	if err != nil {
		return nil, err
	}
	for i, plane := range doc.planes {
		copy(table.Words()[i*len(plane):], plane)
	}
	return table, nil
}

// withNexts reads the successor arrays, which must agree with known, if any.
func (doc document) withNexts(ctx context.Context, known *torus.Table) (*torus.Table, error) {
	t := torus.Torus(doc.m)
	if known != nil {
		t = known.Torus()
	}
	for doc.m == 0 && known == nil && t.Size() < len(doc.nexts[0]) {
		t++
	}
	for c, next := range doc.nexts {
		if len(next) != t.Size() {
			return nil, fmt.Errorf("%s[%d] has %d entries, but %v has %d vertices", nextsKey, c, len(next), t, t.Size())
		}
	}
	table, err := blankTable(t.M())
	if err != nil {
		return nil, err
	}
	for v, p := range t.Points() {
		var word torus.Word
		for c := range torus.Colors {
			to := torus.Vertex(doc.nexts[c][v])
			d, ok := direction(t, p, t.Point(to))
			if !ok || int(to) >= t.Size() {
				return nil, fmt.Errorf("%s[%d][%d] is %d, but no arc leads there from %v", nextsKey, c, v, to, p)
			}
			if known != nil && known.Word(p).Dir(c) != d {
				return nil, fmt.Errorf("%s[%d][%d] disagrees with the table's word at %v", nextsKey, c, v, p)
			}
			word = word.With(c, d)
		}
		if table.Words()[v] = word; p.K == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return table, nil
}
