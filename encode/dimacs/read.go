package dimacs

import (
	"context"
	"io"
	"strings"

	"github.com/tricycle/tricycle/encode/text"
)

// Read reads a formula into memory. It is strict where solvers are lax: both
// counts of the "p" line must be exact, so a truncated file is an error. The
// number of variables is exact if the last of them occurs.
func Read(ctx context.Context, r io.Reader) (Formula, error) {
	in := text.NewFields(text.NewReader(ctx, r, MaxBytes))
	f, promised, err := readHeader(in)
	if err != nil {
		return Formula{}, err
	}
	var lits []Lit // each clause, then 0
	count, largest := 0, 0
	for field := in.Next(); field != nil; field = in.Next() {
		n, ok := text.Int(field)
		switch {
		case !ok && field[0]|0x20 == 'c':
			in.RestOfLine()
			continue
		case !ok:
			return Formula{}, in.Errorf("%.20q is no literal", field)
		case max(n, -n) > f.Vars:
			return Formula{}, in.Errorf(`the literal %d is past the %d variables of the "p" line`, n, f.Vars)
		case n == 0:
			count++
		}
		lits, largest = append(lits, Lit(n)), max(largest, n, -n)
	}
	switch {
	case in.Err() != nil || len(lits) > 0 && lits[len(lits)-1] != 0:
		return Formula{}, in.Errorf("the file ends inside a clause")
	case count != promised:
		return Formula{}, in.Errorf(`the file has %d clauses, but its "p" line says %d`, count, promised)
	case largest != f.Vars:
		return Formula{}, in.Errorf(`the file has %d variables, but its "p" line says %d`, largest, f.Vars)
	}
	f.Clauses = func(yield func(Clause) bool) {
		start := 0
		for end, l := range lits {
			if l == 0 {
				if !yield(lits[start:end:end]) {
					return
				}
				start = end + 1
			}
		}
	}
	return f, nil
}

func readHeader(in *text.Fields) (f Formula, clauses int, _ error) {
	field := in.Next()
	for ; field != nil && field[0]|0x20 == 'c'; field = in.Next() {
		f.Comment = append(f.Comment, in.RestOfLine())
	}
	if !strings.EqualFold(string(field), "p") || !strings.EqualFold(string(in.Next()), "cnf") {
		return f, 0, in.Errorf(`expected a line "p cnf VARIABLES CLAUSES"`)
	}
	vars, okVars := text.Int(in.Next())
	clauses, okClauses := text.Int(in.Next())
	if !okVars || !okClauses || vars < 0 || clauses < 0 {
		return f, 0, in.Errorf(`the "p" line needs two counts`)
	}
	if f.Vars = vars; vars > MaxVars {
		return f, 0, in.Errorf("%d variables are more than the limit of %d", vars, MaxVars)
	}
	return f, clauses, nil
}
