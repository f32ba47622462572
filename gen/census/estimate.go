package census

import (
	"context"
	"fmt"
	"math"

	"github.com/tricycle/tricycle/gen/torus"
)

// Confidence is the level of a [Poll]'s interval, and z its normal quantile.
const (
	Confidence = 0.95
	z          = 1.959963984540054
)

// MaxSamples is the most colorings that [Estimate] draws.
const MaxSamples = 1_000_000_000_000

// maxStreams is the most random streams among which the samples are divided.
const maxStreams = 1000

// Poll is a sampled count of labelled decompositions.
type Poll struct {
	Colorings     float64 // how many there are
	Samples, Hits int     // how many were drawn, and how many of those were decompositions
	// Labelled is the estimate. Low and High bound its Wilson score interval.
	Labelled, Low, High float64
}

// Unordered returns the estimate and its interval up to permutations of the colors.
func (p Poll) Unordered() (estimate, low, high float64) {
	return p.Labelled / colorOrders, p.Low / colorOrders, p.High / colorOrders
}

// Estimate draws colorings of t independently and uniformly, using every core,
// and scales up the share of decompositions. The seed fixes the result,
// whatever the number of cores. Progress may be nil.
func Estimate(ctx context.Context, t torus.Torus, samples int, seed uint64, progress Progress) (Poll, error) {
	if err := admit(t, "an estimate", MaxSample, ""); err != nil {
		return Poll{}, err
	}
	if samples < 1 || samples > MaxSamples {
		return Poll{}, fmt.Errorf("cannot draw %d samples: the number must be from 1 to 10^12", samples)
	}

	// Each job has a stream of its own, so it does not matter which core runs it.
	cat := newCatalog(t)
	jobs := make([]job, min(samples, maxStreams))
	for n := range jobs {
		share := (samples + n) / len(jobs) // the shares add up to samples
		jobs[n] = func(ctx context.Context) (sums, error) {
			hits, err := cat.hits(ctx, share, seed, uint64(n))
			return sums{labelled: hits}, err
		}
	}
	total, err := run(ctx, jobs, progress)
	if err != nil {
		return Poll{}, err
	}

	colorings := 1.0
	for range cat.m {
		colorings *= float64(len(cat.layers))
	}
	hits := total.labelled
	low, high := wilson(hits, samples)
	return Poll{
		Colorings: colorings,
		Samples:   samples,
		Hits:      hits,
		Labelled:  colorings * float64(hits) / float64(samples),
		Low:       colorings * low,
		High:      colorings * high,
	}, nil
}

// hits counts the decompositions among some random colorings.
func (cat *catalog) hits(ctx context.Context, samples int, seed, stream uint64) (hits int, err error) {
	rng := newRand(seed, stream)
	var st stack
	for n := range samples {
		if n%pollEvery == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		for s := range cat.m {
			st[s] = layerID(rng.IntN(len(cat.layers)))
		}
		if cat.hasCycleSigns(&st) && cat.decomposes(&st) {
			hits++
		}
	}
	return hits, nil
}

// wilson returns the score interval of a proportion. Unlike the normal
// interval, it stays honest when there are few hits or none.
func wilson(hits, samples int) (low, high float64) {
	h, n := float64(hits), float64(samples)
	center := h + z*z/2
	radius := z * math.Sqrt(h*(n-h)/n+z*z/4)
	scale := n + z*z

	// Rounding must not move a bound off 0, or past 1.
	if hits > 0 {
		low = (center - radius) / scale
	}
	high = min(1, (center+radius)/scale)
	return low, high
}
