package checks

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// Source is what [Build] and [Emit] start from. [RuleAt], [AllM] and [Witness] make one.
type Source interface {
	// Torus returns the torus that the source is about, or 0 if it is about all m.
	Torus() torus.Torus

	// contents returns what goes into a bundle, once a verdict backs its claim.
	contents(ctx context.Context) (*bundle.Contents, error)
	// emit writes an artifact. The options are known to suit the format.
	emit(ctx context.Context, w io.Writer, format Format, options EmitOptions) error
}

// RuleAt returns the source that is a rule on one torus. Whether the rule admits
// that m is found out when its words are needed.
func RuleAt(r *rule.Rule, t torus.Torus) Source { return ruleAt{r, t} }

type ruleAt struct {
	rule  *rule.Rule
	torus torus.Torus
}

func (s ruleAt) Torus() torus.Torus { return s.torus }

func (s ruleAt) claim() (claim, error) {
	in, err := s.rule.At(s.torus.M())
	if err != nil {
		return claim{}, err
	}
	return claim{name: "rule " + s.rule.Name(), assignment: in, files: bundle.FromInstance(in)}, nil
}

func (s ruleAt) contents(ctx context.Context) (*bundle.Contents, error) {
	// No rule can serve m = 2, and the bundle proves that.
	if s.torus.M() == 2 {
		return refutation(ctx, s.torus)
	}
	c, err := s.claim()
	if err != nil {
		return nil, err
	}
	return c.contents(ctx)
}

func (s ruleAt) emit(ctx context.Context, w io.Writer, format Format, options EmitOptions) error {
	// This formula needs no words, so the rule need not admit m.
	if format == FormatSearchCNF {
		return emitSearch(ctx, w, s.torus, options)
	}
	c, err := s.claim()
	if err != nil {
		return err
	}
	return c.emit(ctx, w, format, options)
}

// Witness returns the source that is a table, known to people by name.
func Witness(t *torus.Table, name string) Source {
	return claim{name: name, assignment: t, files: bundle.FromTable(t, name)}
}

// claim is that an assignment is a decomposition.
type claim struct {
	name       string
	assignment torus.Assignment
	files      *bundle.Contents // which state the claim
}

func (c claim) Torus() torus.Torus { return c.assignment.Torus() }

func (c claim) contents(ctx context.Context) (*bundle.Contents, error) {
	if err := c.verify(ctx); err != nil {
		return nil, err
	}
	return c.files, nil
}

// verify returns a [*FlawedError] if the claim is false.
func (c claim) verify(ctx context.Context) error {
	verdict, err := verify.Check(ctx, c.assignment, verify.Auto)
	if err != nil {
		return err
	}
	if !verdict.Valid {
		return &FlawedError{Source: c.name, Torus: c.Torus(), Flaws: verdict.Flaws}
	}
	return nil
}

// FlawedError refuses to write out a source that is no decomposition.
type FlawedError struct {
	Source string // such as "rule five-swap", or the name of a witness
	Torus  torus.Torus
	Flaws  []torus.Flaw

	// For [AllM], the torus is one at which the rule fails. IsLeast is set unless
	// some smaller m are undecided.
	IsLeast bool
	// HoldsFor, if not empty, is a guard for [rule.Rule.Narrow] under which the rule holds.
	HoldsFor string
}

// Error gives the refusal on its first line, and then a flaw on each.
func (e *FlawedError) Error() string {
	lines := []string{fmt.Sprintf("%s gives no decomposition of %v", e.Source, e.Torus)}
	if e.IsLeast {
		lines[0] = fmt.Sprintf("%s does not hold for all m: it first fails at m = %d", e.Source, e.Torus.M())
	}
	for _, flaw := range e.Flaws {
		lines = append(lines, "  "+flaw.String())
	}
	return strings.Join(lines, "\n")
}
