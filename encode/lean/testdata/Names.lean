import Data
import Certificate

/-!
The names that users rely on, with their types and meanings, for the paper's witness at m = 4.
Every version of the templates must let this file through.
-/

namespace Tricycle.Data

example : m = 4 := rfl
example : Vertex = (Fin 4 × Fin 4 × Fin 4) := rfl
example (x : Nat) : (residue x : Fin m).val = x % 4 := rfl
example : ∀ i j k : Fin 4, [0, 1, 2].map (step (i, j, k)) = [(i + 1, j, k), (i, j + 1, k), (i, j, k + 1)] := by
  decide +kernel
example : (entry 7 [5, 6] 1, entry 7 [5, 6] 2) = (6, 7) := rfl
example : (table : List (List (List Nat))) = [plane0, plane1, plane2, plane3] := rfl
example : plane0.head? = some [210, 012, 120, 021] := rfl
example : word (0, 0, 2) = 120 := rfl
example : [0, 1, 2].map (direction · (0, 0, 2)) = [1, 2, 0] := rfl
example (c : Fin 3) (v : Vertex) : next c v = step v (direction c v) := rfl
example : [0, 1, 2].map cycle = [cycle0, cycle1, cycle2] := rfl
example : cycle0.length = 64 ∧ cycle0.take 3 = [(0, 0, 0), (0, 0, 1), (1, 0, 1)] := by decide
example : ∀ c, (cycle c).map (next c) = (cycle c).rotateLeft := by decide +kernel

end Tricycle.Data

namespace Tricycle.Certificate

/-! ## The statement -/

example : m = 4 := rfl
example : Color = Fin 3 ∧ Direction = Fin 3 := ⟨rfl, rfl⟩
example (v : Vertex) : v = Vertex.mk (v.i : Fin 4) v.j v.k := rfl
example (x : Nat) : (residue x : Fin m).val = x % 4 := rfl
example : origin = ⟨0, 0, 0⟩ := rfl
example (v : Vertex) :
    [0, 1, 2].map (step v) = [⟨v.i + 1, v.j, v.k⟩, ⟨v.i, v.j + 1, v.k⟩, ⟨v.i, v.j, v.k + 1⟩] := rfl
example (dir : Vertex → Direction) : orbit dir 0 = origin := rfl
example (dir : Vertex → Direction) (n : Nat) :
    orbit dir (n + 1) = step (orbit dir n) (dir (orbit dir n)) := rfl

example (dir : Color → Vertex → Direction) : IsHamiltonDecomposition dir ↔
    (∀ v d, ∃ c, dir c v = d ∧ ∀ c', dir c' v = d → c' = c) ∧
    (∀ c v, ∃ n, n < 64 ∧ orbit (dir c) n = v) ∧
    (∀ c, orbit (dir c) 64 = origin) :=
  ⟨fun h => ⟨h.one_color, h.visits, h.closes⟩, fun ⟨a, b, c⟩ => ⟨a, b, c⟩⟩

/-! ## The witness -/

example : (table : List (List Nat)) = [plane0, plane1, plane2, plane3] := rfl
example : (row 0 0, offset 1, word 0 0 2) = (210012120021, 1000000, 120) := by decide
example : witness = directions word := rfl
example : ∀ c i j k, witness c ⟨i, j, k⟩ = Data.direction c (i, j, k) := by decide +kernel

/-! ## The theorems -/

example : IsHamiltonDecomposition witness := hamilton_decomposition
example : allWords isPermutation word m = true := words_are_permutations
example : returns (turns word 0) m = true := color0_returns
example : returns (turns word 1) m = true := color1_returns
example : returns (turns word 2) m = true := color2_returns

/-! ## The test, which serves other witnesses too -/

example : Grid = (Nat → Nat → Nat → Nat) := rfl
example : (place 0, letter 1 120, direction 120 1) = (100, 2, 2) := by decide
example (word : Grid) (c : Color) (i j k : Nat) : turns word c i j k = letter c (word i j k) := rfl
example (dir : Vertex → Direction) (v : Vertex) : next dir v = step v (dir v) := rfl
example (v : Vertex) : index v = v.k.val + 4 * (v.j.val + 4 * v.i.val) := rfl
example (dir : Vertex → Direction) (size : Nat) :
    IsHamilton dir size ↔ (∀ v, ∃ t, t < size ∧ orbit dir t = v) ∧ orbit dir size = origin := .rfl

#guard [012, 021, 102, 120, 201, 210].all isPermutation && !isPermutation 112
#guard allBelow (· < 5) 5 && !allBelow (· < 5) 6
#guard allWords isPermutation word m && !allWords (· != 120) word m
#guard returns (turns word 0) m && !returns (fun _ _ _ => 0) m

example {p : Fin 3 → Prop} : p 0 → p 1 → p 2 → ∀ x, p x := each_of_three
example : ∀ v, index v < m * m * m := index_lt
example {u v : Vertex} : index u = index v → u = v := index_injective
example : ∀ (n : Nat) (f : Nat → Nat), (∀ t, t < n → f t < n) →
    (∀ s t, s < t → t < n → f s ≠ f t) → ∀ y, y < n → ∃ t, t < n ∧ f t = y := pigeonhole
example (w : Nat) (d : Direction) : isPermutation w = true →
    ∃ c, direction w c = d ∧ ∀ c', direction w c' = d → c' = c := isPermutation_sound w d
example (i j k : Fin m) : isPermutation (word i j k) = true :=
  allWords_sound words_are_permutations i j k
example (word : Grid) : allWords isPermutation word m = true →
    (∀ c, returns (turns word c) m = true) → IsHamiltonDecomposition (directions word) :=
  test_sound word

end Tricycle.Certificate
