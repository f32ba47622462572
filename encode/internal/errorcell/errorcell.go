// Package errorcell knows what spreadsheets save in place of a value that they could not compute.
package errorcell

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// errorCells are known in any letter case: English, then a language a line.
//
//nolint:misspell // not English
var errorCells = strings.Fields(`
	#N/A #REF! #VALUE! #NAME? #DIV/0! #NUM! #NULL! #SPILL! #CALC! #ERROR! #GETTING_DATA
	#NV #BEZUG! #WERT! #ZAHL!
	#VALEUR! #NOM? #NOMBRE!
	#N/D #¡REF! #¡VALOR! #¿NOMBRE? #¡DIV/0! #¡NUM!
	#VALOR! #NOME? #NÚM!
	#RIF! #VALORE!
	#N/B #VERW! #WAARDE! #NAAM?
	#N/D! #ADR! #ARG! #NAZWA?
	#Н/Д #ССЫЛКА! #ЗНАЧ! #ИМЯ? #ДЕЛ/0!
	#SAKNAS! #REFERENS! #VÄRDEFEL!
	#I/T #VÆRDI!
	#PUUTTUU! #ARVO!
	#YOK #BAŞV! #DEĞER!
	#HIÁNYZIK #HIV! #ÉRTÉK!
	#NENÍ_K_DISPOZICI #ODKAZ! #HODNOTA!
	#NEDOSTUPNÝ
	#Δ/Υ`)

// IsKnown is [Is] for those cells that are known by name, which no
// comment such as #TODO! can be taken for.
func IsKnown(field []byte) bool {
	if !bytes.HasPrefix(field, []byte("#")) {
		return false
	}
	cell := string(field)
	return slices.ContainsFunc(errorCells, func(known string) bool { return strings.EqualFold(known, cell) })
}

// Is reports whether field is what a spreadsheet saves in place of a
// value that it could not compute, in any language: #N/A, #BEZUG!, #¿NOMBRE?.
// Such a field stands for data, and starts no comment.
func Is(field []byte) bool {
	if !bytes.HasPrefix(field, []byte("#")) {
		return false
	}
	if IsKnown(field) {
		return true
	}
	cell := string(field)
	inCapitals := strings.ContainsFunc(cell, unicode.IsLetter) && !strings.ContainsFunc(cell, unicode.IsLower)
	return inCapitals && !strings.HasPrefix(cell, "# ") && strings.ContainsAny(cell, "!?/")
}
