package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/tricycle/tricycle/gen/census"
	"github.com/tricycle/tricycle/gen/torus"
)

type countCmd struct {
	M            modulus `arg:"" help:"The modulus: up to 4, or 5 with --estimate."`
	UpToSymmetry bool    `help:"Also count the classes under translations and permutations of the axes and colors."`
	Method       *string `enum:"layers,cycles" placeholder:"layers|cycles" help:"${count_method}"`
	Shard        shard   `placeholder:"K/N" help:"Count part K of N. The parts' numbers add up to the whole."`
	Estimate     bool    `help:"Sample colorings instead, and give a 95% confidence interval."`
	Samples      *int    `placeholder:"N" help:"How many colorings --estimate draws (default: 100000000)."`
	Seed         *uint64 `placeholder:"S" help:"The seed of --estimate (default: 1)."`
	JSON         bool    `help:"Print one JSON object."`
}

func (*countCmd) Help() string {
	return `Every number is computed on the spot. Labelled decompositions tell the colors
apart and unordered ones do not. The exit status is 1 if there is none at all.

Examples:

	tricycle count 4 --up-to-symmetry
	tricycle count 4 --method cycles --shard 2/8 --json
	tricycle count 5 --estimate`
}

func (c *countCmd) Run(e *env) error {
	switch {
	case c.Estimate && (c.UpToSymmetry || c.Method != nil || c.Shard != shard{}):
		return errors.New("--up-to-symmetry, --method and --shard are for exact counts, not for --estimate")
	case !c.Estimate && (c.Samples != nil || c.Seed != nil):
		return errors.New("--samples and --seed need --estimate")
	}

	bar := e.progress(1, "counting")
	defer bar.Finish()
	progress := func(done, total int) {
		bar.ChangeMax(total)
		bar.Set(done)
	}
	if c.Estimate {
		return c.estimate(e, progress)
	}
	return c.exact(e, progress)
}

// countLine is the JSON of an exact count.
type countLine struct {
	M         int           `json:"m"`
	Labelled  int           `json:"labelled"`
	Unordered int           `json:"unordered"`
	Classes   *int          `json:"classes,omitempty"`
	Exact     bool          `json:"exact"`
	Method    census.Method `json:"method"`
	Shard     string        `json:"shard,omitempty"`
}

func (c *countCmd) exact(e *env, progress census.Progress) error {
	method := census.Layers
	if c.Method != nil {
		method = census.Method(*c.Method)
	}
	t := torus.Torus(c.M)
	tally, err := census.Count(e.ctx, t, census.CountOptions{
		Method:   method,
		Classes:  c.UpToSymmetry,
		Shard:    census.Shard{K: c.Shard.k, N: c.Shard.n},
		Progress: progress,
	})
	if err != nil {
		return err
	}

	line := countLine{M: t.M(), Labelled: tally.Labelled, Unordered: tally.Unordered, Exact: true, Method: method}
	if c.UpToSymmetry {
		line.Classes = &tally.Classes
	}
	if c.Shard.n > 0 {
		line.Shard = fmt.Sprintf("%d/%d", c.Shard.k, c.Shard.n)
	}
	if !c.JSON {
		line.print(e)
	} else if err := printJSON(e, line); err != nil {
		return err
	}

	// An empty part says nothing about the whole.
	if tally.Labelled == 0 && c.Shard.n <= 1 {
		return errFalse
	}
	return nil
}

func (l countLine) print(e *env) {
	e.printf("Decompositions of %v", torus.Torus(l.M))
	if l.Shard != "" {
		e.printf(", shard %s by %s", l.Shard, l.Method)
	}
	e.printf(":\n")

	width := len(withCommas(l.Labelled))
	row := func(name string, n int) { e.printf("  %-9s  %*s\n", name, width, withCommas(n)) }
	row("labelled", l.Labelled)
	row("unordered", l.Unordered)
	if l.Classes != nil {
		row("classes", *l.Classes)
	}
}

// withCommas groups the digits of a count in threes. A library for locales would
// slow the start of every command.
func withCommas(count int) string {
	digits := strconv.Itoa(count)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// estimateLine is the JSON of an estimate. Low and High bound Labelled.
type estimateLine struct {
	M          int     `json:"m"`
	Labelled   float64 `json:"labelled"`
	Unordered  float64 `json:"unordered"`
	Exact      bool    `json:"exact"`
	Low        float64 `json:"low"`
	High       float64 `json:"high"`
	Confidence float64 `json:"confidence"`
	Colorings  float64 `json:"colorings"`
	Samples    int     `json:"samples"`
	Hits       int     `json:"hits"`
	Seed       uint64  `json:"seed"`
}

func (c *countCmd) estimate(e *env, progress census.Progress) error {
	samples := 100_000_000
	if c.Samples != nil {
		samples = *c.Samples
	}
	seed := uint64(1)
	if c.Seed != nil {
		seed = *c.Seed
	}
	t := torus.Torus(c.M)
	poll, err := census.Estimate(e.ctx, t, samples, seed, progress)
	if err != nil {
		return err
	}

	unordered, unorderedLow, unorderedHigh := poll.Unordered()
	if c.JSON {
		return printJSON(e, estimateLine{
			M:          t.M(),
			Labelled:   poll.Labelled,
			Unordered:  unordered,
			Low:        poll.Low,
			High:       poll.High,
			Confidence: census.Confidence,
			Colorings:  poll.Colorings,
			Samples:    poll.Samples,
			Hits:       poll.Hits,
			Seed:       seed,
		})
	}

	e.printf("Decompositions of %v, estimated from %s among %s random colorings:\n",
		t, withCommas(poll.Hits), withCommas(poll.Samples))
	row := func(name string, estimate, low, high float64) {
		e.printf("  %-9s  %#.4g  (%g%% interval %#.4g to %#.4g)\n", name, estimate, 100*census.Confidence, low, high)
	}
	row("labelled", poll.Labelled, poll.Low, poll.High)
	row("unordered", unordered, unorderedLow, unorderedHigh)
	return nil
}
