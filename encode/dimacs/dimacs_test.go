package dimacs_test

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/tricycle/tricycle/encode/dimacs"
)

const small = "c one\nc\nc p cnf 9 9\np cnf 3 3\n1 -2 0\n2 3 0\n-3 0\n"

func read(t *testing.T, text string) (dimacs.Formula, error) {
	return dimacs.Read(t.Context(), strings.NewReader(text))
}

func written(t *testing.T, f dimacs.Formula) string {
	var b strings.Builder
	if err := dimacs.Write(t.Context(), &b, f); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestRoundTrip(t *testing.T) {
	f, err := read(t, "c one\r\nc\r\nc p cnf 9 9\r\nP CNF 3 3\r\n1\t-2\n0 2 3 0\nc between\n-3 0")
	if err != nil {
		t.Fatal(err)
	}
	if got := written(t, f); got != small {
		t.Errorf("got %q", got)
	}
}

func TestACommentStaysOneLine(t *testing.T) {
	f := dimacs.Formula{Comment: []string{"x\np cnf 0 0\r"}, Vars: 1, Clauses: slices.Values([]dimacs.Clause{{1}})}
	if got := written(t, f); got != "c x p cnf 0 0\np cnf 1 1\n1 0\n" {
		t.Errorf("got %q", got)
	}
}

func TestReadIsStrict(t *testing.T) {
	for text, want := range map[string]string{
		"1 0":                   `line 1: expected a line "p cnf`,
		"p cnf 1":               "needs two counts",
		"p cnf 999999999 1":     "limit",
		"p cnf 1 2\n1 0":        `line 2: the file has 1 clauses, but its "p" line says 2`,
		"p cnf 1 1\n1 0\n-1 0":  `line 3: the file has more than the 1 clauses`,
		"p cnf 2 1\n1 c2 0":     `"c2" is no literal`,
		"p cnf 2 1\n1 c 2\n0":   `"c" is no literal`,
		"p cnf 2 1\n1 -0":       `"-0" is no literal`,
		"p cnf 2\n1 0":          "needs two counts",
		"p cnf 1 1\n\n2 0":      "line 3: the literal 2 is past",
		"p cnf 2 1\n1 2":        "ends inside a clause",
		"p cnf 2 1\n1 2 0\n%\n": `line 3: "%" is no literal`,
	} {
		if _, err := read(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func answer(t *testing.T, text string) error {
	f, err := read(t, small)
	if err != nil {
		t.Fatal(err)
	}
	model, err := dimacs.ReadAnswer(t.Context(), strings.NewReader(text), f.Vars)
	if err != nil {
		return err
	}
	return model.Check(f)
}

func TestAnswers(t *testing.T) {
	for text, want := range map[string]error{
		"c 5 UNSAT\ns SATISFIABLE\nv 1\nc -1\nv 2 -3 0\nc done": nil,
		"v 1 2 -3 0\ns SATISFIABLE":                             nil,
		"SAT\n1 2 -3 0\n":                                       nil,
		"sat 1 2 -3":                                            nil,
		"1\n2\n-3":                                              nil,
		"[1, 2, -3]":                                            nil,
		"\uFEFFMy answer, 2 of 3\r\nS Satisfiable;\r\nV\t1;2;-3;0": nil,
		"SAT answer for m = 4\n1 2 -3":                             nil,
		"s UNSATISFIABLE":                                          dimacs.ErrUnsatisfiable,
		"UNSAT\n":                                                  dimacs.ErrUnsatisfiable,
		"c timeout\ns UNKNOWN":                                     dimacs.ErrUnknown,
		"c UNKNOWN":                                                dimacs.ErrUnknown,
		"timeout":                                                  dimacs.ErrUnknown,
		"s INDETERMINATE":                                          dimacs.ErrUnknown,
		"c\nc raising signal 15 (SIGTERM)":                         dimacs.ErrUnknown,
		"c glucose\n\n*** INTERRUPTED ***":                         dimacs.ErrUnknown,
		"c =====\nINDETERMINATE":                                   dimacs.ErrUnknown,
		"s UNKNOWN (TimeOut): f.cnf":                               dimacs.ErrUnknown,
		"s UNSATISFIABLE: f.cnf":                                   dimacs.ErrUnsatisfiable,
		"\x1b[001m\x1b[034ms UNSATISFIABLE\x1b[000m: f.cnf":        dimacs.ErrUnsatisfiable,
		"c\nSolved by unit propagation\nMemory used : 9.00 MB\n\ns UNSATISFIABLE": dimacs.ErrUnsatisfiable,
		"s SATISFIABLE: f.cnf\nv 1 2 -3 0":                                        nil,
		"1 2 -3 0\nc glucose\ns SATISFIABLE\nSAT":                                 nil,
		statistics + "SATISFIABLE\nSAT\n1 2 -3 0":                                 nil,
		"INDET":         dimacs.ErrUnknown,
		"":              dimacs.ErrIncomplete,
		"s SATISFIABLE": dimacs.ErrIncomplete,
		"v 1 2":         dimacs.ErrIncomplete,
		"v 1 2 -":       dimacs.ErrIncomplete,
		"v 1 2 3 0":     dimacs.ErrNoModel,
	} {
		if err := answer(t, text); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", text, err, want)
		}
	}
}

func TestContradictoryAnswers(t *testing.T) {
	for text, want := range map[string]string{
		"v 1 2\nv -1 0":                    "line 2: variable 1 is both true and false",
		"v 1 2 -3 4 0":                     "past the formula's 3 variables",
		"1 2 -3 0\n1 2 -3 0":               "line 2: a second model",
		"s SATISFIABLE\ns UNSAT":           "line 2: this verdict contradicts",
		"s UNSATISFIABLE\nv 1 2 0":         "lists a model",
		"s SATISFIABLE\nv 1 two -3 ":       `line 2: "two" is no literal`,
		"v1 2 -3":                          "lists literals",
		"Model: 1 2\n-3":                   "lists literals",
		"| 1 2\n-3":                        "lists literals",
		"#N/A,2,-3":                        "spreadsheet's error",
		"1 2 - 3":                          `"-" is no literal`,
		"1 2 -0":                           `"-0" is no literal`,
		"s PERHAPS":                        "is no verdict",
		"s SATISFIABLE v 1 2 -3":           "neither a remark nor",
		"one title\nanother\n1 2 -3":       `line 2: "another" is no literal`,
		"ERROR: out of memory":             `no literals after "ERROR: out of memory"`,
		statistics + "SATISFIABLE\n2 -3 0": "have overwritten its start",
	} {
		if err := answer(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// statistics has a line of each kind that MiniSat prints.
const statistics = `WARNING: for repeatability, setting FPU to use double precision
====[ Search Statistics ]====
|                           |
|       100 |   3   2   1   |
restarts              : 3
conflict literals     : 1312           (26.21 % deleted)
CPU time              : 0.005631 s

`

// In a pipe, MiniSat's result arrives wherever the buffer of its statistics was full.
func TestAResultAmidStatistics(t *testing.T) {
	for _, test := range []struct {
		result, last string
		want         error
	}{
		{"SAT\n1 2 -3 0\n", "SATISFIABLE\n", nil},
		{"SAT\n1 2 3 0\n", "SATISFIABLE\n", dimacs.ErrNoModel},
		{"UNSAT\n", "UNSATISFIABLE\n", dimacs.ErrUnsatisfiable},
		{"INDET\n", "INDETERMINATE\n", dimacs.ErrUnknown},
	} {
		stream := statistics + test.last
		for at := range len(stream) + 1 {
			if 0 < at && at <= strings.Index(stream, "\n") {
				continue // no buffer is that short
			}
			text := stream[:at] + test.result + stream[at:]
			if err := answer(t, text); !errors.Is(err, test.want) {
				t.Errorf("%q: got %v, want %v", text, err, test.want)
			}
		}
	}
}

func TestATitleIsReported(t *testing.T) {
	got, err := dimacs.ParseAnswer(t.Context(), strings.NewReader("c first\nRun 2 of 3\n1 -2"), 2)
	if err != nil || got.Title != "Run 2 of 3" || !slices.Equal(got.Model, dimacs.Model{0, 1, -2}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestALineOfUnusualSpacesIsBlank(t *testing.T) {
	answer, err := dimacs.ParseAnswer(t.Context(), strings.NewReader("\f\ns SATISFIABLE\n\u00a0\nv 1 -2 0\n"), 2)
	if err != nil || answer.Title != "" || !slices.Equal(answer.Model, dimacs.Model{0, 1, -2}) {
		t.Errorf("got %v, %v", answer, err)
	}
}

func TestUnusedVariables(t *testing.T) {
	const lax = "p cnf 5 1\n1 -2 0\n"
	f, err := read(t, lax)
	if err != nil || written(t, f) != lax {
		t.Errorf("got %v, %v", f, err)
	}
}

func TestCompare(t *testing.T) {
	want, err := read(t, small)
	if err != nil {
		t.Fatal(err)
	}
	if n, err := dimacs.Compare(t.Context(), strings.NewReader(small), want); n != 3 || err != nil {
		t.Errorf("got %d, %v", n, err)
	}
	for message, edit := range map[string][]string{
		"comment":              {"c one", "c two"},
		"4 variables":          {"cnf 3 3", "cnf 4 3"},
		"clause 2 differs":     {"2 3 0", "3 2 0"},
		"ends before clause 3": {"cnf 3 3", "cnf 3 2", "-3 0\n", ""},
		"more than 3 clauses":  {"cnf 3 3", "cnf 3 4", "-3 0\n", "-3 0\n1 0\n"},
		`"p" line says 4`:      {"cnf 3 3", "cnf 3 4"},
	} {
		text := strings.NewReplacer(edit...).Replace(small)
		_, err := dimacs.Compare(t.Context(), strings.NewReader(text), want)
		if err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%q: got %v, want %s", text, err, message)
		}
	}
}

// endless repeats its text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	for n := range p {
		p[n] = e.text[e.at%len(e.text)]
		e.at++
	}
	return len(p), nil
}

func TestLinesThatComeByteByByte(t *testing.T) {
	const formula = "c a\n\np cnf 3 2\n1 -2\n3 0\n-1 0"
	f, err := dimacs.Read(t.Context(), iotest.OneByteReader(strings.NewReader(formula)))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := written(t, f), "c a\np cnf 3 2\n1 -2 3 0\n-1 0\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEndlessInputMeetsALimit(t *testing.T) {
	for _, test := range [][2]string{
		{"", "c"},
		{"", "c\n"},
		{"", "c " + strings.Repeat("x", 999) + "\n"},
		{"p cnf 1 1\n", "1\n"},
		{"p cnf 1 1\n", " "},
	} {
		_, err := dimacs.Read(t.Context(), io.MultiReader(strings.NewReader(test[0]), &endless{text: test[1]}))
		if err == nil || !strings.Contains(err.Error(), "limit of") || strings.Contains(err.Error(), "GiB") {
			t.Errorf("formula %.20q: got %v", test, err)
		}
	}
	for _, text := range []string{"1", "1 ", " ", "c "} {
		_, err := dimacs.ReadAnswer(t.Context(), &endless{text: text}, 3)
		if err == nil || !strings.Contains(err.Error(), "MiB") {
			t.Errorf("answer %q: got %v", text, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(small)
	f.Fuzz(func(t *testing.T, text string) {
		first, err := read(t, text)
		if err != nil {
			return
		}
		again, err := read(t, written(t, first))
		if err != nil || !slices.EqualFunc(slices.Collect(first.Clauses), slices.Collect(again.Clauses), slices.Equal) {
			t.Fatalf("what was read does not survive the round trip: %v", err)
		}
	})
}

func FuzzReadAnswer(f *testing.F) {
	f.Add(statistics + "| 1 |  2SAT\n1 2 0\n3 |\nSATISFIABLE")
	f.Add("\x1b[1ms UNSATISFIABLE\x1b[0m: f.cnf")
	f.Add("title\nc x\ns SATISFIABLE\nv 1 2\nv -3 0")
	f.Fuzz(func(t *testing.T, text string) {
		model, err := dimacs.ReadAnswer(t.Context(), strings.NewReader(text), 9)
		if (err == nil) == (model == nil) || len(model) > 10 {
			t.Fatalf("got %v, %v", model, err)
		}
		for v, l := range model {
			if l != 0 && l.Var() != v {
				t.Fatalf("entry %d is %d", v, l)
			}
		}
	})
}
