package witness_test

import (
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
)

// endless repeats its unit, and counts the bytes that it has given.
type endless struct {
	unit  string
	given int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.unit[e.given%len(e.unit):])
	e.given += n
	return n, nil
}

func TestEndlessLinesAndTokensAreRefused(t *testing.T) {
	for _, test := range []struct {
		start, unit string
		mebibytes   int
	}{
		{"", "x", 2}, {"", "0 ", 2}, {"#", "x", 2}, {"0", " ", 2}, {"", " ", 17}, {"", "(", 1},
		{`{"a":"`, "x", 17}, {`{"a":`, "1", 2}, {"[\n#", "x", 2}, {"[", "0,", 33},
		{"[", "[0,1],", 13}, {"{", "1,", 5}, {"", ",\n", 1},
	} {
		rest := &endless{unit: strings.Repeat(test.unit, 1<<14)}
		_, err := witness.Read(t.Context(), io.MultiReader(strings.NewReader(test.start), rest))
		if !says(err, "limit") || rest.given > test.mebibytes<<20 {
			t.Errorf("%q, then %q for ever: after %d bytes, %v", test.start, test.unit, rest.given, err)
		}
	}
}

func TestManyLongStringsAreRefusedInLittleMemory(t *testing.T) {
	rest := &endless{unit: `"` + strings.Repeat("1", 4<<20) + `",`}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := witness.Read(t.Context(), io.MultiReader(strings.NewReader("["), rest))
	runtime.ReadMemStats(&after)
	if spent := after.TotalAlloc - before.TotalAlloc; !says(err, "limit") || spent > 180<<20 {
		t.Errorf("%d bytes, and %v", spent, err)
	}
}

func TestACycleOnOneLongLine(t *testing.T) {
	want := speller{ruletest.Table(t, "paper", 56)}
	text := byColor("Color 0: %s\nColor 1: %s # two\nColor 2: %s", want.cycle("(%[1]d, %[2]d, %[3]d)", true))
	if w, err := read(t, "", text); err != nil || !w.Table.Equal(want.Table) {
		t.Errorf("another table, or %v", err)
	}
}
