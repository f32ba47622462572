package witness

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/encode/witness/internal/literal"
	"github.com/tricycle/tricycle/gen/torus"
)

// part is something in a file that has one of the shapes: a table, or cycles,
// or else the fault that keeps it from being either.
type part struct {
	shape, path string
	size        int // about how many vertices it speaks of

	table  *torus.Table // with the entries taken as words
	cycles *cycles
	err    error

	fromArcs bool // the table has no entries that could be inverses
	numbered bool // the entries were numbers from 0 to 5
	named    bool // it is under a key of the schema
	doubtful bool // it has the shape, but its content suggests other data
	foreign  bool // it is of another dimension
	spare    bool // it is a fourth list beside those of the colors
}

func (p *part) fail(err error) *part {
	p.err = err
	return p
}

// fill gives p a table, whose words write sets.
func (p *part) fill(m int, write func([]torus.Word) error) *part {
	p.table, p.err = blankTable(m)
	if p.err == nil {
		p.err = write(p.table.Words())
	}
	return p
}

func (p *part) hasEntries() bool { return p.cycles == nil && !p.fromArcs }

func (p *part) hasOnlyPermutations() bool {
	return p.err == nil && !slices.ContainsFunc(p.table.Words(), func(w torus.Word) bool { return !w.IsPermutation() })
}

func (p *part) String() string {
	if p.path == "" {
		return p.shape
	}
	return p.shape + " at " + p.path
}

// torus returns the torus that p is about, or 0 if it does not say.
func (p *part) torus() torus.Torus {
	if p.cycles == nil {
		return p.table.Torus()
	}
	t, err := p.cycles.torus(0)
	if p.cycles.m == 0 && err == nil && (p.size == t.Size() || p.size == t.Size()+1) {
		return t
	}
	return torus.Torus(p.cycles.m)
}

// isWhole reports whether p stands on its own, as chance would not make it.
func (p *part) isWhole() bool {
	if p.err != nil || p.numbered || p.doubtful {
		return false
	}
	if p.cycles != nil {
		_, isCube := root(p.size, 3)
		return p.cycles.areClosed() || isCube && p.size > literal.ShortestPart
	}
	return p.size > literal.ShortestPart
}

// sortOut tells the parts that must agree from those that may be other data,
// such as statistics or the first few steps of each cycle. The first part that
// must agree is the one to take the words from.
func (rd reading) sortOut(found []*part) (binding, loose []*part) {
	hasNamed := slices.ContainsFunc(found, func(p *part) bool { return p.named })
	size := 0
	for _, p := range found {
		if p.named || !hasNamed && !p.doubtful && !p.spare {
			size = max(size, p.size)
		}
	}
	for _, p := range found {
		// The keys of the schema say which part is the witness. With none, any
		// table of the right size might be.
		isCutShort := p.err != nil && p.cycles == nil && 16*p.size < 15*size
		isLikely := !p.doubtful && !p.foreign && !isCutShort && (!p.numbered || rd.Entries != "")
		isPossible := !p.doubtful || p.table != nil && p.err == nil
		isRightSize := size <= 2*p.size && p.size <= 2*size
		switch {
		case p.spare:
			loose = append(loose, p)
		case p.named || p.isWhole() || isRightSize && (isLikely || isPossible && !hasNamed):
			binding = append(binding, p)
		case size <= 2*p.size || !p.doubtful && (p.err == nil || rd.blanks):
			loose = append(loose, p)
		}
	}

	slices.SortStableFunc(binding, func(a, b *part) int { return a.rank() - b.rank() })
	return binding, loose
}

// rank orders the parts that must agree. A fault comes first, as it ends the
// reading; then a table that needs no flag.
func (p *part) rank() int {
	isPlain, isTable := !p.doubtful && !p.numbered, p.cycles == nil
	inOrder := []bool{
		p.err != nil && p.foreign,
		p.err != nil,
		isTable && p.named,
		isTable && isPlain,
		p.named,
		isPlain,
		!p.doubtful,
		true,
	}
	return slices.Index(inOrder, true)
}

// reconcile takes the words from one part, and holds the others against them.
func (rd reading) reconcile(ctx context.Context, found []*part) (Witness, error) {
	binding, loose := rd.sortOut(found)
	if len(binding) == 0 {
		lone, err := likeliest(loose)
		if err != nil {
			return Witness{}, err
		}

		// No other part of its shape is less likely, so those must agree with it.
		binding = []*part{lone}
		for _, p := range loose {
			if p != lone && p.err == nil && p.shape == lone.shape && p.size == lone.size {
				binding = append(binding, p)
			}
		}
		loose = nil
	}
	first := binding[0]
	w, table, err := rd.first(ctx, first)
	if err != nil {
		return Witness{}, err
	}

	read := []string{describe(first, rd.Entries)}
	hasNamed := slices.ContainsFunc(binding, func(p *part) bool { return p.named })
	hasEntries := first.hasEntries()
	for n, p := range append(binding[1:], loose...) {
		entries, err := rd.agree(ctx, table, first, p, hasNamed)
		switch {
		case ctx.Err() != nil:
			return Witness{}, ctx.Err()
		case err != nil && n+1 < len(binding):
			return Witness{}, err
		case p.err != nil && p.doubtful:
			continue // it only happens to be a list
		case err != nil:
			w.Notes = append(w.Notes, fmt.Sprintf("passed over %s as other data: %v", cmp.Or(p.path, "a list"), err))
			continue
		case !p.hasEntries():
			w.Entries = ""
		}
		hasEntries = hasEntries || p.hasEntries()
		read = append(read, describe(p, entries))
	}
	if rd.Entries == Inverses && !hasEntries {
		w.Notes = append(w.Notes, "--entries changes nothing here: the file lists arcs, not entries")
	}
	w.ReadAs = strings.Join(read, "; ")
	return w, nil
}

