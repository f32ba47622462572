package text

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// errorCells are known in any letter case: the English ones, and the
// translations of #N/A that have no "!", "?" or "/" to be known by.
var errorCells = []string{
	"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!", "#GETTING_DATA",
	"#NV", "#YOK", "#HIÁNYZIK", "#NENÍ_K_DISPOZICI", "#NEDOSTUPNÝ",
}

// ErrorCell reports whether field is what a spreadsheet saves in place of a
// value that it could not compute, in any language: #N/A, #BEZUG!, #¿NOMBRE?.
// Such a field stands for data, and starts no comment.
func ErrorCell(field []byte) bool {
	if !bytes.HasPrefix(field, []byte("#")) {
		return false
	}
	cell := string(field)
	if slices.ContainsFunc(errorCells, func(known string) bool { return strings.EqualFold(known, cell) }) {
		return true
	}
	inCapitals := strings.ContainsFunc(cell, unicode.IsLetter) && !strings.ContainsFunc(cell, unicode.IsLower)
	return inCapitals && !strings.HasPrefix(cell, "# ") && strings.ContainsAny(cell, "!?/")
}
