// Package outside puts files before checkers that are not ours, and reads their
// verdicts. It starts programs directly, never through a shell, and takes an
// exit status of 0 for success only together with the checker's own word.
//
// A checker that cannot run has rejected nothing. So one that fails is given a
// trivial, true input, and if it fails on that too, the error is [ErrCannotRun].
package outside

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/tricycle/tricycle/encode/text"
)

// ErrRejected is wrapped by the error of a checker that ran, and did not accept.
var ErrRejected = errors.New("rejected")

// ErrKilled is wrapped by the error of a program that a signal has ended, as
// when memory runs out. It says nothing about the files.
var ErrKilled = errors.New("it gave no verdict")

// ErrCannotRun is wrapped by the error of a checker that fails on a trivial,
// true input too. It says nothing about the files.
var ErrCannotRun = errors.New("it cannot run here")

// orCannotRun tells a verdict from a broken checker without reading its messages.
// After the failure err it calls trivial, which puts a true input before the same
// checker. If that fails too, the result wraps [ErrCannotRun] and has its words.
func orCannotRun(ctx context.Context, err error, trivial func() error) error {
	if err == nil || ctx.Err() != nil || errors.Is(err, ErrKilled) {
		return err
	}
	trivialErr := trivial()
	if trivialErr == nil {
		return err
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	words := strings.TrimPrefix(trivialErr.Error(), ErrRejected.Error()+": ")
	return fmt.Errorf("%w, since it fails on a trivial input too: %s", ErrCannotRun, words)
}

// command is one run of a program.
type command struct {
	program string // a name on PATH, or a path
	args    []string
	dir     string
	env     []string  // on top of our own
	stdout  io.Writer // or nil, to have it in the result
}

// result is how a program ended.
type result struct {
	status int
	output string // the end of what it printed
}

// run fails only if the program did not run to its end.
func (c command) run(ctx context.Context) (result, error) {
	var output tail
	cmd := exec.CommandContext(ctx, c.program, c.args...)
	cmd.Dir = c.dir
	cmd.Env = append(cmd.Environ(), c.env...)
	cmd.Stdout = &output
	cmd.Stderr = &output
	if c.stdout != nil {
		cmd.Stdout = c.stdout
	}
	// A child that outlives the program must not keep us waiting on its pipes.
	cmd.WaitDelay = 200 * time.Millisecond
	killWithChildren(cmd)

	err := cmd.Run()
	exit, hasStatus := errors.AsType[*exec.ExitError](err)
	switch {
	case ctx.Err() != nil:
		return result{}, ctx.Err()
	case hasStatus && !exit.Exited():
		return result{}, fmt.Errorf("%s: %w: %w", c.program, err, ErrKilled)
	case err != nil && !hasStatus:
		return result{}, fmt.Errorf("%s: %w", c.program, err)
	}
	return result{cmd.ProcessState.ExitCode(), string(output)}, nil
}

// accepts runs the command, and wants status 0 and output that passes ok.
func (c command) accepts(ctx context.Context, ok func(output string) bool) error {
	r, err := c.run(ctx)
	if err != nil {
		return err
	}
	if r.status != 0 || !ok(r.output) {
		return fmt.Errorf("%w: %v", ErrRejected, r)
	}
	return nil
}

// String quotes the first lines that speak of a failure, or else the last line.
// It chooses words to show, and no verdict depends on it.
func (r result) String() string {
	lines := strings.Split(strings.TrimSpace(r.output), "\n")
	quoted := lines[len(lines)-1:]
	if n := slices.IndexFunc(lines, speaksOfFailure); n >= 0 {
		if n > 0 && strings.HasSuffix(lines[n], "failed]") {
			n = 0 // go sums up a failed build after giving the cause
		}
		quoted = lines[n:min(n+2, len(lines))]
	}
	words := strings.Fields(text.Line(strings.Join(quoted, " ")))
	return fmt.Sprintf("%.200s (exit status %d)", strings.Join(words, " "), r.status)
}

func speaksOfFailure(line string) bool {
	line = strings.ToLower(line)
	return strings.Contains(line, "error") || strings.Contains(line, "fail")
}

// tail keeps the last megabyte or so that is written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	const keep = 1 << 20
	*t = append(*t, p...)
	if len(*t) > 2*keep {
		*t = bytes.Clone((*t)[len(*t)-keep:])
	}
	return len(p), nil
}

// inScratch calls work on a new folder, and removes that.
func inScratch(work func(dir string) error) error {
	dir, err := os.MkdirTemp("", "tricycle-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // the verdict stands
	return work(dir)
}
