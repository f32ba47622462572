package tourfind

import "github.com/tricycle/tricycle/checks/internal/affine"

// domain is where a lap is right. It is consulted at each visit, and may have
// hundreds of inequalities. But their lines cut the plane into cells, of which the
// visits keep to a few, and a loop that starts in one depends on about ten.
type domain struct {
	simplifier
	whole *condition
	size  int
	forms []affine.Form // those of whole, each once
	// cells has what is left of whole in a cell, by the signs that the forms have there.
	cells map[string]*condition
}

// newDomain takes a condition in n, x and y, where n is at least leastN.
func newDomain(c *condition, leastN int, work *budget) *domain {
	d := &domain{simplifier: simplifier{leastN, work}, cells: map[string]*condition{}}
	d.whole = d.inContext(c, nil)

	seen := map[affine.Form]bool{}
	d.whole.each(func(part *condition) {
		d.size++
		if part.kind == inequality && !seen[part.form] {
			seen[part.form] = true
			d.forms = append(d.forms, part.form)
		}
	})
	return d
}

// indices are values of n, x and y.
type indices struct{ n, x, y int }

// meet reports whether f is at least 0 at p.
func (p indices) meet(f *affine.Form) bool {
	return f[affine.One]+f[affine.N]*p.n+f[affine.X]*p.x+f[affine.Y]*p.y >= 0
}

// has reports whether p is in the domain.
func (d *domain) has(p indices) bool {
	tested := 0
	has := d.whole.holds(func(f *affine.Form) bool {
		tested++
		return p.meet(f)
	})
	d.work.charge(3 * costOfTest * tested)
	return has
}

// around returns the part of the domain whose inequalities all hold at p.
func (d *domain) around(p indices) *condition {
	d.work.charge(costOfTest * len(d.forms))
	signs := make([]byte, 0, 256)
	for n := range d.forms {
		sign := byte('-')
		if p.meet(&d.forms[n]) {
			sign = '+'
		}
		signs = append(signs, sign)
	}

	cell, known := d.cells[string(signs)]
	if !known {
		d.work.charge(costOfPart * d.size)
		cell = d.withoutNeedless(d.inContext(d.whole.keeping(p.meet), nil))
		d.cells[string(signs)] = cell
	}
	return cell
}
