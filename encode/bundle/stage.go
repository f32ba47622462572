package bundle

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/tricycle/tricycle/encode/text"
)

// Staged is a bundle that is written, but not yet in its place.
type Staged struct {
	Manifest Manifest
	target   string
	scratch  string // holds Dir, and is ours alone
	beside   bool   // scratch lies beside the target, not in it
}

// Stage writes the bundle near the folder dir, and leaves that untouched. Call
// [Staged.Commit] to put it there, and [Staged.Discard] in any case.
//
// dir may hold an earlier bundle and files of the user's. It is an error if the
// new bundle would replace a file that the earlier manifest does not vouch for.
func (c *Contents) Stage(ctx context.Context, dir, toolVersion string) (*Staged, error) {
	s := &Staged{Manifest: c.plan(toolVersion)}
	if err := s.prepare(ctx, dir); err != nil {
		return nil, fmt.Errorf("cannot write the bundle %s: %w", text.Line(dir), err)
	}
	if err := c.fill(ctx, s.Dir(), s.Manifest); err != nil {
		return nil, errors.Join(fmt.Errorf("cannot write the bundle %s: %w", text.Line(dir), err), s.Discard())
	}
	return s, nil
}

// Dir returns the folder in which the staged bundle can be checked.
func (s *Staged) Dir() string { return filepath.Join(s.scratch, "bundle") }

func (s *Staged) prepare(ctx context.Context, dir string) (err error) {
	if s.target, err = filepath.Abs(dir); err != nil {
		return err
	}
	parent := filepath.Dir(s.target)
	switch info, err := os.Stat(s.target); {
	case errors.Is(err, fs.ErrNotExist):
		if err = os.MkdirAll(parent, 0o777); err == nil {
			s.scratch, err = os.MkdirTemp(parent, scratchPrefix)
		}
		return err
	case err != nil:
		return err
	case !info.IsDir():
		return errors.New("it is a file, not a folder")
	}
	if s.target, err = filepath.EvalSymlinks(s.target); err != nil {
		return err
	}
	if _, err := s.replaceable(ctx); err != nil {
		return err
	}
	if s.scratch, err = os.MkdirTemp(s.target, scratchPrefix); err != nil {
		return err
	}
	// It stays inside a target that is a mount point, or whose parent is not ours.
	beside := filepath.Join(filepath.Dir(s.target), filepath.Base(s.scratch))
	if s.beside = os.Rename(s.scratch, beside) == nil; s.beside {
		s.scratch = beside
	}
	return nil
}

const scratchPrefix = ".tricycle-"

// replaceable returns the earlier bundle's manifest, less the files that are no
// longer as it lists them, or an error if any other file is in the way.
func (s *Staged) replaceable(ctx context.Context) (ours Manifest, _ error) {
	ours.Files = map[File]string{}
	if earlier, err := ReadManifest(ctx, s.target); err == nil {
		unedited := sha256.New()
		if err := earlier.write(unedited); err != nil {
			return ours, err
		}
		listed := map[File]string{ManifestFile: hex.EncodeToString(unedited.Sum(nil))}
		for _, p := range earlier.parts() {
			listed[p.file] = earlier.Files[p.file]
		}
		for file, want := range listed {
			if sum, err := hash(ctx, s.target, file); err == nil && sum == want && s.plain(file) {
				ours.Files[file] = sum
			}
		}
	}
	for _, p := range append(s.Manifest.parts(), part{file: ManifestFile}, part{file: Rule}) {
		if _, err := os.Lstat(p.file.in(s.target)); err == nil && !ours.Has(p.file) || !s.plain(p.file) {
			return ours, cmp.Or(ctx.Err(), fmt.Errorf(
				"%s is in the way, and tricycle did not write it as it is: move it, or choose another folder", p.file))
		}
	}
	return ours, nil
}

// plain reports whether neither a file nor its folder is a link or the like.
func (s *Staged) plain(file File) bool {
	folder, err := os.Lstat(File(path.Dir(string(file))).in(s.target))
	if err != nil || !folder.IsDir() {
		return err != nil
	}
	info, err := os.Lstat(file.in(s.target))
	return err != nil || info.Mode().IsRegular()
}

// Commit puts the bundle in its place. A folder that holds an earlier bundle and
// nothing else is exchanged for it in one step. Any other stays where it is,
// with the user's files, and takes the new files one by one.
func (s *Staged) Commit(ctx context.Context) error {
	info, err := os.Stat(s.target)
	if err != nil {
		return os.Rename(s.Dir(), s.target)
	}
	earlier, err := s.replaceable(ctx) // again, for checking takes time
	if err != nil {
		return err
	}
	// Renaming the working folder would strand the user's shell.
	here, err := os.Stat(".")
	if !s.beside || len(earlier.Files) == 0 || earlier.Unlisted(s.target) != nil || err == nil && os.SameFile(here, info) {
		return s.moveIn(earlier)
	}
	if err := os.Chmod(s.Dir(), info.Mode()); err != nil {
		return err
	}
	return exchange(s.Dir(), s.target)
}

func (s *Staged) moveIn(earlier Manifest) error {
	for _, file := range append(s.Manifest.Listed(), ManifestFile) {
		if err := os.MkdirAll(filepath.Dir(file.in(s.target)), 0o777); err != nil {
			return err
		}
		if err := os.Rename(file.in(s.Dir()), file.in(s.target)); err != nil {
			return err
		}
		delete(earlier.Files, file)
	}
	for file := range earlier.Files {
		if err := os.Remove(file.in(s.target)); err != nil {
			return err
		}
		_ = os.Remove(filepath.Dir(file.in(s.target))) // only if it is empty now
	}
	return nil
}

// Discard removes what is left of the staging folder.
func (s *Staged) Discard() error { return os.RemoveAll(s.scratch) }

// exchangeByRenames swaps two folders where the system cannot do so at once.
// Between the renames, b is whole under another name.
func exchangeByRenames(a, b string) error {
	aside := b + filepath.Base(filepath.Dir(a))
	if err := os.Rename(b, aside); err != nil {
		return err
	}
	if err := os.Rename(a, b); err != nil {
		return errors.Join(err, os.Rename(aside, b))
	}
	return os.Rename(aside, a)
}
