package dimacs

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/tricycle/tricycle/encode/text"
)

// Limits on the parts of a formula. The longest clause that package cnf writes
// has 3 million literals, on a line of 27 MB.
const (
	maxLine         = 32 << 20 // bytes
	maxClause       = 1 << 22  // literals
	maxComment      = 16 << 20 // bytes before the "p" line
	maxCommentLines = 1 << 20
)

// Read reads a formula into memory. It is strict where solvers are lax: the
// file must have just as many clauses as its "p" line says, so a truncated file
// is an error. That line may declare variables which no clause uses.
func Read(ctx context.Context, r io.Reader) (Formula, error) {
	in, err := newReader(ctx, r)
	if err != nil {
		return Formula{}, err
	}
	var all store
	for {
		c, err := in.clause()
		if errors.Is(err, errEnd) {
			return Formula{Comment: in.comment, Vars: in.vars, Clauses: all.clauses}, nil
		}
		if err != nil {
			return Formula{}, err
		}
		all.add(c)
	}
}

// ErrDiffers is wrapped by the error of [Compare] for another formula.
var ErrDiffers = errors.New("it differs")

type difference string

func (d difference) Error() string { return string(d) }
func (difference) Unwrap() error   { return ErrDiffers }

// Compare returns the number of clauses of want if r holds that very formula:
// its comment, its variables, and each literal in order. It stores neither.
func Compare(ctx context.Context, r io.Reader, want Formula) (clauses int, _ error) {
	in, err := newReader(ctx, r)
	switch {
	case err != nil:
		return 0, err
	case !slices.Equal(in.comment, want.Comment):
		return 0, difference(`its comment before the "p" line differs`)
	case in.vars != want.Vars:
		return 0, difference(fmt.Sprintf("it has %d variables, not %d", in.vars, want.Vars))
	}

	for wanted := range want.Clauses {
		clauses++
		found, err := in.clause()
		switch {
		case errors.Is(err, errEnd):
			return 0, difference(fmt.Sprintf("it ends before clause %d", clauses))
		case err != nil:
			return 0, err
		case !slices.Equal(found, wanted):
			return 0, difference(fmt.Sprintf("clause %d differs", clauses))
		}
	}

	_, err = in.clause()
	switch {
	case err == nil:
		return 0, difference(fmt.Sprintf("it has more than %d clauses", clauses))
	case !errors.Is(err, errEnd):
		return 0, err
	}
	return clauses, nil
}

// store holds clauses, each followed by 0, in blocks that are never copied.
type store [][]Lit

func (s *store) add(c Clause) {
	const smallest, largest = 1 << 8, 1 << 20
	last := len(*s) - 1
	if last < 0 || len((*s)[last])+len(c) >= cap((*s)[last]) {
		size := min(smallest<<min(len(*s), 16), largest)
		*s = append(*s, make([]Lit, 0, max(size, len(c)+1)))
		last++
	}
	(*s)[last] = append(append((*s)[last], c...), 0)
}

func (s store) clauses(yield func(Clause) bool) {
	for _, block := range s {
		for len(block) > 0 {
			end := slices.Index(block, 0)
			if !yield(block[:end:end]) {
				return
			}
			block = block[end+1:]
		}
	}
}

// reader reads a formula clause by clause.
type reader struct {
	lines          *bufio.Scanner
	line           int    // its number
	rest           []byte // what is left of it
	searched       int    // bytes of the next line, in which it does not end
	comment        []string
	vars           int
	promised, read int // clauses
	lits           Clause
}

// errEnd follows the last clause of a whole file.
var errEnd = errors.New("no clause is left")

