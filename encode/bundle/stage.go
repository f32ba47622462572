package bundle

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/tricycle/tricycle/encode/text"
)

// Staged is a bundle that is written, but not yet in its place.
type Staged struct {
	Manifest Manifest
	target   string
	scratch  string // holds Dir, and is ours alone
	// inPlace is set where the target is a folder that must not be renamed.
	inPlace bool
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
	near := filepath.Dir(s.target)
	switch info, err := os.Stat(s.target); {
	case errors.Is(err, fs.ErrNotExist):
		if err := os.MkdirAll(near, 0o777); err != nil {
			return err
		}
	case err != nil:
		return err
	case !info.IsDir():
		return errors.New("it is a file, not a folder")
	default:
		if s.target, err = filepath.EvalSymlinks(s.target); err != nil {
			return err
		}
		earlier, err := s.replaceable(ctx)
		if err != nil {
			return err
		}
		// Renaming the working folder would strand the user's shell.
		here, err := os.Stat(".")
		s.inPlace = earlier == nil || err == nil && os.SameFile(here, info)
		if near = filepath.Dir(s.target); s.inPlace {
			near = s.target
		}
	}
	s.scratch, err = os.MkdirTemp(near, ".tricycle-")
	return err
}

// replaceable returns the files of an earlier bundle that are as we wrote them,
// or an error if any other file is in the way.
func (s *Staged) replaceable(ctx context.Context) ([]File, error) {
	var ours []File
	if earlier, err := ReadManifest(ctx, s.target); err == nil {
		ours = append(ours, ManifestFile)
		for _, p := range append(earlier.parts(), part{file: Readme}) {
			if sum, err := hash(ctx, s.target, p.file); err == nil && sum == earlier.Files[p.file] && s.plain(p.file) {
				ours = append(ours, p.file)
			}
		}
	}
	wanted := append(s.Manifest.parts(), part{file: Readme}, part{file: ManifestFile}, part{file: Rule})
	for _, p := range wanted {
		if _, err := os.Lstat(p.file.in(s.target)); err == nil && !slices.Contains(ours, p.file) || !s.plain(p.file) {
			return nil, errors.Join(ctx.Err(), fmt.Errorf(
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

// Commit puts the bundle in its place. An earlier bundle is exchanged for it in
// one step, and the user's own files are then moved across.
func (s *Staged) Commit(ctx context.Context) error {
	info, err := os.Stat(s.target)
	if err != nil {
		return os.Rename(s.Dir(), s.target)
	}
	earlier, err := s.replaceable(ctx) // again, for checking takes time
	if err != nil {
		return err
	}
	old := s.target
	if !s.inPlace {
		if err := os.Chmod(s.Dir(), info.Mode()); err != nil {
			return err
		}
		if err := exchange(s.Dir(), s.target); err != nil {
			return err
		}
		old = s.Dir()
	}
	for _, file := range earlier {
		err = errors.Join(err, os.Remove(file.in(old)))
		if folder := path.Dir(string(file)); folder != "." {
			_ = os.Remove(File(folder).in(old)) // unless more is in it
		}
	}
	if err = errors.Join(err, merge(s.Dir(), s.target)); err != nil {
		err = fmt.Errorf("%w; what could not be moved is in %s", err, s.Dir())
		s.scratch = "" // it may hold the user's files now
	}
	return err
}

// merge moves all that is in one folder to another, and overwrites nothing.
func merge(from, to string) error {
	entries, err := os.ReadDir(from)
	for _, entry := range entries {
		source, dest := filepath.Join(from, entry.Name()), filepath.Join(to, entry.Name())
		switch there, missing := os.Lstat(dest); {
		case missing != nil:
			err = errors.Join(err, os.Rename(source, dest))
		case there.IsDir() && entry.IsDir():
			err = errors.Join(err, merge(source, dest))
		default:
			err = errors.Join(err, &fs.PathError{Op: "move", Path: dest, Err: fs.ErrExist})
		}
	}
	return err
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
