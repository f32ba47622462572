module

/-!
# A Hamilton decomposition of the directed torus D3(3)

Written by tricycle. To check it, run `lean TorusM3Certificate.lean`: it must report no error, and
the last line must list no axiom but Lean's own `propext`, `Quot.sound` and `Classical.choice`.

The claim is `hamilton_decomposition : IsHamiltonDecomposition witness`. To audit it, read part 1.
Part 2 proves a test sound, part 3 holds the witness, and part 4 runs the test.
-/

@[expose] public section

namespace Torus.M3.Certificate

/-! ## 1. The statement -/

abbrev m : Nat := 3

structure Vertex where
  i : Fin m
  j : Fin m
  k : Fin m

abbrev Color := Fin 3
abbrev Direction := Fin 3

/-- The residue of `x` mod `m`. -/
def residue (x : Nat) : Fin m := ⟨x % m, Nat.mod_lt x (Nat.pos_of_neZero m)⟩

def origin : Vertex := ⟨residue 0, residue 0, residue 0⟩

/-- An arc is a vertex and a direction, and this is its head. -/
def step (v : Vertex) (d : Direction) : Vertex :=
  match d.val with
  | 0 => ⟨residue (v.i.val + 1), v.j, v.k⟩
  | 1 => ⟨v.i, residue (v.j.val + 1), v.k⟩
  | _ => ⟨v.i, v.j, residue (v.k.val + 1)⟩

/-- Where one stands after `n` steps from the origin, leaving each `v` in direction `dir v`. -/
def orbit (dir : Vertex → Direction) : Nat → Vertex
  | 0 => origin
  | n + 1 => step (orbit dir n) (dir (orbit dir n))

/-- Color `c` leaves vertex `v` in direction `dir c v`. -/
structure IsHamiltonDecomposition (dir : Color → Vertex → Direction) : Prop where
  /-- Each arc belongs to exactly one color. -/
  one_color : ∀ v d, ∃ c, dir c v = d ∧ ∀ c', dir c' v = d → c' = c
  /-- Each color visits every vertex in its first m³ steps, -/
  visits : ∀ c v, ∃ n, n < m * m * m ∧ orbit (dir c) n = v
  /-- and is then back at the origin. -/
  closes : ∀ c, orbit (dir c) (m * m * m) = origin

/-!
## 2. A test, and why it suffices

The test is that each word is a permutation, and that each color first returns to the origin after
m³ steps. Such a path repeats no vertex on the way, and there are only m³ vertices.
-/

-- One theorem at a time, so that the memory of one walk serves the next.
set_option Elab.async false

/-! ### The first return -/

/-- `n` distinct numbers below `n` are all the numbers below `n`. -/
theorem pigeonhole (n : Nat) (f : Nat → Nat) (bound : ∀ t, t < n → f t < n)
    (distinct : ∀ s t, s < t → t < n → f s ≠ f t) (y : Nat) (hy : y < n) :
    ∃ t, t < n ∧ f t = y := by
  refine Classical.byContradiction fun missed => ?_
  have nodup : (y :: (List.range n).map f).Nodup := by
    refine List.nodup_cons.mpr ⟨by simpa using missed, List.pairwise_map.mpr ?_⟩
    exact List.pairwise_lt_range.imp_of_mem fun _ ht less =>
      distinct _ _ less (List.mem_range.mp ht)
  have inside : y :: (List.range n).map f ⊆ List.range n := by
    simpa [List.subset_def, hy] using bound
  exact absurd (nodup.length_le_of_subset inside) (by simp)

theorem digits_lt {base a n : Nat} (x : Fin base) (h : a < n) : x.val + base * a < base * n :=
  calc x.val + base * a < base * (a + 1) := by rw [Nat.mul_succ]; omega
    _ ≤ base * n := Nat.mul_le_mul_left base h

theorem digits_injective {base : Nat} (x y : Fin base) (a b : Nat)
    (e : x.val + base * a = y.val + base * b) : x = y ∧ a = b := by
  obtain rfl : x = y := Fin.ext (by simpa [Nat.mod_eq_of_lt] using congrArg (· % base) e)
  exact ⟨rfl, Nat.eq_of_mul_eq_mul_left x.pos (by omega)⟩

