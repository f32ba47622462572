// Package lean writes a table as Lean 4: as data for a formalization, and as a
// self-contained theorem that it is a Hamilton decomposition.
//
// The writers do not judge the table. For one that is no decomposition they
// state the false claim, which Lean then rejects. docs/lean.md says what to
// audit in the files, and which Lean has checked them.
package lean

import (
	"context"
	"io"

	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/templates"
)

// Version changes whenever a table's files change.
const Version = 1

// The largest m of [WriteData] and of [WriteCertificate].
const (
	MaxData        = 64
	MaxCertificate = 24
)

// certificate fills Certificate.lean.
type certificate struct {
	M      int
	Planes group
}

// WriteCertificate writes Certificate.lean, whose theorem
// Tricycle.Certificate.hamilton_decomposition says that t is a decomposition.
// Past [MaxCertificate] it returns a [*torus.LimitError].
func WriteCertificate(ctx context.Context, w io.Writer, t *torus.Table) error {
	m := t.Torus().M()
	if m > MaxCertificate {
		return &torus.LimitError{What: "the Lean theorem", M: m, Max: MaxCertificate}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return templates.Render(w, "lean/Certificate.lean", certificate{m, planes(t, packed)})
}

// WriteLakefile writes the lakefile.toml of a project that holds Data.lean and
// Certificate.lean.
func WriteLakefile(w io.Writer) error {
	return templates.Render(w, "lean/lakefile.toml", struct{}{})
}

// WriteToolchain writes that project's lean-toolchain.
func WriteToolchain(w io.Writer) error {
	return templates.Render(w, "lean/lean-toolchain", struct{}{})
}
