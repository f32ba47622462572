package recheck

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/tricycle/tricycle/checks/lrat"
	"github.com/tricycle/tricycle/checks/outside"
	"github.com/tricycle/tricycle/checks/recheck/internal/stated"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/torus"
)

// The files in the folder of a search that has found nothing.
const (
	NoneCNF  = "none.cnf"
	NoneLRAT = "none.lrat"
)

// IsSearchProof reports whether dir is for [SearchProof], and not for [Bundle].
func IsSearchProof(dir string) bool {
	has := func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err == nil
	}
	return !has(string(bundle.ManifestFile)) && (has(NoneCNF) || has(NoneLRAT))
}

// SearchResult is what became of the proof of a search.
type SearchResult struct {
	// Problem is what the formula states, once its clauses are found to say that.
	Problem search.Problem
	Rows    []Row
}

// SearchProof checks the folder that "search --proof" writes. If the error is
// nil and no row has failed, the result's problem has no solution. If none has
// failed but the proof is beyond this release, the error wraps [torus.ErrUndecided].
//
// The formula must be the degree constraints, the constraints that its comment
// states, and cuts that each forbid a short cycle; so a solution would satisfy
// it. And the proof must refute it.
func SearchProof(ctx context.Context, dir string, options Options) (SearchResult, error) {
	s := &searchInspection{inspection: &inspection{ctx: ctx, dir: dir, Options: options}}
	err := s.inspect(s.constraints, s.cuts)
	return SearchResult{s.claim.Problem, s.Rows}, err
}

// searchInspection is what the checks of a search's proof have established so far.
type searchInspection struct {
	*inspection
	cnf      dimacs.Formula
	claim    stated.Claim
	isStated bool // the formula is the claim's
	isBinary bool // the proof is
}

var errNotStated = skip(NoneCNF + " is not known to be the right formula")

// inspect runs the checks of the folder: the two that are given on its formula, and then those of its proof.
func (s *searchInspection) inspect(constraints func(io.Reader) (string, error), cuts func() (string, error)) error {
	formula, err := bundle.Open(s.dir, NoneCNF)
	if err != nil {
		return err
	}
	defer formula.Close() //nolint:errcheck // nothing was written
	proof, err := bundle.Open(s.dir, NoneLRAT)
	if err != nil {
		return err
	}
	defer proof.Close() //nolint:errcheck // nothing was written

	stages := []stage{
		{{"constraints", func() (string, error) { return constraints(formula) }}},
		{{"cuts", cuts}},
		{{"lrat", func() (string, error) { return s.lrat(proof) }}},
	}
	if s.Outside {
		for _, checker := range []string{"cake_lpr", "lrat-check"} {
			stages = append(stages, stage{s.outsideCheck(checker, checker, s.outsideLRAT)})
		}
	}
	return s.runAll(stages)
}

func (s *searchInspection) constraints(file io.Reader) (string, error) {
	f, err := dimacs.Read(s.ctx, file)
	if err != nil {
		return "", fmt.Errorf("%s: %w", NoneCNF, err)
	}
	claim, err := stated.Read(s.ctx, f)
	if errors.Is(err, torus.ErrUndecided) {
		return "", s.leaveUndecided(err.Error())
	}
	if err != nil {
		return "", fmt.Errorf("%s is not the formula that its comment states: %w", NoneCNF, err)
	}
	s.cnf, s.claim, s.isStated = f, claim, true
	return fmt.Sprintf("%s opens with the degree constraints of %v and those that it states",
		NoneCNF, claim.Problem.Torus), nil
}

func (s *searchInspection) cuts() (string, error) {
	if !s.isStated {
		return "", errNotStated
	}
	detail := fmt.Sprintf("its other %d clauses each forbid one short cycle", len(s.claim.Cuts))
	return detail, s.claim.CheckCuts(s.ctx)
}

func (s *searchInspection) lrat(proof io.Reader) (_ string, err error) {
	if !s.isStated {
		return "", errNotStated
	}
	s.isBinary, err = refutes(s.ctx, s.cnf, proof)
	switch {
	case err == nil:
		return fmt.Sprintf("%s refutes %s", NoneLRAT, NoneCNF), nil
	case errors.Is(err, lrat.ErrRejected):
		return "", fmt.Errorf("%s: %w", NoneLRAT, err)
	case errors.Is(err, torus.ErrUndecided):
		return "", s.leaveUndecided(err.Error())
	}
	// A proof that cannot be read, or is past a limit, has no verdict either.
	s.undecided = fmt.Errorf("%s: %w", NoneLRAT, err)
	return "", skip(s.undecided.Error())
}

func (s *searchInspection) outsideLRAT(ctx context.Context, checker string) (string, error) {
	if !s.isStated {
		return "", errNotStated
	}
	if s.isBinary && checker == "lrat-check" {
		return "", skip("it reads no binary proof")
	}
	// The paths are absolute, so that no program takes them for flags.
	dir, err := filepath.Abs(s.dir)
	if err != nil {
		return "", skip(err.Error())
	}
	err = outside.LRAT(ctx, checker, filepath.Join(dir, NoneCNF), filepath.Join(dir, NoneLRAT))
	return "accepts " + NoneLRAT, err
}
