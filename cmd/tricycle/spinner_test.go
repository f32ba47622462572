package main

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// screen is a terminal that knows carriage returns and line feeds.
type screen struct {
	above  string
	line   []byte
	column int
}

func (s *screen) Write(p []byte) (int, error) {
	for _, b := range p {
		switch {
		case b == '\r':
			s.column = 0
		case b == '\n':
			*s = screen{above: s.String() + "\n"}
		case s.column < len(s.line):
			s.line[s.column] = b
			s.column++
		default:
			s.line = append(s.line, b)
			s.column++
		}
	}
	return len(p), nil
}

func (s *screen) String() string { return s.above + strings.TrimRight(string(s.line), " ") }

func TestSpinnerMakesWayForResults(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var terminal screen
		s := &spinner{terminal: &terminal}
		after := func(wait time.Duration, want string) {
			t.Helper()
			time.Sleep(wait)
			synctest.Wait()
			s.mu.Lock()
			defer s.mu.Unlock()
			if terminal.String() != want {
				t.Fatalf("the screen shows %q, want %q", &terminal, want)
			}
		}

		stop := s.start("checking", nil)
		after(400*time.Millisecond, "")
		after(2*time.Second, "| checking (2s)")

		fmt.Fprint(s.above(&terminal), "half")
		after(400*time.Millisecond, "half")
		fmt.Fprintln(s.above(&terminal), " a line")
		after(400*time.Millisecond, "half a line\n| checking (3s)")

		stopInner := s.start("lean", nil)
		after(400*time.Millisecond, "half a line\n| lean (0s)")
		stopInner()
		s.step("coq")
		after(400*time.Millisecond, "half a line\n| checking: coq (4s)")

		stop()
		stop()
		after(time.Second, "half a line\n")
	})
}

func TestBusyIsSilentOffATerminal(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		stop := newEnv(t.Context(), nil, &out, &out).busy("checking")
		time.Sleep(time.Minute)
		stop()
		if out.Len() > 0 {
			t.Errorf("printed %q", &out)
		}
	})
}

func TestBarShowsItsCount(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var terminal screen
		e := env{spinner: &spinner{terminal: &terminal}}
		b := e.progress(-1, "counting")
		for _, test := range []struct {
			change func()
			want   string
		}{
			{func() { b.Add(3) }, "| counting 3 (2s)"},
			{func() { b.ChangeMax(12) }, "| counting [#####...............] 3/12 (4s)"},
			{func() { b.Set(13) }, "| counting [####################] 13/12 (6s)"},
			{func() { b.Finish() }, ""},
		} {
			test.change()
			time.Sleep(2 * time.Second)
			synctest.Wait()
			e.spinner.mu.Lock()
			if terminal.String() != test.want {
				t.Errorf("the screen shows %q, want %q", &terminal, test.want)
			}
			e.spinner.mu.Unlock()
		}
	})
}
