package main

import (
	"bytes"
	"compress/gzip"
	"io"
	"testing"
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
