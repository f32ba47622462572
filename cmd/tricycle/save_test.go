package main

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// folderText lists the files of a folder with their contents.
func folderText(t *testing.T, dir string) string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	var files []string
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, entry.Name()+"="+string(data))
	}
	return strings.Join(files, " ")
}

func writing(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func TestSaveIsWholeOrNothing(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out")
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	e := newEnv(ctx, nil, io.Discard, io.Discard)
	if err := e.save(path, writing("old")); err != nil {
		t.Fatal(err)
	}

	failure := errors.New("failure")
	for _, ending := range []struct {
		end  func() error
		want error
	}{
		{func() error { return failure }, failure},
		{func() error { interrupt(); return nil }, context.Canceled},
	} {
		const size = 1 << 20
		err := e.save(path, func(w io.Writer) error {
			_ = writing(strings.Repeat("x", size))(w)
			if onDisk := len(folderText(t, dir)); onDisk < size/2 {
				t.Errorf("only %d bytes are on disk: the output is not streamed", onDisk)
			}
			return ending.end()
		})
		if got := folderText(t, dir); !errors.Is(err, ending.want) || got != "out=old" {
			t.Errorf("got %v and %.80q, want %v and the old file alone", err, got, ending.want)
		}
	}
}

func TestSaveKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("links need privileges on Windows")
	}
	dir := t.TempDir()
	link, target := filepath.Join(dir, "link"), filepath.Join(dir, "target")
	e := newEnv(t.Context(), nil, io.Discard, io.Discard)
	err := errors.Join(
		os.Symlink("target", link),
		e.save(link, writing("first")),
		os.Chmod(target, 0o600),
		e.save(link, writing("second")))
	if err != nil {
		t.Fatal(err)
	}
	if got := folderText(t, dir); got != "link=second target=second" {
		t.Errorf("got %q", got)
	}
	if info, err := os.Stat(target); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v, want the old permissions", info, err)
	}
}
