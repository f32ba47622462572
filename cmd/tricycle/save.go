package main

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// saveFile puts what write makes at path, whole or not at all.
func saveFile(path string, write func(io.Writer) error) error {
	var data bytes.Buffer
	if err := write(&data); err != nil {
		return err
	}
	err := replace(path, data.Bytes())
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err // its path may be the temporary file's
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", displayName(path), err)
	}
	return nil
}

// keepInputs refuses an --out that is one of the files which the command reads.
func keepInputs(out string, inputs ...string) error {
	target, err := os.Stat(out)
	for _, input := range inputs {
		if info, inputErr := os.Stat(input); err == nil && inputErr == nil && info.Mode().IsRegular() && os.SameFile(target, info) {
			return fmt.Errorf("--out would overwrite the input %s", displayName(input))
		}
	}
	return nil
}

// replace writes beside path and renames, but keeps a link or a pipe in place.
func replace(path string, data []byte) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	temporary := filepath.Join(filepath.Dir(path), ".tricycle-"+rand.Text())
	defer os.Remove(temporary) //nolint:errcheck // it is gone once renamed
	if err := os.WriteFile(temporary, data, 0o666); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}