// newReader reads up to the end of the "p" line.
func newReader(ctx context.Context, raw io.Reader) (*reader, error) {
	r := &reader{lines: bufio.NewScanner(text.NewReader(ctx, raw, MaxBytes))}
	r.lines.Buffer(make([]byte, 1<<16), maxLine)
	r.lines.Split(r.splitLine)

	size := 0
	for r.nextLine() && opensComment(r.rest) {
		comment := bytes.TrimSpace(r.rest[1:])
		size += len(comment)
		if size > maxComment || len(r.comment) == maxCommentLines {
			return nil, r.errorf(`the comments before the "p" line pass the limit of %d MiB or %d lines`,
				maxComment>>20, maxCommentLines)
		}
		r.comment = append(r.comment, string(comment))
	}

	if !bytes.EqualFold(r.field(), []byte("p")) || !bytes.EqualFold(r.field(), []byte("cnf")) {
		return nil, r.errorf(`expected a line "p cnf VARIABLES CLAUSES"`)
	}
	vars, okVars := text.Int(r.field())
	clauses, okClauses := text.Int(r.field())
	if !okVars || !okClauses || vars < 0 || clauses < 0 {
		return nil, r.errorf(`the "p" line needs two counts`)
	}
	if vars > MaxVars {
		return nil, r.errorf("%d variables are more than the limit of %d", vars, MaxVars)
	}
	r.vars, r.promised = vars, clauses
	return r, nil
}

// splitLine is [bufio.ScanLines], which would search a long line anew after each read.
func (r *reader) splitLine(data []byte, atEOF bool) (advance int, line []byte, _ error) {
	if !atEOF && bytes.IndexByte(data[r.searched:], '\n') < 0 {
		r.searched = len(data)
		return 0, nil, nil
	}
	r.searched = 0
	return bufio.ScanLines(data, atEOF)
}

func opensComment(line []byte) bool { return line[0] == 'c' || line[0] == 'C' }

// nextLine goes to the first field of the next line that has one.
func (r *reader) nextLine() bool {
	for r.lines.Scan() {
		r.line++
		r.rest = r.lines.Bytes()
		r.skip(0)
		if len(r.rest) > 0 {
			return true
		}
	}
	r.rest = nil
	return false
}

// skip passes over n bytes, and the spaces after them.
func (r *reader) skip(n int) {
	for n < len(r.rest) && isSpace(r.rest[n]) {
		n++
	}
	r.rest = r.rest[n:]
}

func isSpace(b byte) bool { return b == ' ' || b == '\t' }

// field takes the next field of the line, which is empty at its end.
func (r *reader) field() []byte {
	end := 0
	for end < len(r.rest) && !isSpace(r.rest[end]) {
		end++
	}
	field := r.rest[:end]
	r.skip(end)
	return field
}

// errorf names the line. If reading has failed, that is the cause.
func (r *reader) errorf(format string, args ...any) error {
	err := r.lines.Err()
	if errors.Is(err, bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than the limit of %d MiB", r.line+1, maxLine>>20)
	}
	if err == nil {
		err = fmt.Errorf(format, args...)
	}
	return fmt.Errorf("line %d: %w", max(r.line, 1), err)
}

// clause returns the next clause, valid until the next call, or errEnd.
func (r *reader) clause() (Clause, error) {
	r.lits = r.lits[:0]
	for {
		for len(r.rest) == 0 {
			if !r.nextLine() {
				return nil, r.end()
			}
			if opensComment(r.rest) {
				r.rest = nil
			}
		}

		field := r.field()
		n, ok := parseLiteral(field)
		switch {
		// Within a line, a comment may follow a whole clause alone: "1 c2 0" is a slip.
		case !ok && len(field) == 1 && opensComment(field) && len(r.lits) == 0:
			r.rest = nil
		case !ok:
			return nil, r.errorf("%.20q is no literal", field)
		case r.read == r.promised:
			return nil, r.errorf(`the file has more than the %d clauses of its "p" line`, r.promised)
		case n == 0:
			r.read++
			return r.lits, nil
		case max(n, -n) > r.vars:
			return nil, r.errorf(`the literal %d is past the %d variables of the "p" line`, n, r.vars)
		case len(r.lits) == maxClause:
			return nil, r.errorf("a clause is longer than the limit of %d literals", maxClause)
		default:
			r.lits = append(r.lits, Lit(n))
		}
	}
}

// end returns errEnd if the file may end here.
func (r *reader) end() error {
	switch {
	case r.lines.Err() != nil || len(r.lits) > 0:
		return r.errorf("the file ends inside a clause")
	case r.read < r.promised:
		return r.errorf(`the file has %d clauses, but its "p" line says %d`, r.read, r.promised)
	}
	return errEnd
}

// parseLiteral reads a literal, or the 0 that ends a list. "-0" is neither.
func parseLiteral(field []byte) (n int, ok bool) {
	n, ok = text.Int(field)
	return n, ok && (n != 0 || field[0] != '-')
}
