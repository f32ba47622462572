package witness_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func TestFaultsNameCauseAndPlace(t *testing.T) {
	good := forms(t, ruletest.Table(t, "paper", 4))
	for _, test := range []struct{ form, old, replacement, want string }{
		{"json", `"format": 1`, `"format": 2`, "line 2, column 13: format 2 is unknown"},
		{"json", `"m": 4`, `"m": 5`, "m is 5, but the rows of direction_table have 4 words"},
		{"json", `"m": 4`, `"m": 0`, "line 3, column 8: m = 0 is out of range"},
		{"json", `"m": 4`, `"m": -4`, "line 3, column 8: expected a whole number"},
		{"json", `"m": 4`, `"m": 4.5`, "line 3, column 8: expected a whole number"},
		{"json", `"m": 4`, `"m": 4, "M": 4`, `line 3, column 16: the key "m" is repeated`},
		{"json", `"1": [`, `"0": [`, `line 11, column 10: the key "0" is repeated`},
		{"json", `"1": [`, `"7": [`, "direction_table has no entry 1"},
		{"json", `"1": [`, `"01": [`, `the key "01" in direction_table is no index`},
		{"json", `"201", "021", `, `"201", `, "line 7, column 7: the table is ragged: direction_table[0][1] has 3 words"},
		{"json", `["201", "021", "120", "210"],`, ``, "the table is ragged: direction_table[0] has 3 rows of 4 words"},
		{"json", `"210"`, `"310"`, "direction_table[0][0][0] is (3,1,0), but a word has"},
		{"json", `"210"`, `null`, "not the entry at line 6, column 8"},
		{"json", `"210"`, `"120"`, "cycles_from_start_000[0][1]: the cycles disagree with the table: color 0 goes from (0,0,0) to (0,0,1)"},
		{"json", `[0,0,1], `, ``, "the cycles disagree with the table"},
		{"json", `[0,0,1]`, `[0,0,4]`, "cycles_from_start_000[0][1]: (0,0,4) is no vertex for m = 4"},
		{"json", `[0,0,1]`, `[0,0]`, "expected a vertex such as [0,1,2], not the 2 entries at line 32"},
		{"json", "  }\n}\n", "", `the file ends too soon`},
		{"json", "  }\n}\n", "}} x", `expected "{" or "[", not "x"`},
		{"line", `"direction_table":{"0"`, `"table":{"first"`, "These shapes are read"},
		{"nested", `[2,1,0]`, `[2,1,3]`, "is (2,1,3), but a word has the directions 0, 1 and 2 only"},
		{"nexts", `[[1,`, `[[2,`, "nexts[0][0] is 2, but no arc leads there from (0,0,0)"},
		{"nexts", `[[1,`, `[[65,`, "nexts[0][0] is 65, but no arc leads there"},
		{"nexts", `[[1,`, `[[`, "nexts[0] has 63 entries, but D3(4) has 64 vertices"},
		{"nexts", `[[1,`, `[[16777217,`, "not 16777217 at line 1, column 51, which is past the limit"},
		{"json", `[0,0,1]`, `[0,0,257]`, "not [0 0 257] at line 32"},
		{"nexts", `1.5`, strings.Repeat("[", 1000), "nest deeper than the limit"},
		{"table", "m = 4", "m = 5", "line 5: the table is ragged: this row has 4 words, but m = 5"},
		{"table", "m = 4", "m = 4\nm = 5", "line 3: m is 5 here, but was 4 above"},
		{"line", "{", "m = 5\n{", "it is about D3(4), but a line above says m = 5"},
		{"line", "{", "seed 1: {", `line 1: "seed" is neither`},
		{"csv", "i,j,k,word\n0", "O", `line 1: "O,0,0,210" is neither`},
		{"table", "i = 1", "i = 2", `line 10: expected the heading "i = 1"`},
		{"table", "201 021 120 210", "201 021 120", "line 6: the table is ragged"},
		{"table", "201 021 120 210", "201 021 1x0 210", `line 6: "1x0" is neither a word`},
		{"table", "201 021 120 210", "201 021 130 210", "line 6, entry 3: expected a word"},
		{"table", "201 021 120 210", "201 021 ... 210", "line 6: the table is ragged"},
		{"table", "201 120 201 210\n", "", "the table ends after 15 rows, but m = 4 needs 16"},
		{"cycles", "Color 1", "Color 0", "color 0 is repeated"},
		{"cycles", "Color 2", "Color 3", "expected a heading for color 0, 1 or 2"},
		{"cycles", "(1,0,1) -> ", "", "no arc of D3(4) leads from (0,0,1) to (1,0,2)"},
		{"cycles", "(1,0,1)", "(0,0,1)", "line 4, entry 3: the cycle of color 0 repeats the vertex (0,0,1)"},
		{"cycles", "(0,0,1) -> (1,0,1)", "(1,0,1) -> (0,0,1)", "line 4, entry 1: no arc of D3(4) leads from (0,0,0) to (1,0,1)"},
		{"cycles", "(1,0,1)", "(1,-0,1)", `line 4: "(1,-0,1)" is neither`},
		{"knuth", " \n", " ", "are not three cycles"},
		{"csv", "0,0,1,012", "0,0,0,012", "line 3: the vertex (0,0,0) is repeated from line 2"},
		{"csv", "0,0,1,012\n", "", "the vertex (0,0,1) is missing"},
		{"csv", "0,0,1,012", "0,0,1", "line 3: expected the four fields"},
		{"csv", "0,0,1,012", "0,0,-1,012", `line 3: "-1" is neither`},
		{"csv", "0,0,1,012", "0,0,a,012", "line 3, entry 3: expected a coordinate"},
		{"csv", "0,0,0,210", "NaN,0,0,210", `line 2: "NaN" is neither`},
		{"csv", "0,0,1,012", "0,,1,012", "line 3: the field j is empty"},
		{"csv", "i,j,k,word", "i,j,k", `line 1: the header has the columns i, j and k, but no column "word"`},
		{"csv", "i,j,k,word", "i,j,k,word,k", "line 1: the column k is repeated"},
		{"csv", "i,j,k,word", "m = 3\ni,j,k,word", "line 6: (0,0,3) is no vertex for m = 3"},
	} {
		text := strings.Replace(good[test.form], test.old, test.replacement, 1)
		if _, err := witness.Read(t.Context(), strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s with %q for %q:\n got %v\nwant %s", test.form, test.replacement[:min(40, len(test.replacement))], test.old, err, test.want)
		}
	}
}

