package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/tricycle/tricycle/checks/lrat"
	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/search"
	"github.com/tricycle/tricycle/gen/torus"
)

// refutationLine is the last line of "check CNF LRAT --json".
type refutationLine struct {
	Claim string `json:"claim"`
	rowCount
}

// refutation is "check CNF LRAT".
func (c *checkCmd) refutation(e *env) error {
	f, err := readFormula(e, c.Path)
	if err != nil {
		return err
	}
	_, err = readFile(e, c.Proof, func(r io.Reader) (struct{}, error) {
		return struct{}{}, recheck.Refutation(e.ctx, f, r)
	})

	formula := displayName(c.Path)
	row := recheck.Row{Check: "lrat"}
	switch {
	case err == nil:
		row.Outcome, row.Detail = recheck.Passed, fmt.Sprintf("%s refutes %s", displayName(c.Proof), formula)
	case errors.Is(err, lrat.ErrRejected):
		row.Outcome, row.Detail = recheck.Failed, text.Line(err.Error())
	case errors.Is(err, torus.ErrUndecided):
		row.Outcome, row.Detail = recheck.Skipped, text.Line(err.Error())
	default:
		return err
	}
	c.printRow(e, row)
	count := countRows([]recheck.Row{row}, err)
	return conclude(e, c.JSON, refutationLine{"unsatisfiable", count}, count, formula+" is unsatisfiable", err)
}

// searchProofLine is the last line of --json for the folder of "search --proof".
type searchProofLine struct {
	M              int         `json:"m,omitempty"`
	Claim          string      `json:"claim"`
	FreeLayers     *int        `json:"free_layers,omitempty"`
	Fixed          []fixedWord `json:"fixed,omitempty"`
	InvariantUnder []string    `json:"invariant_under,omitempty"`
	rowCount
}

type fixedWord struct {
	Vertex [3]int `json:"vertex"`
	Word   string `json:"word"`
}

// searchProof is "check DIR" for the folder of "search --proof".
func (c *checkCmd) searchProof(e *env) error {
	result, err := recheck.SearchProof(e.ctx, c.Path, c.folderOptions(e))
	if err != nil && !errors.Is(err, torus.ErrUndecided) {
		return err
	}
	line := newSearchProofLine(result.Problem)
	line.rowCount = countRows(result.Rows, err)
	return conclude(e, c.JSON, line, line.rowCount, line.sentence(), err)
}

func newSearchProofLine(p search.Problem) searchProofLine {
	line := searchProofLine{M: p.Torus.M(), Claim: "none"}
	if p.CanonicalLayers > 0 {
		line.FreeLayers = new(p.FreeLayers())
	}
	if p.Fix != nil {
		for _, at := range p.Torus.Points() {
			if word, ok := p.Fix.Word(at); ok {
				line.Fixed = append(line.Fixed, fixedWord{[3]int{at.I, at.J, at.K}, word.String()})
			}
		}
	}
	for _, g := range p.InvariantUnder {
		line.InvariantUnder = append(line.InvariantUnder, g.String())
	}
	return line
}

// sentence states the claim with all of its constraints, since it is empty without them.
func (l searchProofLine) sentence() string {
	var constraints []string
	if l.FreeLayers != nil {
		constraints = append(constraints, fmt.Sprintf("every layer s >= %d canonical", *l.FreeLayers))
	}
	const mostListed = 6
	if len(l.Fixed) > mostListed {
		constraints = append(constraints, fmt.Sprintf("the %d fixed words that --json lists", len(l.Fixed)))
	} else {
		for _, f := range l.Fixed {
			at := torus.Point{I: f.Vertex[0], J: f.Vertex[1], K: f.Vertex[2]}
			constraints = append(constraints, fmt.Sprintf("the word %s at %v", f.Word, at))
		}
	}
	for _, g := range l.InvariantUnder {
		constraints = append(constraints, "invariance under "+g)
	}

	sentence := fmt.Sprintf("%v has no decomposition", torus.Torus(l.M))
	if constraints == nil {
		return sentence
	}
	return sentence + " with " + strings.Join(constraints, " and ")
}
