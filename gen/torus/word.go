package torus

import "fmt"

// Color is 0, 1 or 2.
type Color uint8

// Direction is 0, 1 or 2: the step that adds 1 to i, j or k.
type Direction uint8

// Colors and Directions are the bounds to range over.
const (
	Colors     Color     = 3
	Directions Direction = 3
)

// Word gives the directions of colors 0, 1 and 2 at a vertex, two bits each.
// It can hold a repeated direction, so that a false claim can be stated.
type Word uint8

// Canonical is the word 012: every color follows its own axis.
const Canonical Word = 0 | 1<<2 | 2<<4

// NewWord returns the word that sends colors 0, 1, 2 in directions a, b, c.
func NewWord(a, b, c Direction) Word { return Word(a | b<<2 | c<<4) }

// Permutations returns the six words 012, 021, 102, 120, 201, 210.
func Permutations() [6]Word {
	return [6]Word{
		NewWord(0, 1, 2), NewWord(0, 2, 1), NewWord(1, 0, 2),
		NewWord(1, 2, 0), NewWord(2, 0, 1), NewWord(2, 1, 0),
	}
}

// ParseWord reads three digits from 0 to 2, such as "120".
func ParseWord(s string) (Word, error) {
	isDirection := func(digit byte) bool { return '0' <= digit && digit <= '2' }
	if len(s) != 3 || !isDirection(s[0]) || !isDirection(s[1]) || !isDirection(s[2]) {
		return 0, fmt.Errorf("%.20q is not a word: a word is three digits from 0 to 2, such as 120", s)
	}
	return NewWord(Direction(s[0]-'0'), Direction(s[1]-'0'), Direction(s[2]-'0')), nil
}

// Dir returns the direction of color c.
func (w Word) Dir(c Color) Direction { return Direction(w >> (2 * c) & 3) }

// With returns w with color c sent in direction d.
func (w Word) With(c Color, d Direction) Word { return w&^(3<<(2*c)) | Word(d)<<(2*c) }

// IsPermutation reports whether each direction is taken by exactly one color.
func (w Word) IsPermutation() bool { return 1<<w.Dir(0)|1<<w.Dir(1)|1<<w.Dir(2) == 0b111 }

func (w Word) String() string {
	return string([]byte{'0' + byte(w.Dir(0)), '0' + byte(w.Dir(1)), '0' + byte(w.Dir(2))})
}

// MarshalText writes w as its three digits.
func (w Word) MarshalText() ([]byte, error) { return []byte(w.String()), nil }

// UnmarshalText reads what [ParseWord] reads.
func (w *Word) UnmarshalText(text []byte) (err error) {
	*w, err = ParseWord(string(text))
	return err
}