func TestShortFilesAllocateLittle(t *testing.T) {
	for _, text := range []string{
		"", "[]", "[\n" + strings.Repeat(" ", 70_000) + "]", "{}", "\x00\x01\x02\x03\x04\x05", "m=1000000000", `{"m":1000000000}`, `{"m":256,"nexts":[[1],[1],[1]]}`,
		`{"direction_table":{"999999999":[]}}`, "m=256\n012", "255,255,1,012", "(255,0,0)\n(0,0,0)\n(0,0,0)",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := witness.Read(t.Context(), strings.NewReader(text))
		runtime.ReadMemStats(&after)
		if spent := after.TotalAlloc - before.TotalAlloc; err == nil || spent > 3<<20 {
			t.Errorf("%.40q: %d bytes, and %v", text, spent, err)
		}
	}
}

func TestJSONLines(t *testing.T) {
	tables := []*torus.Table{ruletest.Table(t, "paper", 3), ruletest.Table(t, "knuth", 5)}
	text := written(t, witness.WriteLine, tables[0]) + "\n" + written(t, witness.WriteLine, tables[1]) + `{"m":3}`
	n := 0
	for table, err := range witness.All(t.Context(), strings.NewReader(text)) {
		if n < 2 && (err != nil || !table.Equal(tables[n])) || n == 2 && (err == nil || !strings.Contains(err.Error(), "line 4")) {
			t.Errorf("witness %d: %v", n+1, err)
		}
		n++
	}
	if _, err := witness.Read(t.Context(), strings.NewReader(text)); n != 3 || err == nil || !strings.Contains(err.Error(), "several") {
		t.Errorf("All yielded %d times, and Read gave %v", n, err)
	}
}

func TestBlanks(t *testing.T) {
	for _, text := range []string{
		"120 ...\n_ ?\n- *\n. 012\n",
		`{"direction_table":[[["120",null],["...",""]],[["?","_"],[null,[0,1,2]]]]}`,
		"m = 2\n0,0,0,120\n0,1,0,\n1,1,1,12\n",
	} {
		partial, err := witness.ReadPartial(t.Context(), strings.NewReader(text))
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		for v, p := range partial.Torus().Points() {
			want := map[torus.Vertex]string{0: "120", 7: "012"}[v]
			if w, fixed := partial.Word(p); fixed != (want != "") || fixed && w.String() != want {
				t.Errorf("%q: at %v, got %v, %v", text, p, w, fixed)
			}
		}
	}
}

// Whatever the file, a Witness keeps the promises of its type.
func FuzzReader(f *testing.F) {
	for _, text := range forms(f, ruletest.Table(f, "paper", 3)) {
		f.Add(text, false)
	}
	f.Add("[0,1,2,3,4,5,0,1]", true)
	f.Add("[[(0,0,0),(1,0,0),(0,0,0)], [(0,0,0),(0,1,0),(0,0,0)], [(0,0,0),(0,0,1),(0,0,0)]]", false)
	f.Add("i,j,k,word\n#N/A,0,1,210\n2,2,2,120\n", true)
	f.Fuzz(func(t *testing.T, text string, inverses bool) {
		var reader witness.Reader
		if inverses {
			reader.Entries = witness.Inverses
		}
		_, _, _ = reader.ReadPartial(t.Context(), strings.NewReader(text), 3)
		for w, err := range reader.All(t.Context(), strings.NewReader(text)) {
			if err != nil {
				return
			}
			if w.ReadAs == "" || (w.Table == nil) == (len(w.Subtours) == 0) {
				t.Fatalf("got %+v", w)
			}
			if w.Table == nil {
				continue
			}
			for _, word := range w.Table.Words() {
				if _, err := torus.ParseWord(word.String()); err != nil {
					t.Fatalf("a vertex was left without a word: %v", err)
				}
			}
		}
	})
}

func FuzzRead(f *testing.F) {
	for _, text := range forms(f, ruletest.Table(f, "paper", 3)) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, errPartial := witness.ReadPartial(t.Context(), strings.NewReader(text))
		table, err := witness.Read(t.Context(), strings.NewReader(text))
		if err != nil {
			return
		}
		if errPartial != nil && !strings.ContainsAny(text, "._?*-") {
			t.Fatalf("a whole table is no partial one: %v", errPartial)
		}
		again, err := witness.Read(t.Context(), strings.NewReader(written(t, witness.WriteJSON, table)))
		if err != nil || !again.Equal(table) {
			t.Fatalf("what was read does not survive the round trip: %v", err)
		}
	})
}
