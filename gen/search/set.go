package search

import (
	"crypto/sha256"

	"github.com/tricycle/tricycle/gen/torus"
)

// Set remembers tables by their SHA-256, whatever their size. Its zero value
// is empty.
type Set struct {
	digests map[[sha256.Size]byte]struct{}
	buf     []byte
}

// Add puts t in the set, and reports whether it is new there.
func (s *Set) Add(t *torus.Table) bool {
	s.buf = s.buf[:0]
	for _, w := range t.Words() {
		s.buf = append(s.buf, byte(w))
	}
	if s.digests == nil {
		s.digests = map[[sha256.Size]byte]struct{}{}
	}
	before := len(s.digests)
	s.digests[sha256.Sum256(s.buf)] = struct{}{}
	return len(s.digests) > before
}
