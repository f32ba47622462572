package proof

import (
	"bytes"
	"encoding/json"
	"fmt"
)

// Form is the integer C + N·n + X·x. There n is the index of m in its [Moduli],
// and x that of a lane in its [Family]; both count from 0.
type Form struct{ C, N, X int }

// MarshalJSON writes f as [C,N,X], less trailing zeros.
func (f Form) MarshalJSON() ([]byte, error) {
	terms := []int{f.C, f.N, f.X}
	for len(terms) > 1 && terms[len(terms)-1] == 0 {
		terms = terms[:len(terms)-1]
	}
	return json.Marshal(terms)
}

// UnmarshalJSON reads a list of one to three integers.
func (f *Form) UnmarshalJSON(data []byte) error {
	var terms []int
	err := json.Unmarshal(data, &terms)
	hasNull := bytes.Contains(data, []byte("null")) // which package json would read as 0
	if err != nil || hasNull || len(terms) < 1 || len(terms) > 3 {
		return fmt.Errorf("%.40q is no linear form, which is a list of one to three integers", data)
	}
	terms = append(terms, 0, 0)
	*f = Form{terms[0], terms[1], terms[2]}
	return nil
}

// LaneMap is the first-return map T of a color to a transversal of layer 0,
// with its return times ρ and its cycles. Time counts laps of m steps.
type LaneMap struct {
	// Lane x + r·m is the point x·Along + r·Across, for x < m and r < Rows.
	Along  Vector `json:"along"`
	Across Vector `json:"across"`
	Rows   int    `json:"rows"`
	// Pieces partition the lanes.
	Pieces []Piece `json:"pieces"`
	// Blocks hold the cycle of lane 0, and perhaps further cycles. T leads from
	// the last lane of block b to the first of block Splice[b]. The first block
	// of a cycle starts with the cycle's least lane.
	Blocks []Block `json:"blocks"`
	Splice []int   `json:"splice"`
}

// Family is the lanes First + Step·x for 0 ≤ x < Count. Count is positive, and
// Step is 0 if Count is 1.
type Family struct {
	First Form `json:"first"`
	Step  int  `json:"step,omitempty"`
	Count Form `json:"count"`
}

// Piece states that T adds Shift to each of its lanes, after Time laps.
type Piece struct {
	Lanes  Family  `json:"lanes"`
	Shift  Form    `json:"shift"`
	Time   Form    `json:"time"`
	Traces []Trace `json:"traces"`
}

// Trace is the itinerary that some lanes of one row share, from the
// transversal back to it.
type Trace struct {
	Lanes Family `json:"lanes"`
	Legs  []Leg  `json:"legs"`
}

// Leg is a stretch of an orbit: Count rounds of Laps laps each. If Count is 1,
// Move is zero; otherwise every round moves the point by Move.
type Leg struct {
	Laps  int    `json:"laps"`
	Count Form   `json:"count"`
	Move  Vector `json:"move,omitzero"`
}

// Block is a list of lanes in the order in which T visits them.
type Block []Run

// Run visits its strands in turn, then each of them plus Step, and so on, for
// Count rounds. Step is 0 if Count is 1.
type Run struct {
	Strands []Strand `json:"strands"`
	Step    int      `json:"step,omitempty"`
	Count   Form     `json:"count"`
}

// Strand is a lane in the first round of a [Run], with the index of the piece
// in which it stays.
type Strand struct {
	Lane  Form `json:"lane"`
	Piece int  `json:"piece"`
}
