package lean

import (
	"context"
	"io"

	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/templates"
)

// maxSpelled is the largest m whose data is spelled out. Beyond it, Lean is
// slow to elaborate a numeral for each coordinate of each step.
const maxSpelled = 8

// data fills Data.lean.
type data struct {
	header
	M      int
	Packed bool // a line is one numeral
	Split  bool // a cycle is joined from several parts
	Planes group
	Cycles []group
}

// WriteData writes Data.lean: t's direction table and the path of each color,
// with accessors over Fin m. Past [MaxData] it returns a [*torus.LimitError].
func WriteData(ctx context.Context, w io.Writer, t *torus.Table) error {
	return Project{Version: Version}.WriteData(ctx, w, t)
}

// WriteData is [WriteData] in the [Latest] version.
func (o Options) WriteData(ctx context.Context, w io.Writer, t *torus.Table) error {
	h, err := o.header(Data)
	if err != nil {
		return err
	}
	return current.writeData(ctx, w, t, h)
}

func (e edition) writeData(ctx context.Context, w io.Writer, t *torus.Table, h header) error {
	m := t.Torus().M()
	if m > MaxData {
		return &torus.LimitError{What: "the Lean data", M: m, Max: MaxData}
	}
	style := spelled
	if m > maxSpelled {
		style = packed
	}
	d := data{header: h, M: m, Packed: m > maxSpelled, Planes: planes(t, style)}
	for c := range torus.Colors {
		if err := ctx.Err(); err != nil {
			return err
		}
		d.Cycles = append(d.Cycles, cycle(t, c, style))
	}
	d.Split = len(d.Cycles[0].Parts) > 1
	return templates.Render(w, e.template(Data), d)
}
