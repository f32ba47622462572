package witness

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/tricycle/tricycle/gen/torus"
)

// point is a vertex in three bytes: an m = 200 witness lists 24 million. Until
// the shape is known, it may as well be the digits of a word.
type point [3]uint8

func (p point) wide() torus.Point { return torus.Point{I: int(p[0]), J: int(p[1]), K: int(p[2])} }

// side returns the least m that has room for p.
func (p point) side() int { return int(max(p[0], p[1], p[2])) + 1 }

func (p point) isWord() bool { return p.side() <= int(torus.Directions) }

func (p point) word() torus.Word {
	return torus.NewWord(torus.Direction(p[0]), torus.Direction(p[1]), torus.Direction(p[2]))
}

func digitsOf(w torus.Word) point { return point{uint8(w.Dir(0)), uint8(w.Dir(1)), uint8(w.Dir(2))} }

func narrow(p torus.Point) point { return point{uint8(p.I), uint8(p.J), uint8(p.K)} }

// blank is no word: each of its directions would be 3.
const blank torus.Word = 0b111111

func isBlank(word []byte) bool {
	for _, b := range word {
		if b != '.' && b != '_' && b != '?' && b != '*' && b != '-' {
			return false
		}
	}
	return true
}

// blankTable is called only once the data that fills it has been read, so that
// a short file cannot claim much memory.
func blankTable(m int) (*torus.Table, error) {
	if err := checkM(m); err != nil {
		return nil, err
	}
	table, err := torus.NewTable(torus.Torus(m))
	if err != nil {
		return nil, err
	}
	words := table.Words()
	for v := range words {
		words[v] = blank
	}
	return table, nil
}

func checkM(m int) error {
	if m > MaxM {
		return &torus.LimitError{What: "a witness file", M: m, Max: MaxM, Instead: "a rule serves any m"}
	}
	if m < 2 {
		return fmt.Errorf("m = %d is out of range: m must be at least 2", m)
	}
	return nil
}

// root returns the m from 2 up whose d-th power is nearest to n, and whether it is n.
func root(n, d int) (m int, exact bool) {
	m = max(2, int(math.Round(math.Pow(float64(n), 1/float64(d)))))
	return m, math.Pow(float64(m), float64(d)) == float64(n)
}

// longList is the length from which a list is given room for the longest.
const longList = 1 << 20

// push is append for a list that may be long. Growing step by step would leave
// copies several times its size, while room that is never written costs nothing.
func push[T any](list []T, x T) []T {
	if len(list) == cap(list) && longList <= len(list) && len(list) < maxList {
		list = append(make([]T, 0, maxList+longList), list...)
	}
	return append(list, x)
}

// vertexSet has a bit for each vertex. It finds the fault of a short file
// before the file has claimed the memory of a table.
type vertexSet []uint64

func newVertexSet(t torus.Torus) vertexSet { return make(vertexSet, t.Size()/64+1) }

// add reports whether v is new.
func (s vertexSet) add(v torus.Vertex) bool {
	before := s[v/64]
	s[v/64] |= 1 << (v % 64)
	return s[v/64] != before
}

func (s vertexSet) firstMissing() torus.Vertex {
	n := slices.IndexFunc(s, func(word uint64) bool { return ^word != 0 })
	return torus.Vertex(64*n + bits.TrailingZeros64(^s[n]))
}
