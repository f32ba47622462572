// Package picture shows an assignment to people: as a figure in SVG, as a
// graph in Graphviz's DOT, or as a table in LaTeX.
//
// It draws what it is given, a decomposition or not, and its output is no
// certificate.
//
// A figure is made for color-blind readers too: its palette is Okabe and Ito's,
// and whatever a color says is also said by a word, a shape or a row. Its caption
// is also the file's description for screen readers. The file uses no scripts,
// style sheets or outside resources.
package picture

import (
	"context"
	"io"

	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/templates"
)

// refuse returns the error for a torus past limit, or nil.
func refuse(t torus.Torus, limit int, what, instead string) error {
	if t.M() <= limit {
		return nil
	}
	return &torus.LimitError{What: what, M: t.M(), Max: limit, Instead: instead}
}

// render fills in one of this package's templates, until ctx ends.
func render[T any](ctx context.Context, w io.Writer, name string, data T) error {
	return templates.Render(cancelWriter{ctx, w}, "picture/"+name, data)
}

// cancelWriter fails once its context ends, which stops a template.
type cancelWriter struct {
	ctx context.Context
	w   io.Writer
}

func (c cancelWriter) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}
