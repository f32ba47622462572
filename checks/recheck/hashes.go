package recheck

import (
	"fmt"
	"strings"

	"github.com/tricycle/tricycle/encode/text"
)

// hashes holds the files against the manifest, and names what no check looks at.
func (b *inspection) hashes() (string, error) {
	detail := fmt.Sprintf("%d files are as the manifest lists them", len(b.Manifest.Files))
	if others := b.Manifest.Unlisted(b.dir); others != nil {
		detail += "; not listed, so not checked: " + firstFew(others)
	}
	if keys := b.Manifest.UnknownKeys(); keys != nil {
		detail += "; keys of the manifest that were not read: " + firstFew(keys)
	}
	return detail, b.Manifest.Verify(b.ctx, b.dir)
}

// firstFew lists some names, and counts the others.
func firstFew[Name ~string](names []Name) string {
	const most = 10
	var shown []string
	for _, name := range names[:min(most, len(names))] {
		shown = append(shown, fmt.Sprintf("%.80s", text.Name(string(name))))
	}
	if len(names) > most {
		shown = append(shown, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(shown, " ")
}
