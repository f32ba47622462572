package witness_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// speller writes the pieces of a table that literals are made of.
type speller struct{ *torus.Table }

// each joins what entry gives for each vertex.
func (s speller) each(between string, entry func(p torus.Point, w torus.Word) string) string {
	var all []string
	for _, p := range s.Torus().Points() {
		all = append(all, entry(p, s.Word(p)))
	}
	return strings.Join(all, between)
}

// entries applies a format to i, j, k, the three directions and the index.
func (s speller) entries(format string) string {
	return s.each(", ", func(p torus.Point, w torus.Word) string {
		return fmt.Sprintf(format, p.I, p.J, p.K, w.Dir(0), w.Dir(1), w.Dir(2), s.Torus().Vertex(p))
	})
}

func (s speller) words() string { return "[" + s.entries(`"%[4]d%[5]d%[6]d"`) + "]" }

func (s speller) numbers(between string) string {
	all := torus.Permutations()
	return s.each(between, func(_ torus.Point, w torus.Word) string { return fmt.Sprint(slices.Index(all[:], w)) })
}

func (s speller) directions(between string) func(torus.Color) string {
	return func(c torus.Color) string {
		return s.each(between, func(_ torus.Point, w torus.Word) string { return fmt.Sprint(w.Dir(c)) })
	}
}

// cube nests a color's directions by i, j and k.
func (s speller) cube(c torus.Color) string {
	lists := strings.Fields(s.directions(" ")(c))
	for range 3 {
		var outer []string
		for group := range slices.Chunk(lists, s.Torus().M()) {
			outer = append(outer, "["+strings.Join(group, ",")+"]")
		}
		lists = outer
	}
	return lists[0]
}

// cycle applies a format to i, j, k and the index, along a color from the origin.
func (s speller) cycle(format string, closed bool) func(torus.Color) string {
	return func(c torus.Color) string {
		var all []string
		var p, origin torus.Point
		for range s.Torus().Size() { // a false table may never lead back
			all = append(all, fmt.Sprintf(format, p.I, p.J, p.K, s.Torus().Vertex(p)))
			p = s.Next(c, p)
			if p == origin {
				break
			}
		}
		if closed {
			all = append(all, all[0])
		}
		return strings.Join(all, ", ")
	}
}

func (s speller) cycles(closed bool) string {
	return byColor("[[%s], [%s], [%s]]", s.cycle("[%[1]d,%[2]d,%[3]d]", closed))
}

func byColor(format string, list func(torus.Color) string) string {
	return fmt.Sprintf(format, list(0), list(1), list(2))
}

// literals returns a decomposition in the shapes that are known without their keys.
func literals(table *torus.Table) map[string]string {
	s := speller{table}
	tuples, dirs := s.cycle("(%[1]d, %[2]d, %[3]d)", false), s.directions(",")
	dict := s.entries("(%d, %d, %d): (%d, %d, %[6]d)")
	return map[string]string{
		"bare cycles":    s.cycles(false),
		"deep cycles":    `{"format": "v2", "runs": [{"seed": 7, "result": {"found": ` + s.cycles(true) + `}}]}`,
		"after a name":   `("paper", True, ` + s.cycles(true) + ")",
		"python cycles":  byColor("([%s], [%s], [%s],)", tuples),
		"a cycle a line": byColor("[%s]\n[%s]\n[%s]\n", tuples),
		"assigned":       byColor("c0 = [%s]\nc1 = [%s]  # the second\nc2 = [%s]\n", tuples),
		"headed lists":   byColor("Color 0: [%s]\nColor 1: [%s]\nColor 2: [%s]\n", tuples),
		"numbered keys":  byColor("{'ok': True, 'cycle_3': [%[3]s], 'cycle_1': [%[1]s], 'cycle_2': [%[2]s]}", tuples),
		"named keys":     byColor("{'red': [%s], 'green': [%s], 'blue': [%s], 'note': None}", tuples),
		"spelled cycles": byColor("{0: [%s], 1: [%s], 2: [%s]}", s.cycle(`"%[1]d,%[2]d,%[3]d"`, true)),
		"index cycles":   byColor("[[%s], [%s], [%s]]", s.cycle("%[4]d", true)),
		"directions":     byColor(`{"cycles": [{"dirs": [%s]}, {"dirs": [%s]}, {"dirs": [%s]}]}`, dirs),
		"given colors":   byColor(`[{"color": 1, "d": [%[2]s]}, {"color": 0, "d": [%[1]s]}, {"color": 2, "d": [%[3]s]}]`, dirs),
		"strings":        byColor(`{"dim": 3, "dirs": ["%s", "%s", "%s"]}`, s.directions("")),
		"digit lines":    byColor("%s\n%s\n%s\n", s.directions("")),
		"named digits":   byColor("Color 0: %s\nd1 = '%s'\nlast: %s\n", s.directions("")),
		"cubes":          byColor("[%s, %s, %s]", s.cube),
		"python extras":  "{'tried': {1, 2}, 'mask': 0x1f, 'n': 1_000, 'cycles': " + s.cycles(true) + "}",
		"a word a line":  s.each("\n", func(_ torus.Point, w torus.Word) string { return w.String() }) + "\n",
		"flat words":     s.words(),
		"flat triples":   `{"tuples": [` + s.entries("[%[4]d,%[5]d,%[6]d]") + `]}`,
		"dict":           "{" + dict + "}",
		"assigned dict":  "SIGMA: Sigma = {\n" + dict + ",\n}\n",
		"string keys":    `{"sigma": {` + s.entries(`"%d,%d,%d": "%d%d%[6]d"`) + "}}",
		"index keys":     "{" + s.entries(`"%[7]d": [%[4]d,%[5]d,%[6]d]`) + "}",
		"two parts":      `{"cycles": ` + s.cycles(false) + `, "words": ` + s.words() + "}",
	}
}

