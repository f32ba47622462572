package search

import (
	"context"

	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

// Representative returns the first table in dictionary order among the images
// of t that p admits; t must be one of them. Two solutions are related by a
// symmetry exactly when their representatives are equal.
//
// With no other constraint this is [symmetry.Canonical]. With one, that table
// would not do: most symmetries move a constraint, so it need not meet it.
func (p Problem) Representative(ctx context.Context, t *torus.Table) (*torus.Table, error) {
	if !p.Constrained() {
		return symmetry.Canonical(ctx, t)
	}
	least := t
	err := p.earlier(ctx, t, func(image *torus.Table) bool {
		least = image
		return true
	})
	return least, err
}

// IsRepresentative reports whether t, which p must admit, is its own
// [Problem.Representative]. A "no" is much cheaper than that table.
func (p Problem) IsRepresentative(ctx context.Context, t *torus.Table) (bool, error) {
	if !p.Constrained() {
		return symmetry.IsCanonical(ctx, t)
	}
	isLeast := true
	err := p.earlier(ctx, t, func(*torus.Table) bool {
		isLeast = false
		return false // one earlier image settles it
	})
	if err != nil {
		return false, err
	}
	return isLeast, nil
}

// earlier calls found, until it returns false, with each image of t that p
// admits and that comes before t and the images found so far.
func (p Problem) earlier(ctx context.Context, t *torus.Table, found func(*torus.Table) bool) error {
	least := t
	candidate := &image{table: t}
	for g := range symmetry.All(p.Torus) {
		if err := ctx.Err(); err != nil {
			return err
		}
		candidate.forth = g
		candidate.back = g.Inverse()
		if !candidate.before(least) || !p.allowsAll(candidate) || !candidate.fixedBy(p.InvariantUnder) {
			continue
		}

		least = g.Table(t)
		if !found(least) {
			break
		}
	}
	return nil
}

// image reads the image of a table in place, since most are ruled out within
// a few words.
type image struct {
	table       *torus.Table
	forth, back symmetry.Map
}

func (im *image) Torus() torus.Torus { return im.table.Torus() }

func (im *image) Word(p torus.Point) torus.Word {
	return im.forth.Word(im.table.Word(im.back.Point(p)))
}

// before reports whether the image precedes t in dictionary order.
func (im *image) before(t *torus.Table) bool {
	for _, p := range t.Torus().Points() {
		a, b := im.Word(p), t.Word(p)
		for c := range torus.Colors {
			if a.Dir(c) != b.Dir(c) {
				return a.Dir(c) < b.Dir(c)
			}
		}
	}
	return false
}

// fixedBy reports whether each map fixes the image, which is so if its conjugate
// fixes the table.
func (im *image) fixedBy(maps []symmetry.Map) bool {
	for _, g := range maps {
		if !im.forth.Then(g).Then(im.back).Fixes(im.table) {
			return false
		}
	}
	return true
}
