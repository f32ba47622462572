package lean

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// Options say how a file fits into a Lean project. The zero value writes a
// file that stands alone.
type Options struct {
	// Namespace replaces the file's own, such as Tricycle.Certificate.
	Namespace string
	// Module writes a file that a Lean module can import and unfold.
	Module bool
}

// maxNamespaceBytes leaves room to make a file name of a namespace.
const maxNamespaceBytes = 100

// The characters of a Lean identifier, less ! and ?, which no module name has.
const (
	letters = `A-Za-z_À-ÖØ-öø-ſ` + `Α-ΟΡ\x{3a2}Τ-Ωα-κμ-ϻ\x{1f00}-\x{1ffe}` + `\x{2100}-\x{214f}\x{1d49c}-\x{1d59f}`
	marks   = `0-9'₀-₉ₐ-ₜᵢ-ᵪⱼ`
)

// identifier is compiled when it is needed, and not at every start.
var identifier = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[` + letters + `][` + letters + marks + `]*$`)
})

// library holds the namespaces whose names the files would clash with or hide.
var library = []string{
	"Array", "BitVec", "Bool", "ByteArray", "Fin", "Float", "Float32", "IO", "Int", "Lean", "List", "Membership", "Nat",
	"Option", "RandomGen", "Std", "String", "SubarrayIterator", "Substring",
}

// Validate accepts a namespace that is empty or a Lean name: identifiers joined
// by dots, none of them a keyword. It refuses the namespaces of Lean's library
// that the files rely on, such as List.
func (o Options) Validate() error {
	if o.Namespace == "" {
		return nil
	}
	if len(o.Namespace) > maxNamespaceBytes {
		return fmt.Errorf("the namespace has %d bytes: the limit is %d", len(o.Namespace), maxNamespaceBytes)
	}
	parts := strings.Split(o.Namespace, ".")
	if slices.Contains(library, parts[0]) {
		return fmt.Errorf("the namespace %s belongs to Lean's library: give one of your own, like Torus.M4", parts[0])
	}
	for _, part := range parts {
		if !identifier().MatchString(part) {
			return fmt.Errorf("the namespace %q is no Lean name: give one like Torus.M4, "+
				"where each part is a letter or _ and then letters, digits, _ or '", o.Namespace)
		}
		if slices.Contains(keywords, part) {
			return fmt.Errorf("the namespace %q is no Lean name: %s is a keyword", o.Namespace, part)
		}
	}
	return nil
}

// header is what every template of a Lean file reads.
type header struct {
	Options
	FileName string
}

// header checks the options, and applies them to a file that stands alone.
func (o Options) header(file File) (header, error) {
	err := o.Validate()
	o.Namespace = cmp.Or(o.Namespace, defaultRoot+"."+file.stem())
	return header{Options: o, FileName: string(file)}, err
}
