package rule

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/gen/rule/ir"
)

// maxUses bounds how deep files may use one another. Each becomes a block, and
// the braces of blocks count towards MaxNesting.
const maxUses = 20

// An Opener returns the text of a file that a rule names in `use "FILE"`. The
// path is FILE, joined to the folder of the rule's own file.
type Opener func(path string) (text string, err error)

// compilation is what a rule shares with the files and blocks that it uses.
type compilation struct {
	opener  Opener
	reading []string         // the files that are being compiled, each used by the one before
	files   map[string]*unit // by path
	blocks  map[string]*unit // by text, so that a file which is used twice is one program
	taken   map[string]int   // the names of used programs, without "-", and how often each was wanted
}

// use reads "use" and what follows it, on a line whose place and guard are given.
func (c *compiler) use(at int, guard ir.Cond) *unit {
	if !ir.VarsOf(guard).OnlyM() {
		c.fail(at, `the guard of a line with "use" may speak of m alone`)
	}
	var used *unit
	if c.token.kind == builtinName {
		used = c.useBuiltin()
	} else {
		used = c.useFile()
	}
	if c.err != nil {
		return nil
	}

	// The guard is repeated in every case of the used rule.
	for _, spliced := range used.program.Cases() {
		operands := 0
		ir.Inspect(ir.And{guard, spliced.Guard}, func(ir.Expr) { operands++ })
		c.grow(at, operands)
		if c.err != nil {
			return nil
		}
	}
	return used
}

func (c *compiler) useBuiltin() *unit {
	name := c.take()
	if c.token.start == name.end && (c.token.is(".") || c.token.is("/") || c.token.kind == identifier) {
		c.stop(name.start, `the name of a file goes in quotes, as in: use "base.rule"`)
		return nil
	}
	used, err := Builtin(name.text)
	if err != nil {
		c.fail(name.start, `%v; a file goes in quotes`, err)
		return nil
	}
	return used.unit
}

func (c *compiler) useFile() *unit {
	c.take()
	if c.token.kind != quoted || c.token.text == "" {
		c.stop(c.token.start, `"use" needs a built-in rule or a file in quotes, as in: use "base.rule"`)
		return nil
	}
	name := c.take()
	switch {
	case c.err != nil:
		return nil
	case c.token.is("{"):
		return c.block(name.text)
	case c.opener == nil:
		c.fail(name.start, "no file is read here, so the text of %.80q must follow in braces", name.text)
		return nil
	}

	used := c.usedFile(name)
	if used == nil {
		return nil
	}
	c.inlined = append(c.inlined, edit{name.end, name.end, used.asBlock()})
	c.inlinedBytes += len(c.inlined[len(c.inlined)-1].text)
	if len(c.src.text)+c.inlinedBytes > MaxBytes {
		c.fail(name.start, "with the files that it uses, the rule is longer than the limit of %d bytes", MaxBytes)
	}
	return used
}

// usedFile opens and compiles the file that name stands for.
func (c *compiler) usedFile(name token) *unit {
	path := filepath.Clean(filepath.FromSlash(name.text))
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(c.src.file), path)
	}
	if used, ok := c.files[path]; ok {
		return used
	}
	if first := slices.Index(c.reading, path); first >= 0 {
		cycle := strings.Join(c.reading[first:], " uses ") + " uses " + path
		c.fail(name.start, "these files use each other in a cycle: %s", cycle)
		return nil
	}
	if len(c.reading) > maxUses {
		c.fail(name.start, "files use each other deeper than the limit of %d, or in a cycle", maxUses)
		return nil
	}

	text, err := c.opener(path)
	if err != nil {
		c.fail(name.start, "%v", err)
		return nil
	}
	used, err := c.compile(path, text, typedRule)
	if err != nil {
		c.err = err
		return nil
	}
	c.files[path] = used
	return used
}

// asBlock returns the text of a file, with those that it uses, indented in braces.
func (u *unit) asBlock() string {
	edits := u.inlined
	if title, ok := u.source.title(); ok {
		// A block has no title. The blank line keeps this comment from the first statement.
		edits = append([]edit{{title.from, title.to, "# " + title.text + "\n"}}, edits...)
	}
	var block strings.Builder
	block.WriteString(" {\n")
	for line := range strings.Lines(strings.TrimRight(u.source.edited(edits...), "\n") + "\n") {
		if line != "\n" {
			block.WriteString("    ")
		}
		block.WriteString(line)
	}
	return block.String() + "}"
}

// block reads a whole rule in braces, which has names of its own.
func (c *compiler) block(file string) *unit {
	from, outerNames := c.token.start, c.names
	c.names = variableNames()
	c.open()
	inner := compiler{parser: c.parser, compilation: c.compilation}
	inner.statements()
	c.names = outerNames
	if c.err != nil {
		return nil
	}
	c.close("}")

	// The block's own `use "FILE"` are edits of the same text.
	c.inlined = append(c.inlined, inner.inlined...)
	c.inlinedBytes += inner.inlinedBytes

	text := c.src.text[from:c.previous.end]
	if same, ok := c.blocks[text]; ok {
		return same
	}
	if inner.program.Name == "" {
		inner.program.Name = strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))
	}
	inner.program.Name = c.freeName(inner.program.Name)
	c.blocks[text] = &inner.unit
	return &inner.unit
}

// freeName returns a name for a used program that is of the built-ins' form,
// and differs from theirs and from each that it has returned before. Back ends
// make identifiers of it, without the "-".
func (s *compilation) freeName(wanted string) string {
	if s.taken == nil {
		s.taken = map[string]int{}
		for _, name := range BuiltinNames() {
			s.taken[strings.ReplaceAll(name, "-", "")] = 1
		}
	}
	parts := strings.FieldsFunc(strings.ToLower(wanted), func(r rune) bool { return !isLetter(r) && !isDigit(r) })
	if len(parts) == 0 || !isLetter(rune(parts[0][0])) {
		parts = slices.Insert(parts, 0, "file")
	}

	// A numbered name may be taken as well, so number it until one is free.
	name, key := strings.Join(parts, "-"), strings.Join(parts, "")
	for {
		s.taken[key]++
		count := s.taken[key]
		if count == 1 {
			return name
		}
		name = fmt.Sprintf("%s-%d", name, count)
		key += strconv.Itoa(count)
	}
}
