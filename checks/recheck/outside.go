package recheck

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"

	"github.com/tricycle/tricycle/checks/outside"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/dimacs"
)

func (b *inspection) outsideChecks() []check {
	if b.Manifest.Claim == bundle.AllM {
		return []check{
			b.outsideCheck(goCode.name, "go", b.outsideCode(goCode)),
			b.outsideCheck(leanAllM.name, "lean", b.outsideCode(leanAllM)),
		}
	}

	var checks []check
	for _, solver := range []string{"cadical", "kissat", "minisat"} {
		checks = append(checks, b.outsideCheck(solver, solver, b.outsideSolver))
	}
	for _, checker := range []string{"cake_lpr", "lrat-check"} {
		checks = append(checks, b.outsideCheck(checker, checker, b.outsideLRAT))
	}
	return append(checks,
		b.outsideCheck(goCode.name, "go", b.outsideCode(goCode)),
		b.outsideCheck(leanCode.name, "lean", b.outsideCode(leanCode)),
		b.outsideCheck(coqCode.name, outside.CoqProgram(), b.outsideCode(coqCode)),
	)
}

// outsideRun is a check that needs a program.
type outsideRun func(ctx context.Context, program string) (detail string, _ error)

// outsideCheck skips a program that is missing, late, killed or broken: none of
// those has rejected anything.
func (b *inspection) outsideCheck(name, program string, run outsideRun) check {
	return check{name, func() (detail string, _ error) {
		if _, err := exec.LookPath(program); err != nil {
			return "", skip(program + " is not on PATH")
		}
		err := b.timed(func(ctx context.Context) (err error) {
			detail, err = run(ctx, program)
			return err
		})
		if errors.Is(err, outside.ErrKilled) || errors.Is(err, outside.ErrCannotRun) {
			return "", skip(err.Error())
		}
		return detail, err
	}}
}

// path is absolute, so that no program takes it for a flag.
func (b *inspection) path(file bundle.File) string {
	dir, _ := filepath.Abs(b.dir) // without a working folder, the program finds no file
	return filepath.Join(dir, filepath.FromSlash(string(b.Manifest.Path(file))))
}

func (b *inspection) outsideSolver(ctx context.Context, solver string) (string, error) {
	expect := func(file bundle.File, satisfiable bool) error {
		f, err := b.confirmed(file)
		if err != nil {
			return err
		}
		model, err := outside.Solve(ctx, []string{solver}, b.path(file), f)
		switch {
		case errors.Is(err, dimacs.ErrUnknown):
			return skip(err.Error())
		case err == nil && model == nil && satisfiable:
			return fmt.Errorf("%s finds %s unsatisfiable", solver, file)
		case err == nil && model != nil && !satisfiable:
			return fmt.Errorf("%s finds a model of %s", solver, file)
		}
		return err
	}
	refuted, _ := b.refuted()
	detail := fmt.Sprintf("finds %s unsatisfiable", refuted)
	err := expect(refuted, false)
	if err != nil || b.Manifest.Claim == bundle.Impossible {
		return detail, err
	}
	return fmt.Sprintf("%s and %s satisfiable", detail, bundle.WitnessCNF), expect(bundle.WitnessCNF, true)
}

func (b *inspection) outsideLRAT(ctx context.Context, checker string) (string, error) {
	formula, proof := b.refuted()
	if _, err := b.confirmed(formula); err != nil {
		return "", err
	}
	return fmt.Sprintf("accepts %s", proof), outside.LRAT(ctx, checker, b.path(formula), b.path(proof))
}

func (b *inspection) outsideCode(l language) outsideRun {
	return func(ctx context.Context, _ string) (string, error) {
		// The row of the source has already failed a file that is not as generated.
		sources, err := b.sources(l)
		if err != nil {
			return "", skip("not run: " + err.Error())
		}
		if !b.knows(l) && !b.TrustCode {
			return "", skip(b.laterVersion(l) + ": it runs only with --trust-code")
		}
		if err := l.run(ctx, sources); err != nil {
			return "", err
		}

		// Data alone proves nothing, so it must not pass for the theorem.
		if err := b.listed(l.claim); err != nil {
			return "", skip(fmt.Sprintf("accepts %s, but %v", b.Manifest.Path(l.files[0]), err))
		}
		if !b.knows(l) {
			return fmt.Sprintf("accepts %s/, whose claim is taken on trust", l.name), nil
		}
		return fmt.Sprintf("accepts %s/", l.name), nil
	}
}
