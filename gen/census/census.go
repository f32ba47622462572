package census

import (
	"fmt"

	"github.com/tricycle/tricycle/gen/torus"
)

// The largest m of each job.
const (
	MaxExact  = 4 // to list or count every decomposition
	MaxSample = 5 // to sample them or estimate their number
)

// Filter reports whether the word w may stand at p. A nil Filter allows all.
type Filter func(p torus.Point, w torus.Word) bool

// Shard is part K of N, with 1 ≤ K ≤ N. The N parts of a job are disjoint and
// make up the whole. The zero Shard is the whole.
type Shard struct{ K, N int }

func (s Shard) check() error {
	if s != (Shard{}) && (s.K < 1 || s.K > s.N) {
		return fmt.Errorf("there is no shard %d/%d: K/N needs 1 <= K <= N", s.K, s.N)
	}
	return nil
}

// owns deals out the units of a job in turn.
func (s Shard) owns(unit int) bool { return s.N <= 1 || unit%s.N == s.K-1 }

// admit refuses a torus that is past the limit of a job.
func admit(t torus.Torus, what string, limit int, instead string) error {
	if _, err := torus.New(t.M()); err != nil {
		return err
	}
	if t.M() > limit {
		return &torus.LimitError{What: what, M: t.M(), Max: limit, Instead: instead}
	}
	return nil
}

// pollEvery is how many colorings are tried between two looks at the context.
const pollEvery = 1 << 14
