// Package templates holds the text of every language that tricycle emits, one
// folder a language. Each file reads like its output and is filled from one
// plain struct of the package under encode/ that owns it.
package templates

import (
	"bufio"
	"embed"
	"io"
	"path"
	"text/template"
)

//go:embed */*.tmpl
var files embed.FS

// Render fills the template of that name, such as "go/decomposition.go", with data.
// It can call on the other templates of its folder. They are parsed here, so that
// a command that renders nothing does not pay for them at start-up.
func Render[Data any](w io.Writer, name string, data Data) error {
	folder, err := template.ParseFS(files, path.Dir(name)+"/*.tmpl")
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	if err := folder.ExecuteTemplate(out, path.Base(name)+".tmpl", data); err != nil {
		return err
	}
	return out.Flush()
}
