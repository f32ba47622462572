// Package undecided words the errors that wrap [torus.ErrUndecided].
package undecided

import (
	"strings"

	"github.com/tricycle/tricycle/gen/torus"
)

// Reason returns what a message says after "undecided", for another message to quote.
func Reason(message string) string {
	return strings.TrimPrefix(message, torus.ErrUndecided.Error()+": ")
}
