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

	// The sketch is not in place before the other files are whole.
	return e.save(filepath.Join(dir, recheck.NoneRule), func(w io.Writer) error {
		fmt.Fprint(w, none.Sketch.Source())
		return saveRefutation(e, dir, none.Formula, none.LRAT)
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