func read(t *testing.T, entries witness.Entries, text string) (witness.Witness, error) {
	return witness.Reader{Entries: entries}.Read(t.Context(), strings.NewReader(text))
}

func says(err error, want string) bool { return err != nil && strings.Contains(err.Error(), want) }

func TestEveryFormByteByByte(t *testing.T) {
	want := ruletest.Table(t, "paper", 4)
	for form, text := range forms(t, want) {
		got, err := witness.Reader{}.Read(t.Context(), iotest.OneByteReader(strings.NewReader(text)))
		if err != nil || !got.Table.Equal(want) || got.ReadAs == "" {
			t.Errorf("%s: read another table, as %q, or %v", form, got.ReadAs, err)
		}
		if len(got.Notes) > 0 && !strings.Contains(form, "columns") {
			t.Errorf("%s: the needless notes %q", form, got.Notes)
		}
	}
}

func TestEntries(t *testing.T) {
	for _, m := range []int{3, 4, 5} {
		want := ruletest.Table(t, "paper", m)
		inverses := speller{witness.Invert(want)}
		var rows, nested []string
		for row := range slices.Chunk(strings.Fields(inverses.numbers(" ")), m) {
			rows = append(rows, strings.Join(row, ","))
		}
		for plane := range slices.Chunk(rows, m) {
			nested = append(nested, "[["+strings.Join(plane, "],[")+"]]")
		}
		numbered := []string{"[" + inverses.numbers(",") + "]", "[" + strings.Join(nested, ",") + "]", strings.Join(rows, "\n")}
		for _, text := range numbered {
			if _, err := read(t, "", text); !says(err, "give --entries") {
				t.Errorf("%.40s: got %v", text, err)
			}
			if w, err := read(t, witness.Words, text); err != nil || !w.Table.Equal(inverses.Table) {
				t.Errorf("%.40s as words: another table, or %v", text, err)
			}
		}

		grid := written(t, witness.WriteTable, inverses.Table)
		for _, text := range append(numbered, grid, inverses.words(), literals(inverses.Table)["dict"]) {
			w, err := read(t, witness.Inverses, text)
			if err != nil || !w.Table.Equal(want) || !strings.Contains(w.ReadAs, "as inverses") {
				t.Errorf("%.40s as inverses: another table, read as %q, or %v", text, w.ReadAs, err)
			}
		}
		w, err := read(t, witness.Inverses, speller{want}.cycles(true))
		if err != nil || !w.Table.Equal(want) || len(w.Notes) != 1 {
			t.Errorf("cycles have no entries, but gave %q, %v", w.Notes, err)
		}
	}
}

