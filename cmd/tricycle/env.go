package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"syscall"

	"golang.org/x/term"

	"github.com/tricycle/tricycle/encode/text"
)

// env is what a command's Run method gets of the outside world.
type env struct {
	ctx context.Context
	in  io.Reader
	// out keeps its first error for run to report. A command that streams
	// flushes it, and stops if that fails.
	out    *bufio.Writer
	errOut io.Writer
	// terminal is set if standard output is one, and colored if it may use color.
	terminal, colored bool
	// piped is set if standard output is a pipe.
	piped bool
	// spinner is nil unless standard error is a terminal.
	spinner *spinner
}

func newEnv(ctx context.Context, in io.Reader, out, errOut io.Writer) *env {
	e := &env{ctx: ctx, in: in, errOut: errOut, terminal: isTerminal(out), piped: isPipe(out)}
	e.colored = wantsColor(e.terminal, runtime.GOOS)
	if isTerminal(errOut) {
		e.spinner = &spinner{terminal: errOut}
		e.errOut = e.spinner.above(errOut)
		if e.terminal {
			out = e.spinner.above(out)
		}
	}
	e.out = bufio.NewWriterSize(out, 1<<16)
	return e
}

// wantsColor leaves out Windows, whose console may show the codes as text.
func wantsColor(terminal bool, goos string) bool {
	return terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && goos != "windows"
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

func isPipe(w io.Writer) bool {
	f, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := f.Stat()
	return err == nil && info.Mode()&os.ModeNamedPipe != 0
}

// printf prints a result.
func (e *env) printf(format string, args ...any) { fmt.Fprintf(e.out, format, args...) }

// notef prints a line that is no result on standard error. No name within it
// can steer the terminal.
func (e *env) notef(format string, args ...any) {
	fmt.Fprintf(e.errOut, "tricycle: %s\n", text.Safe(fmt.Sprintf(format, args...)))
}

// printJSON prints v as one line.
func printJSON[T any](e *env, v T) error {
	encoder := json.NewEncoder(e.out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(v)
}

// paint gives s the color of an outcome, where color is wanted.
func (e *env) paint(outcome status, s string) string {
	if !e.colored {
		return s
	}
	code := map[status]string{holds: "32", isFalse: "1;31", undecided: "33"}[outcome]
	return "\x1b[" + code + "m" + s + "\x1b[0m"
}

// busy shows what is going on, and for how long, until stop is called. It shows
// only on a terminal and after a moment, and makes way for whatever is printed.
// Calls may nest, and stop may be called twice.
func (e *env) busy(what string) (stop func()) {
	if e.spinner == nil {
		return func() {}
	}
	return e.spinner.start(what, nil)
}

// step names the part of the work under [env.busy] that begins now.
func (e *env) step(name string) {
	if e.spinner != nil {
		e.spinner.step(name)
	}
}

// progress is [env.busy] for work that is counted, up to total or, with -1, with
// no known end. Finish erases the bar.
func (e *env) progress(total int64, what string) *bar {
	b := &bar{stop: func() {}}
	b.total.Store(total)
	if e.spinner != nil {
		b.stop = e.spinner.start(what, b)
	}
	return b
}

// closedPipe reports whether the reader of our output has gone.
func closedPipe(err error) bool {
	const brokenPipe, noData syscall.Errno = 109, 232 // Windows
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}

// untilClosed forgives a closed pipe, for a command whose reader may well have
// had enough: it then ends with status 0.
func (e *env) untilClosed(err error) error {
	if err == nil {
		err = e.out.Flush()
	}
	if closedPipe(err) {
		e.out.Reset(io.Discard)
		return nil
	}
	return err
}
