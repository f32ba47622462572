// Package lrat checks refutations in the text LRAT format (Cruz-Filipe, Heule,
// Hunt, Kaufmann and Schneider-Kamp, 2017), with unit-propagation steps only.
//
// A proof is a list of steps, each of which derives a clause or deletes some:
//
//	ID LITERAL... 0 HINT... 0
//	ID d CLAUSE... 0
//
// The package is meant to be read: it knows nothing of what a formula means or
// of who wrote the proof, and where the format leaves room it refuses.
package lrat

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/encode/text"
)

// ErrRejected is wrapped by the error for a proof that this checker does not accept.
var ErrRejected = errors.New("the proof is rejected")

// ErrRAT is wrapped too if the checker has stopped at a RAT step. It cannot judge
// one, so the proof may well be right.
var ErrRAT error = ratError{}

type ratError struct{}

func (ratError) Error() string { return "it is a RAT step, and only unit propagation is checked" }
func (ratError) Unwrap() error { return ErrRejected }

const (
	maxLine   = 128 << 20 // bytes; the longest line that package cnf writes has 56 MB
	pollEvery = 1 << 16   // clauses between two looks at the context
)

// Check returns nil only if proof derives the empty clause from f, or f has it already.
func Check(ctx context.Context, f dimacs.Formula, proof io.Reader) error {
	c := checker{
		in:      text.NewFields(text.LimitLines(text.NewReader(ctx, proof, dimacs.MaxBytes), maxLine)),
		clauses: map[int]dimacs.Clause{},
		value:   make(dimacs.Model, f.Vars+1),
	}
	for clause := range f.Clauses {
		c.lastID++
		c.clauses[c.lastID] = slices.Clone(clause)
		c.refuted = c.refuted || len(clause) == 0
		if c.lastID%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}

	err := c.run()
	switch {
	case c.in.Err() != nil: // a proof that cannot be read has no verdict
		return c.in.Err()
	case err == nil || errors.Is(err, ErrRAT):
		return err
	}
	return fmt.Errorf("%w: %w", ErrRejected, err)
}

type checker struct {
	in      *text.Fields
	clauses map[int]dimacs.Clause // by id; a deleted clause is absent
	lastID  int
	value   dimacs.Model // within one step
	trail   []dimacs.Lit // the literals that value makes true
	refuted bool
}

func (c *checker) run() error {
	for field := c.in.Next(); field != nil; field = c.in.Next() {
		if string(field) == "c" {
			c.in.RestOfLine() // a comment
			continue
		}
		id, ok := text.Int(field)
		if !ok {
			return c.in.Errorf("%.20q is no clause number", field)
		}
		if err := c.step(id); err != nil {
			return c.in.Errorf("step %d: %w", id, err)
		}
	}
	if !c.refuted {
		return errors.New("it never derives the empty clause")
	}
	return nil
}

// step reads what follows a step's id. The id of a deletion means nothing.
func (c *checker) step(id int) error {
	field := c.in.Next()
	if string(field) == "d" {
		return c.list(c.in.Next(), c.delete)
	}
	return c.derive(id, field)
}

// list calls each on the numbers from field up to the next 0.
func (c *checker) list(field []byte, each func(int) error) error {
	for ; field != nil; field = c.in.Next() {
		n, ok := text.Int(field)
		if !ok {
			return fmt.Errorf("%.20q is no number", field)
		}
		if n == 0 {
			return nil
		}
		if err := each(n); err != nil {
			return err
		}
	}
	return errors.New("the file ends inside it")
}

func (c *checker) delete(id int) error {
	if _, ok := c.clauses[id]; !ok {
		return fmt.Errorf("it deletes clause %d, which is not there", id)
	}
	delete(c.clauses, id)
	return nil
}

// derive adds a clause if its negation, with the hints, propagates to a conflict.
func (c *checker) derive(id int, first []byte) error {
	if id <= c.lastID {
		return fmt.Errorf("its number is not above %d", c.lastID)
	}

	// Suppose that the clause is false. The trail is then its negation.
	if err := c.list(first, c.deny); err != nil {
		return err
	}
	clause := make(dimacs.Clause, len(c.trail))
	for n, l := range c.trail {
		clause[n] = -l
	}

	// Each hint must force one more literal, until the last is false.
	conflict := false
	err := c.list(c.in.Next(), func(hint int) (err error) {
		if hint < 0 {
			return ErrRAT
		}
		if conflict {
			return fmt.Errorf("hint %d follows the conflict", hint)
		}
		conflict, err = c.propagate(hint)
		return err
	})
	switch {
	case err != nil:
		return err
	case !conflict && c.blocked(clause):
		return ErrRAT
	case !conflict:
		return errors.New("its hints reach no conflict")
	}

	// So the clause follows. Keep it, and take back what was supposed.
	c.clauses[id] = clause
	c.lastID = id
	c.refuted = c.refuted || len(clause) == 0
	for _, l := range c.trail {
		c.value[l.Var()] = 0
	}
	c.trail = c.trail[:0]
	return nil
}

// deny makes a literal false. Its variable may be new to the formula.
func (c *checker) deny(n int) error {
	if max(n, -n) > dimacs.MaxVars {
		return fmt.Errorf("the literal %d is past the limit of %d variables", n, dimacs.MaxVars)
	}
	l := dimacs.Lit(n)
	if l.Var() >= len(c.value) {
		c.value = append(c.value, make(dimacs.Model, l.Var()+1-len(c.value))...)
	}
	if c.value.Holds(l) {
		return fmt.Errorf("the literal %d stands beside its negation", n)
	}
	if !c.value.Holds(-l) {
		c.assume(-l)
	}
	return nil
}

// propagate uses a hint, which must be unit or false.
func (c *checker) propagate(hint int) (conflict bool, _ error) {
	clause, ok := c.clauses[hint]
	if !ok {
		return false, fmt.Errorf("hint %d is deleted, or was never derived", hint)
	}
	var unit dimacs.Lit // the one literal that is not false
	for _, l := range clause {
		if c.value.Holds(-l) || l == unit {
			continue
		}
		if c.value.Holds(l) || unit != 0 {
			return false, fmt.Errorf("hint %d is neither unit nor false", hint)
		}
		unit = l
	}
	if unit == 0 {
		return true, nil
	}
	c.assume(unit)
	return false, nil
}

func (c *checker) assume(l dimacs.Lit) {
	c.value[l.Var()] = l
	c.trail = append(c.trail, l)
}

// blocked knows the RAT step that needs no negative hint: each clause with the
// negation of its first literal has another true literal. It only chooses
// between two errors, so no acceptance rests on it.
func (c *checker) blocked(clause dimacs.Clause) bool {
	if len(clause) == 0 {
		return false
	}
	negation := -clause[0]
	otherTrue := func(l dimacs.Lit) bool { return l != negation && c.value.Holds(l) }
	for _, other := range c.clauses {
		if slices.Contains(other, negation) && !slices.ContainsFunc(other, otherTrue) {
			return false
		}
	}
	return true
}
