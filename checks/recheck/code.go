package recheck

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path"
	"slices"

	"github.com/tricycle/tricycle/checks/outside"
	"github.com/tricycle/tricycle/encode/bundle"
)

// language is a kind of code in a bundle.
type language struct {
	name    string
	files   []bundle.File
	claim   bundle.File // the one that states the claim
	version func(bundle.Versions) int
	run     func(context.Context, outside.Sources) error
}

var (
	goCode = language{
		name:    "go",
		files:   []bundle.File{bundle.GoSource, bundle.GoTest, bundle.GoModule},
		claim:   bundle.GoTest,
		version: func(v bundle.Versions) int { return v.Go },
		run:     outside.Go,
	}
	leanCode = language{
		name:    "lean",
		files:   []bundle.File{bundle.LeanData, bundle.LeanCertificate, bundle.LeanLakefile, bundle.LeanToolchain},
		claim:   bundle.LeanCertificate,
		version: func(v bundle.Versions) int { return v.Lean },
		run:     outside.Lean,
	}
	leanAllM = language{
		name:    "lean",
		files:   []bundle.File{bundle.LeanAllM, bundle.LeanLakefile, bundle.LeanToolchain},
		claim:   bundle.LeanAllM,
		version: leanCode.version,
		run:     outside.Lean,
	}
	coqCode = language{
		name:    "coq",
		files:   []bundle.File{bundle.CoqCertificate},
		claim:   bundle.CoqCertificate,
		version: func(v bundle.Versions) int { return v.Coq },
		run:     outside.Coq,
	}
)

// maxCodeBytes is twice the largest file of code, a table in Go at m = 256.
const maxCodeBytes = 128 << 20

// source checks that a language's files are, byte for byte, what the bundle's
// rule or witness generates.
func (b *inspection) source(l language) check {
	return check{l.name + "-source", func() (string, error) {
		if _, err := b.sources(l); err != nil {
			return "", err
		}
		if !b.knows(l) {
			return "", skip(b.laterVersion(l))
		}
		return fmt.Sprintf("%s/ is what the %s generates", l.name, b.Manifest.Source.Kind), nil
	}}
}

// knows reports whether this release has the templates of the bundle's files.
// It keeps all earlier ones.
func (b *inspection) knows(l language) bool {
	return l.version(b.Manifest.Versions) <= l.version(bundle.CurrentVersions())
}

func (b *inspection) laterVersion(l language) string {
	return fmt.Sprintf("%s/ is from version %d of the templates, and this tricycle has version %d",
		l.name, l.version(b.Manifest.Versions), l.version(bundle.CurrentVersions()))
}

// sources reads a language's files. If their templates are known, it returns
// them only if they are as generated.
func (b *inspection) sources(l language) (outside.Sources, error) {
	if !slices.ContainsFunc(l.files, b.has) {
		return nil, b.listed(l.files[0])
	}
	sources := outside.Sources{}
	for _, file := range l.files {
		if !b.has(file) {
			continue
		}
		code, err := b.readCode(file)
		if err == nil && b.knows(l) {
			err = b.generated(file, code)
		}
		if err != nil {
			return nil, err
		}
		name := path.Base(string(b.Manifest.Path(file)))
		sources[name] = code
	}
	return sources, nil
}

// readCode refuses a file that is too long before it reads any of it.
func (b *inspection) readCode(file bundle.File) ([]byte, error) {
	return read(b, file, func(_ context.Context, r io.Reader) ([]byte, error) {
		info, err := os.Stat(b.path(file))
		if err != nil {
			return nil, err
		}
		if info.Size() > maxCodeBytes {
			return nil, fmt.Errorf("the file is longer than the limit of %d MiB", maxCodeBytes>>20)
		}
		code := make([]byte, info.Size())
		_, err = io.ReadFull(r, code)
		return code, err
	})
}

// generated returns an error unless code is what the bundle should have in file.
func (b *inspection) generated(file bundle.File, code []byte) error {
	contents, err := b.contents()
	if err != nil {
		return err
	}
	var want bytes.Buffer
	if err := contents.Like(b.Manifest).WriteFile(b.ctx, &want, file); err != nil {
		return err
	}
	if !bytes.Equal(code, want.Bytes()) {
		return fmt.Errorf("%s is not what the bundle's %s generates", b.Manifest.Path(file), b.Manifest.Source.Kind)
	}
	return nil
}

// contents returns the rule, derivation or witness that earlier checks have read.
func (b *inspection) contents() (*bundle.Contents, error) {
	switch {
	case b.allM != nil:
		return bundle.FromDerivation(b.allM.Rule(), b.allM.Certificate()), nil
	case b.Manifest.Claim == bundle.AllM:
		return nil, b.noDerivation()
	case b.instance != nil:
		return bundle.FromInstance(b.instance), nil
	case b.table != nil && !b.has(bundle.Rule):
		return bundle.FromTable(b.table, ""), nil
	}
	return nil, b.noWitness()
}
