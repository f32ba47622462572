package rule

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/gen/rule/internal/refute"
	"github.com/tricycle/tricycle/gen/rule/ir"
)

// warningSteps bounds the search for dead lines in a rule and the files it uses.
const warningSteps = 40_000_000

// Warnings returns what the author of the rule, and of the files that it uses,
// should hear: a note on a title, a "mod" that paper would read otherwise, and
// each "when" line that decides no vertex at any admitted m.
//
// A line is reported only if it is certain to be dead. Each call searches for
// those anew, for a bounded number of steps.
func (r *Rule) Warnings() []Warning {
	prover := refute.New(warningSteps)
	var warnings []Warning
	seen := map[*unit]bool{}
	var visit func(u *unit)
	visit = func(u *unit) {
		if seen[u] {
			return
		}
		seen[u] = true
		warnings = append(warnings, u.remarks...)
		domain := r.domain
		if u != r.unit {
			domain = u.program.Domain()
		}
		warnings = append(warnings, u.deadLines(prover, domain)...)
		for _, line := range u.lines {
			if line.used != nil && !line.usesBuiltin {
				visit(line.used)
			}
		}
	}
	visit(r.typed)

	if len(warnings) > maxWarnings {
		next := warnings[maxWarnings]
		next.Message, next.Note = "further warnings, from here on, are not shown", true
		warnings = append(warnings[:maxWarnings], next)
	}
	return warnings
}

// never reports whether it is certain that the conditions hold together at no m.
func never(conds ...ir.Cond) bool {
	prover := refute.New(warningSteps)
	_, certain := prover.Contradiction(prover.Formula(ir.And(conds)))
	return certain
}

// survey looks for the dead lines of one unit.
type survey struct {
	*unit
	prover *refute.Prover
	// premises are what holds when a line is reached: that m is admitted, and
	// then for each earlier line that it has not matched.
	premises []*refute.Formula
	warnings []Warning
}

func (u *unit) deadLines(prover *refute.Prover, domain ir.Cond) []Warning {
	if u.program.MaxM() < 2 {
		return nil // the domain may have overflowed, and every m is refused with a reason
	}
	s := survey{unit: u, prover: prover}
	s.premises = []*refute.Formula{prover.Formula(domain)}
	if s.impossible(s.premises...) {
		return []Warning{u.source.warningf(u.requiresAt, "this rule admits no m%s", u.itRequires())}
	}

	for n, line := range u.program.Lines {
		if prover.Spent() || len(s.warnings) > maxWarnings {
			break
		}
		guard := prover.Formula(line.Guard)
		isOtherwise := n == len(u.lines)-1
		if isOtherwise || !s.warnIfDead(n, guard) {
			s.warnOfEmptyClasses(n)
		}
		s.premises = append(s.premises, prover.Not(guard))
	}
	return s.warnings
}

func (s *survey) warn(at int, format string, args ...any) {
	s.warnings = append(s.warnings, s.source.warningf(at, format, args...))
}

func (s *survey) impossible(formulas ...*refute.Formula) bool {
	_, certain := s.prover.Contradiction(formulas...)
	return certain
}

// warnIfDead reports whether it has warned of line n.
func (s *survey) warnIfDead(n int, guard *refute.Formula) bool {
	core, dead := s.prover.Contradiction(append(s.premises, guard)...)
	if !dead {
		return false
	}
	admitted := s.premises[0]
	if s.impossible(admitted, guard) {
		s.warn(s.lines[n].at, "this line never matches: %s", s.whyNever(s.program.Lines[n].Guard))
		return true
	}

	// The guard can hold, so earlier lines hide it. Name as few of them as will do.
	var hiders []int
	for _, premise := range core {
		if 0 < premise && premise <= n {
			hiders = append(hiders, premise-1)
		}
	}
	hiders = fewest(hiders, func(lines []int) bool {
		formulas := []*refute.Formula{admitted, guard}
		for _, line := range lines {
			formulas = append(formulas, s.premises[1+line])
		}
		return s.impossible(formulas...)
	})
	s.warn(s.lines[n].at, "%s", s.hidden(n, hiders))
	return true
}

// fewest drops each of the things without which the rest are still enough, the
// last first.
func fewest[T any](things []T, enough func([]T) bool) []T {
	const mostTried = 100
	for n := min(len(things), mostTried) - 1; n >= 0; n-- {
		if rest := slices.Delete(slices.Clone(things), n, n+1); enough(rest) {
			things = rest
		}
	}
	return things
}

// hidden says which lines hide line n, and what to do about it.
func (s *survey) hidden(n int, hiders []int) string {
	if len(hiders) == 0 {
		return "this line never matches"
	}
	var numbers []string
	changesNothing := true
	for _, h := range hiders {
		numbers = append(numbers, strconv.Itoa(s.lines[h].line))
		changesNothing = changesNothing && s.sameResult(h, n)
	}
	numbers = slices.Compact(numbers) // statements may share a line

	who := "line " + numbers[0] + " hides"
	if len(numbers) > 1 {
		who = "lines " + listed(numbers) + " hide"
	}
	which := fmt.Sprintf("%s line %d", who, s.lines[n].line)
	mine, first := s.prover.Formula(s.program.Lines[n].Guard), s.premises[1+hiders[0]]
	switch {
	case changesNothing:
		return which + ", with the same result: delete this line"
	case len(hiders) == 1 && s.impossible(s.premises[0], s.prover.Not(mine), s.prover.Not(first)):
		return which + ", since their guards say the same: mend this guard, or delete one of the two"
	}
	return fmt.Sprintf("%s, since the first match wins: move this line above line %s", which, numbers[0])
}

func (s *survey) sameResult(a, b int) bool {
	x, y := s.program.Lines[a], s.program.Lines[b]
	return x.Word == y.Word && x.Use == y.Use && !s.lines[a].unknown && !s.lines[b].unknown
}

// listed joins a few items as "a, b and c".
func listed(items []string) string {
	const most = 6
	if len(items) > most {
		items = append(items[:most-1:most-1], fmt.Sprintf("%d more", len(items)-most+1))
	}
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// warnOfEmptyClasses points at each class of a sketch's line that no vertex of any
// line could be in. It is common and harmless for a guard to leave a class empty.
func (s *survey) warnOfEmptyClasses(n int) {
	for index, split := range s.lines[n].by {
		premises := []*refute.Formula{s.premises[0]}
		for class, at := range s.lines[n].classesAt[index] {
			if s.prover.Spent() || len(s.warnings) > maxWarnings {
				return
			}
			member := s.prover.Formula(split.member(class))
			if s.impossible(s.premises[0], member) {
				s.warn(at, "this class is empty: %s", s.whyNever(split.member(class)))
			} else if s.impossible(append(premises, member)...) {
				s.warn(at, "this class is empty, since earlier ones take all its vertices: delete it")
			}
			premises = append(premises, s.prover.Not(member))
		}
	}
}
