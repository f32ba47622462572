package witness

import (
	"context"
	"errors"
	"fmt"

	"github.com/tricycle/tricycle/encode/witness/internal/literal"
	"github.com/tricycle/tricycle/encode/witness/internal/scan"
)

// literals yields the witnesses of a stream of literals. A line above them may
// have given m.
func (rd reading) literals(ctx context.Context, in *scan.Scanner, m int, yield func(Witness, error) bool) {
	s := stream{Parser: literal.Parser{Scanner: in, Blanks: rd.blanks}, ctx: ctx, reading: rd, m: m, yield: yield}
	s.Divert = s.listed
	for s.More() {
		s.read()
	}
	if err := s.Err(); err != nil && !errors.Is(err, errStopped) {
		yield(Witness{}, err)
	}
}

var errStopped = errors.New("the caller has had enough")

type stream struct {
	literal.Parser
	ctx     context.Context
	reading reading
	m       int
	yield   func(Witness, error) bool
	inList  bool // the current literal is a list of witnesses
}

// read takes one literal, or three that are a color each.
func (s *stream) read() {
	s.inList = false
	v := s.Literal()
	if s.inList && v.Len > 0 {
		s.FailAt(v.At, "this list of witnesses also holds %s", v.Misfit())
	}
	if s.inList || s.Err() != nil {
		return
	}

	found := s.reading.find(s.ctx, v, s.m)
	if strandKind(v) != notAStrand && !hasPart(found) && s.More() {
		v = literal.ListOf(v, s.Literal(), s.Literal())
		found = s.reading.find(s.ctx, v, s.m)
	}
	if s.Err() == nil {
		s.emit(v, found)
	}
}

// listed takes each object out of a list whose first object is a whole witness,
// so that such a list streams as JSON Lines do.
func (s *stream) listed(list, item *literal.Value) bool {
	if !item.IsObject || s.Err() != nil || !s.inList && list.Len > 0 {
		return false
	}
	found := s.reading.find(s.ctx, item, s.m)
	s.inList = s.inList || hasPart(found)
	if s.inList {
		s.emit(item, found)
	}
	return s.inList
}

func (s *stream) emit(v *literal.Value, found []*part) {
	w, err := s.reading.reconcile(s.ctx, found)
	if err == nil && s.m != 0 && w.Torus.M() != s.m {
		err = fmt.Errorf("it is about %v, but a line above says m = %d", w.Torus, s.m)
	}
	switch {
	case err != nil:
		s.Fail(fmt.Errorf("the witness at line %d: %w", v.At.Line, err))
	case !s.yield(w, nil):
		s.Fail(errStopped)
	}
	s.EndWitness()
}
