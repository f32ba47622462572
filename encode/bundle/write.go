package bundle

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/tricycle/tricycle/encode/derivation"
	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/templates"
)

// plan returns the manifest of c, with an empty hash for each file.
func (c *Contents) plan(toolVersion string) Manifest {
	m := Manifest{
		Format:      Format,
		Tool:        toolName,
		ToolVersion: toolVersion,
		M:           c.torus.M(),
		Claim:       c.claim,
		Source:      c.source,
		Versions:    c.versions,
		Lean:        LeanOptions(c.lean),
		Files:       map[File]string{},
		LeftOut:     map[File]string{},
	}
	for _, p := range m.parts() {
		if m.M <= p.limit {
			m.Files[m.Path(p.file)] = ""
		} else {
			m.LeftOut[m.Path(p.file)] = fmt.Sprintf("its limit is m = %d", p.limit)
		}
	}
	return m
}

// fill writes the files that m plans into dir, side by side, and then m with
// their hashes.
func (c *Contents) fill(ctx context.Context, dir string, m Manifest) error {
	// The writers share the table, so it is made before they start.
	if m.Has(Witness) {
		if err := c.tabulate(ctx); err != nil {
			return err
		}
	}

	about := readme{Manifest: m}
	if c.claim == AllM {
		about.Requires = derivation.Domain(ctx, c.rule, c.derivation)
	}

	parts := m.parts()
	sums := make([]string, len(parts))
	writers, ctx := errgroup.WithContext(ctx)
	for n, p := range parts {
		if !m.Has(m.Path(p.file)) {
			continue
		}
		writers.Go(func() (err error) {
			sums[n], err = create(dir, m.Path(p.file), func(w io.Writer) error {
				if p.file == Readme {
					return templates.Render(w, "bundle/"+string(m.Claim)+".md", about)
				}
				return c.WriteFile(ctx, w, p.file)
			})
			return err
		})
	}
	if err := writers.Wait(); err != nil {
		return err
	}

	for n, p := range parts {
		if sums[n] != "" {
			m.Files[m.Path(p.file)] = sums[n]
		}
	}
	_, err := create(dir, ManifestFile, m.write)
	return err
}

// readme fills the bundle's README.
type readme struct {
	Manifest
	Requires string // which m a claim for all m is about
}

// Code returns s between backquotes, on one line.
func (readme) Code(s string) string { return "`" + strings.ReplaceAll(text.Line(s), "`", "'") + "`" }

// Argument returns the name of a file within its folder, as a shell takes it.
// A Lean name can hold no other character that a shell knows than the prime.
func (r readme) Argument(file File) string {
	return strings.ReplaceAll(path.Base(string(file)), "'", `\'`)
}

// create writes a file through to the disk, and returns its hash.
func create(dir string, file File, write func(io.Writer) error) (string, error) {
	if err := os.MkdirAll(file.folder().in(dir), 0o777); err != nil {
		return "", err
	}
	f, err := os.Create(file.in(dir))
	if err != nil {
		return "", err
	}
	sum := sha256.New()
	out := bufio.NewWriterSize(io.MultiWriter(f, sum), 1<<16)
	err = write(out)
	if err == nil {
		err = out.Flush()
	}
	if err == nil {
		err = f.Sync()
	}
	return hex.EncodeToString(sum.Sum(nil)), errors.Join(err, f.Close())
}
