package derivation

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/tour"
	"github.com/tricycle/tricycle/templates"
)

// Detail is how much of a derivation is printed.
type Detail bool

// The levels of detail.
const (
	Brief Detail = false // the failing classes and the verdict
	Full  Detail = true  // the argument for each class and color as well
)

// Text prints an accepted derivation for people. It ends with the verdict.
func Text(ctx context.Context, w io.Writer, d *proof.Certificate, detail Detail) error {
	r, err := plain.report(ctx, d, detail)
	if err != nil {
		return err
	}
	return templates.Render(w, "derivation/report.txt", r)
}

// LaTeX prints an accepted derivation as a whole document.
func LaTeX(ctx context.Context, w io.Writer, d *proof.Certificate, detail Detail) error {
	r, err := latex.report(ctx, d, detail)
	if err != nil {
		return err
	}
	return templates.Render(w, "derivation/report.tex", r)
}

// JSON prints an accepted derivation as one line, with formulas as strings.
// Unlike what [Write] saves, it cannot be replayed.
func JSON(ctx context.Context, w io.Writer, d *proof.Certificate, detail Detail) error {
	r, err := ascii.report(ctx, d, detail)
	if err != nil {
		return err
	}
	r.HoldsFor, err = HoldsFor(ctx, d)
	if err != nil {
		return err
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}

// report is a derivation, spelled in one notation.
type report struct {
	Rule           string       `json:"rule"`
	Requires       string       `json:"requires,omitempty"`
	ValidForAll    bool         `json:"valid_for_all"`
	Counterexample *int         `json:"counterexample"`
	Failing        []failing    `json:"failing"` // null if the derivation is partial
	HoldsFor       string       `json:"holds_for,omitempty"`
	DecidedUpTo    int          `json:"decided_up_to,omitempty"`
	Undecided      string       `json:"undecided,omitempty"` // the same, in a sentence
	Verdict        string       `json:"verdict"`
	Walks          []proof.Walk `json:"walks,omitempty"`
	Walked         []string     `json:"-"` // the walks, in sentences
	Classes        []class      `json:"classes,omitempty"`
	Tables         []table      `json:"tables,omitempty"`
}

type moduli struct {
	Name string `json:"class"`
	proof.Moduli
}

type failing struct {
	moduli
	Colors []int  `json:"colors"` // those that fail at every m of the class
	Where  string `json:"-"`
}

func (n notation) report(ctx context.Context, d *proof.Certificate, detail Detail) (*report, error) {
	compiled, err := rule.ParseStored("source", d.Source)
	if err != nil {
		return nil, err
	}
	r := &report{Rule: n.code(d.Rule), ValidForAll: d.ValidForAll, Counterexample: d.Counterexample}
	r.Requires = n.domain(ctx, compiled, &d.Root)
	r.Verdict, err = n.verdict(ctx, compiled, d, r.Requires)
	if err != nil {
		return nil, err
	}

	// A list of some failing classes would be taken for all, so a partial derivation has none.
	if last, partial := d.Root.DecidedUpTo(); partial {
		r.DecidedUpTo = last
		r.Undecided = fmt.Sprintf("It is not decided which %s fail.", n.formula("m > %d", last))
	} else {
		r.Failing, err = n.failing(ctx, compiled, &d.Root)
	}
	if err != nil || detail == Brief {
		return r, err
	}

	for leaf := range d.Root.Leaves() {
		r.Walks = append(r.Walks, leaf.Walks...)
		switch leaf.Method {
		case proof.Derived:
			r.Classes = append(r.Classes, n.class(leaf))
		case proof.Toured:
			r.Classes = append(r.Classes, n.touredClass(leaf))
		}
	}
	if d.Tours != nil {
		r.Tables = n.tables(tour.NewRule(compiled.Program()), d)
	}
	slices.SortFunc(r.Walks, func(a, b proof.Walk) int { return cmp.Compare(a.M, b.M) })
	slices.SortStableFunc(r.Classes, func(a, b class) int { return cmp.Compare(a.First, b.First) })
	r.Walked = n.walks(r.Walks)
	return r, nil
}

// domain says which m a rule admits. Its own requirement would claim too many
// where a rule that it uses excludes more.
func (n notation) domain(ctx context.Context, r *rule.Rule, root *proof.Case) (text string) {
	if r.Requires() != "" {
		text = n.code(r.Requires())
	}
	var used []string
	for _, line := range r.Program().Lines {
		if line.Use != nil && !slices.Contains(used, n.code(line.Use.Name)) {
			used = append(used, n.code(line.Use.Name))
		}
	}
	// The cases of a partial derivation cannot show that no larger m is excluded.
	_, partial := root.DecidedUpTo()
	if used == nil || !partial && root.ExcludesOnlyByRequires(ctx, r) {
		return text
	}
	if text != "" {
		text += ", and "
	}
	return text + "what its use of " + list(used) + " requires"
}

func (n notation) failing(ctx context.Context, r *rule.Rule, root *proof.Case) ([]failing, error) {
	failures, err := root.Failures(ctx, r)
	classes := make([]failing, len(failures))
	for index, f := range failures {
		where := inColors(f.Colors, mayFailInMore(root, f.Colors))
		classes[index] = failing{moduli{n.moduli(f.Moduli), f.Moduli}, f.Colors, where}
	}
	return classes, err
}

func (n notation) verdict(ctx context.Context, r *rule.Rule, d *proof.Certificate, requires string) (string, error) {
	name := "Rule " + n.code(d.Rule)
	if d.Counterexample != nil {
		m := *d.Counterexample
		colors, perhapsMore, err := failingColors(ctx, r, &d.Root, m)
		return fmt.Sprintf("%s does not hold for all %s: it first fails at %s%s.",
			name, n.formula("m"), n.formula("m = %d", m), inColors(colors, perhapsMore)), err
	}
	if !admitsSome(&d.Root) {
		return fmt.Sprintf("%s admits no %s at all.", name, n.formula("m")), nil
	}
	if requires != "" {
		requires = " (" + requires + ")"
	}
	return fmt.Sprintf("%s holds for every %s that it admits%s.", name, n.formula("m"), requires), nil
}

func admitsSome(root *proof.Case) bool {
	for leaf := range root.Leaves() {
		if leaf.Method == proof.Derived || leaf.Method == proof.Toured || len(leaf.Walks) > 0 {
			return true
		}
	}
	return false
}

func (n notation) class(leaf *proof.Case) class {
	p := printer{n, leaf.Moduli}
	c := class{moduli: moduli{n.moduli(leaf.Moduli), leaf.Moduli}}
	for _, l := range joinLayers(leaf.Layers) {
		c.Layers = append(c.Layers, p.layers(l))
	}
	for number, argument := range leaf.Colors {
		c.Colors = append(c.Colors, p.color(number, argument))
	}
	return c
}

// walks writes a sentence for each outcome of the walks.
func (n notation) walks(walks []proof.Walk) (sentences []string) {
	var outcomes []string
	at := map[string][]string{}
	for _, walk := range walks {
		outcome := "holds"
		if len(walk.Failing) > 0 {
			outcome = "fails in " + numbered("color", walk.Failing)
		}
		if at[outcome] == nil {
			outcomes = append(outcomes, outcome)
		}
		at[outcome] = append(at[outcome], fmt.Sprint(walk.M))
	}
	for _, outcome := range outcomes {
		sentence := fmt.Sprintf("By the walk, it %s at %s %s.", outcome, n.formula("m ="), list(at[outcome]))
		sentences = append(sentences, sentence)
	}
	return sentences
}
