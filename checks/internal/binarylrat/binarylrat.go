// Package binarylrat turns binary LRAT, which CaDiCaL writes unless it is told
// otherwise, into text. It need not be trusted: package lrat judges the text.
//
// A binary step is the byte 'a', an id, literals, 0, hints, 0; or the byte 'd',
// ids, 0. A number n is stored as 2|n|, plus 1 if it is negative, in groups of
// seven bits from the lowest. The top bit of a byte says that another follows.
package binarylrat

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
)

// ErrMalformed is wrapped by the error for bytes that are no binary proof.
var ErrMalformed = errors.New("the binary proof is malformed")

// Text returns a proof as text, and whether it was binary. Each step of a binary
// proof becomes one line.
func Text(proof io.Reader) (_ io.Reader, wasBinary bool, _ error) {
	in := bufio.NewReaderSize(proof, 1<<16)
	head, err := in.Peek(in.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, false, err
	}
	if !isBinary(head) {
		return in, false, nil
	}
	return &decoder{in: in}, true, nil
}

// isBinary goes by the first byte, which in text is no 'a' or 'd'. Prose that
// opens with one of them lacks the zeros and the high bytes of the numbers.
func isBinary(head []byte) bool {
	opensStep := len(head) > 0 && (head[0] == 'a' || head[0] == 'd')
	return opensStep && slices.ContainsFunc(head, func(b byte) bool { return b == 0 || b >= 0x80 })
}

// decoder works number by number, so a step of any length takes no memory.
type decoder struct {
	in    *bufio.Reader
	text  bytes.Buffer // decoded, and not yet read
	steps int
	lists int // how many of the step's lists have yet to end
	err   error
}

func (d *decoder) Read(p []byte) (int, error) {
	for d.err == nil && d.text.Len() < len(p) {
		if d.lists == 0 {
			d.err = d.openStep()
		} else {
			d.err = d.number()
		}
	}
	if d.text.Len() == 0 {
		return 0, d.err
	}
	return d.text.Read(p)
}

func (d *decoder) openStep() error {
	kind, err := d.in.ReadByte()
	if err != nil {
		return err
	}
	d.steps++
	switch kind {
	case 'a':
		d.lists = 2
	case 'd':
		d.lists = 1
		d.text.WriteString("0 d ") // in text, a deletion has an id that means nothing
	default:
		return d.malformed(fmt.Sprintf("it opens with the byte %#02x", kind))
	}
	return nil
}

func (d *decoder) number() error {
	head, err := d.in.Peek(binary.MaxVarintLen64)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	code, size := binary.Uvarint(head)
	switch {
	case size == 0 && len(head) < binary.MaxVarintLen64:
		return d.malformed("the file ends inside it")
	case size <= 0:
		return d.malformed("a number has more than 64 bits")
	case code == 1:
		return d.malformed("it has the number -0")
	}
	_, _ = d.in.Discard(size) // those bytes have been peeked

	field := d.text.AvailableBuffer()
	if code%2 == 1 {
		field = append(field, '-')
	}
	field = strconv.AppendUint(field, code/2, 10)
	if code == 0 {
		d.lists--
	}
	if d.lists == 0 {
		d.text.Write(append(field, '\n'))
	} else {
		d.text.Write(append(field, ' '))
	}
	return nil
}

func (d *decoder) malformed(why string) error {
	return fmt.Errorf("%w: at its step number %d, %s", ErrMalformed, d.steps, why)
}
