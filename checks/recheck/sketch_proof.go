package recheck

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/tricycle/tricycle/checks/internal/norule"
	"github.com/tricycle/tricycle/checks/internal/unknowns"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// NoneRule is the sketch, in the folder of a search for rules that has found nothing.
const NoneRule = "none.rule"

// IsSketchProof reports whether dir is for [SketchProof]. Ask before [IsSearchProof], which it also meets.
func IsSketchProof(dir string) bool {
	formula, err := bundle.Open(dir, NoneCNF)
	if err != nil {
		return false
	}
	defer formula.Close() //nolint:errcheck // nothing was written

	const opening = "c " + unknowns.Title
	head := make([]byte, len(opening))
	_, err = io.ReadFull(formula, head)
	return err == nil && string(head) == opening && IsSearchProof(dir)
}

// SketchResult is what became of the proof that no rule fills a sketch.
type SketchResult struct {
	Sketch *rule.Sketch
	// Moduli are the m that the formula speaks of, once its clauses are found to do so.
	Moduli []int
	Rows   []Row
}

// SketchProof checks the folder that "discover --proof" writes. If the error is nil and no
// row has failed, every filling of the result's sketch fails at one of its moduli. If none has
// failed but the proof is beyond this release, the error wraps [torus.ErrUndecided].
//
// The formula must be the sketch's constraints at m that it admits, and cuts that each
// forbid a short cycle at one of them. And the proof must refute it.
func SketchProof(ctx context.Context, dir string, options Options) (SketchResult, error) {
	sketch, err := readSketch(ctx, dir)
	if err != nil {
		return SketchResult{}, err
	}

	s := &sketchInspection{sketch: sketch}
	s.inspection = &inspection{ctx: ctx, dir: dir, Options: options}
	err = s.inspect(s.constraints, s.cuts)

	result := SketchResult{Sketch: sketch, Rows: s.Rows}
	if s.isStated {
		result.Moduli = s.noRule.Moduli
	}
	return result, err
}

func readSketch(ctx context.Context, dir string) (*rule.Sketch, error) {
	file, err := bundle.Open(dir, NoneRule)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // nothing was written

	source, err := text.ReadAll(ctx, file, rule.MaxBytes)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", NoneRule, err)
	}
	return rule.ParseSketch(NoneRule, source, nil)
}

// sketchInspection has other constraints and cuts than a search, but the same checks of its proof.
type sketchInspection struct {
	searchInspection
	sketch *rule.Sketch
	noRule *norule.Claim
}

func (s *sketchInspection) constraints(file io.Reader) (string, error) {
	formula, err := dimacs.Read(s.ctx, file)
	if err != nil {
		return "", fmt.Errorf("%s: %w", NoneCNF, err)
	}
	s.noRule, err = norule.Read(s.ctx, s.sketch, formula)
	if errors.Is(err, torus.ErrUndecided) {
		return "", s.leaveUndecided(err.Error())
	}
	if err != nil {
		return "", fmt.Errorf("%s is not the formula of %s: %w", NoneCNF, NoneRule, err)
	}

	s.cnf, s.isStated = formula, true
	detail := fmt.Sprintf("%s opens with the coloring constraints of %s", NoneCNF, NoneRule)
	if s.noRule.Signs {
		detail += ", and those on its sign product"
	}
	return detail, nil
}

func (s *sketchInspection) cuts() (string, error) {
	if !s.isStated {
		return "", errNotStated
	}
	detail := fmt.Sprintf("its other %d clauses each forbid one short cycle", len(s.noRule.Cuts))
	return detail, s.noRule.CheckCuts(s.ctx)
}
