package rule

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// Narrow returns the rule for those of its m that meet guard. The guard speaks
// of m alone, and may say "odd" or "even" of it. The result's source has one more
// "requires" line, so whatever is written from it records the guard.
//
// A mistake in guard is an [*Error] in the file "guard". It is an error too if
// certainly no m is left, since every claim about such a rule would be true.
func (r *Rule) Narrow(guard string) (*Rule, error) { return r.narrow(guard, storedRule) }

func (r *Rule) narrow(guard string, d dialect) (*Rule, error) {
	onM, err := readGuardOnM(guard)
	if err != nil {
		return nil, err
	}

	src, line := r.unit.source, r.unit.narrowing
	line.text = fmt.Sprintf(line.text, onM.text)
	narrowed, err := parse(src.file, src.rewritten(line), nil, d)
	if err != nil {
		return nil, err
	}
	if narrowed.maxM >= 2 && never(narrowed.domain) {
		return nil, fmt.Errorf("rule %s admits no m with %.200s%s", r.Name(), onM.text, r.unit.itRequires())
	}

	// Nothing is gained by saying "m % 2 == 1" twice.
	requires := r.Program().Requires
	if strings.Contains(r.Requires(), onM.text) && never(requires, ir.Not{C: narrowed.Program().Requires}) {
		return r, nil
	}
	return narrowed, nil
}

// readGuardOnM checks a guard on its own, so that it can bring nothing else into
// a rule's text.
func readGuardOnM(guard string) (phrase, error) {
	if len(guard) > MaxBytes {
		return phrase{}, fmt.Errorf("the guard is longer than the limit of %d bytes", MaxBytes)
	}
	src := newSource("guard", guard)
	src.text = src.edited(spellParities(src.text)...)
	p := newParser(src, 0)
	cond := p.condition(p.expression())
	if p.token.kind != endOfText {
		p.previous.line = p.token.line // a second line is as unexpected as any other text
		p.expected("an operator or the end of the guard")
	}
	if p.err == nil && !ir.VarsOf(cond).OnlyM() {
		p.fail(0, `this guard may speak of m alone, as in "m >= 6", or be "odd" or "even"`)
	}
	if p.err == nil && p.warnings != nil {
		p.fail(0, "%s", p.warnings[0].Message) // nobody would see it as a warning
	}
	return p.since(0), p.err
}

// spellParities returns the edits that write out each "odd" and "even" that
// stands for a whole condition: alone, before m, or as in "odd m >= 5".
func spellParities(guard string) []edit {
	var edits []edit
	lex := lexer{text: guard}
	conditionIsDue, isNegated := true, false
	for t := lex.next(); t.kind != endOfText; t = lex.next() {
		if plain := parityOfM(t); conditionIsDue && plain != "" {
			ahead := lex
			next := ahead.next()
			switch {
			case !next.isWord("m"):
				edits = append(edits, edit{t.start, t.end, plain})
			case endsCondition(ahead.next()):
				edits = append(edits, edit{t.start, next.end, plain})
			case !isNegated: // "not odd m >= 5" reads in two ways, and is left to be refused
				edits = append(edits, edit{t.start, t.end, plain + " and"})
			}
		}
		isNegated = t.is("not")
		conditionIsDue = t.is("and") || t.is("or") || t.is("(") || isNegated && conditionIsDue
	}
	return edits
}

func endsCondition(t token) bool {
	return t.kind == endOfText || t.is("and") || t.is("or") || t.is(")")
}

// parityOfM returns the guard that the word t stands for, or "".
func parityOfM(t token) string {
	switch {
	case t.isWord("odd"):
		return "m % 2 == 1"
	case t.isWord("even"):
		return "m % 2 == 0"
	}
	return ""
}

// roomForRequires returns the edit that puts a "requires" line after the
// statement just read, or for a "when" line before it and its comment. No comment
// may come to stand above another statement than its own.
func (c *compiler) roomForRequires(before bool, commentAt int) edit {
	if before {
		return edit{commentAt, commentAt, "requires %s\n"}
	}
	end := c.previous.end
	if c.token.line == c.previous.line {
		return edit{end, end, "; requires %s;"}
	}
	end += len(c.src.restOfLine(end))
	return edit{end, end, "\nrequires %s"}
}

// itRequires quotes the unit's requirement at the end of a sentence, if it has one.
func (u *unit) itRequires() string {
	var needs []string
	if u.requires != nil {
		needs = append(needs, u.requirement())
	}
	if slices.ContainsFunc(u.lines, func(line writtenLine) bool { return line.used != nil }) {
		needs = append(needs, "what the rules that it uses require")
	}
	if needs == nil {
		return ""
	}
	return ": it requires " + strings.Join(needs, ", and ")
}
