package dimacs_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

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
		"p cnf 1 1\n1 0\n-1 0":  `the file has 2 clauses`,
		"p cnf 2 1\n1 0":        `the file has 1 variables, but its "p" line says 2`,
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
		"INDET":                                                    dimacs.ErrUnknown,
		"":                                                         dimacs.ErrIncomplete,
		"s SATISFIABLE":                                            dimacs.ErrIncomplete,
		"v 1 2":                                                    dimacs.ErrIncomplete,
		"v 1 2 -":                                                  dimacs.ErrIncomplete,
		"v 1 2 3 0":                                                dimacs.ErrNoModel,
	} {
		if err := answer(t, text); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", text, err, want)
		}
	}
}

func TestContradictoryAnswers(t *testing.T) {
	for text, want := range map[string]string{
		"v 1 2\nv -1 0":              "line 2: variable 1 is both true and false",
		"v 1 2 -3 4 0":               "past the formula's 3 variables",
		"1 2 -3 0\n1 2 -3 0":         "line 2: a second model",
		"s SATISFIABLE\ns UNSAT":     "line 2: this verdict contradicts",
		"s UNSATISFIABLE\nv 1 2 0":   "lists a model",
		"s SATISFIABLE\nv 1 two -3 ": `line 2: "TWO" is no literal`,
	} {
		if err := answer(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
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
