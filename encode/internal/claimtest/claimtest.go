// Package claimtest holds what the tests of the proof assistants' files share:
// false claims, and a way to put a file before its checker.
package claimtest

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// Writer writes a file about a table.
type Writer func(context.Context, io.Writer, *torus.Table) error

// Text returns the file that write makes of t.
func (write Writer) Text(tb testing.TB, t *torus.Table) string {
	tb.Helper()
	var text strings.Builder
	if err := write(tb.Context(), &text, t); err != nil {
		tb.Fatal(err)
	}
	return text.String()
}

// TestRefusals holds write to its limit, its context and its output's errors.
func (write Writer) TestRefusals(t *testing.T, limit int) {
	t.Helper()
	write.Text(t, ruletest.Table(t, "canonical", limit))

	var out bytes.Buffer
	var tooLarge *torus.LimitError
	err := write(t.Context(), &out, ruletest.Table(t, "canonical", limit+1))
	if !errors.As(err, &tooLarge) || tooLarge.Max != limit || out.Len() > 0 {
		t.Errorf("past the limit: wrote %d bytes and returned %v", out.Len(), err)
	}

	small := ruletest.Table(t, "paper", 3)
	canceled, cancel := context.WithCancel(t.Context())
	cancel()
	if err := write(canceled, &out, small); !errors.Is(err, context.Canceled) {
		t.Errorf("canceled: returned %v", err)
	}

	reader, closed := io.Pipe()
	if err := reader.Close(); err != nil {
		t.Fatal(err)
	}
	if err := write(t.Context(), closed, small); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("closed pipe: returned %v", err)
	}
}

// TestUnchanged holds the file of the paper's m = 4 witness to the start of its SHA-256.
// Stored bundles hold that text, so a failure calls for a new version, never for a new hash.
func (write Writer) TestUnchanged(t *testing.T, want string) {
	t.Helper()
	sum := sha256.Sum256([]byte(write.Text(t, ruletest.Table(t, "paper", 4))))
	if got := fmt.Sprintf("%.8x", sum[:]); got != want {
		t.Errorf("the hash is %s, want %s", got, want)
	}
}

// Benchmark times check on the file of the paper's witness, at each m.
func (write Writer) Benchmark(b *testing.B, check func(tb testing.TB, text string), sizes ...int) {
	for _, m := range sizes {
		b.Run(fmt.Sprint("m=", m), func(b *testing.B) {
			text := write.Text(b, ruletest.Table(b, "paper", m))
			for b.Loop() {
				check(b, text)
			}
		})
	}
}

// Subtours returns a coloring in which only color c is no Hamilton cycle.
func Subtours(tb testing.TB, c torus.Color) *torus.Table {
	t := ruletest.Table(tb, "five-swap", 4) // it fails in color 2
	for v, w := range t.Words() {
		t.Words()[v] = w.With(c, w.Dir(2)).With(2, w.Dir(c))
	}
	return t
}

// Collision returns an assignment whose words are permutations, but whose
// colors 0 and 1 are not: they trade directions at one vertex of a witness.
func Collision(tb testing.TB) *torus.Table {
	t := ruletest.Table(tb, "paper", 3)
	p := torus.Point{I: 1, J: 2, K: 1}
	w := t.Word(p)
	t.Set(p, torus.NewWord(w.Dir(1), w.Dir(0), w.Dir(2)))
	return t
}

// SharedArcs returns an assignment whose colors are all Hamilton cycles, but
// whose words are no permutations: colors 0 and 1 are the same cycle.
func SharedArcs(tb testing.TB) *torus.Table {
	t := ruletest.Table(tb, "paper", 3)
	for v, w := range t.Words() {
		t.Words()[v] = w.With(1, w.Dir(0))
	}
	return t
}

// Run saves text under the name file in a new folder and runs program on it.
// It returns all that the program printed, and whether it exited with 0.
func Run(tb testing.TB, program, file, text string) (output string, ok bool) {
	tb.Helper()
	cmd := exec.CommandContext(tb.Context(), program, file)
	cmd.Dir = tb.TempDir()
	if err := os.WriteFile(filepath.Join(cmd.Dir, file), []byte(text), 0o600); err != nil {
		tb.Fatal(err)
	}
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil || !cmd.ProcessState.Exited() {
		tb.Fatalf("%s gave no verdict: %v\n%s", program, err, out)
	}
	return string(out), err == nil
}

var heading = regexp.MustCompile(`(?m)^(?:theorem|Theorem|Lemma) (\w+)`)

// Blamed names the theorems of text in which a checker found errors, so that a
// broken file does not pass for a rejected claim. The pattern matches an error
// in the checker's output, and captures its line number.
func Blamed(text, output string, pattern *regexp.Regexp) []string {
	lines := strings.Split(text, "\n")
	var names []string
	for _, match := range pattern.FindAllStringSubmatch(output, -1) {
		line, _ := strconv.Atoi(match[1])
		name := "the preamble"
		for _, found := range heading.FindAllStringSubmatch(strings.Join(lines[:line], "\n"), -1) {
			name = found[1]
		}
		names = append(names, name)
	}
	return names
}
