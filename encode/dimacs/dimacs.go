// Package dimacs reads and writes CNF formulas and solvers' answers. It knows
// nothing of the torus.
package dimacs

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/encode/text"
)

// Limits on what is read.
const (
	MaxVars  = 1 << 26
	MaxBytes = 16 << 30
)

// Lit is a variable, from 1, or its negation.
type Lit int32

// Var returns the variable of l.
func (l Lit) Var() int { return int(max(l, -l)) }

// Clause is a disjunction.
type Clause []Lit

// Formula is a conjunction that is streamed, not stored.
type Formula struct {
	Comment []string // the lines before the "p" line
	Vars    int
	// Clauses can be run many times. A clause is valid only until the next
	// one, and must not be changed.
	Clauses iter.Seq[Clause]
}

// And returns f followed by more clauses over the same variables.
func (f Formula) And(more iter.Seq[Clause], comment ...string) Formula {
	return Formula{slices.Concat(f.Comment, comment), f.Vars, func(yield func(Clause) bool) {
		for _, clauses := range []iter.Seq[Clause]{f.Clauses, more} {
			for c := range clauses {
				if !yield(c) {
					return
				}
			}
		}
	}}
}

// WithoutComments returns f as a formula whose file starts at its "p" line.
func (f Formula) WithoutComments() Formula {
	f.Comment = nil
	return f
}

// pollEvery is the number of clauses between two looks at a context.
const pollEvery = 1 << 14

// Write writes f in constant memory. A first pass counts the clauses, so that
// the "p" line is exact.
func Write(ctx context.Context, w io.Writer, f Formula) error {
	count := 0
	for range f.Clauses {
		count++
		if count%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}

	out := bufio.NewWriterSize(w, 1<<16)
	for _, line := range f.Comment {
		fmt.Fprintln(out, strings.TrimSpace("c "+text.Line(line)))
	}
	fmt.Fprintf(out, "p cnf %d %d\n", f.Vars, count)
	var line []byte
	var spelled spellings
	for c := range f.Clauses {
		line = line[:0]
		for _, l := range c {
			line = spelled.append(line, l)
		}
		line = append(line, '0', '\n')
		if _, err := out.Write(line); err != nil {
			return err
		}
		count--
		if count%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return out.Flush()
}

// spellings remembers the digits of recent variables. Clauses that are near each
// other mostly share theirs, and working digits out is half of a writer's time.
type spellings [1024]struct {
	variable int
	length   int
	text     [16]byte // the digits, and a space
}

// append appends l and a space.
func (s *spellings) append(line []byte, l Lit) []byte {
	known := &s[uint(l.Var())%uint(len(s))]
	if known.variable != l.Var() || known.length == 0 {
		digits := strconv.AppendInt(known.text[:0], int64(l.Var()), 10)
		known.variable = l.Var()
		known.length = len(append(digits, ' '))
	}
	if l < 0 {
		line = append(line, '-')
	}
	// A copy of a fixed size is the fastest; what is too much is cut off again.
	end := len(line) + known.length
	return append(line, known.text[:]...)[:end]
}

// AppendList appends numbers and the 0 that ends them: a clause, or its hints.
func AppendList[N Lit | int](b []byte, numbers []N) []byte {
	for _, n := range numbers {
		b = append(strconv.AppendInt(b, int64(n), 10), ' ')
	}
	return append(b, '0')
}
