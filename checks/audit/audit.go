// Package audit checks the paper's displayed claims against the dynamics that
// are computed from the built-in rules.
//
// The paper's formulas are transcribed here as printed, and nothing else in the
// module knows them. Where the print is wrong, the claim is tested both as
// printed and as corrected. Where the cases of a formula overlap, each has to be
// right.
package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/tricycle/tricycle/gen/torus"
)

// MaxM is the largest m of an audit. Claims that take m³ steps stop at 100.
const MaxM = 500

// Status is what became of a claim.
type Status string

// The statuses of a [Row].
const (
	Holds    Status = "holds"    // as printed, at every m tried
	Erratum  Status = "erratum"  // a known misprint: false as printed, true as corrected
	Fails    Status = "fails"    // false, and no correction is known that holds
	Untested Status = "untested" // it speaks of no m in the range
)

// Row is the verdict on one claim.
type Row struct {
	ID     string `json:"id"`
	Claim  string `json:"claim"`
	Source string `json:"source"` // where it stands in the paper
	Domain string `json:"domain"` // the m at which it can be tried
	Tried  []int  `json:"tried"`
	Status Status `json:"status"`
	// Mismatch is the first one found: of the printed claim, or of the corrected
	// one if that fails.
	Mismatch   *Mismatch `json:"mismatch"`
	Correction string    `json:"correction,omitempty"`
}

// Mismatch is a place where a claim and the computation differ.
type Mismatch struct {
	M        int    `json:"m"`
	At       string `json:"at"`
	Claimed  string `json:"claimed"`
	Computed string `json:"computed"`
}

func (e *Mismatch) Error() string {
	return fmt.Sprintf("m = %d, %s: claimed %s, computed %s", e.M, e.At, e.Claimed, e.Computed)
}

// Run tries every claim at each of the moduli that it speaks of, on all cores,
// and returns a row a claim. Unless done is nil it is called after each
// modulus, from any goroutine.
func Run(ctx context.Context, moduli iter.Seq[int], done func()) ([]Row, error) {
	return run(ctx, claims(), moduli, done)
}

func claims() []claim {
	return slices.Concat(kempeClaims(), oddClaims(), layerClaims(), transducerClaims(), returnClaims(),
		defectClaims(), laneClaims(), orbitClaims(), spliceClaims(), repairClaims(), exampleClaims(), theoremClaims())
}

// outcome is a claim's result at one m.
type outcome struct{ printed, corrected *Mismatch }

func run(ctx context.Context, claims []claim, moduli iter.Seq[int], done func()) ([]Row, error) {
	var ms []int
	for m := range moduli {
		if m > MaxM {
			return nil, &torus.LimitError{What: "the audit", M: m, Max: MaxM, Instead: "verify gives the verdict alone"}
		}
		if _, err := torus.New(m); err != nil {
			return nil, err
		}
		ms = append(ms, m)
	}

	outcomes := make([][]outcome, len(ms)) // by modulus, then by claim
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for n, m := range ms {
		group.Go(func() error {
			found, err := try(ctx, claims, m)
			if err != nil {
				return err
			}
			outcomes[n] = found
			if done != nil {
				done()
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}

	// A claim's row has its first mismatches, in the order of the moduli.
	rows := make([]Row, len(claims))
	for c, claim := range claims {
		var first outcome
		tried := []int{}
		for n, m := range ms {
			if !claim.domain.has(m) {
				continue
			}
			tried = append(tried, m)
			first.printed = cmp.Or(first.printed, outcomes[n][c].printed)
			first.corrected = cmp.Or(first.corrected, outcomes[n][c].corrected)
		}
		rows[c] = claim.row(tried, first)
	}
	return rows, nil
}

// try runs the claims that speak of m.
func try(ctx context.Context, claims []claim, m int) ([]outcome, error) {
	outcomes := make([]outcome, len(claims))
	subjects := map[string]*subject{} // each rule is analyzed once, when first needed
	for n, c := range claims {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !c.domain.has(m) {
			continue
		}
		if subjects[c.rule] == nil {
			s, err := newSubject(ctx, c.rule, m)
			if err != nil {
				return nil, err
			}
			subjects[c.rule] = s
		}

		printed, err := c.check.on(ctx, subjects[c.rule])
		if err != nil {
			return nil, err
		}
		corrected, err := c.corrected.on(ctx, subjects[c.rule])
		if err != nil {
			return nil, err
		}
		outcomes[n] = outcome{printed: printed, corrected: corrected}
	}
	return outcomes, nil
}

// on tells a mismatch from an error that ends the audit.
func (c check) on(ctx context.Context, s *subject) (*Mismatch, error) {
	if c == nil {
		return nil, nil
	}
	err := c(ctx, s)
	if found, ok := errors.AsType[*Mismatch](err); ok {
		found.M = s.m
		return found, nil
	}
	return nil, err
}

func (c claim) row(tried []int, first outcome) Row {
	row := Row{
		ID:         c.id,
		Claim:      c.says,
		Source:     c.source,
		Domain:     c.domain.name,
		Tried:      tried,
		Mismatch:   cmp.Or(first.corrected, first.printed),
		Correction: c.correction,
	}
	switch {
	case len(tried) == 0:
		row.Status = Untested
	case row.Mismatch == nil:
		row.Status = Holds
	case c.corrected != nil && first.corrected == nil:
		row.Status = Erratum
	default:
		row.Status = Fails
	}
	return row
}
