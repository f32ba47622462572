package lean_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/encode/internal/claimtest"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
)

// listing has Lean print each vertex of each cycle, the direction that leaves
// it and the next vertex.
const listing = `
open Tricycle.Data

def point (v : Vertex) : String := s!"({v.1.val},{v.2.1.val},{v.2.2.val})"

def list (c : Fin 3) : IO Unit :=
  List.forM (cycle c) fun v => IO.println s!"{point v} {(direction c v).val} {point (next c v)}"

#eval list 0
#eval list 1
#eval list 2
`

func TestLeanReadsTheData(t *testing.T) {
	for name, table := range map[string]*torus.Table{
		"one list":     ruletest.Table(t, "paper", 4),
		"split":        ruletest.Table(t, "paper", 6),
		"packed":       ruletest.Table(t, "paper", 12),
		"false claims": claimtest.SharedArcs(t),
	} {
		t.Run(name, func(t *testing.T) {
			var want []string
			for c := range torus.Colors {
				for p := range table.Orbit(c) {
					want = append(want, fmt.Sprint(p), fmt.Sprint(table.Word(p).Dir(c)), fmt.Sprint(table.Next(c, p)))
				}
			}
			got := strings.Join(strings.Fields(accept(t, data.Text(t, table)+listing)), " ")
			if got != strings.Join(want, " ") {
				t.Errorf("Lean read another table:\n%.2000s", got)
			}
		})
	}
}

// The data must reduce in proofs, also at a type defined as Mathlib's ZMod is.
func TestDataServesProofs(t *testing.T) {
	const use = `
def ZMod : Nat → Type
  | 0 => Int
  | n + 1 => Fin (n + 1)

def dir (c : Fin 3) (v : ZMod %[1]d × ZMod %[1]d × ZMod %[1]d) : Fin 3 := Tricycle.Data.direction c v

open Tricycle.Data in
example : dir 1 (residue 1, residue 2, residue 3) = %[2]d := by decide
`
	for _, m := range []int{4, 9} {
		table := ruletest.Table(t, "paper", m)
		accept(t, data.Text(t, table)+fmt.Sprintf(use, m, table.Word(torus.Point{I: 1, J: 2, K: 3}).Dir(1)))
	}
}

func BenchmarkLeanData(b *testing.B) {
	data.Benchmark(b, func(tb testing.TB, text string) { accept(tb, text) }, 4, 8, 32, lean.MaxData)
}
