package recheck_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

const oddFiveSwap = "requires m % 2 == 1\notherwise -> use five-swap\n"

type prover func(context.Context, *rule.Rule) (*replay.Result, error)

// allM returns the contents that claim a rule for all its m, whatever its derivation shows.
func allM(t *testing.T, find prover, text string) *bundle.Contents {
	result, err := find(t.Context(), ruletest.Rule(t, text))
	if err != nil {
		t.Fatal(err)
	}
	return bundle.FromDerivation(result.Rule(), result.Certificate())
}

func TestForgeriesForAllMFail(t *testing.T) {
	odd := allM(t, prove.Tours, oddFiveSwap)
	narrower := allM(t, prove.Tours, "requires m % 4 == 1\notherwise -> use five-swap\n")
	isFalse := allM(t, prove.Tours, "otherwise -> use five-swap\n")
	byLanes := allM(t, prove.Rule, oddFiveSwap)

	for name, test := range map[string]struct {
		forge  func(*forgery)
		failed string
	}{
		"nothing":            {func(*forgery) {}, ""},
		"a stale hash":       {func(f *forgery) { f.manifest.Files[bundle.Derivation] = "00" }, "hashes"},
		"no derivation":      {func(f *forgery) { f.drop(bundle.Derivation) }, "hashes derivation"},
		"no rule":            {func(f *forgery) { f.drop(bundle.Rule) }, "hashes rule"},
		"no theorem":         {func(f *forgery) { f.drop(bundle.LeanAllM) }, "hashes"},
		"no Go test":         {func(f *forgery) { f.drop(bundle.GoTest) }, "hashes"},
		"a foreign part":     {func(f *forgery) { f.write(bundle.LeanCertificate, nil) }, "hashes"},
		"an empty file":      {func(f *forgery) { f.write(bundle.Derivation, nil) }, "derivation"},
		"a false rule":       {func(f *forgery) { f.take(isFalse, bundle.Rule, bundle.Derivation) }, "derivation"},
		"no tours":           {func(f *forgery) { f.take(byLanes, bundle.Derivation) }, "derivation"},
		"fewer m derived":    {func(f *forgery) { f.take(narrower, bundle.Derivation) }, "rule"},
		"more m claimed":     {func(f *forgery) { f.take(isFalse, bundle.Rule) }, "rule"},
		"another name":       {func(f *forgery) { f.manifest.Source.Name = "paper" }, "rule"},
		"other code":         {func(f *forgery) { f.take(isFalse, bundle.GoSource) }, "go-source"},
		"a weaker Go test":   {func(f *forgery) { f.take(narrower, bundle.GoTest) }, "go-source"},
		"a weaker theorem":   {func(f *forgery) { f.take(narrower, bundle.LeanAllM) }, "lean-source"},
		"another Lean":       {func(f *forgery) { f.edit(bundle.LeanToolchain, "prover", "x") }, "lean-source"},
		"another Lake build": {func(f *forgery) { f.edit(bundle.LeanLakefile, `["AllM"]`, "[]") }, "lean-source"},
		"a false module":     {func(f *forgery) { f.manifest.Lean.Module = true }, "lean-source"},
		"a false namespace":  {func(f *forgery) { f.manifest.Lean.Namespace = "A" }, "hashes lean-source"},
		"a false version": {func(f *forgery) {
			f.manifest.Versions.Go, f.manifest.Versions.Lean = 1, 1
		}, "go-source lean-source"},
		"a changed step": {func(f *forgery) {
			f.edit(bundle.Derivation, `"direction":1`, `"direction":2`)
		}, "derivation"},
		"more m in both": {func(f *forgery) {
			f.edit(bundle.Rule, "m % 2 == 1", "m % 2 <= 1")
			f.edit(bundle.Derivation, "requires m % 2 == 1", "requires m % 2 <= 1")
		}, "derivation"},
		"a claim of one m": {func(f *forgery) {
			f.manifest.Claim, f.manifest.M = bundle.Decomposition, 5
		}, "hashes go-source lean-source"},
	} {
		t.Run(name, func(t *testing.T) {
			f := forge(t, odd)
			test.forge(f)
			f.want(recheck.Failed, recheck.Options{}, test.failed)
		})
	}
}

func TestConsistentFalseClaimsForAllMFail(t *testing.T) {
	forge(t, allM(t, prove.Tours, "five-swap")).want(recheck.Failed, recheck.Options{}, "derivation")

	// Every claim about this rule is true, and none is a theorem.
	f := forge(t, allM(t, prove.Tours, oddFiveSwap))
	vacuous := allM(t, prove.Tours, "requires m % 2 == 3\notherwise -> 012\n")
	f.take(vacuous, bundle.Rule, bundle.Derivation, bundle.LeanAllM, bundle.GoSource)
	f.want(recheck.Failed, recheck.Options{}, "derivation")

	f = forge(t, contents(t, "five-swap", 5))
	f.manifest.Claim, f.manifest.M = bundle.AllM, 0
	f.want(recheck.Failed, recheck.Options{}, "hashes derivation")
}

func TestAllMWithoutTimeToReplayIsUndecided(t *testing.T) {
	f := forge(t, allM(t, prove.Tours, oddFiveSwap))
	passed, err := f.rows(recheck.Passed, recheck.Options{Timeout: 1})
	if !errors.Is(err, torus.ErrUndecided) || len(passed) != 1 {
		t.Errorf("passed %v, and got %v", passed, err)
	}
}

func TestLeanMustProveAllMFromItsOwnAxioms(t *testing.T) {
	f := forge(t, allM(t, prove.Tours, oddFiveSwap).WithLean(lean.Options{Namespace: "Odd"}))
	options := recheck.Options{Outside: true, Require: []string{"go", "lean"}}
	for axioms, failed := range map[string]string{
		"propext, Classical.choice, Quot.sound": "",
		"propext, sorryAx":                      "lean",
		"propext, Lean.ofReduceBool":            "lean",
	} {
		answer := "'Odd.AllM.hamilton_decomposition' depends on axioms: [" + axioms + "]"
		standIns(t, "lean", `[ "$1" != OddAllM.lean ] || echo "`+answer+`"`)
		f.want(recheck.Failed, options, failed)
	}

	// A file that is not as generated is never run.
	ran := filepath.Join(t.TempDir(), "ran")
	standIns(t, "lean", "echo > "+ran)
	f.edit("lean/OddAllM.lean", "#print axioms", "#check")
	f.want(recheck.Failed, recheck.Options{Outside: true, TrustCode: true}, "lean-source")
	if _, err := os.Stat(ran); err == nil {
		t.Error("Lean ran on an edited file")
	}
}
