package symmetry

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/tricycle/tricycle/gen/torus"
)

// rotation sends 0 to 1, 1 to 2 and 2 to 0.
var rotation = perm{1, 2, 0}

// Parse reads a map of t. The text is one or more of these parts, in any order
// and joined by + or spaces:
//
//	axes=120     directions 0, 1, 2 become 1, 2, 0, so (i,j,k) goes to (k,i,j)
//	colors=021   colors 0, 1, 2 become 0, 2, 1
//	shift=1,0,-1 is added to each vertex, after the axes have moved
//	rotate       stands for axes=120+colors=120
//	identity     changes nothing
func Parse(t torus.Torus, text string) (Map, error) {
	if _, err := torus.New(t.M()); err != nil {
		return Map{}, err
	}
	g, err := parse(t, strings.ToLower(text))
	if err != nil {
		return Map{}, fmt.Errorf("symmetry %.60q: %w", text, err)
	}
	return g, nil
}

var errForm = errors.New("write rotate, axes=120, colors=021 or shift=1,0,-1, or join several with +")

func parse(t torus.Torus, text string) (Map, error) {
	parts := strings.FieldsFunc(text, func(r rune) bool { return r == '+' || unicode.IsSpace(r) })
	if len(parts) == 0 {
		return Map{}, errForm
	}
	g, given := Identity(t), map[string]bool{}
	for _, part := range parts {
		key, value, _ := strings.Cut(part, "=")
		sets := []string{key} // what this part gives, which no other may
		var err error
		switch {
		case part == "identity":
		case part == "rotate":
			g.axes, g.colors = rotation, rotation
			sets = []string{"axes", "colors"}
		case key == "axes":
			g.axes, err = parsePerm(key, value)
		case key == "colors":
			g.colors, err = parsePerm(key, value)
		case key == "shift":
			g.shift, err = parseShift(t.M(), value)
		default:
			err = errForm
		}
		if err != nil {
			return Map{}, err
		}
		for _, key := range sets {
			if given[key] {
				return Map{}, fmt.Errorf("it gives %s twice", key)
			}
			given[key] = true
		}
	}
	return g, nil
}

func parsePerm(key, text string) (perm, error) {
	for _, p := range perms {
		if p.String() == text {
			return p, nil
		}
	}
	return perm{}, fmt.Errorf("%s takes the digits 0, 1 and 2 in some order, as in %[1]s=120", key)
}

func parseShift(m int, text string) (shift coords, err error) {
	errShift := errors.New("shift takes three integers with no spaces, as in shift=1,0,-1")
	fields := strings.Split(text, ",")
	if len(fields) != len(shift) {
		return shift, errShift
	}
	for d, field := range fields {
		x, err := strconv.Atoi(field)
		if err != nil {
			return shift, errShift
		}
		shift[d] = (x%m + m) % m
	}
	return shift, nil
}

func (p perm) String() string { return fmt.Sprintf("%d%d%d", p[0], p[1], p[2]) }

// String returns the shortest text that [Parse] reads as g.
func (g Map) String() string {
	var parts []string
	if g.axes == rotation && g.colors == rotation {
		parts = append(parts, "rotate")
	} else {
		if g.axes != perms[0] {
			parts = append(parts, "axes="+g.axes.String())
		}
		if g.colors != perms[0] {
			parts = append(parts, "colors="+g.colors.String())
		}
	}
	if g.shift != (coords{}) {
		parts = append(parts, fmt.Sprintf("shift=%d,%d,%d", g.shift[0], g.shift[1], g.shift[2]))
	}
	if len(parts) == 0 {
		return "identity"
	}
	return strings.Join(parts, "+")
}

// MarshalText writes g as [Map.String] does.
func (g Map) MarshalText() ([]byte, error) { return []byte(g.String()), nil }
