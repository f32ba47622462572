// Package lrat checks refutations in the text LRAT format (Cruz-Filipe, Heule,
// Hunt, Kaufmann and Schneider-Kamp, 2017), with unit-propagation steps only.
//
// It is meant to be read: it knows nothing of what a formula means or of who
// wrote the proof, and where the format leaves room it refuses.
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

// ErrRejected is wrapped by the error for a proof that proves nothing.
var ErrRejected = errors.New("the proof is rejected")

// Check returns nil only if proof derives the empty clause from f.
func Check(ctx context.Context, f dimacs.Formula, proof io.Reader) error {
	c := checker{
		in:      text.NewFields(text.NewReader(ctx, proof, dimacs.MaxBytes)),
		clauses: map[int]dimacs.Clause{},
		value:   make(dimacs.Model, f.Vars+1),
	}
	for clause := range f.Clauses {
		c.lastID++
		if c.clauses[c.lastID] = slices.Clone(clause); c.lastID%(1<<16) == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	err := c.run()
	if err != nil && c.in.Err() == nil {
		return fmt.Errorf("%w: %w", ErrRejected, err)
	}
	return c.in.Err()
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
		id, ok := text.Int(field)
		if !ok {
			return c.in.Errorf("%.20q is no clause number", field)
		}
		var err error
		if field = c.in.Next(); string(field) == "d" {
			err = c.list(c.in.Next(), c.delete)
		} else {
			err = c.derive(id, field)
		}
		if err != nil {
			return c.in.Errorf("step %d: %w", id, err)
		}
	}
	if !c.refuted {
		return errors.New("it never derives the empty clause")
	}
	return nil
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
	var clause dimacs.Clause
	err := c.list(first, func(n int) error {
		if max(n, -n) >= len(c.value) || c.value.Holds(dimacs.Lit(n)) {
			return fmt.Errorf("the literal %d is past the formula's variables, or stands beside its negation", n)
		}
		clause = append(clause, dimacs.Lit(n))
		c.assume(dimacs.Lit(-n))
		return nil
	})
	if err != nil {
		return err
	}
	conflict := false
	err = c.list(c.in.Next(), func(hint int) (err error) {
		if conflict {
			return fmt.Errorf("hint %d follows the conflict", hint)
		}
		conflict, err = c.propagate(hint)
		return err
	})
	if err != nil {
		return err
	}
	if !conflict {
		return errors.New("its hints reach no conflict")
	}
	for _, l := range c.trail {
		c.value[l.Var()] = 0
	}
	c.trail = c.trail[:0]
	c.clauses[id], c.lastID, c.refuted = clause, id, c.refuted || len(clause) == 0
	return nil
}

// propagate uses a hint, which must be unit or false.
func (c *checker) propagate(hint int) (conflict bool, _ error) {
	clause, ok := c.clauses[hint]
	if hint < 0 {
		return false, errors.New("it is a RAT step, and only unit propagation is accepted")
	} else if !ok {
		return false, fmt.Errorf("hint %d is deleted, or was never derived", hint)
	}
	var unit dimacs.Lit
	for _, l := range clause {
		switch {
		case c.value.Holds(-l):
		case c.value.Holds(l) || unit != 0 && unit != l:
			return false, fmt.Errorf("hint %d is neither unit nor false", hint)
		default:
			unit = l
		}
	}
	if unit != 0 {
		c.assume(unit)
	}
	return unit == 0, nil
}

func (c *checker) assume(l dimacs.Lit) {
	c.value[l.Var()] = l
	c.trail = append(c.trail, l)
}
