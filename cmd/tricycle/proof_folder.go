package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/encode/dimacs"
)

// mustBeProofFolder refuses a --proof that would else fail after a long search.
func mustBeProofFolder(dir string) error {
	info, err := os.Stat(dir)
	if err == nil && !info.IsDir() {
		return fmt.Errorf("--proof: %s is no folder", displayName(dir))
	}
	return nil
}

// saveRefutation writes a formula and its LRAT proof into the folder of --proof.
func saveRefutation(e *env, dir string, formula dimacs.Formula, proof []byte) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}

	// The one file is written within the other, so neither is in place before both are whole.
	return e.save(filepath.Join(dir, recheck.NoneCNF), func(w io.Writer) error {
		if err := dimacs.Write(e.ctx, w, formula); err != nil {
			return err
		}
		return e.save(filepath.Join(dir, recheck.NoneLRAT), func(w io.Writer) error {
			_, err := w.Write(proof)
			return err
		})
	})
}
