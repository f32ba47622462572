package svg

import (
	"fmt"
	"html"
	"strings"
	"unicode"
)

// Font says how a label is set.
type Font struct {
	Size   Length
	Fill   string
	Anchor string // start, middle or end
	Bold   bool
}

// Escaped is text that prints as XML character data, whatever it holds.
type Escaped string

// String also replaces what XML forbids, and what could reorder or hide the
// text around it: control characters, and bytes that are not UTF-8.
func (e Escaped) String() string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return unicode.ReplacementChar
		}
		return r
	}, string(e)))
}

// Text is a line of upright and italic spans.
type Text []Span

// Span is a run of text in one style.
type Span struct {
	Chars  Escaped
	Italic bool
}

// Plain returns s as it is. Text from a user must come through here.
func Plain(s string) Text { return Text{{Chars: Escaped(s)}} }

// Mathf formats a text in which, as in TeX, the letters between dollar signs
// are italic, a hyphen there is a minus sign, and no line breaks there.
func Mathf(format string, args ...any) Text {
	var text Text
	for n, part := range strings.Split(fmt.Sprintf(format, args...), "$") {
		formula := n%2 == 1
		if formula {
			part = strings.ReplaceAll(part, "-", "−")
			part = strings.ReplaceAll(part, " ", "\u00a0")
		}
		for _, r := range part {
			text = text.add(Span{Escaped(r), formula && unicode.IsLetter(r)})
		}
	}
	return text
}

// add appends s, as part of the last span if that has its style.
func (t Text) add(s Span) Text {
	last := len(t) - 1
	if last >= 0 && t[last].Italic == s.Italic {
		t[last].Chars += s.Chars
		return t
	}
	return append(t, s)
}

// Raw returns the characters of t without their styles.
func (t Text) Raw() Escaped {
	var raw Escaped
	for _, span := range t {
		raw += span.Chars
	}
	return raw
}

// Width estimates the width of t. The reader's machine picks the typeface, so
// the estimate is for a wide one.
func (f Font) Width(t Text) float64 {
	ems := 0.0
	for _, r := range t.Raw() {
		switch {
		case strings.ContainsRune(" \u00a0.,:;'|ijlI", r):
			ems += 0.32
		case strings.ContainsRune("()/-frt₀₁₂₃₄₅₆₇₈₉", r):
			ems += 0.41
		case strings.ContainsRune("mwMW@%", r) || r > unicode.MaxLatin1:
			ems++
		case unicode.IsUpper(r) || unicode.IsSymbol(r) || unicode.IsPunct(r):
			ems += 0.82
		default:
			ems += 0.63
		}
	}
	if f.Bold {
		ems *= 1.14
	}
	return ems * float64(f.Size)
}

// Wrap breaks t at spaces into lines that fit the width.
func (f Font) Wrap(t Text, width float64) []Text {
	var lines []Text
	used := width // so that the first word starts a line
	for _, word := range t.words() {
		need := f.Width(word)
		if used+need > width {
			lines = append(lines, nil)
			used = 0
		}
		used += need
		for _, span := range word {
			lines[len(lines)-1] = lines[len(lines)-1].add(span)
		}
	}
	return lines
}

// words cuts t after each space.
func (t Text) words() []Text {
	words := []Text{nil}
	for _, span := range t {
		for part := range strings.SplitAfterSeq(string(span.Chars), " ") {
			words[len(words)-1] = append(words[len(words)-1], Span{Escaped(part), span.Italic})
			if strings.HasSuffix(part, " ") {
				words = append(words, nil)
			}
		}
	}
	return words
}