/-- Numbers the vertices from 0 to m³ - 1. -/
def index (v : Vertex) : Nat := v.k.val + m * (v.j.val + m * v.i.val)

theorem index_lt (v : Vertex) : index v < m * m * m :=
  Nat.mul_assoc m m m ▸ digits_lt v.k (digits_lt v.j v.i.isLt)

theorem index_injective {u v : Vertex} (e : index u = index v) : u = v := by
  obtain ⟨hk, rest⟩ := digits_injective _ _ _ _ e
  obtain ⟨hj, hi⟩ := digits_injective _ _ _ _ rest
  cases u; cases v
  simp_all [Fin.ext_iff]

/-- From one vertex, the orbit always goes on in the same way. -/
theorem orbit_add {dir : Vertex → Direction} {s t : Nat}
    (e : orbit dir s = orbit dir t) (r : Nat) : orbit dir (s + r) = orbit dir (t + r) := by
  induction r with
  | zero => exact e
  | succ r ih => exact congrArg (fun v => step v (dir v)) ih

/-- An orbit that first returns to the origin after m³ steps visits every vertex. -/
theorem visits_of_first_return {dir : Vertex → Direction}
    (closes : orbit dir (m * m * m) = origin)
    (away : ∀ t, 0 < t → t < m * m * m → orbit dir t ≠ origin) (v : Vertex) :
    ∃ n, n < m * m * m ∧ orbit dir n = v := by
  -- Had it met a vertex twice, it would have returned sooner from the first visit.
  have distinct (s t : Nat) (hs : s < t) (ht : t < m * m * m) :
      index (orbit dir s) ≠ index (orbit dir t) := fun e => by
    apply away (s + (m * m * m - t)) (by omega) (by omega)
    rw [orbit_add (index_injective e), Nat.add_sub_cancel' (Nat.le_of_lt ht), closes]
  obtain ⟨n, hn, e⟩ := pigeonhole _ _ (fun _ _ => index_lt _) distinct (index v) (index_lt v)
  exact ⟨n, hn, index_injective e⟩

/-!
### Computing in the kernel

The kernel runs the test. It is fastest on bare numbers and recursors, so the definitions that it
runs say `Nat.add x y` for `x + y`, and `casesOn` for `match`.
-/

/-- `f x`, but `x` is computed first. Otherwise the kernel piles up a term and recalls no result. -/
def strictly {α : Type} (f : Nat → α) (x : Nat) : α :=
  Nat.casesOn x (f 0) fun y => f y.succ

@[simp] theorem strictly_eq {α : Type} (f : Nat → α) (x : Nat) : strictly f x = f x := by
  cases x <;> rfl

/-- `f (n - 1) (… (f 0 start))`, which costs the kernel less than a recursive definition. -/
noncomputable def loop {α : Type} (start : α) (f : Nat → α → α) (n : Nat) : α := Nat.rec start f n

def compiledLoop {α : Type} (start : α) (f : Nat → α → α) : Nat → α
  | 0 => start
  | n + 1 => f n (compiledLoop start f n)

/-- This lets `#eval` run a loop too. -/
@[csimp] theorem loop_eq_compiledLoop : @loop = @compiledLoop := by
  funext α start f n
  induction n with
  | zero => rfl
  | succ n ih => exact congrArg (f n) ih

/-- `p x` holds for all `x < n`. -/
def allBelow (p : Nat → Bool) (n : Nat) : Bool :=
  loop true (fun x rest => (p x).casesOn false rest) n

theorem allBelow_sound {p : Nat → Bool} {n : Nat} (ok : allBelow p n = true) (x : Nat)
    (hx : x < n) : p x = true := by
  have last (n : Nat) : allBelow p (n + 1) = (p n && allBelow p n) := by
    cases h : p n <;> simp [allBelow, loop, h]
  induction n <;> grind

/-! ### The walk -/

/-- A number for each `i`, `j`, `k`. -/
abbrev Grid := Nat → Nat → Nat → Nat

/-- `turn` is `dir` on bare numbers. -/
def Agree (turn : Grid) (dir : Vertex → Direction) : Prop :=
  ∀ v : Vertex, turn v.i.val v.j.val v.k.val = (dir v).val

def next (dir : Vertex → Direction) (v : Vertex) : Vertex := step v (dir v)

/-- The coordinate that follows `x`. -/
def after (x : Nat) : Nat := Nat.mod (Nat.add x 1) m

/-- Takes one step from `(i, j, k)`, and asks `rest` about the vertex that it reaches. -/
def advance (turn : Grid) (rest : Nat → Nat → Nat → Bool) (i j k : Nat) : Bool :=
  (turn i j k).casesOn (strictly (rest · j k) (after i)) fun d =>
    d.casesOn (strictly (rest i · k) (after j)) fun _ => strictly (rest i j) (after k)

def atOrigin (i j k : Nat) : Bool := Nat.beq (Nat.add (Nat.add i j) k) 0

/-- From `(i, j, k)`, the walk first meets the origin after `n` steps. -/
def arrives (turn : Grid) : (n i j k : Nat) → Bool :=
  loop atOrigin fun _ rest i j k => (atOrigin i j k).casesOn (advance turn rest i j k) false

/-- The first return to the origin takes n³ steps. -/
def returns (turn : Grid) (n : Nat) : Bool := advance turn (arrives turn (n * n * n - 1)) 0 0 0

theorem advance_eq {turn : Grid} {dir : Vertex → Direction} (agree : Agree turn dir)
    (rest : Nat → Nat → Nat → Bool) (v : Vertex) :
    advance turn rest v.i v.j v.k = rest (next dir v).i (next dir v).j (next dir v).k := by
  rw [advance, next, agree v]
  match dir v with
  | 0 | 1 | 2 => exact strictly_eq _ _

theorem atOrigin_iff (v : Vertex) : atOrigin v.i v.j v.k = true ↔ v = origin := by
  cases v
  simp [atOrigin, origin, residue, and_assoc]

theorem arrives_succ (turn : Grid) (n i j k : Nat) :
    arrives turn (n + 1) i j k = (!atOrigin i j k && advance turn (arrives turn n) i j k) := by
  cases home : atOrigin i j k <;> simp [arrives, loop, home]

theorem arrives_sound {turn : Grid} {dir : Vertex → Direction} (agree : Agree turn dir) {n t : Nat}
    (ok : arrives turn n (orbit dir t).i (orbit dir t).j (orbit dir t).k = true) :
    orbit dir (t + n) = origin ∧ ∀ s, t ≤ s → s < t + n → orbit dir s ≠ origin := by
  induction n generalizing t with
  | zero => exact ⟨(atOrigin_iff _).mp ok, by omega⟩
  | succ n ih =>
    simp only [arrives_succ, advance_eq agree, Bool.and_eq_true] at ok
    obtain ⟨notYet, later⟩ := ok
    obtain ⟨closes, away⟩ := ih (t := t + 1) later
    refine ⟨by rwa [Nat.add_right_comm] at closes, fun s first last home => ?_⟩
    by_cases now : s = t
    · simp [← now, (atOrigin_iff _).mpr home] at notYet
    · exact away s (by omega) (by omega) home

/-- In `size` steps the orbit visits every vertex, and is back at the origin. -/
def IsHamilton (dir : Vertex → Direction) (size : Nat) : Prop :=
  (∀ v, ∃ t, t < size ∧ orbit dir t = v) ∧ orbit dir size = origin

theorem isHamilton_of_returns {turn : Grid} {dir : Vertex → Direction} (agree : Agree turn dir)
    (ok : returns turn m = true) : IsHamilton dir (m * m * m) := by
  have start := (advance_eq agree (arrives turn (m * m * m - 1)) origin).symm.trans ok
  obtain ⟨closes, away⟩ := arrives_sound agree (t := 1) start
  rw [show 1 + (m * m * m - 1) = m * m * m by decide] at closes away
  exact ⟨visits_of_first_return closes away, closes⟩

/-! ### Words -/

def place (c : Nat) : Nat := 10 ^ (2 - c)

/-- Digit `c`, from the left, of a word such as 120. The last `Nat.mod` makes the bound evident. -/
def letter (c w : Nat) : Nat := Nat.mod (Nat.mod (Nat.div w (place c)) 10) 3

def direction (w : Nat) (c : Color) : Direction := ⟨letter c.val w, Nat.mod_lt _ (by decide)⟩

def isPermutation (w : Nat) : Bool :=
  ∀ d, ∃ c, direction w c = d ∧ ∀ c', direction w c' = d → c' = c

theorem isPermutation_sound (w : Nat) (d : Direction) (ok : isPermutation w = true) :
    ∃ c, direction w c = d ∧ ∀ c', direction w c' = d → c' = c :=
  of_decide_eq_true ok d

def allWords (p : Nat → Bool) (word : Grid) (n : Nat) : Bool :=
  allBelow (fun i => allBelow (fun j => allBelow (fun k => strictly p (word i j k)) n) n) n

theorem allWords_sound {p : Nat → Bool} {word : Grid} {n : Nat} (ok : allWords p word n = true)
    (i j k : Fin n) : p (word i.val j.val k.val) = true := by
  simpa using allBelow_sound (allBelow_sound (allBelow_sound ok i i.isLt) j j.isLt) k k.isLt

/-! ### The test is sound -/

theorem each_of_three {p : Fin 3 → Prop} (h0 : p 0) (h1 : p 1) (h2 : p 2) : ∀ x, p x
  | 0 => h0
  | 1 => h1
  | 2 => h2

/-- The coloring that a grid of words stands for. -/
def directions (word : Grid) (c : Color) (v : Vertex) : Direction :=
  direction (word v.i.val v.j.val v.k.val) c

/-- One color of it, on bare numbers. -/
def turns (word : Grid) (c : Color) (i j k : Nat) : Nat := letter c.val (word i j k)

theorem test_sound (word : Grid) (words : allWords isPermutation word m = true)
    (cycles : ∀ c, returns (turns word c) m = true) : IsHamiltonDecomposition (directions word) :=
  have hamilton (c : Color) : IsHamilton (directions word c) (m * m * m) :=
    isHamilton_of_returns (fun _ => rfl) (cycles c)
  { one_color v d := isPermutation_sound _ d (allWords_sound words v.i v.j v.k)
    visits c := (hamilton c).left
    closes c := (hamilton c).right }

/-!
## 3. The witness

The word 120 sends colors 0, 1, 2 in directions 1, 2, 0. Row `j` of plane `i` holds the words at
`(i, j, 0)`, `(i, j, 1)`, … side by side, as one number.
-/

def plane0 : List Nat := [
  021210012,
  201012120,
  012120210]

def plane1 : List Nat := [
  201012120,
  012120210,
  021210012]

def plane2 : List Nat := [
  012120210,
  021210012,
  201012120]

def table : List (List Nat) := [
  plane0, plane1, plane2]

def row (i j : Nat) : Nat := (((table.drop i).headD []).drop j).headD 0

def offset (k : Nat) : Nat := 1000 ^ (m - 1 - k)

def word (i j k : Nat) : Nat := Nat.mod (Nat.div (row i j) (offset k)) 1000

def witness : Color → Vertex → Direction := directions word

/-!
## 4. The theorem

An error in one of the first four theorems means that the witness is no decomposition.
-/

theorem words_are_permutations : allWords isPermutation word m = true := by decide +kernel

theorem color0_returns : returns (turns word 0) m = true := by decide +kernel
theorem color1_returns : returns (turns word 1) m = true := by decide +kernel
theorem color2_returns : returns (turns word 2) m = true := by decide +kernel

theorem hamilton_decomposition : IsHamiltonDecomposition witness :=
  test_sound word words_are_permutations
    (each_of_three color0_returns color1_returns color2_returns)

end Torus.M3.Certificate

#print axioms Torus.M3.Certificate.hamilton_decomposition
