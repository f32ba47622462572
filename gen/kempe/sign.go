package kempe

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/gen/torus"
)

// Sign is the sign of a permutation: +1 or -1.
type Sign int

// SignOf returns the sign of a permutation of t's vertices that has the given
// number of cycles.
func SignOf(t torus.Torus, cycles int) Sign {
	// It is a product of m³ - cycles transpositions, and m³ has the parity of m.
	if (t.M()-cycles)%2 == 0 {
		return +1
	}
	return -1
}

func (s Sign) String() string { return fmt.Sprintf("%+d", int(s)) }

// Signs holds the sign of each color map.
type Signs [torus.Colors]Sign

// Product returns the sign product, which no swap changes (the theorem
// "Sign-product invariant").
func (s Signs) Product() Sign { return s[0] * s[1] * s[2] }

// Barred reports whether no sequence of swaps can lead from a coloring of t
// with these signs to a decomposition, whose product is that of three
// m³-cycles. For even m that holds of the canonical coloring (the corollary
// "Parity barrier"). False does not promise that such a sequence exists.
func (s Signs) Barred(t torus.Torus) bool { return s.Product() != SignOf(t, 1) }

// Signs returns the signs of the three color maps.
func (c *Coloring) Signs(ctx context.Context) (Signs, error) {
	var signs Signs
	for color := range torus.Colors {
		cycles, err := c.countCycles(ctx, color)
		if err != nil {
			return Signs{}, err
		}
		signs[color] = SignOf(c.Torus(), cycles)
	}
	return signs, nil
}

// countCycles counts on layer 0, which a cycle crosses once in m steps.
func (c *Coloring) countCycles(ctx context.Context, color torus.Color) (int, error) {
	m := c.Torus().M()
	seen := make([]bool, m*m)
	cycles := 0
	for n := range seen {
		if seen[n] {
			continue
		}
		cycles++

		// Mark the cycle through this vertex, a lap at a time.
		p := inLayer(m, 0, n)
		for !seen[p.I*m+p.J] {
			if err := ctx.Err(); err != nil {
				return 0, err
			}
			seen[p.I*m+p.J] = true
			for range m {
				p = c.table.Next(color, p)
			}
		}
	}
	return cycles, nil
}
