package ray_test

import (
	"math/rand/v2"
	"testing"

	"github.com/tricycle/tricycle/checks/verify/internal/ray"
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

func TestTheWordStaysForTheWholeSpan(t *testing.T) {
	texts := []string{
		"when 100000000000000000*i - 100000000000000000*j > 5 -> 120 otherwise -> 012",
		"when (100000000000000000*i + j) % 7 < k / 3 -> 120 otherwise -> 012",
		"when 9000000000000000000 - i > j - 9000000000000000000 -> 120 otherwise -> 012",
	}
	for seed := range uint64(200) {
		texts = append(texts, ruletest.FreeRule(seed))
	}
	rng := rand.New(rand.NewPCG(1, 2))
	rays, long := 0, 0
	for _, text := range texts {
		in := ruletest.From(t, text, 20+rng.IntN(20))
		m := in.Torus().M()
		for range 100 {
			p := torus.Point{I: rng.IntN(m), J: rng.IntN(m), K: rng.IntN(m)}
			step := torus.Point{I: rng.IntN(5) - 2, J: rng.IntN(5) - 2, K: rng.IntN(5) - 2}
			r := ray.Ray{Torus: in.Torus(), From: p, Step: step}
			w, span := r.Word(in.Cases())
			for range min(span, m) {
				if in.Word(p) != w {
					t.Fatalf("%+v promises %v for %d steps, but %v differs in\n%s", r, w, span, p, text)
				}
				p = torus.Point{
					I: ir.FloorMod(p.I+step.I, m),
					J: ir.FloorMod(p.J+step.J, m),
					K: ir.FloorMod(p.K+step.K, m),
				}
			}
			rays++
			if span < 1 {
				t.Fatalf("%+v has the span %d in\n%s", r, span, text)
			} else if span > 1 {
				long++
			}
		}
	}
	if long < rays/2 {
		t.Errorf("only %d of %d spans pass one vertex", long, rays)
	}
}
