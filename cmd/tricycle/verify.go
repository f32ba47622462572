package main

import (
	"errors"
	"fmt"
	"iter"

	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

type verifyCmd struct {
	Source string `arg:"" predictor:"file" help:"A number M, a range A..B, a file of witnesses, or - for standard input."`
	ruleFlag
	Method verify.Method `enum:"auto,walk,return,lanes,sat" default:"auto" help:"How to decide: ${enum}."`
	Shard  shard         `placeholder:"K/N" help:"Take every N-th value or witness, from the K-th on."`
	JSON   bool          `help:"Print one JSON object for each verdict."`
}

func (*verifyCmd) Help() string {
	return `auto takes the fastest method that applies, and the verdict names it. A range
skips the m that the rule does not admit. The exit status is 1 if any verdict is
negative, and else 3 if any is missing.

Examples:

	tricycle verify 3..2001
	tricycle verify 10 --rule route-e-primary
	tricycle search 4 --count 10 | tricycle verify - --method sat`
}

// verdictLine is a verdict and what it is about: a rule, or the n-th witness.
type verdictLine struct {
	verify.Verdict
	Rule    string `json:"rule,omitempty"`
	Witness int    `json:"witness,omitempty"`
}

func (line verdictLine) subject() string {
	if line.Witness > 0 {
		return fmt.Sprintf("witness %d", line.Witness)
	}
	return "rule " + line.Rule
}

func (c *verifyCmd) Run(e *env) error {
	var about verdictLine
	input := c.witnesses(e)
	if isNumber(c.Source) || isSpan(c.Source) {
		r, err := c.load(e)
		if err != nil {
			return err
		}
		about.Rule, input = r.Name(), c.instances(e, r)
	}
	var count tally
	for verdict, err := range verify.Each(e.ctx, c.Shard.of(input), c.Method) {
		if about.Verdict = verdict; about.Rule == "" {
			about.Witness = c.Shard.place(count.total())
		}
		switch {
		case errors.Is(err, torus.ErrUndecided) && !isNumber(c.Source):
			count.undecided++
			e.notef("m = %d, %s: %v", verdict.M, about.subject(), err)
			continue
		case err != nil:
			return err
		case verdict.Valid:
			count.valid++
		default:
			count.invalid++
		}
		if err := c.print(e, about); err != nil {
			return err
		}
	}
	if !c.JSON && (count.total() != 1 || isSpan(c.Source)) {
		e.printf("%v\n", count)
	}
	return count.outcome()
}

func (c *verifyCmd) witnesses(e *env) iter.Seq2[torus.Assignment, error] {
	return func(yield func(torus.Assignment, error) bool) {
		source{Source: c.Source, ruleFlag: c.ruleFlag}.witnesses(e)(func(t *torus.Table, err error) bool { return yield(t, err) })
	}
}

// span returns the values of m. It refuses a range that ends past a limit now,
// and not after hours.
func (c *verifyCmd) span(r *rule.Rule) (ms span, err error) {
	if err := ms.UnmarshalText([]byte(c.Source)); err != nil || ms.from == ms.to {
		return ms, err
	}
	if _, err := r.At(ms.to); errors.As(err, new(*torus.LimitError)) {
		return ms, err
	}
	return ms, c.Method.Admits(torus.Torus(ms.to))
}

// instances yields the rule at each m of the range that it admits.
func (c *verifyCmd) instances(e *env, r *rule.Rule) iter.Seq2[torus.Assignment, error] {
	return func(yield func(torus.Assignment, error) bool) {
		ms, err := c.span(r)
		if err != nil {
			yield(nil, err)
			return
		}
		admitted := false
		for m := ms.from; m <= ms.to && e.ctx.Err() == nil; m++ {
			var in *rule.Instance
			in, err = r.At(m)
			if _, excluded := errors.AsType[*rule.DomainError](err); excluded {
				continue
			}
			if admitted = true; !yield(in, err) {
				return
			}
		}
		switch {
		case e.ctx.Err() != nil:
			yield(nil, e.ctx.Err())
		case !admitted && ms.from < ms.to:
			yield(nil, fmt.Errorf("no m in %s is admitted: %w", c.Source, err))
		case !admitted:
			yield(nil, err)
		}
	}
}

// of deals out the input, and keeps this shard's hand and all errors.
func (s shard) of(input iter.Seq2[torus.Assignment, error]) iter.Seq2[torus.Assignment, error] {
	return func(yield func(torus.Assignment, error) bool) {
		dealt := 0
		for a, err := range input {
			if (err != nil || s.n == 0 || dealt%s.n == s.k-1) && !yield(a, err) {
				return
			}
			dealt++
		}
	}
}

// place returns where in the input, from 1, the shard's element n is, from 0.
func (s shard) place(n int) int { return max(s.k, 1) + n*max(s.n, 1) }

func (c *verifyCmd) print(e *env, line verdictLine) error {
	if c.JSON {
		if err := printJSON(e, line); err != nil {
			return err
		}
		return e.out.Flush()
	}
	verdict := e.paint(holds, "valid")
	if !line.Valid {
		verdict = e.paint(isFalse, "no decomposition")
	}
	e.printf("m = %d: %s (%s, method %s)\n", line.M, verdict, line.subject(), line.Method)
	for _, flaw := range line.Flaws {
		e.printf("  %v\n", flaw)
	}
	return e.out.Flush()
}

// tally counts verdicts.
type tally struct{ valid, invalid, undecided int }

func (t tally) total() int { return t.valid + t.invalid + t.undecided }

func (t tally) String() string {
	s := fmt.Sprintf("%d of %d valid", t.valid, t.total())
	if t.undecided > 0 {
		s += fmt.Sprintf(", %d undecided", t.undecided)
	}
	return s
}

func (t tally) outcome() error {
	switch {
	case t.invalid > 0:
		return errFalse
	case t.undecided > 0:
		return fmt.Errorf("%w: %d of %d have no verdict", torus.ErrUndecided, t.undecided, t.total())
	}
	return nil
}
