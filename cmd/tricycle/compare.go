package main

import (
	"cmp"
	"errors"
	"fmt"
	"iter"

	"github.com/tricycle/tricycle/gen/symmetry"
	"github.com/tricycle/tricycle/gen/torus"
)

type compareCmd struct {
	A string `arg:"" predictor:"file" help:"A number M, a witness file, or - for standard input."`
	B string `arg:"" predictor:"file" help:"Another, with the same m."`
	ruleFlag
	RuleB string `placeholder:"NAME|FILE" predictor:"rule" help:"The construction for B, if it is not --rule's."`
	Brief bool   `help:"Count the vertices that differ without listing them."`
	JSON  bool   `help:"Print one JSON object."`
}

func (*compareCmd) Help() string {
	return `The exit status is 0 if A and B are equal or a symmetry maps A to B, 1 if no
symmetry does, and 2 if they cannot be compared. Neither need be a decomposition.

A symmetry is printed as parts joined by +. With axes=120, directions 0, 1, 2
become 1, 2, 0; colors=120 does the same to the colors; rotate is both of these;
and shift=1,0,3 is then added to each vertex.

Examples:

	tricycle compare 4 found.json
	tricycle compare 5 5 --rule five-swap --rule-b knuth --brief`
}

// comparison is the outcome of compare, but for the list of vertices.
type comparison struct {
	a, b      *torus.Table
	differing int
	related   bool
	by        symmetry.Map
}

func (c *compareCmd) Run(e *env) error {
	a, b, err := c.tables(e)
	if err != nil {
		return err
	}
	result := comparison{a: a, b: b}
	if result.by, result.related, err = symmetry.Find(e.ctx, a, b); err != nil {
		return err
	}
	for v, w := range a.Words() {
		if w != b.Words()[v] {
			result.differing++
		}
	}
	if c.JSON {
		result.printJSON(e, c.Brief)
	} else {
		result.print(e, c.Brief)
	}
	if err := e.ctx.Err(); err != nil || result.related {
		return err
	}
	return errFalse
}

// tables loads A and B. Of a number and a file, --rule belongs to the number.
func (c *compareCmd) tables(e *env) (a, b *torus.Table, err error) {
	if c.A == "-" && c.B == "-" {
		return nil, nil, errors.New("only one of A and B can be standard input")
	}
	if c.RuleB != "" && !isNumber(c.B) {
		return nil, nil, fmt.Errorf("--rule-b needs a number M, but %s is a witness", displayName(c.B))
	}
	first, second := source{Source: c.A, ruleFlag: c.ruleFlag}, source{Source: c.B}
	if isNumber(c.B) {
		second.Rule = cmp.Or(c.RuleB, c.Rule)
		if !isNumber(c.A) && c.RuleB == "" {
			first.Rule = ""
		}
	}
	var loaded [2]torus.Assignment
	for n, s := range []source{first, second} {
		if loaded[n], err = s.load(e); err != nil {
			return nil, nil, err
		}
	}
	if ta, tb := loaded[0].Torus(), loaded[1].Torus(); ta != tb {
		return nil, nil, fmt.Errorf("cannot compare m = %d with m = %d", ta.M(), tb.M())
	}
	if a, err = torus.Tabulate(e.ctx, loaded[0]); err == nil {
		b, err = torus.Tabulate(e.ctx, loaded[1])
	}
	return a, b, err
}

// differences yields the vertices that differ, until the user or the reader of
// the output has had enough. There can be millions, so they are never collected.
func (r comparison) differences(e *env) iter.Seq[torus.Point] {
	return func(yield func(torus.Point) bool) {
		for v, p := range r.a.Torus().Points() {
			if v%(1<<16) == 0 && (e.ctx.Err() != nil || e.out.Flush() != nil) {
				return
			}
			if r.a.Words()[v] != r.b.Words()[v] && !yield(p) {
				return
			}
		}
	}
}

func (r comparison) print(e *env, brief bool) {
	t := r.a.Torus()
	if r.differing == 0 {
		e.printf("A and B are %s at all %s vertices.\n", e.paint(holds, "equal"), withCommas(t.Size()))
		return
	}
	if !brief {
		width := len(torus.Point{I: t.M() - 1, J: t.M() - 1, K: t.M() - 1}.String())
		e.printf("%-*s  A    B\n", width, "vertex")
		for p := range r.differences(e) {
			e.printf("%-*v  %v  %v\n", width, p, r.a.Word(p), r.b.Word(p))
		}
	}
	e.printf("A and B differ at %s of %s vertices.\n", withCommas(r.differing), withCommas(t.Size()))
	if r.related {
		e.printf("%s maps A to B: %v\n", e.paint(holds, "A symmetry"), r.by)
	} else {
		e.printf("%s maps A to B.\n", e.paint(isFalse, "No symmetry"))
	}
}

// printJSON writes the object by hand so that the list can stream.
func (r comparison) printJSON(e *env, brief bool) {
	by := "null"
	if r.related {
		by = fmt.Sprintf("%q", r.by)
	}
	e.printf(`{"m":%d,"equal":%t,"symmetric":%t,"symmetry":%s,"differing":%d`,
		r.a.Torus().M(), r.differing == 0, r.related, by, r.differing)
	if !brief {
		e.printf(`,"differences":[`)
		comma := ""
		for p := range r.differences(e) {
			e.printf(`%s{"vertex":[%d,%d,%d],"a":"%v","b":"%v"}`, comma, p.I, p.J, p.K, r.a.Word(p), r.b.Word(p))
			comma = ","
		}
		e.printf("]")
	}
	e.printf("}\n")
}
