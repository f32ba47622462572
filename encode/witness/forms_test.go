package witness_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

type writer func(context.Context, io.Writer, *torus.Table) error

func written(tb testing.TB, write writer, table *torus.Table) string {
	var b strings.Builder
	if err := write(tb.Context(), &b, table); err != nil {
		tb.Fatal(err)
	}
	return b.String()
}

// forms returns a decomposition in each form that other programs give it.
func forms(tb testing.TB, table *torus.Table) map[string]string {
	t := table.Torus()
	cycles := func(vertex, between, after string, start int, closed bool) string {
		var b strings.Builder
		for c := range torus.Colors {
			points := slices.Collect(table.Orbit(c))
			if points = slices.Concat(points[start:], points[:start]); closed {
				points = append(points, points[0])
			}
			var parts []string
			for _, p := range points {
				parts = append(parts, fmt.Sprintf(vertex, p.I, p.J, p.K))
			}
			b.WriteString(strings.Join(parts, between) + after)
		}
		return b.String()
	}
	var rows, stripped, reordered, triples []string
	var nexts [3][]torus.Vertex
	for _, p := range t.Points() {
		w := table.Word(p)
		rows = append(rows, fmt.Sprintf("%d,%d,%d,%v\n", p.I, p.J, p.K, w))
		stripped = append(stripped, fmt.Sprintf("%d,%d,%d,%s\n", p.I, p.J, p.K, strings.TrimLeft(w.String(), "0")))
		reordered = append(reordered, fmt.Sprintf("%d,\"%v\",\"a, b\",%d,%d,%d\n", len(rows), w, p.K, p.J, p.I))
		triples = append(triples, fmt.Sprintf("[%d,%d,%d]", w.Dir(0), w.Dir(1), w.Dir(2)))
		for c := range torus.Colors {
			nexts[c] = append(nexts[c], t.Vertex(table.Next(c, p)))
		}
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(stripped), func(a, b int) { stripped[a], stripped[b] = stripped[b], stripped[a] })
	for range 3 { // rows, planes, the cube
		var grouped []string
		for group := range slices.Chunk(triples, t.M()) {
			grouped = append(grouped, "["+strings.Join(group, ",")+"]")
		}
		triples = grouped
	}
	successors, err := json.Marshal(nexts)
	if err != nil {
		tb.Fatal(err)
	}
	grid := strings.SplitN(written(tb, witness.WriteTable, table), "\n", 3)[2]
	all := map[string]string{
		"json":          written(tb, witness.WriteJSON, table),
		"line":          written(tb, witness.WriteLine, table),
		"listed":        "[\n" + written(tb, witness.WriteLine, table) + "]",
		"nested":        `{"direction_table":` + triples[0] + `}`,
		"nexts":         fmt.Sprintf(`{"note":{"a":[1.5,-Infinity,null,"\""]},"nexts":%s,"m":%d}`, successors, t.M()),
		"json cycles":   `{"cycles_from_start_000":[[` + strings.TrimSuffix(cycles("[%d,%d,%d]", ",", "],[", 0, false), ",[") + `]}`,
		"table":         written(tb, witness.WriteTable, table),
		"bare table":    strings.NewReplacer("i = ", "# i = ").Replace(grid),
		"cycles":        written(tb, witness.WriteCycles, table),
		"open arrows":   cycles("(%d, %d, %d)", " → ", "\n", 5, false),
		"one a line":    cycles("(%d,%d,%d)", "\n", "\n\n", 0, false),
		"knuth":         cycles("%x%x%x", " ", " \n", 0, true),
		"knuth, open":   cycles("%x%x%x", "->", "\n", 7, false),
		"csv":           "i,j,k,word\n" + strings.Join(rows, ""),
		"csv, shuffled": strings.Join(stripped, ""),
		"tsv, columns":  strings.NewReplacer(", ", " ", ",", "\t").Replace(",word,note,k,j,i\n" + strings.ReplaceAll(strings.Join(reordered, ""), `"a, b"`, "")),
		"csv, columns":  ",word,note,k,j,i\n" + strings.Join(reordered, ""),
	}
	maps.Copy(all, literals(table))
	return all
}

func utf16(s string) string {
	saved, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s)
	return saved
}

