package witness_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func TestNothingIsDroppedFromATableWithBlanks(t *testing.T) {
	const row = "2,2,2,120\n"
	for text, want := range map[string]string{
		"i,j,k,word\n#N/A,0,1,210\n" + row:  `line 2: column i: the cell "#N/A"`,
		"i,j,k,word\n0,0,1,#REF!\n" + row:   `line 2: column word: the cell "#REF!"`,
		"#NV;0;1;210\n" + row:               `line 1: the cell "#NV"`,
		row + "\"#Н/Д\",0,1,210":            `line 2: the cell "#Н/Д"`,
		row + "#OKÄND\t0\t1\t210":           `line 2: the cell "#OKÄND"`,
		row + "####,0,1,210":                `line 2: the cell "####"`,
		row + "0,0,1,#¡VALOR!":              `line 2: the cell "#¡VALOR!"`,
		row + "0,0,1,###":                   `line 2: the cell "###"`,
		row + "#N/A 0 1 210":                `line 2: the cell "#N/A"`,
		row + "#N/A":                        `line 2: the cell "#N/A"`,
		`{"2,2,2": "120", "#N/A": "012"}`:   `the key "#N/A" has a word, but is no vertex`,
		"{(2,2,2): '120', (0,0,-1): '012'}": "has a word, but is no vertex",
		",0,1,210\n" + row:                  "line 1: a coordinate is empty",
		"i,j,k,word\n0,0,0,\n":              "note: every word is a blank",
		"{'a': {(0,0,0): '120', (0,0,1): '120', (0,0,2): '120'}, 'b': {(2,2,2): '120'}}": "note: passed over b",
		"0,0,0,\n" + row:                    "silent",
		row + "0,,1,2":                      "line 2: a coordinate is empty",
		row + "0,0,3,120":                   "(0,0,3) is no vertex for m = 3",
		"{(0,0,0): '120',\n#N/A: '012',\n}": `line 2, column 1: the cell "#N/A"`,

		"my words\n" + row:                `note: line 1: "my words" was read as a title`,
		row + "#0,0,1,210":                "note: line 2: \"#0,0,1,210\" was read as a comment",
		row + "#Fehler 0 1 210":           "was read as a comment, not as a row",
		row + "# N/A,0,1,210":             "was read as a comment, not as a row",
		"# k,j,i,word\n" + row:            "note: line 1: \"# k,j,i,word\" was read as a comment",
		"i,j,k,perm\n" + row:              `note: line 1: the column "perm" was read as the word`,
		"id,i,j,k,word\n#N/A," + row:      `note: line 1: these columns were not read: "id"`,
		"i,j,k,word\n2,2,2,120,0,0,0,012": `note: line 2: "0", and any other field past`,
		"#TODO more\n#### 2\n#NOTE! see\n" + row + "0,0,0, # open": "silent",
		"{(2,2,2): '120', (0,0,0): None}":                          "silent",
		"i,j,k,word\n0,0,0,120\n":                                  "silent",
	} {
		fix, notes, err := witness.Reader{}.ReadPartial(t.Context(), strings.NewReader(text), 3)
		got := "silent"
		switch {
		case err != nil:
			got = err.Error()
		case fix.Torus() != 3:
			got = fix.Torus().String()
		case len(notes) > 0:
			got = "note: " + notes[0]
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestTitlesThatOpenLikeLiterals(t *testing.T) {
	want := ruletest.Table(t, "paper", 3)
	all := forms(t, want)
	for _, title := range []string{
		"[draft] m = 4", "(1, revised) by hand", "[2026, draft]", "[None of these is final]", "('tis a draft)",
		"((old)) table", "[?, unchecked] run", "(3, 4) and other moduli", "moduli = [3, 4]", "set = {a, b}",
		"seeds = [1001, 1002, 1003, 1004, 1005, 1006, 1007, 1008, 1009]", "colors = (red, green, blue",
	} {
		for _, form := range []string{"table", "csv", "knuth", "line", "assigned dict"} {
			w, err := read(t, "", title+"\n"+all[form])
			if err != nil || !w.Table.Equal(want) || len(w.Notes) != 1 {
				t.Errorf("%q above %s: the notes %q, and %v", title, form, w.Notes, err)
			}
		}
	}
}

func TestACommentIsNoRow(t *testing.T) {
	for _, comment := range []string{
		"#TODO!", "#WHY?", "#I/O", "#TODO! 3 more rows", "#TODO!, later", "#seed,1", "#N/A means not known", "####",
	} {
		for _, layout := range []string{
			"%s\n0,0,0,120\n", "i,j,k,word\n%s\n0,0,0,120\n", "0,0,0,120 %s\n", "0,0,0,120\n0,0,1, %s\n",
			"120 ... %s\n. .\n. .\n. .\n", "{(0,0,0): '120', %s\n}",
		} {
			text := fmt.Sprintf(layout, comment)
			fix, _, err := witness.Reader{}.ReadPartial(t.Context(), strings.NewReader(text), 2)
			if err != nil {
				t.Errorf("%q: %v", text, err)
			} else if w, _ := fix.Word(torus.Point{}); w.String() != "120" {
				t.Errorf("%q: got %v", text, w)
			}
		}
	}

	// Where a word is then missing, the cell is named as the cause.
	if _, err := read(t, "", "120 012\n012 #XYZ!\n012 210\n021 012\n"); !says(err, `line 2: the cell "#XYZ!"`) {
		t.Errorf("got %v", err)
	}
}
