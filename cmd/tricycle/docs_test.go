//go:build unix

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```")
	prompt       = regexp.MustCompile(`(?m)^\$ `)
	fileBlock    = regexp.MustCompile("(?ms)^```text title=\"(.+?)\"\n(.*?)^```")
	link         = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`)
	heading      = regexp.MustCompile(`(?m)^#+ (.*)`)
	punctuation  = regexp.MustCompile(`[^\pL\d _-]`)
)

// pages calls test on each page of the manual.
func pages(t *testing.T, test func(t *testing.T, path, page string)) {
	paths, _ := filepath.Glob("../../docs/*.md")
	for _, path := range append(paths, "../../README.md") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			page, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			test(t, path, string(page))
		})
	}
}

// Each page's console blocks run in order, in a folder that holds only the
// page's titled blocks. In their output, a line "..." stands for any lines.
func TestDocumentedCommands(t *testing.T) {
	pages(t, func(t *testing.T, _, page string) {
		dir := t.TempDir()
		for _, file := range fileBlock.FindAllStringSubmatch(page, -1) {
			if err := os.WriteFile(filepath.Join(dir, file[1]), []byte(file[2]), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		for _, block := range consoleBlock.FindAllStringSubmatch(page, -1) {
			for _, step := range prompt.Split(block[1], -1)[1:] {
				line, want, _ := strings.Cut(step, "\n")
				ellipsis := regexp.MustCompile(`(?m)^\\\.\\\.\\\.\n`)
				pattern := ellipsis.ReplaceAllLiteralString(regexp.QuoteMeta(want), `(?:.*\n)*`)
				if got, _ := shell(t, dir, line); !regexp.MustCompile(`\A` + pattern + `\z`).MatchString(got) {
					t.Errorf("$ %s\n%.3000s\nbut the page says\n%s", line, got, want)
				}
			}
		}
	})
}

func TestLinks(t *testing.T) {
	pages(t, func(t *testing.T, path, page string) {
		for _, match := range link.FindAllStringSubmatch(page, -1) {
			target, anchor := path, match[2]
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(path), match[1])
			}
			linked, err := os.ReadFile(target)
			if err != nil {
				t.Error(err)
			} else if anchor != "" && !slices.Contains(anchors(string(linked)), anchor) {
				t.Errorf("%s has no heading #%s", target, anchor)
			}
		}
	})
}

// anchors returns the names by which GitHub links to a page's headings.
func anchors(page string) (names []string) {
	for _, match := range heading.FindAllStringSubmatch(page, -1) {
		words := punctuation.ReplaceAllString(strings.ToLower(match[1]), "")
		names = append(names, strings.ReplaceAll(words, " ", "-"))
	}
	return names
}

func TestEveryCommandAndFlagIsDocumented(t *testing.T) {
	page, err := os.ReadFile("../../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, command := range newParser().Model.Children {
		if !strings.Contains(command.Detail, "tricycle "+command.Name) {
			t.Errorf("the help of %s has no example", command.Name)
		}
		_, section, found := strings.Cut(string(page), "\n| `"+command.Name)
		row, _, _ := strings.Cut(section, "\n")
		if !found {
			t.Errorf("docs/commands.md has no row for %s", command.Name)
		}
		for _, flag := range command.Flags {
			if flag.Hidden {
				continue
			}
			if flag.Group == nil && !strings.Contains(row, "--"+flag.Name) ||
				!strings.Contains(string(page), "--"+flag.Name) {
				t.Errorf("docs/commands.md does not give %s --%s", command.Name, flag.Name)
			}
		}
	}
}
