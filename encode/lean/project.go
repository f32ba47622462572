package lean

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/templates"
)

// File is a file of a [Project], by the name that it has with no namespace.
type File string

// The files of a project.
const (
	Data        File = "Data.lean"
	Certificate File = "Certificate.lean"
	AllM        File = "AllM.lean"
	Lakefile    File = "lakefile.toml"
	Toolchain   File = "lean-toolchain"
)

// defaultRoot opens the namespace of every file, unless options replace it.
const defaultRoot = "Tricycle"

func (f File) isLean() bool { return f == Data || f == Certificate || f == AllM }

func (f File) stem() string { return strings.TrimSuffix(string(f), ".lean") }

// Project is a Lake package whose files lie in one folder.
//
// Its namespace takes the place of Tricycle, and also names its package and its
// modules, so that one Lake workspace can hold several projects. With Torus.M4,
// the module TorusM4Data declares Torus.M4.Data. The module names have no dot,
// since Lean looks for all modules of one root in one folder.
type Project struct {
	Options Options
	// Version is that of the templates, or 0 for the [Latest].
	// Version 1 takes no options.
	Version int
}

// Validate returns an error if this package cannot write the project.
func (p Project) Validate() error {
	if p.Version < 0 || p.Version > Latest {
		return fmt.Errorf("the Lean templates have versions 1 to %d, not %d", Latest, p.Version)
	}
	if p.Version == 1 && p.Options != (Options{}) {
		return errors.New("version 1 of the Lean templates has no choice of namespace or module")
	}
	return p.Options.Validate()
}

// Name returns the name that a file has in the project's folder.
func (p Project) Name(file File) string {
	if !file.isLean() {
		return string(file)
	}
	return p.prefix() + string(file)
}

// OptionsOf returns the options with which the project writes a Lean file.
func (p Project) OptionsOf(file File) Options {
	root := cmp.Or(p.Options.Namespace, defaultRoot)
	return Options{Namespace: root + "." + file.stem(), Module: p.Options.Module}
}

// WriteData is [WriteData] for the project.
func (p Project) WriteData(ctx context.Context, w io.Writer, t *torus.Table) error {
	if err := p.Validate(); err != nil {
		return err
	}
	return p.edition().writeData(ctx, w, t, p.header(Data))
}

// WriteCertificate is [WriteCertificate] for the project.
func (p Project) WriteCertificate(ctx context.Context, w io.Writer, t *torus.Table) error {
	if err := p.Validate(); err != nil {
		return err
	}
	return p.edition().writeCertificate(ctx, w, t, p.header(Certificate))
}

// lakefile fills lakefile.toml.
type lakefile struct {
	Package string
	Modules []string
}

// WriteLakefile writes the lakefile.toml that builds the given Lean files, or
// [Data] and [Certificate] if none is given.
func (p Project) WriteLakefile(w io.Writer, files ...File) error {
	if err := p.Validate(); err != nil {
		return err
	}
	if len(files) == 0 {
		files = []File{Data, Certificate}
	}
	contents := lakefile{Package: cmp.Or(p.prefix(), "tricycle")}
	for _, file := range files {
		if !file.isLean() || (file == AllM && p.Version == 1) {
			return fmt.Errorf("%q is no Lean file of this project", file)
		}
		contents.Modules = append(contents.Modules, p.prefix()+file.stem())
	}
	return templates.Render(w, p.edition().template(Lakefile), contents)
}

// WriteToolchain writes the project's lean-toolchain.
func (p Project) WriteToolchain(w io.Writer) error {
	if err := p.Validate(); err != nil {
		return err
	}
	return templates.Render(w, p.edition().template(Toolchain), struct{}{})
}

// prefix opens the name of each module.
func (p Project) prefix() string { return strings.ReplaceAll(p.Options.Namespace, ".", "") }

func (p Project) header(file File) header {
	return header{Options: p.OptionsOf(file), FileName: p.Name(file)}
}

func (p Project) edition() edition {
	if p.Version == 1 {
		return first
	}
	return current
}
