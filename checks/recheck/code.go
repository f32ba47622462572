package recheck

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"path"
	"slices"

	"github.com/tricycle/tricycle/checks/outside"
	"github.com/tricycle/tricycle/encode/bundle"
)

// language is a kind of code in a bundle.
type language struct {
	name, program string
	files         []bundle.File
	version       func(bundle.Versions) int
	run           func(context.Context, outside.Sources) error
}

var languages = []language{
	{
		"go", "go", []bundle.File{bundle.GoSource, bundle.GoTest, bundle.GoModule},
		func(v bundle.Versions) int { return v.Go }, outside.Go,
	},
	{
		"lean", "lean", []bundle.File{bundle.LeanData, bundle.LeanCertificate, bundle.LeanLakefile, bundle.LeanToolchain},
		func(v bundle.Versions) int { return v.Lean }, outside.Lean,
	},
	{
		"coq", "coqc", []bundle.File{bundle.CoqCertificate},
		func(v bundle.Versions) int { return v.Coq }, outside.Coq,
	},
}

const maxCodeBytes = 1 << 28

// sources reads a language's files. If they are of our own version, it returns
// them only if they are what the bundle's rule or witness generates.
func (b *inspection) sources(l language) (_ outside.Sources, ours bool, _ error) {
	if !slices.ContainsFunc(l.files, b.Manifest.Has) {
		return nil, false, b.listed(l.files[0])
	}
	ours = l.version(b.Manifest.Versions) == l.version(bundle.CurrentVersions())
	sources := outside.Sources{}
	for _, file := range l.files {
		if !b.Manifest.Has(file) {
			continue
		}
		code, err := read(b, file, func(_ context.Context, r io.Reader) ([]byte, error) {
			return io.ReadAll(io.LimitReader(r, maxCodeBytes))
		})
		if err == nil && ours {
			err = b.generated(file, code)
		}
		if err != nil {
			return nil, false, err
		}
		sources[path.Base(string(file))] = code
	}
	return sources, ours, nil
}

func (b *inspection) generated(file bundle.File, code []byte) error {
	var contents *bundle.Contents
	switch {
	case b.instance != nil:
		contents = bundle.FromInstance(b.instance)
	case b.table != nil && !b.Manifest.Has(bundle.Rule):
		contents = bundle.FromTable(b.table, "")
	default:
		return b.noWitness()
	}
	var want bytes.Buffer
	if err := contents.WriteFile(b.ctx, &want, file); err != nil {
		return err
	}
	if !bytes.Equal(code, want.Bytes()) {
		return fmt.Errorf("%s is not what the bundle's %s generates", file, b.Manifest.Source.Kind)
	}
	return nil
}

func (b *inspection) otherVersion(l language) string {
	return fmt.Sprintf("%s/ is from version %d of the templates, and this tricycle has version %d",
		l.name, l.version(b.Manifest.Versions), l.version(bundle.CurrentVersions()))
}

func (b *inspection) source(l language) (string, error) {
	_, ours, err := b.sources(l)
	if err == nil && !ours {
		err = skip(b.otherVersion(l))
	}
	return fmt.Sprintf("%s/ is what the %s generates", l.name, b.Manifest.Source.Kind), err
}
