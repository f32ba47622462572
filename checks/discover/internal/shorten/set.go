package shorten

import (
	"encoding/binary"
	"math/bits"
)

// set is a set of a line's items. Sets that meet in an operation have one length.
type set []uint64

func newSet(items int) set { return make(set, (items+63)/64) }

func fullSet(items int) set {
	s := newSet(items)
	for item := range items {
		s.add(item)
	}
	return s
}

func (s set) add(item int) { s[item/64] |= 1 << (item % 64) }

func (s set) has(item int) bool { return s[item/64]>>(item%64)&1 == 1 }

func (s set) and(t set) set {
	result := make(set, len(s))
	for n := range s {
		result[n] = s[n] & t[n]
	}
	return result
}

func (s set) or(t set) set {
	result := make(set, len(s))
	for n := range s {
		result[n] = s[n] | t[n]
	}
	return result
}

func (s set) without(t set) set {
	result := make(set, len(s))
	for n := range s {
		result[n] = s[n] &^ t[n]
	}
	return result
}

// firstShared returns the least item of both sets, or -1.
func (s set) firstShared(t set) int {
	for n := range s {
		if s[n]&t[n] != 0 {
			return 64*n + bits.TrailingZeros64(s[n]&t[n])
		}
	}
	return -1
}

// countShared returns the number of items in both sets.
func (s set) countShared(t set) (count int) {
	for n := range s {
		count += bits.OnesCount64(s[n] & t[n])
	}
	return count
}

// sharedWithin reports whether every item of both s and t is in u.
func (s set) sharedWithin(t, u set) bool {
	for n := range s {
		if s[n]&t[n]&^u[n] != 0 {
			return false
		}
	}
	return true
}

func (s set) empty() bool { return s.firstShared(s) < 0 }

// key stands for the set in a map.
func (s set) key() string {
	bytes := make([]byte, 0, 8*len(s))
	for _, word := range s {
		bytes = binary.LittleEndian.AppendUint64(bytes, word)
	}
	return string(bytes)
}
