// Package rup turns a solver's RUP proof, a bare list of learned clauses, into
// LRAT by finding the hints of each. It need not be trusted: an LRAT checker
// judges what it writes.
package rup

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/tricycle/tricycle/encode/dimacs"
)

// WriteLRAT writes an LRAT refutation of f from the lemmas that it needs. Each
// lemma must follow from f and those before it by unit propagation, and so must
// the empty clause at the end, which need not be listed.
func WriteLRAT(ctx context.Context, w io.Writer, f dimacs.Formula, lemmas []dimacs.Clause) error {
	p := newPropagator(f.Vars)
	for c := range f.Clauses {
		p.clauses = append(p.clauses, clause{lits: slices.Compact(slices.Sorted(slices.Values(c)))})
	}
	given := len(p.clauses)
	for id := 1; id < given && p.refutation == 0; id++ {
		p.attach(id)
	}
	for n, lemma := range lemmas {
		if p.refutation != 0 || ctx.Err() != nil {
			break
		}
		if !p.learn(lemma) {
			return fmt.Errorf("lemma %d does not follow by unit propagation", n+1)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if p.refutation == 0 {
		return errors.New("the lemmas do not lead to the empty clause")
	}
	return write(w, p.clauses[:p.refutation+1], given)
}

// write writes the clauses from id given on that the last one depends on. It
// numbers them anew without gaps, as Lean's checker goes by position, not by id.
func write(w io.Writer, clauses []clause, given int) error {
	// Hints point backward, so one pass from the end finds all that is needed.
	needed := make([]bool, len(clauses))
	needed[len(clauses)-1] = true
	for id, c := range slices.Backward(clauses) {
		for _, hint := range c.hints {
			needed[hint] = needed[hint] || needed[id]
		}
	}

	newID := make([]int, len(clauses))
	for id := range given {
		newID[id] = id
	}
	last := given - 1
	out := bufio.NewWriter(w)
	var line []byte
	for id := given; id < len(clauses); id++ {
		if !needed[id] {
			continue
		}
		last++
		newID[id] = last
		c := clauses[id]
		for n, hint := range c.hints {
			c.hints[n] = newID[hint]
		}
		line = append(strconv.AppendInt(line[:0], int64(last), 10), ' ')
		line = append(dimacs.AppendList(line, c.lits), ' ')
		line = append(dimacs.AppendList(line, c.hints), '\n')
		out.Write(line)
	}
	return out.Flush()
}
