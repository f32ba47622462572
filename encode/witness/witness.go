// Package witness reads and writes files that hold an assignment.
//
// Reading recognizes the form by content: JSON and JSON Lines with a table,
// cycles or successor arrays; cycle lists; tables of words; and CSV rows. It
// refuses what is ambiguous or contradictory, and passes no verdict: a table
// that is no decomposition reads like any other. docs/formats.md has the forms.
package witness

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/torus"
)

// Format is the version that [WriteJSON] writes, and the newest that is read.
const Format = 1

// Limits on a witness.
const (
	MaxM     = 256     // so that a coordinate fits in a byte
	MaxBytes = 4 << 30 // for each witness of a stream
)

// Read returns the one witness in r.
func Read(ctx context.Context, r io.Reader) (*torus.Table, error) {
	return only(tables(ctx, r, false))
}

// All yields each witness in r as soon as it has been read: several for JSON
// Lines, else one. It ends at the first error, and an empty file is one.
func All(ctx context.Context, r io.Reader) iter.Seq2[*torus.Table, error] {
	return tables(ctx, r, false)
}

// Partial is a table with blanks.
type Partial struct{ table *torus.Table }

// ReadPartial is [Read] for a table in which a word may be a blank: a run of
// ".", "_", "?", "*" or "-", a JSON null, or a CSV row that is left out.
func ReadPartial(ctx context.Context, r io.Reader) (Partial, error) {
	table, err := only(tables(ctx, r, true))
	return Partial{table}, err
}

// Torus returns the torus that the table covers.
func (t Partial) Torus() torus.Torus { return t.table.Torus() }

// Word returns the word at p, and false for a blank.
func (t Partial) Word(p torus.Point) (torus.Word, bool) {
	w := t.table.Word(p)
	return w, w != blank
}

// blank is no word: each of its directions would be 3.
const blank torus.Word = 0xff

func only(all iter.Seq2[*torus.Table, error]) (first *torus.Table, _ error) {
	for table, err := range all {
		if err != nil {
			return nil, err
		}
		if first != nil {
			return nil, errors.New("the file holds several witnesses where one is needed: pass one line of it")
		}
		first = table
	}
	return first, nil
}

func tables(ctx context.Context, r io.Reader, blanks bool) iter.Seq2[*torus.Table, error] {
	return func(yield func(*torus.Table, error) bool) {
		in := newScanner(text.NewReader(ctx, r, 1<<62))
		page := sheet{blanks: blanks}
		isJSON, err := page.read(in)
		switch {
		case err != nil:
			yield(nil, err)
		case isJSON:
			(&jsonReader{scanner: in, blanks: blanks, m: page.m}).each(ctx, yield)
		default:
			yield(page.table(ctx))
		}
	}
}

// blankTable is called only once the data that fills it has been read, so that
// a short file cannot claim much memory.
func blankTable(m int) (*torus.Table, error) {
	if err := checkM(m); err != nil {
		return nil, err
	}
	table, err := torus.NewTable(torus.Torus(m))
	if err != nil {
		return nil, err
	}
	for v := range table.Words() {
		table.Words()[v] = blank
	}
	return table, nil
}

func checkM(m int) error {
	if m > MaxM {
		return &torus.LimitError{What: "a witness file", M: m, Max: MaxM, Instead: "a rule serves any m"}
	}
	if m < 2 {
		return fmt.Errorf("m = %d is out of range: m must be at least 2", m)
	}
	return nil
}

func isBlank(word []byte) bool {
	for _, b := range word {
		if b != '.' && b != '_' && b != '?' && b != '*' && b != '-' {
			return false
		}
	}
	return true
}
