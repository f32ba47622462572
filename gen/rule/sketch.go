package rule

import "github.com/tricycle/tricycle/gen/rule/ir"

// Sketch is a rule with unknown words. It is safe for concurrent use.
type Sketch struct {
	rule *Rule // with 012 for each unknown word
}

// SketchLine is the text of a sketch's "when" or "otherwise" line, and what its
// word depends on.
type SketchLine struct {
	Guard   string  // "" for "otherwise"; in parentheses if "and" could not follow it otherwise
	Result  string  // a word, or "use" and a rule; "" if it is unknown
	Unknown bool    // the result is "?"
	By      []Split // there is one unknown word for each combination of their classes
}

// Split is "VALUE in {CLASS, …}" after "? by". A vertex is in the first class
// that equals the value there, and else in one more, numbered len(Classes).
type Split struct {
	Value   Number
	Classes []Number
}

// Number is an expression with its text, on one line.
type Number struct {
	Expr ir.Expr
	Text string
}

// ParseSketch is [ParseFile] for a text whose lines may end in "?" or "? by …".
// If open is nil, the text may use no file.
func ParseSketch(file, text string, open Opener) (*Sketch, error) {
	r, err := parse(file, text, open, typedSketch)
	if err != nil {
		return nil, err
	}
	return &Sketch{r}, nil
}

// Name returns the name on the "rule" line, or "unnamed".
func (s *Sketch) Name() string { return s.rule.Name() }

// Source returns a text from which [ParseSketch] makes the same sketch, with no file.
func (s *Sketch) Source() string { return s.rule.Source() }

// Requires returns the requirement as it was written, or "" if there is none.
func (s *Sketch) Requires() string { return s.rule.Requires() }

// Program returns the intermediate form, which callers must not change. It has
// the word 012 in each line whose result is unknown.
func (s *Sketch) Program() *ir.Program { return s.rule.Program() }

// Admits returns the error that [Rule.At] would, or nil.
func (s *Sketch) Admits(m int) error { return s.rule.admits(m) }

// Excludes reports whether it is certain that c holds at no vertex of any admitted m.
// It takes a bounded number of steps, and says no if they run out.
func (s *Sketch) Excludes(c ir.Cond) bool { return s.rule.maxM >= 2 && never(s.rule.domain, c) }

// Warnings is [Rule.Warnings], and also points at each class that holds no vertex.
func (s *Sketch) Warnings() []Warning { return s.rule.Warnings() }

// Narrow is [Rule.Narrow] for a sketch.
func (s *Sketch) Narrow(guard string) (*Sketch, error) {
	r, err := s.rule.narrow(guard, storedSketch)
	if err != nil {
		return nil, err
	}
	return &Sketch{r}, nil
}

// Preamble returns each "requires" and "let" statement as one line, in order.
func (s *Sketch) Preamble() []string {
	var statements []string
	for _, statement := range s.rule.unit.preamble {
		statements = append(statements, statement.text)
	}
	return statements
}

// Lines returns an entry for each line of [Sketch.Program]. Callers must not
// change the splits.
func (s *Sketch) Lines() []SketchLine {
	u := s.rule.unit
	lines := make([]SketchLine, len(u.lines))
	for n, written := range u.lines {
		guard := u.source.phrase(written.guard.from, written.guard.to)
		lines[n] = SketchLine{Guard: guard.conjunct(), Unknown: written.unknown, By: written.by}
		switch {
		case written.used != nil:
			lines[n].Result = u.source.text[written.result.from:written.result.to]
		case !written.unknown:
			lines[n].Result = u.program.Lines[n].Word.String()
		}
	}
	return lines
}

// unknown reads "?" and its splits.
func (c *compiler) unknown(line *writtenLine) {
	mark := c.take()
	if !c.isSketch {
		c.stop(mark.start, `"?" makes this a sketch: "tricycle discover --sketch FILE" fills in its words`)
		return
	}
	line.unknown = true
	if !c.acceptWord("by") {
		c.endStatement(`"by"`)
		return
	}
	c.split(line)
	for c.accept(",") || c.accept("and") {
		c.split(line)
	}
	c.endStatement(`","`)
}

// split reads "VALUE in {CLASS, …}".
func (c *compiler) split(line *writtenLine) {
	var split Split
	var places []int
	var valueSize int
	split.Value, valueSize = c.splitNumber()
	if !isIn(c.token) {
		c.stop(c.previous.end, `expected "in" and the classes of this value, as in "? by s in {0, m-1}, i in {0}"`)
		return
	}
	c.take()
	c.set(func() {
		at := c.token.start
		class, size := c.splitNumber()
		c.grow(at, valueSize+size)
		split.Classes = append(split.Classes, class)
		places = append(places, at)
	})
	line.by = append(line.by, split)
	line.classesAt = append(line.classesAt, places)
}

func (c *compiler) splitNumber() (n Number, size int) {
	at := c.token.start
	v := c.sum(modIsRemainder)
	if len(v.numbers) > 1 {
		c.fail(at, `"by" takes numbers, not tuples: list each, as in "? by i in {0}, j in {0}"`)
	}
	return Number{Expr: c.number(v), Text: c.since(at).text}, v.size
}

// member is the condition that the value of a split equals its n-th class.
func (s Split) member(n int) ir.Cond {
	return ir.Compare{Op: ir.Eq, L: s.Value.Expr, R: s.Classes[n].Expr}
}

// maxM is [ir.Program.MaxM], with the numbers in splits.
func (u *unit) maxM() int {
	var members ir.And
	for _, line := range u.lines {
		for _, split := range line.by {
			for n := range split.Classes {
				members = append(members, split.member(n))
			}
		}
	}
	splits := ir.Program{Requires: members}
	return min(u.program.MaxM(), splits.MaxM())
}
