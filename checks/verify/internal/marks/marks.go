// Package marks is a set of small numbers, at one bit each.
package marks

// Set holds numbers from 0 up to the size that it was made with.
type Set []uint64

// New returns an empty set for the numbers below size.
func New(size int) Set { return make(Set, size/64+1) }

// Add puts n in the set.
func (s Set) Add(n int) { s[n>>6] |= 1 << (n & 63) }

// Has reports whether n is in the set.
func (s Set) Has(n int) bool { return s[n>>6]&(1<<(n&63)) != 0 }
