package main

import (
	"strings"
	"testing"
)

func TestColorOnlyWhereWanted(t *testing.T) {
	for _, test := range []struct {
		terminal      bool
		noColor, term string
		want          bool
	}{{true, "", "xterm", true}, {true, "1", "xterm", false}, {true, "", "dumb", false}, {false, "", "xterm", false}} {
		t.Setenv("NO_COLOR", test.noColor)
		t.Setenv("TERM", test.term)
		e := env{colored: wantsColor(test.terminal, "linux")}
		if got := strings.Contains(e.paint(holds, "valid"), "\x1b"); got != test.want {
			t.Errorf("%+v: colored: %v", test, got)
		}
	}
}

func FuzzSpanAndShard(f *testing.F) {
	f.Add("3..20")
	f.Add("2/8")
	f.Fuzz(func(t *testing.T, text string) {
		var ms span
		if ms.UnmarshalText([]byte(text)) == nil && (ms.from < 2 || ms.from > ms.to) {
			t.Errorf("%q is %v", text, ms)
		}
		var part shard
		if part.UnmarshalText([]byte(text)) == nil && (part.k < 1 || part.k > part.n) {
			t.Errorf("%q is %v", text, part)
		}
	})
}
