package main

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The manual gives the command that draws each of its pictures.
func TestPicturesInTheManualAreCurrent(t *testing.T) {
	const root = "../.."
	var manual []byte
	for _, name := range []string{"pictures.md", "discover.md"} {
		page, err := os.ReadFile(filepath.Join(root, "docs", name))
		if err != nil {
			t.Fatal(err)
		}
		manual = append(manual, page...)
	}
	files, err := filepath.Glob(filepath.Join(root, "docs/img/*.svg"))
	if err != nil {
		t.Fatal(err)
	}
	command := regexp.MustCompile(`(?m)^tricycle (draw .*) --out (docs/img/\S+)`)
	commands := command.FindAllStringSubmatch(string(manual), -1)
	if len(commands) == 0 || len(commands) != len(files) {
		t.Fatalf("the manual has %d commands for the %d pictures in docs/img", len(commands), len(files))
	}
	for _, command := range commands {
		kept, err := os.ReadFile(filepath.Join(root, command[2]))
		if err != nil {
			t.Fatal(err)
		}
		var drawn, errOut bytes.Buffer
		if got := run(newEnv(t.Context(), nil, &drawn, &errOut), strings.Fields(command[1])); got != holds {
			t.Fatalf("%s: status %d: %s", command[0], got, &errOut)
		}
		// Git may check text out with CRLF.
		if !bytes.Equal(drawn.Bytes(), bytes.ReplaceAll(kept, []byte("\r\n"), []byte("\n"))) {
			t.Errorf("%s is stale; run: %s", command[2], command[0])
		}
	}
}
