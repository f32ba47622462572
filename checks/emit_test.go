package checks_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/tricycle/tricycle/checks"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/torus"
)

// inBundle has each format that states a claim, with its file if a bundle has one.
var inBundle = map[checks.Format]bundle.File{
	checks.FormatJSON:        bundle.Witness,
	checks.FormatCycles:      bundle.Cycles,
	checks.FormatGo:          bundle.GoSource,
	checks.FormatWitnessCNF:  bundle.WitnessCNF,
	checks.FormatSubtourCNF:  bundle.SubtourCNF,
	checks.FormatSubtourLRAT: bundle.SubtourLRAT,
	checks.FormatLeanData:    bundle.LeanData,
	checks.FormatLean:        bundle.LeanCertificate,
	checks.FormatCoq:         bundle.CoqCertificate,
	checks.FormatTable:       "",
	checks.FormatDOT:         "",
	checks.FormatLaTeX:       "",
}

func TestEmitWritesTheBytesOfTheBundle(t *testing.T) {
	source := ruleAt(t, "paper", 4)
	dir := t.TempDir()
	if _, err := checks.Build(t.Context(), source, dir, checks.BuildOptions{}); err != nil {
		t.Fatal(err)
	}
	for format, file := range inBundle {
		if file == "" {
			continue
		}
		var got bytes.Buffer
		errEmit := checks.Emit(t.Context(), &got, source, format, checks.EmitOptions{})
		want, errRead := os.ReadFile(filepath.Join(dir, string(file)))
		if err := errors.Join(errEmit, errRead); err != nil || !bytes.Equal(got.Bytes(), want) {
			t.Errorf("%s is not %s (%v)", format, file, err)
		}
	}
}

func TestEmitWritesAFalseClaimOnlyIfAsked(t *testing.T) {
	source := ruleAt(t, "five-swap", 4)
	for format := range inBundle {
		var out bytes.Buffer
		err := checks.Emit(t.Context(), &out, source, format, checks.EmitOptions{})
		if _, ok := errors.AsType[*checks.FlawedError](err); !ok || out.Len() > 0 {
			t.Errorf("%s: wrote %d bytes, and returned %v", format, out.Len(), err)
		}
		err = checks.Emit(t.Context(), &out, source, format, checks.EmitOptions{Unchecked: true})
		if err != nil || out.Len() == 0 {
			t.Errorf("%s, unchecked: wrote %d bytes, and returned %v", format, out.Len(), err)
		}
	}
}

func TestEmitRefusesWhatItWouldIgnore(t *testing.T) {
	for format, options := range map[checks.Format]checks.EmitOptions{
		"yaml":                   {},
		checks.FormatCoq:         {Lean: lean.Options{Module: true}},
		checks.FormatLean:        {Lean: lean.Options{Namespace: "two words"}},
		checks.FormatSubtourLRAT: {NoComments: true},
		checks.FormatWitnessCNF:  {Constraints: &search.Problem{Torus: 4}},
		checks.FormatSearchCNF:   {Constraints: &search.Problem{Torus: 5}},
	} {
		var out bytes.Buffer
		if err := checks.Emit(t.Context(), &out, ruleAt(t, "paper", 4), format, options); err == nil || out.Len() > 0 {
			t.Errorf("%s with %+v: wrote %d bytes, and returned %v", format, options, out.Len(), err)
		}
	}
}

func TestEmitStatesItsLimit(t *testing.T) {
	for format := range inBundle {
		var out bytes.Buffer
		err := checks.Emit(t.Context(), &out, ruleAt(t, "paper", 301), format, checks.EmitOptions{})
		limit, isRefused := errors.AsType[*torus.LimitError](err)
		if isRefused == (format == checks.FormatGo) || (isRefused && limit.What != "emit "+string(format)) {
			t.Errorf("%s: got %v", format, err)
		}
	}
}
