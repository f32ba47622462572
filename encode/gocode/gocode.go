// Package gocode compiles an assignment to a Go package with no dependencies.
// A rule becomes a switch that serves every m that it admits, and any other
// assignment becomes a table.
//
// The package of the [Latest] edition needs a 64-bit int and Go 1.11, the first with modules.
package gocode

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"go/format"
	"io"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/templates"
)

// Latest is the newest edition. It grows whenever the text of the package changes.
const Latest Edition = 2

// Version is the edition that the functions [WriteSource], [WriteTest] and
// [WriteModule] write, for good. New programs want the methods of [Latest].
const Version = 1

// MaxTable is the largest m of a table, whose source takes 4m³ bytes. It is
// also the largest m at which the generated test walks every vertex.
const MaxTable = 256

// WriteSource writes the package as one file.
func WriteSource(ctx context.Context, w io.Writer, a torus.Assignment) error {
	return Edition(Version).WriteSource(ctx, w, a)
}

// WriteTest writes the package's test, which claims a decomposition of t.
func WriteTest(w io.Writer, t torus.Torus) error { return Edition(Version).WriteTest(w, t) }

// WriteModule writes the package's go.mod.
func WriteModule(w io.Writer) error { return Edition(Version).WriteModule(w) }

// Edition writes the package as the templates of one version do, from 1 to
// [Latest]. Stored bundles are compared with the edition that wrote them.
type Edition int

// fileSet names the template of each file.
type fileSet struct{ source, test, module string }

var editions = map[Edition]fileSet{
	1:      {"go/decomposition1.go", "go/decomposition1_test.go", "go/go1.mod"},
	Latest: {"go/decomposition.go", "go/decomposition_test.go", "go/go.mod"},
}

func render[Data source | test | struct{}](w io.Writer, e Edition, template string, data Data) error {
	if _, ok := editions[e]; !ok {
		return fmt.Errorf("the Go templates have versions 1 to %d, not %d", Latest, e)
	}
	return templates.Render(w, template, data)
}

// source fills decomposition.go. It has a Rule, or else M and a Table.
type source struct {
	Rule  *compiledRule
	M     int
	Table string
}

// WriteSource is [WriteSource] in this edition.
func (e Edition) WriteSource(ctx context.Context, w io.Writer, a torus.Assignment) error {
	if in, ok := a.(*rule.Instance); ok {
		return e.WriteRuleSource(w, in.Rule())
	}
	table, err := tableText(ctx, a)
	if err != nil {
		return err
	}
	return e.writeFormatted(w, source{M: a.Torus().M(), Table: table})
}

// WriteRuleSource writes the package of a rule, which serves every m that the
// rule admits. It is what [WriteSource] writes for any of those m.
func (e Edition) WriteRuleSource(w io.Writer, r *rule.Rule) error {
	return e.writeFormatted(w, source{Rule: compile(r.Program())})
}

func (e Edition) writeFormatted(w io.Writer, data source) error {
	var draft bytes.Buffer
	if err := render(&draft, e, editions[e].source, data); err != nil {
		return err
	}
	code, err := format.Source(draft.Bytes())
	if err != nil {
		return err
	}
	_, err = w.Write(code)
	return err
}

// tableText has a block for each i, a row for each j and a column for each k.
func tableText(ctx context.Context, a torus.Assignment) (string, error) {
	t := a.Torus()
	if t > MaxTable {
		return "", &torus.LimitError{What: "a table in Go", M: t.M(), Max: MaxTable}
	}
	var b strings.Builder
	for _, p := range t.Points() {
		if p.J == 0 && p.K == 0 {
			if err := ctx.Err(); err != nil {
				return "", err
			}
			b.WriteByte('\n')
		}
		b.WriteString(a.Word(p).String())
		if p.K < t.M()-1 {
			b.WriteByte(' ')
		} else {
			b.WriteByte('\n')
		}
	}
	return b.String(), nil
}

// test fills decomposition_test.go. Each field lists values of m, in Go.
type test struct {
	Small string // these are walked whole
	Large string // and these in part
}

func newTest(sizes ...int) test {
	var small, large []string
	for _, m := range sizes {
		if m <= MaxTable {
			small = append(small, strconv.Itoa(m))
		} else {
			large = append(large, strconv.Itoa(m))
		}
	}
	return test{Small: strings.Join(small, ", "), Large: strings.Join(large, ", ")}
}

// WriteTest is [WriteTest] in this edition.
func (e Edition) WriteTest(w io.Writer, t torus.Torus) error {
	return render(w, e, editions[e].test, newTest(t.M()))
}

// WriteRuleTest writes the test that goes with [Edition.WriteRuleSource]. It
// walks the smallest tori that the rule admits, and a part of one large torus.
// Hints are m to try if the rule admits none of the usual ones. If it admits no
// hint either, the error wraps [torus.ErrUndecided].
func (e Edition) WriteRuleTest(w io.Writer, r *rule.Rule, hints ...int) error {
	if e == 1 {
		return errors.New("version 1 of the Go templates tests one m only")
	}
	sizes := sampleSizes(r.Program(), hints)
	if len(sizes) == 0 {
		return fmt.Errorf("%w: the Go code serves m up to %d, and none of those was found that the rule %s admits",
			torus.ErrUndecided, r.Program().MaxM(), r.Name())
	}
	return render(w, e, editions[e].test, newTest(sizes...))
}

// WriteModule is [WriteModule] in this edition.
func (e Edition) WriteModule(w io.Writer) error {
	return render(w, e, editions[e].module, struct{}{})
}
