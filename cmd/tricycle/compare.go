package main

import (
	"cmp"
	"errors"
	"fmt"
	"iter"

	"github.com/tricycle/tricycle/checks"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

type compareCmd struct {
	A string `arg:"" predictor:"file" help:"A number M, a witness file, or - for standard input."`
	B string `arg:"" predictor:"file" help:"Another, with the same m."`
	ruleFlag
	RuleB string `placeholder:"NAME|FILE" predictor:"rule" help:"The construction for B, if it is not --rule's."`
	entriesFlag
	EntriesB entries `placeholder:"words|inverses" help:"The meaning of B's entries, if it is not that of --entries."`
	Brief    bool    `help:"Count the vertices that differ without listing them."`
	JSON     bool    `help:"Print one JSON object."`
}

func (*compareCmd) Help() string {
	return `The exit status is 0 if A and B are equal or a symmetry maps A to B, 1 if no
symmetry does, and 2 if they cannot be compared. Neither need be a decomposition.
The limit is m = 1000, where two rules that differ take 2 GB.

A symmetry is printed as parts joined by +. With axes=120, directions 0, 1, 2
become 1, 2, 0; colors=120 does the same to the colors; rotate is both of these;
and shift=1,0,3 is then added to each vertex.

Examples:

	tricycle compare 4 found.json
	tricycle compare 5 5 --rule five-swap --rule-b knuth --brief`
}

func (c *compareCmd) Run(e *env) error {
	defer e.busy("comparing")()
	e.step("reading")
	a, b, err := c.assignments(e)
	if lacksWords, ok := errors.AsType[falseError](err); ok {
		return errors.New(string(lacksWords)) // here status 1 would say that no symmetry relates them
	}
	if err != nil {
		return err
	}
	e.step(a.Torus().String())
	result, err := checks.Compare(e.ctx, a, b)
	if err != nil {
		return err
	}

	if c.JSON {
		c.printJSON(e, result)
	} else {
		c.print(e, result)
	}
	if err := e.ctx.Err(); err != nil || result.Related {
		return err
	}
	return errFalse
}

// sources gives each flag to the side that has a use for it: --rule and --for to
// a number, and --entries to a file. A flag that neither can use is refused.
func (c *compareCmd) sources() (a, b source, _ error) {
	a, b = source{Source: c.A}, source{Source: c.B}
	aIsRule, bIsRule := isNumber(c.A), isNumber(c.B)
	switch {
	case isAllM(c.A) || isAllM(c.B):
		return a, b, errOneM
	case c.A == "-" && c.B == "-":
		return a, b, errors.New("only one of A and B can be standard input")
	case c.RuleB != "" && !bIsRule:
		return a, b, fmt.Errorf("--rule-b needs a number M, but %s is a witness", displayName(c.B))
	case c.EntriesB != "" && bIsRule:
		return a, b, fmt.Errorf("--entries-b needs a witness file, but B is the number %s", displayName(c.B))
	case c.Entries != "" && aIsRule && (bIsRule || c.EntriesB != ""):
		return a, b, errIdleEntries
	}

	a.Entries, b.Entries = c.Entries, cmp.Or(c.EntriesB, c.Entries)
	if bIsRule {
		b.ruleFlag = ruleFlag{Rule: cmp.Or(c.RuleB, c.Rule), For: c.For}
	}
	if aIsRule || !bIsRule {
		a.ruleFlag = c.ruleFlag
	} else if c.RuleB != "" {
		a.Rule = c.Rule // for A to refuse
	}
	return a, b, nil
}

func (c *compareCmd) assignments(e *env) (a, b torus.Assignment, err error) {
	first, second, err := c.sources()
	if err != nil {
		return nil, nil, err
	}
	a, err = first.load(e)
	if err != nil {
		return nil, nil, err
	}

	// A rule that serves both is read, and warned of, once.
	if in, ok := a.(*rule.Instance); ok && isNumber(c.B) && first.ruleFlag == second.ruleFlag {
		m, err := parseM(c.B)
		if err != nil {
			return nil, nil, err
		}
		b, err = in.Rule().At(m)
		return a, b, err
	}
	b, err = second.load(e)
	return a, b, err
}

// differences yields the vertices that differ, until the user or the reader of
// the output has had enough.
func differences(e *env, r checks.Comparison) iter.Seq[checks.Difference] {
	const flushEvery = 1 << 12
	return func(yield func(checks.Difference) bool) {
		n := 0
		for d := range r.Differences(e.ctx) {
			n++
			if !yield(d) || n%flushEvery == 0 && e.out.Flush() != nil {
				return
			}
		}
	}
}

func (c *compareCmd) print(e *env, r checks.Comparison) {
	t := r.Torus
	if r.Differing == 0 {
		e.printf("A and B are %s at all %s vertices.\n", e.paint(holds, "equal"), withCommas(t.Size()))
		return
	}
	if !c.Brief {
		width := len(torus.Point{I: t.M() - 1, J: t.M() - 1, K: t.M() - 1}.String())
		e.printf("%-*s  A    B\n", width, "vertex")
		for d := range differences(e, r) {
			e.printf("%-*v  %v  %v\n", width, d.At, d.A, d.B)
		}
	}
	e.printf("A and B differ at %s of %s vertices.\n", withCommas(r.Differing), withCommas(t.Size()))
	if r.Related {
		e.printf("%s maps A to B: %v\n", e.paint(holds, "A symmetry"), r.By)
	} else {
		e.printf("%s maps A to B.\n", e.paint(isFalse, "No symmetry"))
	}
}

// printJSON writes the object by hand so that the list can stream.
func (c *compareCmd) printJSON(e *env, r checks.Comparison) {
	by := "null"
	if r.Related {
		by = fmt.Sprintf("%q", r.By)
	}
	e.printf(`{"m":%d,"equal":%t,"symmetric":%t,"symmetry":%s,"differing":%d`,
		r.Torus.M(), r.Differing == 0, r.Related, by, r.Differing)
	if !c.Brief {
		e.printf(`,"differences":[`)
		comma := ""
		for d := range differences(e, r) {
			e.printf(`%s{"vertex":[%d,%d,%d],"a":"%v","b":"%v"}`, comma, d.At.I, d.At.J, d.At.K, d.A, d.B)
			comma = ","
		}
		e.printf("]")
	}
	e.printf("}\n")
}
