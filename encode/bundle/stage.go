package bundle

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tricycle/tricycle/encode/text"
)

// Staged is a bundle that is written, but not yet in its place.
type Staged struct {
	Manifest Manifest
	target   string
	scratch  scratch // holds Dir
	beside   bool    // scratch lies beside the target, not in it
}

// Stage writes the bundle near the folder dir, and leaves that untouched. Call
// [Staged.Commit] to put it there, and [Staged.Discard] in any case. It also
// removes what killed builds have staged in dir and beside it.
//
// dir may hold an earlier bundle and files of the user's. It is an error if the
// new bundle would replace a file that the earlier manifest does not vouch for.
func (c *Contents) Stage(ctx context.Context, dir, toolVersion string) (*Staged, error) {
	s := &Staged{Manifest: c.plan(toolVersion)}
	if err := s.Manifest.leanProject().Validate(); err != nil {
		return nil, err
	}
	cannotWrite := func(err error) error { return fmt.Errorf("cannot write the bundle %s: %w", text.Name(dir), err) }

	if err := s.prepare(ctx, dir); err != nil {
		return nil, cannotWrite(err)
	}
	s.scratch.hold()
	if err := c.fill(ctx, s.Dir(), s.Manifest); err != nil {
		return nil, errors.Join(cannotWrite(err), s.Discard())
	}
	return s, nil
}

// Dir returns the folder in which the staged bundle can be checked.
func (s *Staged) Dir() string { return s.scratch.bundle() }

// prepare sets the target, and makes the scratch folder on its file system.
func (s *Staged) prepare(ctx context.Context, dir string) (err error) {
	s.target, err = filepath.Abs(dir)
	if err != nil {
		return err
	}
	info, err := os.Stat(s.target)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return s.prepareNew()
	case err != nil:
		return err
	case !info.IsDir():
		return errors.New("it is a file, not a folder")
	}
	return s.prepareExisting(ctx)
}

func (s *Staged) prepareNew() (err error) {
	parent := filepath.Dir(s.target)
	if err := os.MkdirAll(parent, 0o777); err != nil {
		return err
	}
	sweep(parent)
	s.scratch, err = newScratch(parent)
	return err
}

func (s *Staged) prepareExisting(ctx context.Context) (err error) {
	s.target, err = filepath.EvalSymlinks(s.target)
	if err != nil {
		return err
	}
	parent := filepath.Dir(s.target)
	sweep(parent)
	sweep(s.target)
	if _, err := s.replaceable(ctx); err != nil {
		return err
	}

	s.scratch, err = newScratch(s.target)
	if err != nil {
		return err
	}
	// It stays inside a target that is a mount point, or whose parent is not ours.
	beside := filepath.Join(parent, filepath.Base(string(s.scratch)))
	s.beside = os.Rename(string(s.scratch), beside) == nil
	if s.beside {
		s.scratch = scratch(beside)
	}
	return nil
}

// replaceable returns [Staged.unedited], or an error if any other file is in the way.
func (s *Staged) replaceable(ctx context.Context) (Manifest, error) {
	ours := s.unedited(ctx)
	if err := ctx.Err(); err != nil {
		return ours, err
	}
	// A stray rule would pass for the source of a bundle that has none.
	for _, file := range append(s.Manifest.paths(), ManifestFile, Rule) {
		if !s.plain(file) || (exists(s.target, file) && !ours.Has(file)) {
			const advice = "move it, or choose another folder"
			return ours, fmt.Errorf("%s is in the way, and tricycle did not write it as it is: %s", file, advice)
		}
	}
	return ours, nil
}

// unedited lists the files of the earlier bundle that are still as it was
// written, the manifest among them.
func (s *Staged) unedited(ctx context.Context) Manifest {
	ours := Manifest{Files: map[File]string{}}
	earlier, err := ReadManifest(ctx, s.target)
	if err != nil {
		return ours
	}

	// The manifest has no hash of its own. It is unedited if it is as we write it.
	rewritten := sha256.New()
	_ = earlier.write(rewritten) // a hash takes all that it is given
	wanted := map[File]string{ManifestFile: hex.EncodeToString(rewritten.Sum(nil))}
	for _, file := range earlier.paths() {
		wanted[file] = earlier.Files[file]
	}

	for file, want := range wanted {
		sum, err := hash(ctx, s.target, file)
		if err == nil && sum == want && s.plain(file) {
			ours.Files[file] = sum
		}
	}
	return ours
}

// plain reports whether neither a file nor its folder is a link or the like.
func (s *Staged) plain(file File) bool {
	folder, err := os.Lstat(file.folder().in(s.target))
	if err != nil {
		return true
	}
	if !folder.IsDir() {
		return false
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

	onlyABundle := len(earlier.Files) > 0 && earlier.Unlisted(s.target) == nil
	// Renaming the working folder would strand the user's shell.
	if !s.beside || !onlyABundle || isWorkingFolder(info) {
		return s.moveIn(earlier)
	}
	if err := os.Chmod(s.Dir(), info.Mode()); err != nil {
		return err
	}
	return exchange(s.Dir(), s.target)
}

func isWorkingFolder(folder fs.FileInfo) bool {
	here, err := os.Stat(".")
	return err == nil && os.SameFile(here, folder)
}

// moveIn renames the new files into the target, and removes the earlier ones
// that they do not replace.
func (s *Staged) moveIn(earlier Manifest) error {
	for _, file := range append(s.Manifest.Listed(), ManifestFile) {
		if err := os.MkdirAll(file.folder().in(s.target), 0o777); err != nil {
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
		_ = os.Remove(file.folder().in(s.target)) // only if it is empty now
	}
	return nil
}

// Discard removes what is left of the staging folder.
func (s *Staged) Discard() error { return s.scratch.remove() }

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
