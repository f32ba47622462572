package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"
)

const (
	spinnerDelay  = 500 * time.Millisecond // quicker work shows nothing
	spinnerPeriod = 100 * time.Millisecond
	spinnerFrames = `|/-\`
	// maxTaskName keeps the spinner on one line of a narrow terminal, where it can be erased.
	maxTaskName = 64
)

// spinner keeps one line at the foot of a terminal that says what is going on.
// All else that is written to the terminal goes through [spinner.above].
type spinner struct {
	terminal io.Writer

	mu      sync.Mutex
	tasks   []*task // the last one is shown
	width   int     // of the line on show, or 0
	midLine bool    // other text holds the line, which must not be drawn over
}

type task struct {
	name  string
	step  string // if the task has steps
	bar   *bar   // if it is counted
	start time.Time
}

// start shows the name of a task until stop is called, once or more often.
func (s *spinner) start(name string, b *bar) (stop func()) {
	t := &task{name: name, bar: b, start: time.Now()}
	s.mu.Lock()
	s.tasks = append(s.tasks, t)
	s.mu.Unlock()

	done := make(chan struct{})
	go func() {
		ticker := time.NewTicker(spinnerPeriod)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				s.draw(t)
			case <-done:
				return
			}
		}
	}()

	return sync.OnceFunc(func() {
		close(done)
		s.mu.Lock()
		defer s.mu.Unlock()
		s.tasks = slices.DeleteFunc(s.tasks, func(other *task) bool { return other == t })
		s.erase()
	})
}

// step sets the step of the task that is shown.
func (s *spinner) step(name string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.tasks) > 0 {
		s.tasks[len(s.tasks)-1].step = name
	}
}

func (s *spinner) draw(t *task) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.midLine || len(s.tasks) == 0 || s.tasks[len(s.tasks)-1] != t {
		return
	}
	// Counted from the first task, the delay does not hide a series of short ones within it.
	if time.Since(s.tasks[0].start) < spinnerDelay {
		return
	}

	name := t.name
	if t.step != "" {
		name += ": " + t.step
	}
	if t.bar != nil {
		name += " " + t.bar.String()
	}
	elapsed := time.Since(t.start)
	frame := spinnerFrames[int(elapsed/spinnerPeriod)%len(spinnerFrames)]
	line := fmt.Sprintf("%c %.*s (%v)", frame, maxTaskName, name, elapsed.Truncate(time.Second))
	fmt.Fprintf(s.terminal, "\r%-*s", s.width, line)
	s.width = max(s.width, len(line))
}

// erase uses blanks, which every console knows. The caller holds s.mu.
func (s *spinner) erase() {
	if s.width > 0 {
		fmt.Fprintf(s.terminal, "\r%s\r", strings.Repeat(" ", s.width))
		s.width = 0
	}
}

// above returns a writer to w, a stream of the same terminal, that erases the spinner first.
func (s *spinner) above(w io.Writer) io.Writer { return aboveSpinner{s, w} }

type aboveSpinner struct {
	spinner *spinner
	w       io.Writer
}

func (a aboveSpinner) Write(p []byte) (int, error) {
	a.spinner.mu.Lock()
	defer a.spinner.mu.Unlock()
	a.spinner.erase()
	if len(p) > 0 {
		last := p[len(p)-1]
		a.spinner.midLine = last != '\n' && last != '\r'
	}
	return a.w.Write(p)
}