func TestPartsMustAgree(t *testing.T) {
	paper, knuth := speller{ruletest.Table(t, "paper", 5)}, speller{ruletest.Table(t, "knuth", 5)}
	shapes := func(s speller) []string {
		all := literals(s.Table)
		return []string{s.words(), s.cycles(true), all["dict"], all["directions"], all["index cycles"]}
	}
	for _, a := range append(shapes(paper), written(t, witness.WriteLine, paper.Table)) {
		for n, b := range append(shapes(paper), "["+paper.numbers(",")+"]") {
			if w, err := read(t, "", `{"a": `+a+`, "b": `+b+"}"); err != nil || !w.Table.Equal(paper.Table) {
				t.Errorf("%.20s with %.20s: another table, or %v", a, b, err)
			}
			other := append(shapes(knuth), "["+knuth.numbers(",")+"]")[n]
			if _, err := read(t, "", `{"a": `+a+`, "b": `+other+"}"); !says(err, "disagree") {
				t.Errorf("%.20s against %.20s: got %v", a, other, err)
			}
		}
	}

	three, inverses := speller{ruletest.Table(t, "paper", 3)}, speller{witness.Invert(paper.Table)}
	for text, want := range map[string]string{
		`[` + paper.words() + `,` + three.words() + `]`:                                           "is about D3(3)",
		`{"3": ` + three.cycles(true) + `, "5": ` + paper.cycles(true) + `}`:                      "if these are two witnesses",
		`{"m": 4, "a": ` + paper.words() + `}`:                                                    "m is 4",
		`[` + paper.cycles(true) + `,` + inverses.words() + `]`:                                   "agree with --entries inverses",
		`[` + paper.cycles(true) + `,` + strings.Replace(paper.words(), `0"`, `x"`, 1) + `]`:      "expected a word",
		`[` + paper.words() + `,` + strings.Replace(paper.cycles(true), "[1,1,1], ", "", 1) + `]`: "disagree",
		`[{"a": ` + three.words() + `}, 7]`:                                                       "also holds",
	} {
		_, err := read(t, "", text)
		if !says(err, want) {
			t.Errorf("%.40s: got %v, want %s", text, err, want)
		}
	}
}

func TestStringsOfZerosAreNoVertex(t *testing.T) {
	zeros := strings.Repeat("0", 27)
	if w, err := read(t, "", `["`+zeros+`","`+zeros+`","`+zeros+`"]`); err != nil || w.Torus != 3 {
		t.Errorf("got %v, %v", w.Torus, err)
	}
}

func TestDirectionsAreNotTakenForOneListOfNumbers(t *testing.T) {
	directions := speller{ruletest.Table(t, "paper", 3)}.directions(",")
	if _, err := read(t, witness.Words, byColor("[[%[1]s], [%[3]s]]", directions)); !says(err, "disagree") {
		t.Errorf("got %v", err)
	}
}

func TestOtherDataDoesNotDisturbTheSchemasKeys(t *testing.T) {
	paper := speller{ruletest.Table(t, "paper", 3)}
	line := written(t, witness.WriteLine, paper.Table)
	layer := func(p torus.Point, _ torus.Word) string { return fmt.Sprint(paper.Torus().Layer(p)) }
	for _, other := range []string{
		"[" + paper.entries("[%d,%d,%[3]d]") + "]",
		"[" + paper.each(",", layer) + "]",
		"{" + paper.each(",", func(p torus.Point, w torus.Word) string { return fmt.Sprintf(`"%v": %s`, p, layer(p, w)) }) + "}",
		speller{witness.Invert(paper.Table)}.words(),
		`["012","021","102","120","201","210"]`,
		`{"012": 9, "021": 3, "120": 15}`,
		`[[[0,0,0],[1,0,0]], [[0,0,0],[0,1,0]], [[0,0,0],[0,0,1]]]`,
		`{"dim": 4, "rows": [[0,1,2,3],[1,0,2,3]]}`,
		"[" + strings.Repeat(`{"a": [1,2]},`, 300_000) + "0]",
	} {
		w, err := read(t, "", `{"other": `+other+", "+line[1:])
		if err != nil || !w.Table.Equal(paper.Table) {
			t.Errorf("%.40s: another table, or %v", other, err)
		}
	}
}

