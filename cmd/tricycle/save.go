package main

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// outFlag is -o FILE, for a command to embed whose result is one stream.
type outFlag struct {
	Out string `short:"o" placeholder:"FILE" predictor:"file" help:"${out}"`
}

// keepInputs refuses an --out that is one of the files which the command reads.
func keepInputs(out string, inputs ...string) error {
	if out == "-" {
		return nil
	}
	for _, input := range inputs {
		info, err := os.Stat(input)
		if input == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && info.Mode().IsRegular() && leadsTo(out, info) {
			return fmt.Errorf("--out would overwrite the input %s", displayName(input))
		}
	}
	return nil
}

// leadsTo reports whether path leads to the file that info describes.
func leadsTo(path string, info fs.FileInfo) bool {
	other, err := os.Stat(path)
	return err == nil && os.SameFile(info, other)
}

// isStandardOutput reports whether path is "", "-" or a name such as /dev/stdout.
func isStandardOutput(path string) bool {
	if path == "" || path == "-" {
		return true
	}
	info, err := os.Stdout.Stat()
	return err == nil && leadsTo(path, info)
}

// save streams what write makes to the file at path, whole or not at all. With
// no path, or "-", it goes to standard output.
func (e *env) save(path string, write func(io.Writer) error) error {
	if isStandardOutput(path) {
		return write(e.out)
	}
	return writeWhole(e.ctx, path, write)
}

// writeWhole returns the error of write as it is, unless the file is at fault.
func writeWhole(ctx context.Context, path string, write func(io.Writer) error) error {
	d, err := newDraft(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer d.discard()

	// After Ctrl-C, main does not wait long for a write that is stuck.
	stop := context.AfterFunc(ctx, d.discard)
	defer stop()

	// The buffer keeps the file's first error, so Flush tells whose fault it was.
	out := bufio.NewWriterSize(d.file, 1<<16)
	writeErr := write(out)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err := out.Flush(); err != nil {
		return cannotWrite(path, err)
	}
	if writeErr != nil {
		return writeErr
	}
	if err := d.commit(); err != nil {
		return cannotWrite(path, err)
	}
	return nil
}

// cannotWrite names the path that the user gave, and not a temporary file.
func cannotWrite(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", displayName(path), err)
}

// draft is a temporary file that will take the place of its target. A pipe or a
// device cannot be replaced: it is written directly, and has no target.
type draft struct {
	file   *os.File
	target string
}

func newDraft(path string) (draft, error) {
	old, err := os.Stat(path)
	exists := err == nil
	if !exists && !errors.Is(err, fs.ErrNotExist) {
		return draft{}, err
	}
	if exists {
		// A rename alone would replace even a file that is write-protected.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil || !old.Mode().IsRegular() {
			return draft{file: file}, err
		}
		_ = file.Close() // nothing was written
	}

	target := followLinks(path)
	folder, _ := filepath.Split(target)
	file, err := os.OpenFile(folder+".tricycle-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil && exists {
		_ = file.Chmod(old.Mode().Perm()) // not every file system has permissions
	}
	return draft{file: file, target: target}, err
}

// followLinks returns where the links at path end, even if nothing is there yet.
func followLinks(path string) string {
	const longestChain = 255
	for range longestChain {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			// Join would shorten "link/..", which only the system can resolve.
			folder, _ := filepath.Split(path)
			next = folder + next
		}
		path = next
	}
	return path
}

func (d draft) commit() error {
	err := d.file.Close()
	if err != nil || d.target == "" {
		return err
	}
	return os.Rename(d.file.Name(), d.target)
}

// discard does nothing to a draft that is committed.
func (d draft) discard() {
	_ = d.file.Close()
	if d.target != "" {
		_ = os.Remove(d.file.Name())
	}
}
