package main

import (
	"bufio"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"reflect"

	"github.com/alecthomas/kong"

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
	r, err = unpacked(r)
	if err == nil {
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

// rawStrings keeps the bytes of each argument. Left alone, kong passes them
// through JSON, which spoils a file name that is not UTF-8.
func rawStrings() kong.Option {
	return kong.KindMapper(reflect.String, kong.MapperFunc(func(ctx *kong.DecodeContext, target reflect.Value) error {
		token, err := ctx.Scan.PopValue("string")
		if err != nil {
			return err
		}
		target.SetString(fmt.Sprint(token.Value))
		return nil
	}))
}

// displayName returns a path as it is safe to print.
func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return text.Name(path)
}
