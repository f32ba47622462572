// Package witness reads and writes files that hold an assignment.
//
// A witness is known by its shape, not by its name or its keys. Reading refuses
// what is ambiguous or contradictory, and says how it read the rest. It passes
// no verdict on a table: one that is no decomposition reads like any other.
// docs/formats.md has the shapes and the limits.
//
// A file is parsed once: JSON and Python literals into a tree by internal/literal,
// and lines of text into rows of cells by internal/sheet. Then one function for
// each shape makes a part of it, and the parts must agree.
//
//	shape                          in a tree     in rows
//	m³ words, flat                 flatWords     wordGrid
//	m³ words, by i, j and k        nestedWords   wordGrid
//	a word at each named vertex    vertexMap     csvRows
//	three lists of vertices        vertexLists   vertexRows
//	three lists of their indices   indexLists
//	three lists of directions      directions
//	three lists of successors      successors
package witness

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/encode/witness/internal/literal"
	"github.com/tricycle/tricycle/encode/witness/internal/scan"
	"github.com/tricycle/tricycle/encode/witness/internal/sheet"
	"github.com/tricycle/tricycle/gen/torus"
)

// Format is the version that [WriteJSON] writes, and the newest that is read.
const Format = 1

// Limits on a witness.
const (
	MaxM     = scan.MaxM     // 256, so that a coordinate fits in a byte
	MaxBytes = scan.MaxBytes // 4 GiB, for each witness of a stream
)

// Witness is an assignment that a file holds, and how it was read.
type Witness struct {
	File   string // the reader's Name
	Number int    // its place in the file, from 1
	Torus  torus.Torus

	// Table is nil if the file has only closed lists that miss vertices. These
	// leave words unsaid, but Subtours shows that none would make a decomposition.
	Table    *torus.Table
	Subtours []torus.Flaw

	ReadAs  string   // such as "three lists of vertices at cycles"
	Entries Entries  // what the entries were taken for; empty if arcs gave the table, or confirm it
	Notes   []string // what was passed over or assumed, for the user to see
}

// Reader reads witnesses. Its zero value is ready for use.
type Reader struct {
	Name    string // of the file, for [Witness.File]
	Entries Entries
}

// All yields each witness in r as soon as it has been read: several for JSON
// Lines, else one. It ends at the first error, and an empty file is one.
func (rd Reader) All(ctx context.Context, r io.Reader) iter.Seq2[Witness, error] {
	return reading{Reader: rd}.witnesses(ctx, r)
}

// Read returns the one witness in r.
func (rd Reader) Read(ctx context.Context, r io.Reader) (Witness, error) {
	return only(rd.All(ctx, r))
}

// ReadPartial is [ReadPartial] for a caller who knows the torus, which rows
// that are left out cannot tell. It also returns the [Witness.Notes].
func (rd Reader) ReadPartial(ctx context.Context, r io.Reader, t torus.Torus) (Partial, []string, error) {
	w, err := only(reading{Reader: rd, blanks: true, expected: t.M()}.witnesses(ctx, r))
	table, err := tableOf(w, err)
	if err == nil && !slices.ContainsFunc(table.Words(), func(w torus.Word) bool { return w != scan.Blank }) {
		w.Notes = append(w.Notes, "every word is a blank")
	}
	return Partial{table}, w.Notes, err
}

// Read returns the table of the one witness in r.
func Read(ctx context.Context, r io.Reader) (*torus.Table, error) {
	return tableOf(Reader{}.Read(ctx, r))
}

// All is [Reader.All] for a caller who wants only tables.
func All(ctx context.Context, r io.Reader) iter.Seq2[*torus.Table, error] {
	return func(yield func(*torus.Table, error) bool) {
		for w, err := range (Reader{}).All(ctx, r) {
			table, err := tableOf(w, err)
			if !yield(table, err) || err != nil {
				return
			}
		}
	}
}

// Partial is a table with blanks.
type Partial struct{ table *torus.Table }

// ReadPartial is [Read] for a table in which a word may be a blank: a run of
// ".", "_", "?", "*" or "-", a null, or a CSV row or a key that is left out.
func ReadPartial(ctx context.Context, r io.Reader) (Partial, error) {
	partial, _, err := Reader{}.ReadPartial(ctx, r, 0)
	return partial, err
}

// Torus returns the torus that the table covers.
func (t Partial) Torus() torus.Torus { return t.table.Torus() }

// Word returns the word at p, and false for a blank.
func (t Partial) Word(p torus.Point) (torus.Word, bool) {
	w := t.table.Word(p)
	return w, w != scan.Blank
}

func tableOf(w Witness, err error) (*torus.Table, error) {
	if err != nil || w.Table != nil {
		return w.Table, err
	}
	var flaws []string
	for _, flaw := range w.Subtours {
		flaws = append(flaws, flaw.String())
	}
	return nil, fmt.Errorf("the lists give no table: %s", strings.Join(flaws, "; "))
}

func only(all iter.Seq2[Witness, error]) (first Witness, _ error) {
	for w, err := range all {
		if err != nil {
			return Witness{}, err
		}
		if w.Number > 1 {
			return Witness{}, errors.New("the file holds several witnesses where one is needed: pass one line of it")
		}
		first = w
	}
	return first, nil
}

// reading is all that the caller has said about a file.
type reading struct {
	Reader
	blanks   bool
	expected int // the caller's m, or 0
}

func (rd reading) witnesses(ctx context.Context, r io.Reader) iter.Seq2[Witness, error] {
	return func(yield func(Witness, error) bool) {
		if rd.Entries != "" && rd.Entries != Words && rd.Entries != Inverses {
			yield(Witness{}, fmt.Errorf("entries are %s or %s, not %.20q", Words, Inverses, rd.Entries))
			return
		}

		// The scanner counts the bytes of each witness, so a stream has no limit.
		in := scan.New(text.NewReader(ctx, r, math.MaxInt64))
		rows := &sheet.Sheet{Blanks: rd.blanks}
		isLiteral, err := rows.Read(in, func(line []byte) bool {
			return literal.Opens(line, func(v *literal.Value) bool { return hasPart(rd.find(ctx, v, 0)) })
		})
		if errors.As(err, new(sheet.UnknownError)) {
			err = unknownShape(err)
		}

		number := 0
		numbered := func(w Witness, err error) bool {
			number++
			w.File, w.Number = rd.Name, number
			if number == 1 {
				w.Notes = append(rows.Notes, w.Notes...)
			}
			return yield(w, err)
		}
		switch {
		case err != nil:
			yield(Witness{}, err)
		case isLiteral:
			rd.literals(ctx, in, rows.M, numbered)
		default:
			numbered(page{rows, rd}.witness(ctx))
		}
	}
}

// unknownShape adds the shapes that are read to the reason why a file is none.
func unknownShape(reason error) error {
	return fmt.Errorf(`%w
These shapes are read, at any depth of a JSON or Python literal:
  m³ words, flat or nested by i, j and k, each as "120", [1,2,0] or a number from 0 to 5
  a map from vertices to words
  three lists of vertices, open or closed
  three lists or strings of m³ directions, or three lists of m³ successors
and as text: m³ words, in m blocks of m rows or one a line, CSV rows i,j,k,word, or three cycles.
The simplest, for m = 2: ["120","012","012","201","012","210","021","012"]`, reason)
}
