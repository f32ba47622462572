package main

import (
	"context"
	"io"
	"strings"
	"testing"
)

// interrupter is an output that presses Ctrl-C at the first line.
type interrupter struct {
	strings.Builder
	cancel context.CancelFunc
}

func (w *interrupter) Write(line []byte) (int, error) {
	defer w.cancel()
	return w.Builder.Write(line)
}

// After m = 4 the range would skip values for centuries.
func TestASparseRangeCanBeInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	out := &interrupter{cancel: cancel}
	e := newEnv(ctx, strings.NewReader(""), out, io.Discard)
	exit := run(e, []string{"verify", "3..1000000000000000000", "--rule", "paper-m4"})
	if exit != interrupted || out.String() != "m = 4: valid (rule paper-m4, method walk)\n" {
		t.Errorf("status %d, output %q", exit, out)
	}
}
