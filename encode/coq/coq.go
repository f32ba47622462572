// Package coq writes a table as a self-contained Coq theorem that it is a
// Hamilton decomposition. The file is written for both Coq 8.16 and Rocq 9.
//
// The writer does not judge the table. For one that is no decomposition it
// states the false claim, which Coq then rejects. docs/lean.md says what to
// audit in the file.
package coq

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/templates"
)

// Latest is the newest edition. It grows whenever a table's certificate changes.
const Latest Edition = 2

// Version is the edition that the function [WriteCertificate] writes, for good.
const Version = 1

// Edition writes the certificate as the templates of one version do, from 1 to
// [Latest]. Stored bundles are compared with the edition that wrote them.
type Edition int

var editions = map[Edition]string{1: "coq/Certificate1.v", Latest: "coq/Certificate.v"}

// MaxCertificate is the largest m of [WriteCertificate].
const MaxCertificate = 64

// certificate fills Certificate.v.
type certificate struct {
	M          int
	Words      []torus.Word // those that occur
	Planes     []plane
	PlaneNames string
}

// plane holds the words with one value of i. Rows is the inside of its list.
type plane struct{ Name, Rows string }

// WriteCertificate writes Certificate.v, whose theorem hamilton_decomposition
// says that t is a decomposition. Past [MaxCertificate] it returns a
// [*torus.LimitError]. For Rocq 9, call the method of [Latest].
func WriteCertificate(ctx context.Context, w io.Writer, t *torus.Table) error {
	return Edition(Version).WriteCertificate(ctx, w, t)
}

// WriteCertificate is [WriteCertificate] in this edition.
func (e Edition) WriteCertificate(ctx context.Context, w io.Writer, t *torus.Table) error {
	template, ok := editions[e]
	if !ok {
		return fmt.Errorf("the Coq templates have versions 1 to %d, not %d", Latest, e)
	}
	m := t.Torus().M()
	if m > MaxCertificate {
		return &torus.LimitError{What: "the Coq theorem", M: m, Max: MaxCertificate}
	}

	c := certificate{M: m, Words: wordsOf(t)}
	var names []string
	for words := range slices.Chunk(t.Words(), m*m) {
		if err := ctx.Err(); err != nil {
			return err
		}
		name := "plane" + strconv.Itoa(len(names))
		names = append(names, name)
		c.Planes = append(c.Planes, plane{name, rows(words, m)})
	}
	c.PlaneNames = wrap(names, 8, ";\n  ")
	return templates.Render(w, template, c)
}

// rows writes the words of a plane as m lists, one a line.
func rows(words []torus.Word, m int) string {
	constants := make([]string, len(words))
	for n, word := range words {
		constants[n] = "w" + word.String()
	}
	return "[" + wrap(constants, m, "];\n  [") + "]"
}

// wordsOf returns the words that occur in t, in the order of their digits.
func wordsOf(t *torus.Table) []torus.Word {
	words := slices.Compact(slices.Sorted(slices.Values(t.Words())))
	slices.SortFunc(words, func(a, b torus.Word) int { return strings.Compare(a.String(), b.String()) })
	return words
}

// wrap writes the entries of a list, with newline after every n of them.
func wrap(entries []string, n int, newline string) string {
	var lines []string
	for line := range slices.Chunk(entries, n) {
		lines = append(lines, strings.Join(line, "; "))
	}
	return strings.Join(lines, newline)
}
