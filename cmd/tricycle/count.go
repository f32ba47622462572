package main

import (
	"cmp"
	"errors"
	"fmt"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/tricycle/tricycle/gen/census"
	"github.com/tricycle/tricycle/gen/torus"
)

type countCmd struct {
	M            modulus `arg:"" help:"The modulus: up to 4, or 5 with --estimate."`
	UpToSymmetry bool    `help:"Also count the classes under translations and permutations of the axes and colors."`
	Method       *string `enum:"layers,cycles" placeholder:"layers|cycles" help:"layers (default), or cycles: slower and independent, to confirm a count."`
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
	// A bar that cannot be drawn is no reason to stop.
	progress := func(done, total int) {
		bar.ChangeMax(total)
		_ = bar.Set(done)
	}
	defer bar.Finish() //nolint:errcheck // as above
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
	t, method := torus.Torus(c.M), census.Method(*cmp.Or(c.Method, new(string(census.Layers))))
	tally, err := census.Count(e.ctx, t, census.CountOptions{
		Method: method, Classes: c.UpToSymmetry, Shard: census.Shard{K: c.Shard.k, N: c.Shard.n}, Progress: progress,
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
	if c.JSON {
		err = printJSON(e, line)
	} else {
		line.print(e)
	}
	// An empty part says nothing about the whole.
	if err == nil && tally.Labelled == 0 && c.Shard.n <= 1 {
		return errFalse
	}
	return err
}

func (l countLine) print(e *env) {
	e.printf("Decompositions of %v", torus.Torus(l.M))
	if l.Shard != "" {
		e.printf(", shard %s by %s", l.Shard, l.Method)
	}
	width := len(withCommas(l.Labelled))
	e.printf(":\n  labelled   %*s\n  unordered  %*s\n", width, withCommas(l.Labelled), width, withCommas(l.Unordered))
	if l.Classes != nil {
		e.printf("  classes    %*s\n", width, withCommas(*l.Classes))
	}
}

func withCommas(n int) string { return message.NewPrinter(language.English).Sprintf("%d", n) }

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
	t, samples, seed := torus.Torus(c.M), *cmp.Or(c.Samples, new(100_000_000)), *cmp.Or(c.Seed, new(uint64(1)))
	poll, err := census.Estimate(e.ctx, t, samples, seed, progress)
	if err != nil {
		return err
	}
	if c.JSON {
		return printJSON(e, estimateLine{
			M: t.M(), Labelled: poll.Labelled, Unordered: poll.Labelled / 6,
			Low: poll.Low, High: poll.High, Confidence: census.Confidence,
			Colorings: poll.Colorings, Samples: poll.Samples, Hits: poll.Hits, Seed: seed,
		})
	}
	e.printf("Decompositions of %v, estimated from %s among %s random colorings:\n", t, withCommas(poll.Hits), withCommas(poll.Samples))
	row := func(name string, per float64) {
		e.printf("  %-9s  %#.4g  (%g%% interval %#.4g to %#.4g)\n", name, poll.Labelled/per, 100*census.Confidence, poll.Low/per, poll.High/per)
	}
	row("labelled", 1)
	row("unordered", 6)
	return nil
}
