package outside

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// Sources are files by their plain names. They are run in a folder of their
// own, so that nothing which lies beside them on disk takes part.
type Sources map[string][]byte

// accepted is [command.accepts] in a folder that holds the sources.
func (s Sources) accepted(ctx context.Context, c command, ok func(output string) bool) error {
	return inScratch(func(dir string) error {
		for name, code := range s {
			if err := os.WriteFile(filepath.Join(dir, filepath.Base(name)), code, 0o600); err != nil {
				return err
			}
		}
		c.dir, c.env = dir, append(c.env, "GOTMPDIR="+dir) // a killed go leaves its work there
		return c.accepts(ctx, ok)
	})
}

var (
	// Lean's own three axioms are no blemish; sorryAx and native_decide's are.
	leanAxioms = regexp.MustCompile(`hamilton_decomposition' (does not depend on any axioms|` +
		`depends on axioms: \[((propext|Quot\.sound|Classical\.choice),?\s*)+\])`)
	leanError = regexp.MustCompile(`: error[:(]|sorry`)
	goPassed  = regexp.MustCompile(`(?m)^--- PASS: Test`)
)

// Lean runs lean on Data.lean and Certificate.lean, where the sources have them.
func Lean(ctx context.Context, s Sources) error {
	for _, name := range []string{"Data.lean", "Certificate.lean"} {
		if s[name] == nil {
			continue
		}
		err := s.accepted(ctx, command{program: "lean", args: []string{name}}, func(output string) bool {
			return !leanError.MatchString(output) && (name == "Data.lean" || leanAxioms.MatchString(output))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// Coq runs coqc on Certificate.v, whose theorem must need no axiom.
func Coq(ctx context.Context, s Sources) error {
	return s.accepted(ctx, command{program: "coqc", args: []string{"Certificate.v"}}, func(output string) bool {
		return strings.Contains(output, "Closed under the global context") && !strings.Contains(output, "Axioms:")
	})
}

// Go runs the tests of a module with no dependencies, and fetches nothing.
func Go(ctx context.Context, s Sources) error {
	return s.accepted(ctx, command{
		program: "go",
		// vet would fail a rule for a redundant guard, which is no false claim.
		args: []string{"test", "-v", "-count=1", "-vet=off", "-trimpath", "."},
		env:  []string{"GOFLAGS=", "GOWORK=off", "GOTOOLCHAIN=local", "GOPROXY=off"},
	}, goPassed.MatchString)
}
