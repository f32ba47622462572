package main

import (
	"context"
	"fmt"

	"github.com/tricycle/tricycle/gen/dynamics"
	"github.com/tricycle/tricycle/gen/kempe"
	"github.com/tricycle/tricycle/gen/torus"
)

type explainCmd struct {
	source
	Lane int  `default:"1" placeholder:"X" help:"The lane whose orbit is traced (default: 1)."`
	Full bool `help:"Leave nothing out of the text, however long it gets."`
	JSON bool `help:"Print one JSON object, never abridged."`
}

func (*explainCmd) Help() string {
	return `Prints the Kempe maps and signs, and for each color the return map on the plane
P0: its bulk, defects, lane map, family-blocks and one orbit. It explains what is
no decomposition as well, and the status is then still 0; verify judges.

Example:

    tricycle explain 10 --rule route-e-primary --lane 3`
}

// explanation is what explain prints. A nil is what the assignment lacks.
type explanation struct {
	M             int                 `json:"m"`
	Source        string              `json:"source"`
	Coloring      bool                `json:"coloring"`
	Decomposition bool                `json:"decomposition"`
	BadWord       *torus.Point        `json:"bad_word"`
	Signs         *kempe.Signs        `json:"signs"`
	SignProduct   *kempe.Sign         `json:"sign_product"`
	ParityBarrier *bool               `json:"parity_barrier"`
	Kempe         []dynamics.KempeMap `json:"kempe_maps"`
	Colors        []explainedColor    `json:"colors"`
}

type explainedColor struct {
	Cycles       *int                `json:"cycles"`
	CycleLengths []torus.CycleClass  `json:"cycle_lengths"`
	Collision    []dynamics.Site     `json:"collision"`
	Bulk         dynamics.Site       `json:"bulk"`
	BulkPoints   int                 `json:"bulk_points"`
	Frame        dynamics.Frame      `json:"frame"`
	Defects      []dynamics.Defect   `json:"defects"`
	Odometer     *dynamics.Conjugacy `json:"odometer"`
	LaneMap      []*int              `json:"lane_map"`
	ReturnTimes  []*int              `json:"return_times"`
	Families     []dynamics.Family   `json:"families"`
	Splice       *dynamics.Splice    `json:"splice"`
	Itinerary    []dynamics.Leg      `json:"itinerary"`

	lanes dynamics.LaneMap
}

func (c *explainCmd) Run(e *env) error {
	a, err := c.load(e)
	if err != nil {
		return err
	}
	t := a.Torus()
	if c.Lane < 0 || c.Lane >= t.M() {
		return fmt.Errorf("--lane %d is no lane of %v: the lanes are 0 to %d", c.Lane, t, t.M()-1)
	}
	x, err := explain(e.ctx, a, c.Lane)
	if err != nil {
		return err
	}
	x.Source = c.name(a)

	if c.JSON {
		return printJSON(e, x)
	}
	explainer{e, x, c.Full}.print()
	return nil
}

// explain copies the analysis of an assignment into the fields that are printed.
func explain(ctx context.Context, a torus.Assignment, lane int) (explanation, error) {
	analysis, err := dynamics.Analyze(ctx, a)
	if err != nil {
		return explanation{}, err
	}
	t := a.Torus()
	x := explanation{
		M:             t.M(),
		BadWord:       analysis.BadWord,
		Coloring:      analysis.IsColoring(),
		Decomposition: analysis.IsDecomposition(),
	}

	// Only a coloring has signs and Kempe maps.
	if signs, ok := analysis.Signs(); ok {
		x.Signs = &signs
		x.SignProduct = new(signs.Product())
		x.ParityBarrier = new(signs.Barred(t))
	}
	if x.Coloring && t <= dynamics.MaxKempeM {
		x.Kempe, err = dynamics.KempeMaps(ctx, a)
		if err != nil {
			return explanation{}, err
		}
	}

	for _, r := range analysis.Maps {
		if err := ctx.Err(); err != nil {
			return explanation{}, err
		}
		x.Colors = append(x.Colors, explainColor(r, lane))
	}
	return x, nil
}

func explainColor(r *dynamics.ReturnMap, lane int) explainedColor {
	lanes := r.Lanes()
	c := explainedColor{
		CycleLengths: r.CycleClasses(), Collision: r.Collision(), Frame: r.Frame(),
		Families: lanes.Families(), Itinerary: r.Itinerary(lane), lanes: lanes,
		LaneMap: make([]*int, r.M()), ReturnTimes: make([]*int, r.M()),
	}
	c.Bulk, c.BulkPoints = r.Bulk()
	if r.IsPermutation() {
		c.Cycles = new(r.Cycles())
	}
	if defects, thin := r.Defects(); thin {
		c.Defects = append([]dynamics.Defect{}, defects...) // none is [], not null
	}
	if psi, ok := r.Odometer(); ok {
		c.Odometer = &psi
	}
	if splice, ok := lanes.Splice(); ok {
		c.Splice = &splice
	}
	for x, next := range lanes.Next {
		if next != dynamics.NoReturn {
			c.LaneMap[x], c.ReturnTimes[x] = &lanes.Next[x], &lanes.Times[x]
		}
	}
	return c
}