func TestWhatIsPassedOverGetsANote(t *testing.T) {
	paper := speller{ruletest.Table(t, "paper", 3)}
	tuples, grid := paper.cycle("(%[1]d,%[2]d,%[3]d)", true), written(t, witness.WriteTable, paper.Table)
	for text, want := range map[string]string{
		byColor("{'c0': [%s], 'c1': [%s], 'c2': [%s], 'best': [%[1]s]}", tuples): "passed over best as other data",
		"#TODO!\n" + grid:                  `line 1: "#TODO!" was read as a comment`,
		grid + "---\n":                     "was read as punctuation",
		byColor("%s.\n%s.\n%s.\n", tuples): "",
	} {
		w, err := read(t, "", text)
		notes := strings.Join(w.Notes, "\n")
		if err != nil || !w.Table.Equal(paper.Table) || !strings.Contains(notes, want) || want == "" && notes != "" {
			t.Errorf("%.40q: got the notes %q and %v, want %q", text, notes, err, want)
		}
	}
}

func TestListsThatCloseTooSoon(t *testing.T) {
	wrong := speller{ruletest.Table(t, "five-swap", 4)}
	for _, text := range []string{
		wrong.cycles(true),
		byColor("%s\n%s\n%s\n", wrong.cycle("(%[1]d,%[2]d,%[3]d)", true)),
		written(t, witness.WriteCycles, wrong.Table), // m³ steps, round and round
	} {
		w, err := read(t, "", text)
		if err != nil || w.Table != nil || w.Torus != 4 || len(w.Subtours) == 0 {
			t.Fatalf("%.40s: got %+v, %v", text, w, err)
		}
		for _, flaw := range w.Subtours {
			length := strings.Count(wrong.cycle("(%[4]d)", false)(flaw.Color), "(")
			if want := fmt.Sprintf("closes with length %d,", length); !strings.Contains(flaw.String(), want) {
				t.Errorf("got %v, want %s", flaw, want)
			}
		}
		if table, err := witness.Read(t.Context(), strings.NewReader(text)); table != nil || !says(err, "no table") {
			t.Errorf("Read gave %v, %v", table, err)
		}
	}
	if _, err := read(t, "", wrong.cycles(false)); !says(err, "ends after") {
		t.Errorf("open lists may have been cut short, but gave %v", err)
	}
}

func TestWhatIsNoWitness(t *testing.T) {
	times := func(entry string, n int) string { return "[" + strings.Repeat(entry+",", n) + "]" }
	for text, want := range map[string]string{
		`{"dim": 5, "m": 3}`:                                           "dimension is 5",
		`{"nexts": ` + times(times("7", 81), 4) + "}":                  "dimension is 4",
		times(times("1", 4096), 4):                                     "dimension is 4",
		times("[0,1,2,3]", 81):                                         "dimension is 4",
		times(`"01234"`, 243):                                          "dimension is 5",
		times(times("(0,1)", 9), 2):                                    "dimension is 2",
		"(0,0,0,0) -> (0,0,0,1)":                                       "dimension is 4",
		"i,j,k,l,word\n0,0,0,0,0123":                                   "dimension is 4",
		`{"masks": ["0x1114a2", "0x628513"]}`:                          "These shapes are read",
		times(times("1", 27), 2):                                       "These shapes are read",
		strings.Repeat("IYX IXY\n", 4):                                 "These shapes are read",
		strings.Repeat("012\n", 26):                                    "26 words, one a line",
		times(times(`"01"`, 3), 3):                                     "dimension is 2",
		times(times("1", 64), 2):                                       "dimension is 2",
		"i,j,word\n0,0,01\n0,1,10\n1,0,10\n1,1,01\n":                   "dimension is 2",
		times(times("1,2,3", 9), 3):                                    "is 3, but a direction is 0, 1 or 2",
		times("1,4,6", 9):                                              "is 6, but the permutations are numbered from 0 to 5",
		times("[(1,1,1),(2,1,1),(1,1,1)]", 3):                          "start at 1 here",
		times("[(0,0,0),(2,0,0),(1,0,0),(0,0,0)]", 3):                  "leads the other way",
		`{"m": 3, "c": ` + times("[(0,0,0),(1,0,0),(1,1,0)]", 3) + "}": "no coordinate is above 1",
		"my witness\n":                                                 "only what was read as a title",
		`{"a", "b": 1}`:                                                `expected "," or "}"`,
		times(`"012"`, 26):                                             "27 for m = 3",
	} {
		if _, err := read(t, "", text); !says(err, want) {
			t.Errorf("%.40s: got %v, want %s", text, err, want)
		}
	}

	_, err := read(t, "", "{}")
	_, example, _ := strings.Cut(fmt.Sprint(err), "m = 2: ")
	if w, err := read(t, "", example); err != nil || w.Torus != 2 {
		t.Errorf("the example %q gives %v", example, err)
	}
}