// likeliest returns the largest of parts that are all doubtful, if it can be read.
func likeliest(parts []*part) (*part, error) {
	if len(parts) == 0 {
		return nil, unknownShape(errors.New("nothing in it has the shape of a witness"))
	}
	// Of two as large, a fault is only what is left to say, and numbers may be anything.
	weight := func(p *part) int {
		switch {
		case p.err == nil && !p.numbered:
			return 3
		case p.foreign:
			return 2
		case p.err == nil:
			return 1
		}
		return 0
	}
	p := slices.MaxFunc(parts, func(a, b *part) int { return cmp.Or(a.size-b.size, weight(a)-weight(b)) })
	if p.err != nil && !p.foreign {
		return nil, unknownShape(fmt.Errorf("nothing in it has the shape of a witness; the nearest miss: %w", p.err))
	}
	return p, nil
}

// first reads the part that gives the words. Where closed lists miss vertices,
// the table has blanks, and is not the witness's.
func (rd reading) first(ctx context.Context, p *part) (w Witness, table *torus.Table, err error) {
	table = p.table
	switch {
	case p.err != nil:
		return w, nil, p.err
	case p.cycles != nil:
		table, w.Subtours, err = p.cycles.table(ctx)
		if err != nil && p.doubtful && !p.named {
			err = unknownShape(err)
		}
		if err != nil {
			return w, nil, err
		}
	case p.numbered && rd.Entries == "" && p.doubtful:
		return w, nil, unknownShape(fmt.Errorf("its directions are not in three lists, or else %w", needsEntries(p)))
	case p.numbered && rd.Entries == "":
		return w, nil, needsEntries(p)
	case p.hasEntries():
		w.Entries = cmp.Or(rd.Entries, Words)
		if w.Entries == Inverses {
			invertAll(table.Words())
		}
	}
	w.Torus = table.Torus()
	if w.Subtours == nil {
		w.Table = table
	}
	return w, table, nil
}

func needsEntries(p *part) error {
	return fmt.Errorf("it has %v, and does not say what they mean: give --entries words if digit c of a permutation "+
		"is the direction of color c, or --entries inverses if digit d is the color of direction d", p)
}

func describe(p *part, entries Entries) string {
	if p.hasEntries() && (entries == Inverses || p.numbered) {
		return fmt.Sprintf("%v, taken as %s", p, entries)
	}
	return p.String()
}

// agree holds p against the table of the first part, and returns what its
// entries were taken for.
func (rd reading) agree(ctx context.Context, table *torus.Table, first, p *part, hasNamed bool) (Entries, error) {
	if p.err != nil {
		return "", p.err
	}
	if t := p.torus(); t != 0 && t != table.Torus() {
		return "", fmt.Errorf("two parts disagree: %v is about %v, but %v is about %v; "+
			"if these are two witnesses, give each a line or a file of its own", p, t, first, table.Torus())
	}
	entries := cmp.Or(rd.Entries, Words)
	opposite := map[Entries]Entries{Words: Inverses, Inverses: Words}[entries]
	hint := fmt.Sprintf("; they agree with --entries %s", opposite)
	if p.cycles != nil {
		err := p.cycles.agree(ctx, table, first)
		if err != nil && first.hasEntries() && p.cycles.agree(ctx, Invert(table), first) == nil {
			err = fmt.Errorf("%w%s", err, hint)
		}
		return "", err
	}

	theirs := p.table
	if p.hasEntries() && entries == Inverses {
		theirs = Invert(theirs)
	}
	v := firstDifference(table, theirs)
	if v < 0 {
		return entries, nil
	}

	// Where the other parts leave no doubt, they say what these entries mean.
	agreesInverted := firstDifference(table, Invert(theirs)) < 0
	if agreesInverted && rd.Entries == "" && p.hasEntries() && (p.numbered || hasNamed && !p.named) {
		return Inverses, nil
	}
	if !agreesInverted || p.hasEntries() == first.hasEntries() {
		hint = ""
	}
	return "", fmt.Errorf("two parts disagree at %v: %v has %v, but %v has %v%s",
		table.Torus().Point(v), first, table.Words()[v], p, theirs.Words()[v], hint)
}

// firstDifference returns the first vertex where the tables differ, or -1.
func firstDifference(a, b *torus.Table) torus.Vertex {
	for v, w := range a.Words() {
		if w != b.Words()[v] {
			return torus.Vertex(v)
		}
	}
	return -1
}
