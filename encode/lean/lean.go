// Package lean writes a table as Lean 4: as data for a formalization, and as a
// self-contained theorem that it is a Hamilton decomposition. It also writes a
// rule and its tours as that theorem for every m.
//
// The writers do not judge the table. For one that is no decomposition they
// state the false claim, which Lean then rejects. docs/lean.md says what to
// audit in the files, and which Lean has checked them.
//
// [Options] fit one file into a project of your own, and a [Project] is a Lake
// package. Start with those: the plain functions keep to the first [Version].
package lean

import (
	"context"
	"io"

	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/templates"
)

// Latest is the version that [Options] write, and by default a [Project]. It grows
// whenever a file changes.
const Latest = 2

// Version is the version that the functions [WriteData], [WriteCertificate],
// [WriteLakefile] and [WriteToolchain] write, for good.
const Version = 1

// The largest m of the data, and of the theorem about one table.
const (
	MaxData        = 64
	MaxCertificate = 24 // in [Version] 1
	MaxLatest      = 32 // in the [Latest] version
)

// edition is one version of the templates.
type edition struct {
	folder         string
	maxCertificate int
}

var (
	current = edition{folder: "lean", maxCertificate: MaxLatest}
	// Stored bundles are compared with what first writes, so it never changes.
	first = edition{folder: "lean1", maxCertificate: MaxCertificate}
)

func (e edition) template(file File) string { return e.folder + "/" + string(file) }

// certificate fills Certificate.lean.
type certificate struct {
	header
	M      int
	Planes group
}

// WriteCertificate writes Certificate.lean, whose theorem
// Tricycle.Certificate.hamilton_decomposition says that t is a decomposition.
// Past [MaxCertificate] it returns a [*torus.LimitError].
func WriteCertificate(ctx context.Context, w io.Writer, t *torus.Table) error {
	return Project{Version: Version}.WriteCertificate(ctx, w, t)
}

// WriteCertificate is [WriteCertificate] in the [Latest] version, up to [MaxLatest].
func (o Options) WriteCertificate(ctx context.Context, w io.Writer, t *torus.Table) error {
	h, err := o.header(Certificate)
	if err != nil {
		return err
	}
	return current.writeCertificate(ctx, w, t, h)
}

func (e edition) writeCertificate(ctx context.Context, w io.Writer, t *torus.Table, h header) error {
	m := t.Torus().M()
	if m > e.maxCertificate {
		return &torus.LimitError{What: "the Lean theorem", M: m, Max: e.maxCertificate}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return templates.Render(w, e.template(Certificate), certificate{header: h, M: m, Planes: planes(t, packed)})
}

// WriteLakefile writes the lakefile.toml of a project that holds Data.lean and
// Certificate.lean.
func WriteLakefile(w io.Writer) error {
	return Project{Version: Version}.WriteLakefile(w)
}

// WriteToolchain writes that project's lean-toolchain.
func WriteToolchain(w io.Writer) error {
	return Project{Version: Version}.WriteToolchain(w)
}
