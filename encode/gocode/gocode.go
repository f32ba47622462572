// Package gocode compiles an assignment to a Go package with no dependencies.
// A rule becomes a switch that serves every m that it admits, and any other
// assignment becomes a table.
package gocode

import (
	"bytes"
	"context"
	"go/format"
	"io"
	"strings"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/templates"
)

// Version counts changes to the text that this package writes.
const Version = 1

// MaxTable is the largest m of a table, whose source takes 4m³ bytes. It is
// also the largest m at which the generated test walks every vertex.
const MaxTable = 256

// source fills decomposition.go. It has a Rule or a Table.
type source struct {
	M     int
	Rule  *compiledRule
	Table string
}

// WriteSource writes the package as one file.
func WriteSource(ctx context.Context, w io.Writer, a torus.Assignment) (err error) {
	data := source{M: a.Torus().M()}
	if in, ok := a.(*rule.Instance); ok {
		data.Rule = compile(in.Rule().Program())
	} else if data.Table, err = tableText(ctx, a); err != nil {
		return err
	}
	var draft bytes.Buffer
	if err := templates.Render(&draft, "go/decomposition.go", data); err != nil {
		return err
	}
	code, err := format.Source(draft.Bytes())
	if err == nil {
		_, err = w.Write(code)
	}
	return err
}

func tableText(ctx context.Context, a torus.Assignment) (string, error) {
	t := a.Torus()
	if t > MaxTable {
		return "", &torus.LimitError{What: "a table in Go", M: t.M(), Max: MaxTable}
	}
	var b strings.Builder
	for _, p := range t.Points() {
		if p.J == 0 && p.K == 0 {
			if b.WriteByte('\n'); ctx.Err() != nil {
				return "", ctx.Err()
			}
		}
		if b.WriteString(a.Word(p).String()); p.K < t.M()-1 {
			b.WriteByte(' ')
		} else {
			b.WriteByte('\n')
		}
	}
	return b.String(), nil
}

// test fills decomposition_test.go.
type test struct {
	M    int
	Walk bool
}

// WriteTest writes the package's test, which claims a decomposition of t.
func WriteTest(w io.Writer, t torus.Torus) error {
	return templates.Render(w, "go/decomposition_test.go", test{t.M(), t <= MaxTable})
}

// WriteModule writes the package's go.mod.
func WriteModule(w io.Writer) error { return templates.Render(w, "go/go.mod", struct{}{}) }
