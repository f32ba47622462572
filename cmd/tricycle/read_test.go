package main

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestGzipIsReadWholeOrRefused(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if run(newEnv(t.Context(), nil, w, t.Output()), []string{"emit", "table", "4"}) != holds || w.Close() != nil {
		t.Fatal("no table")
	}
	for cut, want := range map[int]status{0: holds, 4: badUsage} {
		in := bytes.NewReader(packed.Bytes()[:packed.Len()-cut])
		if got := run(newEnv(t.Context(), in, io.Discard, io.Discard), []string{"verify", "-"}); got != want {
			t.Errorf("less %d bytes: status %d, want %d", cut, got, want)
		}
	}
}

func TestNamesThatAreNotUTF8(t *testing.T) {
	t.Chdir(t.TempDir())
	const name = "caf\xe9\x1b[1m"
	if err := os.WriteFile(name+".rule", []byte("otherwise -> use paper\n"), 0o600); err != nil {
		t.Skip("this file system refuses such names:", err)
	}
	for _, test := range []struct {
		line string
		want status
	}{
		{"emit json 3 --rule @.rule --out @.json", holds},
		{"verify @.json @.json", holds},
		{"compare @.json 3 --rule-b @.rule", holds},
		{"explain @.json", holds},
		{"draw @.json --out @.svg", holds},
		{"emit search-cnf 3 --fix @.json --out @.cnf", holds},
		{"decode @.cnf @.json", badUsage},
		{"verify @.none", badUsage},
	} {
		var said strings.Builder
		args := strings.Fields(strings.ReplaceAll(test.line, "@", name))
		got := run(newEnv(t.Context(), nil, &said, &said), args)
		if got != test.want || !utf8.ValidString(said.String()) || strings.Contains(said.String(), "\x1b") {
			t.Errorf("%s: status %d, and %q", test.line, got, &said)
		}
	}
}
