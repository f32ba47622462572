package recheck

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/tricycle/tricycle/checks/sat"
	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/cnf"
	"github.com/tricycle/tricycle/encode/dimacs"
	"github.com/tricycle/tricycle/gen/torus"
)

// formula checks that a file is, clause for clause, the formula that it should
// be. Only then does solving or refuting it mean anything.
func (b *inspection) formula(file bundle.File) check {
	return check{strings.ReplaceAll(string(file), ".", "-"), func() (string, error) {
		if err := b.listed(file); err != nil {
			return "", err
		}
		want, err := b.expected(file)
		if err != nil {
			return "", err
		}
		clauses, err := read(b, file, func(ctx context.Context, r io.Reader) (int, error) {
			return dimacs.Compare(ctx, r, want)
		})
		if errors.Is(err, dimacs.ErrDiffers) {
			return "", fmt.Errorf("%s is not the formula for this m and witness: %w", file, errors.Unwrap(err))
		}
		if err != nil {
			return "", err
		}

		// The file has just these clauses, and streaming them takes no memory.
		b.mu.Lock()
		defer b.mu.Unlock()
		b.formulas[file] = want
		return fmt.Sprintf("%s is the right formula: %d variables, %d clauses", file, want.Vars, clauses), nil
	}}
}

func (b *inspection) expected(file bundle.File) (dimacs.Formula, error) {
	switch version := b.Manifest.Versions.CNF; {
	case version != cnf.Version:
		reason := fmt.Sprintf("version %d of the CNF encodings is unknown to this tricycle", version)
		return dimacs.Formula{}, b.leaveUndecided(reason)
	case file == bundle.SearchCNF:
		return cnf.Search(torus.Torus(b.Manifest.M))
	case b.table == nil:
		return dimacs.Formula{}, b.noWitness()
	case file == bundle.WitnessCNF:
		return cnf.Witness(b.table)
	}
	return cnf.Subtour(b.table)
}

// confirmed returns the formula of a file, if that was found to be the right one.
func (b *inspection) confirmed(file bundle.File) (dimacs.Formula, error) {
	if err := b.listed(file); err != nil {
		return dimacs.Formula{}, err
	}
	f, ok := b.formulas[file]
	if !ok {
		return f, skip(fmt.Sprintf("%s is not known to be the right formula", file))
	}
	return f, nil
}

// solved returns the table in gophersat's model of a file.
func (b *inspection) solved(ctx context.Context, file bundle.File) (*torus.Table, error) {
	f, err := b.confirmed(file)
	if err != nil {
		return nil, err
	}
	model, err := sat.Solve(ctx, f)
	if err != nil {
		return nil, err
	}
	if model == nil {
		return nil, fmt.Errorf("gophersat finds %s unsatisfiable", file)
	}
	return cnf.Decode(torus.Torus(b.Manifest.M), model)
}

func (b *inspection) pinned() (string, error) {
	table, err := b.solved(b.ctx, bundle.WitnessCNF)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("gophersat finds %s satisfiable", bundle.WitnessCNF), b.same(bundle.WitnessCNF, table)
}

func (b *inspection) unpinned() (string, error) {
	if b.Manifest.M > b.SolveUpTo {
		return "", skip(fmt.Sprintf("the search from nothing runs up to m = %d", b.SolveUpTo))
	}
	err := b.timed(func(ctx context.Context) error {
		table, err := b.solved(ctx, bundle.SearchCNF)
		if err != nil {
			return err
		}
		_, err = decomposition(ctx, table, verify.Walk)
		return err
	})
	return fmt.Sprintf("gophersat solves %s from nothing, and the walk accepts its answer", bundle.SearchCNF), err
}

// refuted returns the formula that the bundle claims to be unsatisfiable, and its proof.
func (b *inspection) refuted() (formula, proof bundle.File) {
	if b.Manifest.Claim == bundle.Impossible {
		return bundle.SearchCNF, bundle.SearchLRAT
	}
	return bundle.SubtourCNF, bundle.SubtourLRAT
}

func (b *inspection) refutation() (string, error) {
	formula, proof := b.refuted()
	if b.Manifest.Claim == bundle.Impossible && (b.listed(formula) != nil || b.listed(proof) != nil) {
		return "", errors.New("the bundle has no proof of its claim")
	}
	if b.Manifest.Has(proof) && !b.Manifest.Has(formula) {
		return "", fmt.Errorf("the bundle has %s, but not its formula", proof)
	}
	f, err := b.confirmed(formula)
	if err != nil {
		return "", err
	}
	detail, err := read(b, proof, func(ctx context.Context, r io.Reader) (string, error) {
		return fmt.Sprintf("%s refutes %s", proof, formula), Refutation(ctx, f, r)
	})
	if errors.Is(err, torus.ErrUndecided) {
		return "", b.leaveUndecided(err.Error())
	}
	return detail, err
}
