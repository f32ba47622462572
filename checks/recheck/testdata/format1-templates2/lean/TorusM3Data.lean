module

/-!
# Three colors on the directed torus D3(3)

Written by tricycle. This file holds data and proves nothing. It needs no imports, so it can be
pasted into any project; Mathlib's `ZMod 3` unfolds to `Fin 3`.

* `direction c v` is the direction in which color `c` leaves vertex `v`.
* `next c v` is the vertex that it leads to.
* `cycle c` lists the first m³ vertices on the path of color `c` from `(0, 0, 0)`.
-/

@[expose] public section

namespace Torus.M3.Data

abbrev m : Nat := 3

abbrev Vertex := Fin m × Fin m × Fin m

/-- The residue of `x` mod `m`. -/
def residue (x : Nat) : Fin m := ⟨x % m, Nat.mod_lt x (Nat.pos_of_neZero m)⟩

/-- Directions 0, 1, 2 add 1 to `i`, `j`, `k`. -/
def step : Vertex → Fin 3 → Vertex
  | (i, j, k), d =>
    match d.val with
    | 0 => (residue (i.val + 1), j, k)
    | 1 => (i, residue (j.val + 1), k)
    | _ => (i, j, residue (k.val + 1))

/-- Entry `n` of a list, counted from 0. -/
def entry {α : Type} (fallback : α) (list : List α) (n : Nat) : α :=
  (list.drop n).headD fallback

/-!
## The direction table

The word 120 sends colors 0, 1, 2 in directions 1, 2, 0. The word at `(i, j, k)` is entry `k` in
row `j` of plane `i`.
-/

def plane0 : List (List Nat) := [
  [021, 210, 012],
  [201, 012, 120],
  [012, 120, 210]]

def plane1 : List (List Nat) := [
  [201, 012, 120],
  [012, 120, 210],
  [021, 210, 012]]

def plane2 : List (List Nat) := [
  [012, 120, 210],
  [021, 210, 012],
  [201, 012, 120]]

def table : List (List (List Nat)) := [
  plane0, plane1, plane2]

def word : Vertex → Nat
  | (i, j, k) => entry 0 (entry [] (entry [] table i.val) j.val) k.val

def direction (c : Fin 3) (v : Vertex) : Fin 3 :=
  ⟨word v / 10 ^ (2 - c.val) % 10 % 3, Nat.mod_lt _ (by decide)⟩

def next (c : Fin 3) (v : Vertex) : Vertex := step v (direction c v)

/-!
## The cycles

A line is one lap: m steps, from the layer i + j + k = 0 back to it.
-/

def cycle0 : List Vertex := [
  (0, 0, 0), (1, 0, 0), (1, 0, 1),
  (2, 0, 1), (2, 1, 1), (2, 1, 2),
  (0, 1, 2), (0, 2, 2), (0, 2, 0),
  (1, 2, 0), (2, 2, 0), (2, 2, 1),
  (0, 2, 1), (0, 0, 1), (0, 0, 2),
  (1, 0, 2), (1, 1, 2), (1, 1, 0),
  (2, 1, 0), (0, 1, 0), (0, 1, 1),
  (1, 1, 1), (1, 2, 1), (1, 2, 2),
  (2, 2, 2), (2, 0, 2), (2, 0, 0)]

def cycle1 : List Vertex := [
  (0, 0, 0), (0, 0, 1), (0, 1, 1),
  (0, 2, 1), (0, 2, 2), (0, 0, 2),
  (0, 1, 2), (0, 1, 0), (1, 1, 0),
  (1, 2, 0), (1, 2, 1), (1, 0, 1),
  (1, 1, 1), (1, 1, 2), (1, 2, 2),
  (1, 0, 2), (1, 0, 0), (2, 0, 0),
  (2, 1, 0), (2, 1, 1), (2, 2, 1),
  (2, 0, 1), (2, 0, 2), (2, 1, 2),
  (2, 2, 2), (2, 2, 0), (0, 2, 0)]

def cycle2 : List Vertex := [
  (0, 0, 0), (0, 1, 0), (0, 2, 0),
  (0, 2, 1), (1, 2, 1), (2, 2, 1),
  (2, 2, 2), (0, 2, 2), (1, 2, 2),
  (1, 2, 0), (1, 0, 0), (1, 1, 0),
  (1, 1, 1), (2, 1, 1), (0, 1, 1),
  (0, 1, 2), (1, 1, 2), (2, 1, 2),
  (2, 1, 0), (2, 2, 0), (2, 0, 0),
  (2, 0, 1), (0, 0, 1), (1, 0, 1),
  (1, 0, 2), (2, 0, 2), (0, 0, 2)]

def cycle (c : Fin 3) : List Vertex := entry [] [cycle0, cycle1, cycle2] c.val

end Torus.M3.Data
