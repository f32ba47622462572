package main

import (
	"bufio"
	"compress/gzip"
	"fmt"
	"io"
	"os"

	"github.com/tricycle/tricycle/encode/text"
)

// readFile hands read a file, or standard input for "-", and names it in errors.
func readFile[T any](e *env, path string, read func(io.Reader) (T, error)) (result T, err error) {
	r := e.in
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return result, err
		}
		defer f.Close() //nolint:errcheck // nothing was written
		r = f
	}
	if r, err = unpacked(r); err == nil {
		result, err = read(r)
	}
	if err != nil {
		err = fmt.Errorf("%s: %w", displayName(path), err)
	}
	return result, err
}

// unpacked undoes gzip, if r starts with its mark.
func unpacked(r io.Reader) (io.Reader, error) {
	const mark = "\x1f\x8b"
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(len(mark))
	switch {
	case string(head) == mark:
		return gzip.NewReader(buffered)
	case err != nil && err != io.EOF:
		return nil, err
	}
	return buffered, nil
}

func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return text.Line(path)
}
