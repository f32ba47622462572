package tourfind

import (
	"slices"

	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/tour"
)

// either returns atoms that the checker must try both ways for a step. There are
// some only if the lines that were followed lack the idle atoms.
func (w writer) either(step tour.Step) (atoms []tour.AtomID, _ error) {
	known := w.known.With(step.Given...)
	for {
		open, found := w.openCase(step, known, atoms)
		if err := w.work.spend(0); err != nil {
			return nil, err
		}
		if !found {
			break
		}
		if len(atoms) == tourcheck.MaxEither {
			return nil, stuckBeyond("a step depends on more than %d comparisons that cancel out", tourcheck.MaxEither)
		}
		atom, found := w.obstruction(step, open)
		if !found {
			return nil, stuck("a step has no reason")
		}
		atoms = append(atoms, atom)
	}

	for n := len(atoms) - 1; n >= 0; n-- {
		fewer := slices.Delete(slices.Clone(atoms), n, n+1)
		if w.lines.Give(w.color, step.Direction, known, fewer) {
			atoms = fewer
		}
	}
	return atoms, nil
}

// openCase returns outcomes of some atoms that still leave a step's direction open.
func (w writer) openCase(step tour.Step, known tourcheck.Known, atoms []tour.AtomID) (tourcheck.Known, bool) {
	w.work.charge(costOfOperand * len(w.lines) * len(known))
	if w.work.isSpent() || w.lines.Give(w.color, step.Direction, known, nil) {
		return nil, false
	}
	if len(atoms) == 0 {
		return known, true
	}
	if open, found := w.openCase(step, known.With(atoms[0].Is(true)), atoms[1:]); found {
		return open, true
	}
	return w.openCase(step, known.With(atoms[0].Is(false)), atoms[1:])
}

// obstruction returns an atom that keeps a step's direction open: an idle one if it can.
func (w writer) obstruction(step tour.Step, known tourcheck.Known) (tour.AtomID, bool) {
	// The lines below the first that gives another direction can wait.
	lines := fold(w.lines, known)
	other := slices.IndexFunc(lines, func(line tourcheck.Line) bool { return line.Word.Dir(w.color) != step.Direction })
	atoms := atomsOfLines(lines[:other+1])
	if len(atoms) == 0 {
		return 0, false
	}
	idle := slices.IndexFunc(atoms, func(atom tour.AtomID) bool { return slices.Contains(w.idle, atom) })
	return atoms[max(idle, 0)], true
}
