package witness

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"iter"
	"strconv"

	"github.com/tricycle/tricycle/gen/torus"
)

var (
	// An object, or a list of more than a title's words. A vertex in brackets is text.
	literalStart = pattern(`^(?:\{|\[\s*$|[\[(]\s*(?:[\[({#]|$|["']?[\d._?*]+["']?\s*[,;]|["'][\d(]|null|None))`)
	assignment   = pattern(`^[A-Za-z_]\w*\s*(?::[^=]*)?=\s*`)
)

// opensLiteral reports whether a line opens JSON or a Python literal, and how
// much of it to skip: the "sigma = " of an assignment.
func opensLiteral(line []byte) (skip int, ok bool) {
	skip = len(assignment().Find(line))
	literal := line[skip:]
	if !literalStart().Match(literal) {
		return 0, false
	}
	if _, n := vertex(literal); n > 0 && literal[0] != '{' {
		return 0, false
	}
	if d := textDimension(literal); skip == 0 && 0 < d && d < shortestPart {
		return 0, false
	}

	// "moduli = [3, 4]" is a title.
	open, digits := 0, 0
	for _, b := range literal {
		switch {
		case b == '[' || b == '(' || b == '{':
			open++
		case b == ']' || b == ')' || b == '}':
			open--
		case '0' <= b && b <= '9':
			digits++
		}
	}
	isData := open > 0 || digits >= 3*shortestPart || !isTitle(line)
	return skip, isData || skip == 0 && (line[0] == '{' || bytes.HasPrefix(bytes.TrimSpace(line[1:]), []byte("{")))
}

// literals yields the witnesses of a stream of literals. A line above them may
// have given m.
func (rd reading) literals(ctx context.Context, in *scanner, m int) iter.Seq2[Witness, error] {
	return func(yield func(Witness, error) bool) {
		s := stream{parser: parser{scanner: in, blanks: rd.blanks}, ctx: ctx, reading: rd, m: m, yield: yield}
		s.divert = s.listed
		for s.next() != eof && s.err == nil {
			if s.peek() == '`' && isFence(s.ahead()) {
				s.restOfLine(nil)
				continue
			}
			s.read()
		}
		if s.err != nil && !errors.Is(s.err, errStopped) {
			yield(Witness{}, s.err)
		}
	}
}

var errStopped = errors.New("the caller has had enough")

type stream struct {
	parser
	ctx     context.Context
	reading reading
	m       int
	yield   func(Witness, error) bool
	inList  bool // the current literal is a list of witnesses
}

// read takes one literal, or three that are a color each.
func (s *stream) read() {
	s.inList = false
	v := s.literal()
	if s.err != nil || s.inList && v.length == 0 {
		return
	}
	if s.inList {
		s.failAt(v.at, "this list of witnesses also holds %s", v.misfit)
		return
	}

	if kind := strandKind(v); kind != notAStrand && !hasPart(s.find(v)) && s.next() != eof {
		colors := &value{at: v.at}
		for c := range int(torus.Colors) {
			if c > 0 {
				v = s.literal()
			}
			v.key, v.taken = strconv.Itoa(c), false
			colors.length++
			s.keep(colors, v)
		}
		v = colors
	}
	if s.err == nil {
		s.emit(v, s.find(v))
	}
}

func (s *stream) literal() *value {
	if b := s.next(); b != '{' && b != '[' && b != '(' {
		s.pos += len(assignment().Find(s.ahead()))
	}
	if b := s.next(); b != '{' && b != '[' && b != '(' {
		s.expected(`"{" or "["`)
	}
	return s.node(0)
}

// listed takes each object out of a list whose first object is a whole witness,
// so that such a list streams as JSON Lines do.
func (s *stream) listed(list, item *value) bool {
	if !item.isObject || s.err != nil || !s.inList && list.length > 0 {
		return false
	}
	found := s.find(item)
	s.inList = s.inList || hasPart(found)
	if s.inList {
		s.emit(item, found)
	}
	return s.inList
}

func (s *stream) find(v *value) []*part {
	v.release()
	f := finder{reading: s.reading, ctx: s.ctx}
	f.document(v, s.m)
	return f.parts
}

func (s *stream) emit(v *value, found []*part) {
	w, err := s.reading.reconcile(s.ctx, found)
	if err == nil && s.m != 0 && w.Torus.M() != s.m {
		err = fmt.Errorf("it is about %v, but a line above says m = %d", w.Torus, s.m)
	}
	switch {
	case err != nil:
		s.err = fmt.Errorf("the witness at line %d: %w", v.at.line, err)
	case !s.yield(w, nil):
		s.err = errStopped
	}
	if s.err != nil {
		s.buf = s.buf[:s.pos]
	}
	s.start, s.nodes, s.entries = s.offset(), 0, 0
}
