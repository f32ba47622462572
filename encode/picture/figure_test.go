package picture_test

import (
	"bytes"
	"encoding/xml"
	"html"
	"io"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/outside/outsidetest"
	"github.com/tricycle/tricycle/encode/picture"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

var views = []picture.View{picture.Layers, picture.Cycles, picture.Defects, picture.Lanes}

// drawing is an SVG file, read back.
type drawing struct {
	Width   float64 `xml:"width,attr"`
	Height  float64 `xml:"height,attr"`
	Title   string  `xml:"title"`
	Caption string  `xml:"desc"`
	Labels  []label `xml:"g>g>text"`
	source  string
}

type label struct {
	X    float64 `xml:"x,attr"`
	Y    float64 `xml:"y,attr"`
	Text string  `xml:",innerxml"`
}

var (
	tags     = regexp.MustCompile(`<[^>]*>`)
	keyboard = strings.NewReplacer("\u00a0", " ", "−", "-")
)

// draw fails unless the figure is well-formed, with its labels on the page.
func draw(t *testing.T, a torus.Assignment, f picture.Figure) drawing {
	t.Helper()
	var out bytes.Buffer
	if err := picture.WriteSVG(t.Context(), &out, a, f); err != nil {
		t.Fatal(err)
	}
	d := drawing{source: out.String()}
	if err := xml.Unmarshal(out.Bytes(), &d); err != nil {
		t.Fatalf("%+v of %v: %v", f, a.Torus(), err)
	}
	d.Caption = keyboard.Replace(d.Caption)
	for n, l := range d.Labels {
		d.Labels[n].Text = keyboard.Replace(html.UnescapeString(tags.ReplaceAllString(l.Text, "")))
		if !(0 < l.X && l.X < d.Width && 0 < l.Y && l.Y < d.Height) {
			t.Fatalf("%+v of %v: %v is off the page", f, a.Torus(), l)
		}
	}
	return d
}

// where returns the labels that match a pattern whole.
func (d drawing) where(pattern string) []label {
	matches := regexp.MustCompile("^(" + pattern + ")$").MatchString
	return slices.DeleteFunc(slices.Clone(d.Labels), func(l label) bool { return !matches(l.Text) })
}

func (d drawing) says(s string) bool {
	return strings.Contains(d.Caption, s) || len(d.where(regexp.QuoteMeta(s))) > 0
}

func TestFiguresSay(t *testing.T) {
	// Color 0 climbs to k = 1 and stays there.
	const trap = "when k == 0 -> 210\notherwise -> 012"
	for _, c := range []struct {
		rule   string
		m      int
		figure picture.Figure
		want   []string
	}{
		{"route-e", 12, picture.Figure{}, []string{"s = 0", "s = 1", "s = 2", "s = 3, …, 11"}},
		{"knuth", 4, picture.Figure{}, []string{"s = 0", "s = 1, 2", "s = 3"}},
		{"route-e", 30, picture.Figure{}, []string{"s = 0  (unmarked: 120)", "s = 1  (unmarked: 201)"}},

		{"paper", 4, picture.Figure{View: picture.Cycles}, []string{"Color 2: one cycle of length 64", "63"}},
		{"canonical", 3, picture.Figure{View: picture.Cycles},
			[]string{"Color 0: closes after 3 of 27", "never reached"}},
		{trap, 3, picture.Figure{View: picture.Cycles}, []string{"Color 0: step 3 leads back to 1"}},

		// From the paper's table "Route E at a glance", and its T_2 and ρ_2.
		{"route-e", 12, picture.Figure{View: picture.Defects, Color: 2, Lane: 1}, []string{
			"(u,t) = (2i+k, -i-k)", "step (-1,1) on t = 1", "step (1,1) on t = 11", "step (-2,2) on u+2t = 0",
			"step (1,0) on u+t = 11", "step (-1,2) at 1 point", "meets 3 defects", "T₂(1) = 11, ρ₂(1) = 11",
		}},
		{"five-swap", 7, picture.Figure{View: picture.Defects},
			[]string{"at 42 of 49 points", "conjugates it to the odometer"}},
		{"canonical", 5, picture.Figure{View: picture.Defects},
			[]string{"bulk step (0,0)", "No coordinates", "R₀ has 25 cycles"}},
		{"route-e-unrepaired", 10, picture.Figure{View: picture.Defects},
			[]string{"R₀ is no permutation", "both lead to (3,2)"}},
		{trap, 5, picture.Figure{View: picture.Defects}, []string{"never returns"}},

		{"route-e", 14, picture.Figure{View: picture.Lanes, Color: 1},
			[]string{"F₃", "splice permutation (1 2 3).", "add up to 196"}},
		{"route-e-primary", 10, picture.Figure{View: picture.Lanes, Color: 1},
			[]string{"(1)(2)(3)", "R₁ has 3 cycles"}},
		{trap, 5, picture.Figure{View: picture.Lanes}, []string{"never returns", "it has no blocks"}},
	} {
		d := draw(t, ruletest.Instance(t, c.rule, c.m), c.figure)
		for _, want := range c.want {
			if !d.says(want) {
				t.Errorf("%s does not say %q; its caption is %q", d.Title, want, d.Caption)
			}
		}
	}
}

func TestEveryViewWarnsOfABadWord(t *testing.T) {
	table := canonical(t, 3)
	table.Set(torus.Point{J: 1, K: 2}, torus.NewWord(0, 1, 1))
	for _, view := range views {
		if d := draw(t, table, picture.Figure{View: view}); !d.says("no coloring: the word at (0,1,2) repeats") {
			t.Errorf("%s: %s", d.Title, d.Caption)
		}
		if d := draw(t, canonical(t, 3), picture.Figure{View: view}); d.says("no coloring") {
			t.Errorf("%s: %s", d.Title, d.Caption)
		}
	}
}

func TestLayersPutEachWordInItsCell(t *testing.T) {
	const m = 3
	table := noise(t, m, 1)
	d := draw(t, table, picture.Figure{})
	// The three grids stand in one row, above the legend.
	cells := d.where("[012]{3}")
	slices.SortStableFunc(cells, func(a, b label) int { return int(a.Y - b.Y) })
	cells = cells[:m*m*m]
	slices.SortFunc(cells, func(a, b label) int { return int(1000*(a.X-b.X) + b.Y - a.Y) })
	for n, cell := range cells {
		s, i, k := n/m/m, n/m%m, n%m
		if p := (torus.Point{I: i, J: (s - i - k + 2*m) % m, K: k}); cell.Text != table.Word(p).String() {
			t.Errorf("%v shows %s, want %v", p, cell.Text, table.Word(p))
		}
	}
}

func TestAnyAssignmentCanBeDrawn(t *testing.T) {
	for seed := range uint64(24) {
		m := 2 + int(seed)%5
		for _, a := range []torus.Assignment{
			noise(t, m, seed), noise(t, 3*m, seed), ruletest.From(t, ruletest.LanesRule(seed), m),
		} {
			for _, view := range views {
				if view == picture.Cycles && a.Torus() > picture.MaxCycles {
					continue
				}
				f := picture.Figure{View: view, Color: torus.Color(seed % 3), Lane: int(seed) % m}
				d := draw(t, a, f)
				if strings.Contains(d.source, "NaN") || strings.Contains(d.source, "Inf") ||
					strings.Contains(d.source, "%!") {
					t.Errorf("seed %d: %s holds a broken number", seed, d.Title)
				}
			}
		}
	}
	if d := draw(t, noise(t, 40, 1), picture.Figure{View: picture.Defects}); !d.says("too many to mark") {
		t.Errorf("the caption of noise is %q", d.Caption)
	}
}

func TestBadFigures(t *testing.T) {
	for want, f := range map[string]picture.Figure{
		`no view "cube"`: {View: "cube"},
		"no color 3":     {View: picture.Lanes, Color: 3},
		"no lane 4":      {View: picture.Defects, Lane: 4},
		"no lane -1":     {View: picture.Defects, Lane: -1},
	} {
		err := picture.WriteSVG(t.Context(), io.Discard, canonical(t, 4), f)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

var nastyNames = map[string]string{
	`</text><script>alert("&amp;")</script>`: `</text><script>alert("&amp;")</script>`,
	"]]> <!-- 'x' {{.}} %d $x$":              "]]> <!-- 'x' {{.}} %d $x$",
	"a\x00\n\xff\uffff\u202eb":               "a�����b",
	"輪環.json":                                "輪環.json",
	strings.Repeat("é", 500) + ".json":       strings.Repeat("é", 20) + "…" + strings.Repeat("é", 34) + ".json",
}

func TestNamesStayText(t *testing.T) {
	for name, want := range nastyNames {
		for _, view := range views {
			d := draw(t, canonical(t, 2), picture.Figure{View: view, Name: name})
			if !d.says(want) || !strings.HasSuffix(d.Title, ": "+want) {
				t.Errorf("%q became %q", name, d.Title)
			}
		}
	}
}

func FuzzName(f *testing.F) {
	for name := range nastyNames {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		elements := func(name string) int {
			return strings.Count(draw(t, canonical(t, 2), picture.Figure{Name: name + "x"}).source, "<tspan")
		}
		if got, want := elements(name), elements(""); got != want {
			t.Errorf("the name changes the markup: %d spans, want %d", got, want)
		}
	})
}

func TestLibrsvgRendersEveryView(t *testing.T) {
	convert := outsidetest.Need(t, "rsvg-convert")
	for _, view := range views {
		render := exec.CommandContext(t.Context(), convert)
		render.Stdin = strings.NewReader(draw(t, noise(t, 4, 1), picture.Figure{View: view, Name: "<\x00&"}).source)
		if png, err := render.Output(); err != nil || !bytes.HasPrefix(png, []byte("\x89PNG")) {
			t.Errorf("%s: %v", view, err)
		}
	}
}
