// Package derivation saves and reads the derivation of a rule's verdict for
// every m, and prints its argument as text, JSON or LaTeX. It checks nothing:
// print only a derivation that package replay has accepted.
package derivation

import (
	"context"
	"io"

	"github.com/tricycle/tricycle/encode/derivation/file"
	"github.com/tricycle/tricycle/gen/proof"
)

// Write saves a derivation, as [file.Write] does.
func Write(w io.Writer, d *proof.Certificate) error { return file.Write(w, d) }

// Read reads what [Write] wrote, as [file.Read] does.
func Read(ctx context.Context, r io.Reader) (*proof.Certificate, error) { return file.Read(ctx, r) }
