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
	"path/filepath"
	"strings"

	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/templates"
)

// plan returns the manifest of c, with an empty hash for each file.
func (c *Contents) plan(toolVersion string) Manifest {
	m := Manifest{
		Format: Format, Tool: toolName, ToolVersion: toolVersion, M: c.torus.M(), Claim: c.claim, Source: c.source,
		Versions: CurrentVersions(), Files: map[File]string{}, LeftOut: map[File]string{},
	}
	for _, p := range m.parts() {
		if m.M <= p.limit {
			m.Files[p.file] = ""
		} else {
			m.LeftOut[p.file] = fmt.Sprintf("its limit is m = %d", p.limit)
		}
	}
	return m
}

// readme fills the bundle's README.
type readme struct {
	Manifest
	Name string // of the source, safe between backquotes
}

// fill writes the files that m plans into dir, and m with their hashes.
func (c *Contents) fill(ctx context.Context, dir string, m Manifest) (err error) {
	for _, file := range m.Listed() {
		m.Files[file], err = create(dir, file, func(w io.Writer) error {
			if file == Readme {
				name := strings.ReplaceAll(text.Line(m.Source.Name), "`", "'")
				return templates.Render(w, "bundle/"+string(m.Claim)+".md", readme{m, name})
			}
			return c.WriteFile(ctx, w, file)
		})
		if err != nil {
			return err
		}
	}
	_, err = create(dir, ManifestFile, m.write)
	return err
}

// create writes a file through to the disk, and returns its hash.
func create(dir string, file File, write func(io.Writer) error) (string, error) {
	if err := os.MkdirAll(filepath.Dir(file.in(dir)), 0o777); err != nil {
		return "", err
	}
	f, err := os.Create(file.in(dir))
	if err != nil {
		return "", err
	}
	sum := sha256.New()
	out := bufio.NewWriter(io.MultiWriter(f, sum))
	if err = write(out); err == nil {
		err = errors.Join(out.Flush(), f.Sync())
	}
	return hex.EncodeToString(sum.Sum(nil)), errors.Join(err, f.Close())
}
