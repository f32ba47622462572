package file

import (
	"errors"
	"fmt"
	"io"
	"slices"
)

// Limits on a saved derivation.
const (
	maxBytes   = 256 << 20
	maxContent = 128 << 20 // bytes, without indentation and line ends
	maxValues  = 1 << 22   // counted by commas, since one of two bytes can take hundreds in memory
	maxLines   = 4 * maxValues
	maxToken   = 8 << 20 // bytes in a string or number; a rule's source may grow sixfold when quoted
	maxDepth   = 10_000  // of brackets, as in package json
)

// readCompact returns JSON without its indentation, but with its lines. It holds
// the text to the limits as it arrives, so that little is in memory when it
// refuses one.
func readCompact(r io.Reader) ([]byte, error) {
	var s scanner
	var chunks [][]byte // one growing slice would need twice the memory
	buffer := make([]byte, 1<<16)
	for {
		n, readErr := r.Read(buffer)
		kept, err := s.compact(buffer[:n])
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", s.lines+1, err)
		}
		chunks = append(chunks, slices.Clone(kept))
		if readErr == io.EOF {
			return slices.Concat(chunks...), nil
		}
		if readErr != nil {
			return nil, readErr
		}
	}
}

// scanner knows just enough of JSON to measure it.
type scanner struct {
	inString, escaped bool

	content, values, lines, depth int
	token                         int // bytes of the present string or number
}

// compact drops from p, in place, the blanks that end no token.
func (s *scanner) compact(p []byte) ([]byte, error) {
	kept := p[:0]
	for _, b := range p {
		isBlank := b == ' ' || b == '\t'
		if isBlank && s.token == 0 {
			continue
		}
		if s.content == 0 && b != '{' && b != '\n' {
			return nil, errors.New(oneObject)
		}
		s.count(b)
		if err := s.pastLimit(); err != nil {
			return nil, err
		}
		kept = append(kept, b)
	}
	return kept, nil
}

func (s *scanner) count(b byte) {
	if b == '\n' {
		s.lines++
	} else {
		s.content++
	}
	s.token++

	if s.inString {
		s.inString = s.escaped || b != '"'
		s.escaped = !s.escaped && b == '\\'
		return
	}
	switch b {
	case '"':
		s.inString = true
	case '{', '[':
		s.depth++
		s.token = 0
	case '}', ']':
		s.depth--
		s.token = 0
	case ',':
		s.values++
		s.token = 0
	case ':', ' ', '\t', '\n':
		s.token = 0
	}
}

func (s *scanner) pastLimit() error {
	switch {
	case s.token > maxToken:
		return fmt.Errorf("a string or number is longer than the limit of %d MiB", maxToken>>20)
	case s.content > maxContent:
		return fmt.Errorf("the derivation is longer than the limit of %d MiB", maxContent>>20)
	case s.values > maxValues:
		return fmt.Errorf("the derivation has more values than the limit of %d", maxValues)
	case s.lines > maxLines:
		return fmt.Errorf("the derivation has more lines than the limit of %d", maxLines)
	case s.depth > maxDepth:
		return fmt.Errorf("brackets are nested deeper than the limit of %d", maxDepth)
	}
	return nil
}
