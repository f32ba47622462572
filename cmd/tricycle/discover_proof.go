package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/tricycle/tricycle/checks/discover"
	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// nothing reports that no rule exists, and saves the proof if it is asked for.
func (c *discoverCmd) nothing(e *env, none *discover.NoneError) error {
	verdict := none.Error()
	if c.Sketch == "" {
		verdict = `nothing exists: there is no decomposition at m = 2, so add "and m > 2" to --for`
	}
	if c.Proof == "" {
		return falsef("%s", verdict)
	}
	if none.LRAT == nil {
		return falsef("%s; no proof was written, as a formula stops at m = %d", verdict, discover.MaxM)
	}

	err := saveNoRule(e, c.Proof, none)
	if err != nil {
		return fmt.Errorf("--proof: %w", err)
	}
	return falsef("%s; the proof is in %s", verdict, displayName(c.Proof))
}

func saveNoRule(e *env, dir string, none *discover.NoneError) error {
	err := os.MkdirAll(dir, 0o777)
	if err != nil {
		return err
	}

	// Each file is written within the one before, so none is in place before all are whole.
	proof := func(w io.Writer) error {
		_, err := w.Write(none.LRAT)
		return err
	}
	formula := func(w io.Writer) error {
		err := dimacs.Write(e.ctx, w, none.Formula)
		if err != nil {
			return err
		}
		return e.save(filepath.Join(dir, recheck.NoneLRAT), proof)
	}
	return e.save(filepath.Join(dir, recheck.NoneRule), func(w io.Writer) error {
		fmt.Fprint(w, none.Sketch.Source())
		return e.save(filepath.Join(dir, recheck.NoneCNF), formula)
	})
}

// sketchProofLine is the last line of "check --json" for the folder of "discover --proof".
type sketchProofLine struct {
	Claim  string `json:"claim"`
	Sketch string `json:"sketch"`
	Moduli []int  `json:"moduli"`
	rowCount
}

// sketchProof is "check DIR" for the folder of "discover --proof".
func (c *checkCmd) sketchProof(e *env) error {
	result, err := recheck.SketchProof(e.ctx, c.Path, c.folderOptions(e))
	if err != nil && !errors.Is(err, torus.ErrUndecided) {
		return err
	}
	line := sketchProofLine{Claim: "no-rule", Moduli: result.Moduli, rowCount: countRows(result.Rows, err)}
	if result.Sketch != nil {
		line.Sketch = result.Sketch.Source()
	}

	moduli := strings.ReplaceAll(strings.Trim(fmt.Sprint(result.Moduli), "[]"), " ", ", ")
	sentence := fmt.Sprintf("every filling of %s fails at some m in {%s}", recheck.NoneRule, moduli)
	return conclude(e, c.JSON, line, line.rowCount, sentence, err)
}
