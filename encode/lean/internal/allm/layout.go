package allm

import (
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// width is that of Lean's own library.
	width = 100
	// maxEntries bounds a list literal, whose time in Lean grows faster than its length.
	maxEntries = 64
)

// fill indents a term, and breaks it at spaces. Its later lines hang further in.
func fill(indent int, term string) string {
	const hang = 2
	var text strings.Builder
	text.WriteString(strings.Repeat(" ", indent))
	column := indent
	for n, piece := range pieces(term) {
		length := utf8.RuneCountInString(piece)
		switch {
		case n == 0:
		case column+1+length > width:
			text.WriteString("\n" + strings.Repeat(" ", indent+hang))
			column = indent + hang
		default:
			text.WriteByte(' ')
			column++
		}
		text.WriteString(piece)
		column += length
	}
	return text.String()
}

// tie is a space at which [fill] does not break.
const tie = "\u00a0"

func tied(term string) string { return strings.ReplaceAll(term, " ", tie) }

func pieces(term string) []string {
	all := strings.Split(term, " ")
	for n, piece := range all {
		all[n] = strings.ReplaceAll(piece, tie, " ")
	}
	return all
}

// list writes items as a list, with separator between them.
func list(items []string, separator string) string {
	if len(items) <= maxEntries {
		return "[" + strings.Join(items, ","+separator) + "]"
	}
	var chunks []string
	for chunk := range slices.Chunk(items, maxEntries) {
		chunks = append(chunks, list(chunk, separator))
	}
	return "(List.flatten " + list(chunks, separator) + ")"
}

// inline writes a list of items on one line.
func inline[Item any](items []Item, write func(Item) string) string {
	return list(each(items, write), " ")
}

// block writes a list with each term on a line of its own.
func block(terms []string) string {
	const indent = 2
	if len(terms) == 0 {
		return "[]"
	}
	return list(each(terms, func(term string) string { return "\n" + fill(indent, term) }), "")
}

func each[Item any](items []Item, write func(Item) string) []string {
	written := make([]string, len(items))
	for n, item := range items {
		written[n] = write(item)
	}
	return written
}