func TestEveryFormHoweverSaved(t *testing.T) {
	savings := map[string]func(string) string{
		"as it is":    strings.Clone,
		"mark":        func(s string) string { return "\uFEFF" + s },
		"UTF-16":      utf16,
		"CRLF":        strings.NewReplacer("\n", "\r\n").Replace,
		"tabs":        strings.NewReplacer(" ", "\t").Replace,
		"blank lines": func(s string) string { return "\n" + strings.ReplaceAll(s, "\n", "\n\n") },
		"title":       func(s string) string { return "A decomposition (m = 99), found in 2026\n" + s },
		"odd titles":  func(s string) string { return "2026-01-05\nD3\nDec 21\n" + s },
		"fenced":      func(s string) string { return "```json\n" + s + "\n```\n" },
		"semicolons":  strings.NewReplacer(",", ";").Replace,
		"upper case":  strings.ToUpper,
		"no newline":  func(s string) string { return strings.TrimRight(s, " \n") },
	}
	for _, m := range []int{3, 4, 11} {
		want := ruletest.Table(t, "paper", m)
		for form, text := range forms(t, want) {
			for saving, save := range savings {
				got, err := witness.Read(t.Context(), strings.NewReader(save(text)))
				if err != nil || !got.Equal(want) {
					t.Errorf("m = %d, %s, %s: read another table, or %v", m, form, saving, err)
				}
			}
		}
	}
}

// A cut may fall where the file is whole without the rest; it may not give another table.
func TestNoTruncationIsMisread(t *testing.T) {
	want := ruletest.Table(t, "paper", 3)
	for form, text := range forms(t, want) {
		if form == "csv, shuffled" { // it has lost its zeros, so a 120 cut to 12 is beyond telling
			continue
		}
		for end := range len(text) {
			got, err := witness.Read(t.Context(), strings.NewReader(text[:end]))
			if err == nil && !got.Equal(want) && !slices.ContainsFunc(got.Words(), func(w torus.Word) bool { return !w.IsPermutation() }) {
				t.Errorf("%s, cut after %q: read as another table", form, text[max(0, end-20):end])
			}
		}
	}
}

func TestFalseClaimsSurviveTheRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		want, _ := torus.NewTable(torus.Torus(2 + rng.IntN(7)))
		for v := range want.Words() {
			want.Words()[v] = torus.NewWord(torus.Direction(rng.IntN(3)), torus.Direction(rng.IntN(3)), torus.Direction(rng.IntN(3)))
		}
		for _, write := range []writer{witness.WriteJSON, witness.WriteLine, witness.WriteTable} {
			text := written(t, write, want)
			if got, err := witness.Read(t.Context(), strings.NewReader(text)); err != nil || !got.Equal(want) {
				t.Fatalf("%v, or another table, from\n%s", err, text)
			}
		}
	}
}

// The paper's file has this layout, which its own scripts read.
func TestWhatIsWrittenHasThePapersLayout(t *testing.T) {
	paper := ruletest.Table(t, "paper", 4)
	var file struct {
		M      int                   `json:"m"`
		Table  map[string][][]string `json:"direction_table"`
		Cycles map[string][][3]int   `json:"cycles_from_start_000"`
	}
	if err := json.Unmarshal([]byte(written(t, witness.WriteJSON, paper)), &file); err != nil || file.M != 4 {
		t.Fatalf("m = %d, %v", file.M, err)
	}
	for _, p := range paper.Torus().Points() {
		if got := file.Table[fmt.Sprint(p.I)][p.J][p.K]; got != paper.Word(p).String() {
			t.Errorf("at %v: got %s, want %v", p, got, paper.Word(p))
		}
	}
	for c := range torus.Colors {
		var closed [][3]int
		for p := range paper.Orbit(c) {
			closed = append(closed, [3]int{p.I, p.J, p.K})
		}
		if got := file.Cycles[fmt.Sprint(c)]; !slices.Equal(got, append(closed, [3]int{})) {
			t.Errorf("color %d: got %v", c, got)
		}
	}
}

func BenchmarkJSON200(b *testing.B) {
	table := ruletest.Table(b, "paper", 200)
	var file bytes.Buffer
	b.Run("write", func(b *testing.B) {
		for b.Loop() {
			file.Reset()
			if err := witness.WriteJSON(b.Context(), &file, table); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("read", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if _, err := witness.Read(b.Context(), bytes.NewReader(file.Bytes())); err != nil {
				b.Fatal(err)
			}
		}
	})
}
