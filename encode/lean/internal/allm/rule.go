package allm

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/tour"
)

// Rule is a rule, or one that it uses, as two definitions.
type Rule struct {
	// Readable is for the audit, and Embedded is the same rule as the checker's data.
	Readable, Embedded string
}

// ruleWriter writes each rule after those that it uses.
type ruleWriter struct {
	rule     *tour.Rule
	keywords []string
	names    map[*ir.Program]string
	taken    names
	written  []Rule
}

// names are the identifiers that are in use.
type names map[string]bool

// fresh adds primes to a name until it is new.
func (taken names) fresh(name string) string {
	for taken[name] {
		name += "'"
	}
	taken[name] = true
	return name
}

// usedName returns the name of a used rule, such as ruleFiveSwap, and writes it if it is new.
func (w *ruleWriter) usedName(p *ir.Program) string {
	if name, isWritten := w.names[p]; isWritten {
		return name
	}
	name := "rule"
	isGap := func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	for part := range strings.FieldsFuncSeq(p.Name, isGap) {
		name += strings.ToUpper(part[:1]) + part[1:]
	}
	name = w.taken.fresh(name)
	w.write(p, name)
	return name
}

func (w *ruleWriter) write(p *ir.Program, name string) {
	w.names[p] = name
	lines := reachable(p.Lines)
	results := each(lines, w.result)
	var guards ir.And
	for _, line := range lines {
		guards = append(guards, line.Guard)
	}

	s := speller{rule: w.rule, lets: map[*ir.Let]string{}, m: "m"}
	usesRules := slices.ContainsFunc(lines, func(line ir.Line) bool { return line.Use != nil })
	readable := comments("", p.Comment)
	readable = append(readable,
		fmt.Sprintf("def %s (%s : Int) : Color → Direction :=", name, parameters(guards, usesRules)))
	readable = append(readable, w.lets(s, guards)...)
	embedded := []string{fmt.Sprintf("noncomputable def %sLines : Lines :=", name)}

	for n, line := range lines {
		prefix := "else "
		if n == 0 {
			prefix = ""
		}
		readable = append(readable, comments("  ", line.Comment)...)
		if n == len(lines)-1 {
			readable = append(readable, fill(2, prefix+results[n]))
			embedded = append(embedded, fill(2, w.embeddedResult(line)))
			break
		}
		guard := s.cond(line.Guard)
		readable = append(readable, fill(2, prefix+"if "+guard.readable+" "+tied("then "+results[n])))
		embedded = append(embedded, fill(2, ".when "+guard.embedded+" "+tied("("+w.embeddedResult(line)+") <|")))
	}
	w.written = append(w.written, Rule{strings.Join(readable, "\n"), strings.Join(embedded, "\n")})
}

// reachable returns the lines up to the first that always matches.
func reachable(lines []ir.Line) []ir.Line {
	last := slices.IndexFunc(lines, func(line ir.Line) bool {
		always, isConstant := line.Guard.(ir.Bool)
		return isConstant && bool(always)
	})
	return lines[:last+1]
}

func (w *ruleWriter) result(line ir.Line) string {
	if line.Use != nil {
		return w.usedName(line.Use) + " m i j k"
	}
	return "word " + letters(line)
}

func (w *ruleWriter) embeddedResult(line ir.Line) string {
	if line.Use != nil {
		return w.usedName(line.Use) + "Lines"
	}
	return ".fixed " + letters(line)
}

func letters(line ir.Line) string {
	return fmt.Sprint(line.Word.Dir(0), line.Word.Dir(1), line.Word.Dir(2))
}

// parameters names m, i, j and k. Lean asks for an underscore before one that is not used.
func parameters(guards ir.Cond, usesRules bool) string {
	used := ir.VarsOf(guards)
	return strings.Join(each([]ir.Var{ir.M, ir.I, ir.J, ir.K}, func(v ir.Var) string {
		if usesRules || used.Has(ir.S) || used.Has(v) {
			return v.String()
		}
		return "_" + v.String()
	}), " ")
}

// lets defines the layer and each named value that the guards need, and tells s of the names.
func (w *ruleWriter) lets(s speller, guards ir.Cond) (lines []string) {
	if ir.VarsOf(guards).Has(ir.S) {
		lines = append(lines, "  let s := (i + j + k) % m")
	}
	taken := maps.Clone(w.taken)
	taken["word"] = true
	taken["rec"] = true // no keyword, but "let rec" is one
	for _, keyword := range w.keywords {
		taken[keyword] = true
	}

	ir.Inspect(guards, func(e ir.Expr) {
		let, isLet := e.(*ir.Let)
		if !isLet || s.lets[let] != "" {
			return
		}
		value := s.expr(let.Value)
		s.lets[let] = taken.fresh(let.Name)
		lines = append(lines, fill(2, "let "+s.lets[let]+" : Int := "+value.readable))
	})
	return lines
}

// comments uses line comments, which no text in them can end.
func comments(indent string, lines []string) []string {
	return each(lines, func(line string) string { return strings.TrimRight(indent+"-- "+text.Line(line), " ") })
}

// admits defines the condition on m. It is in the natural numbers if it can be.
func admits(r *tour.Rule) (definition string, natural bool) {
	natural = true
	ir.Inspect(r.Admits, func(e ir.Expr) {
		switch e := e.(type) {
		case ir.Const:
			natural = natural && e >= 0
		case ir.Sum:
			natural = natural && !slices.ContainsFunc(e, func(t ir.Term) bool { return t.Coef < 0 })
		}
	})

	s := speller{rule: r, m: "m", inNat: natural}
	if !natural {
		s.m = "(m : Int)"
	}
	parameter := "m"
	if !ir.VarsOf(r.Admits).Has(ir.M) {
		parameter = "_m"
	}
	return fill(0, "def admits ("+parameter+" : Nat) : Prop := "+s.cond(r.Admits).readable), natural
}

var relationConstructors = map[ir.Op]string{ir.Eq: ".eq", ir.Le: ".le", ir.Lt: ".lt"}

// code defines the checker's form of the whole rule.
func code(r *tour.Rule) string {
	s := speller{rule: r, m: "m"}
	atoms := each(r.Atoms, func(atom tour.Atom) string {
		left, right := bare(s.expr(atom.L).embedded), bare(s.expr(atom.R).embedded)
		return "⟨" + left + ", " + relationConstructors[atom.Op] + ", " + right + "⟩"
	})
	return strings.Join([]string{
		"noncomputable def code : Rule where",
		"  atoms := " + block(atoms),
		fill(2, "admitted := "+bare(s.cond(r.Admits).embedded)),
		"  lines := ruleLines",
	}, "\n")
}

// bare drops the parentheses of an argument.
func bare(argument string) string {
	if !strings.HasPrefix(argument, "(") {
		return argument
	}
	return argument[1 : len(argument)-1]
}
