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

func (b *inspection) outsideChecks() (checks []check) {
	add := func(name, program string, run func(context.Context) (string, error)) {
		checks = append(checks, check{name, func() (detail string, _ error) {
			if _, err := exec.LookPath(program); err != nil {
				return "", skip(program + " is not on PATH")
			}
			err := b.timed(func(ctx context.Context) (err error) {
				detail, err = run(ctx)
				return err
			})
			if errors.Is(err, outside.ErrKilled) || errors.Is(err, outside.ErrCannotRun) {
				err = skip(err.Error())
			}
			return detail, err
		}})
	}
	for _, solver := range []string{"cadical", "kissat", "minisat"} {
		add(solver, solver, func(ctx context.Context) (string, error) { return b.outsideSolver(ctx, solver) })
	}
	for _, checker := range []string{"cake_lpr", "lrat-check"} {
		add(checker, checker, func(ctx context.Context) (string, error) { return b.outsideLRAT(ctx, checker) })
	}
	for _, l := range languages {
		add(l.name, l.program, func(ctx context.Context) (string, error) { return b.outsideCode(ctx, l) })
	}
	return checks
}

// path is absolute, so that no program takes it for a flag.
func (b *inspection) path(file bundle.File) string {
	dir, _ := filepath.Abs(b.dir) // without a working folder, the program finds no file
	return filepath.Join(dir, filepath.FromSlash(string(file)))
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
	if err := expect(refuted, false); err != nil || b.Manifest.Claim == bundle.Impossible {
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

func (b *inspection) outsideCode(ctx context.Context, l language) (string, error) {
	sources, ours, err := b.sources(l)
	switch {
	case err != nil:
		return "", skip("not run: " + err.Error())
	case !ours && !b.TrustCode:
		return "", skip(b.otherVersion(l) + ": it runs only with --trust-code")
	}
	if err := l.run(ctx, sources); err != nil {
		return "", err
	}
	// Data alone proves nothing, so it must not pass for the theorem.
	if err := b.listed(bundle.LeanCertificate); l.name == "lean" && err != nil {
		return "", skip(fmt.Sprintf("accepts %s, but %v", bundle.LeanData, err))
	}
	if !ours {
		return fmt.Sprintf("accepts %s/, whose claim is taken on trust", l.name), nil
	}
	return fmt.Sprintf("accepts %s/", l.name), nil
}
