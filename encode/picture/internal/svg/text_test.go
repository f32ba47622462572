package svg

import (
	"slices"
	"testing"
)

func TestMathf(t *testing.T) {
	want := Text{{"a-b ", false}, {"i", true}, {"−2", false}, {"k", true}, {"\u00a0=\u00a03.", false}}
	if got := Mathf("a-b $i-2k = %d$.", 3); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWrapKeepsFormulasWhole(t *testing.T) {
	var lines []Escaped
	for _, line := range (Font{Size: 10}).Wrap(Mathf("so it is $u + t = 1000$ here"), 60) {
		lines = append(lines, line.Raw())
	}
	if want := []Escaped{"so it is ", "u\u00a0+\u00a0t\u00a0=\u00a01000 ", "here"}; !slices.Equal(lines, want) {
		t.Errorf("got %q, want %q", lines, want)
	}
}
