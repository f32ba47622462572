/-!
# A Hamilton decomposition of the directed torus D3(m), for every admitted m

Written by tricycle from the rule `five-swap`. To check it, run `lean AllM.lean`: it must report
no error, and list no axiom but Lean's own `propext`, `Quot.sound` and `Classical.choice`.

The claim is `hamilton_decomposition (m : Nat) (h : admits m) : Decomposes m`, in the last part.
To audit it, read part 1. Lean vouches for all that lies between.
-/

namespace Tricycle.AllM

-- Room for long rules.
set_option maxRecDepth 100000
set_option synthInstance.maxSize 1000000
set_option synthInstance.maxHeartbeats 0
set_option maxHeartbeats 0

/-! ## 1. The statement -/

structure Vertex (m : Nat) where
  i : Fin m
  j : Fin m
  k : Fin m

abbrev Color := Fin 3
abbrev Direction := Fin 3

variable {m : Nat}

/-- The residue of `x` mod `m`. -/
def residue [NeZero m] (x : Nat) : Fin m := ⟨x % m, Nat.mod_lt x (Nat.pos_of_neZero m)⟩

def origin [NeZero m] : Vertex m := ⟨residue 0, residue 0, residue 0⟩

/-- An arc is a vertex and a direction, and this is its head. -/
def step [NeZero m] (v : Vertex m) (d : Direction) : Vertex m :=
  match d.val with
  | 0 => ⟨residue (v.i.val + 1), v.j, v.k⟩
  | 1 => ⟨v.i, residue (v.j.val + 1), v.k⟩
  | _ => ⟨v.i, v.j, residue (v.k.val + 1)⟩

/-- Where one stands after `n` steps from the origin, leaving each `v` in direction `dir v`. -/
def orbit [NeZero m] (dir : Vertex m → Direction) : Nat → Vertex m
  | 0 => origin
  | n + 1 => step (orbit dir n) (dir (orbit dir n))

/-- Color `c` leaves vertex `v` in direction `dir c v`. -/
structure IsHamiltonDecomposition (dir : Color → Vertex m → Direction) : Prop where
  /-- The torus has an origin. -/
  [nonzero : NeZero m]
  /-- Each arc belongs to exactly one color. -/
  one_color : ∀ v d, ∃ c, dir c v = d ∧ ∀ c', dir c' v = d → c' = c
  /-- Each color visits every vertex in its first m³ steps, -/
  visits : ∀ c v, ∃ n, n < m * m * m ∧ orbit (dir c) n = v
  /-- and is then back at the origin. -/
  closes : ∀ c, orbit (dir c) (m * m * m) = origin

/-- Color `c` leaves in direction 0, 1 or 2, to add 1 to `i`, `j` or `k`, as letter `c` says. -/
def word (letter0 letter1 letter2 : Direction) (c : Color) : Direction :=
  match c.val with
  | 0 => letter0
  | 1 => letter1
  | _ => letter2

-- Five Kempe swaps of the canonical coloring: a decomposition for odd m.
-- See the paper's proposition "Closed form of the odd witness".
def rule (m i j k : Int) : Color → Direction :=
  let s := (i + j + k) % m
  if s = 0 ∧ k = 0 then word 0 2 1
  else if s = 0 then word 1 2 0
  else if s = 1 ∧ k = 0 then word 2 0 1
  else if s = 1 then word 2 1 0
  else word 0 1 2

def direction (m : Nat) (c : Fin 3) (i j k : Nat) : Fin 3 := rule m i j k c

/-- The `m` for which the rule is claimed. -/
def admits (m : Nat) : Prop := m ≥ 3 ∧ m % 2 = 1

instance : DecidablePred admits := fun m => by unfold admits; infer_instance

/-- The rule splits the arcs of D3(m) into three Hamilton cycles. -/
abbrev Decomposes (m : Nat) : Prop :=
  IsHamiltonDecomposition fun c (v : Vertex m) => direction m c v.i v.j v.k

/-- The map of one color. The corollaries in the last part speak of it, and of its iterates. -/
def next [NeZero m] (dir : Vertex m → Direction) (v : Vertex m) : Vertex m := step v (dir v)

def iterate {α : Type} (f : α → α) : Nat → α → α
  | 0, x => x
  | n + 1, x => iterate f n (f x)

/-! ## 2. Orbits -/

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
def index (v : Vertex m) : Nat := v.k.val + m * (v.j.val + m * v.i.val)

theorem index_lt (v : Vertex m) : index v < m * m * m :=
  Nat.mul_assoc m m m ▸ digits_lt v.k (digits_lt v.j v.i.isLt)

theorem index_injective {u v : Vertex m} (e : index u = index v) : u = v := by
  obtain ⟨hk, rest⟩ := digits_injective _ _ _ _ e
  obtain ⟨hj, hi⟩ := digits_injective _ _ _ _ rest
  cases u; cases v
  simp_all [Fin.ext_iff]

/-- From one vertex, the orbit always goes on in the same way. -/
theorem orbit_add [NeZero m] {dir : Vertex m → Direction} {s t : Nat}
    (e : orbit dir s = orbit dir t) (r : Nat) : orbit dir (s + r) = orbit dir (t + r) := by
  induction r with
  | zero => exact e
  | succ r ih => exact congrArg (fun v => step v (dir v)) ih

/-- An orbit that first returns to the origin after m³ steps visits every vertex. -/
theorem visits_of_first_return [NeZero m] {dir : Vertex m → Direction}
    (closes : orbit dir (m * m * m) = origin)
    (away : ∀ t, 0 < t → t < m * m * m → orbit dir t ≠ origin) (v : Vertex m) :
    ∃ n, n < m * m * m ∧ orbit dir n = v := by
  -- Had it met a vertex twice, it would have returned sooner from the first visit.
  have distinct (s t : Nat) (hs : s < t) (ht : t < m * m * m) :
      index (orbit dir s) ≠ index (orbit dir t) := fun e => by
    apply away (s + (m * m * m - t)) (by omega) (by omega)
    rw [orbit_add (index_injective e), Nat.add_sub_cancel' (Nat.le_of_lt ht), closes]
  obtain ⟨n, hn, e⟩ := pigeonhole _ _ (fun _ _ => index_lt _) distinct (index v) (index_lt v)
  exact ⟨n, hn, index_injective e⟩

theorem iterate_orbit [NeZero m] (dir : Vertex m → Direction) (n t) :
    iterate (next dir) n (orbit dir t) = orbit dir (t + n) := by
  induction n generalizing t with
  | zero => rfl
  | succ n ih => exact (ih (t + 1)).trans (by rw [Nat.add_right_comm]; rfl)

namespace IsHamiltonDecomposition

variable [NeZero m] {dir : Color → Vertex m → Direction} (h : IsHamiltonDecomposition dir)
include h

theorem periodic (c t) : orbit (dir c) (m * m * m + t) = orbit (dir c) t := by
  rw [orbit_add (t := 0) (h.closes c), Nat.zero_add]

theorem injective (c) (u v : Vertex m) (e : next (dir c) u = next (dir c) v) : u = v := by
  obtain ⟨s, _, rfl⟩ := h.visits c u
  obtain ⟨t, _, rfl⟩ := h.visits c v
  have around (r) : r + 1 + (m * m * m - 1) = m * m * m + r := by omega
  have := orbit_add (dir := dir c) (s := s + 1) (t := t + 1) e (m * m * m - 1)
  rwa [around, around, h.periodic, h.periodic] at this

theorem reaches (c) (u v : Vertex m) : ∃ n, iterate (next (dir c)) n u = v := by
  obtain ⟨s, _, rfl⟩ := h.visits c u
  obtain ⟨t, _, rfl⟩ := h.visits c v
  refine ⟨m * m * m - s + t, ?_⟩
  rw [iterate_orbit, ← h.periodic c t]
  congr 1
  omega

end IsHamiltonDecomposition

/-- `residue (x + 1)` is the `x + 1` of `Fin m`, and so of Mathlib's `ZMod m`. -/
theorem residue_succ [NeZero m] (x : Fin m) : residue (x.val + 1) = x + 1 :=
  Fin.ext (Nat.add_mod_mod ..).symm

theorem residue_succ_ne [NeZero m] (two : 2 ≤ m) (x : Fin m) : residue (x.val + 1) ≠ x := by
  intro e
  have e : (x.val + 1) % m = x.val := congrArg Fin.val e
  rcases Nat.lt_or_eq_of_le (Nat.succ_le_of_lt x.isLt) with less | (last : x.val + 1 = m)
  · rw [Nat.mod_eq_of_lt less] at e; omega
  · rw [last, Nat.mod_self] at e; omega

theorem step_ne [NeZero m] (two : 2 ≤ m) (v : Vertex m) (d) : step v d ≠ v := by
  cases v
  unfold step
  split <;> simp [residue_succ_ne two]

/-- The three arcs of a vertex have three heads. -/
theorem step_injective [NeZero m] (two : 2 ≤ m) {v : Vertex m} {d d'} (e : step v d = step v d') :
    d = d' := by
  have moves := residue_succ_ne two
  match d, d' with
  | 0, 0 | 1, 1 | 2, 2 => rfl
  | 0, 1 | 0, 2 => exact absurd (congrArg Vertex.i e) (moves _)
  | 1, 0 | 1, 2 => exact absurd (congrArg Vertex.j e) (moves _)
  | 2, 0 | 2, 1 => exact absurd (congrArg Vertex.k e) (moves _)

/-!
## 3. A checker of tours, and why it is sound

Each step adds 1 to the layer `s = i + j + k`, so an orbit falls into *laps* of `m` steps, from
layer 0 back to layer 0. A *tour* writes the origin's orbit as a nest of loops over laps, for a
whole class `m = first + step * n`. Its counts are affine in `n` and in the enclosing indices.

The checker confirms that each lap follows the rule wherever its facts hold, that the tour takes it
only there, and that the tour first returns to the origin after m² laps. Such a path repeats no
vertex, so it visits all. Last, it confirms that the classes cover each admitted `m`.
-/

namespace Checker
noncomputable section

/-!
### Integers for the kernel

The kernel runs the checker. It takes a bare recursor several times faster than `match` or `+`, so
the hot functions are written with recursors. A lemma then restates each in the usual words.
-/

/-- `if c then a else b` -/
def pick {α : Type} (c : Bool) (a b : α) : α := c.rec b a
def both (a b : Bool) : Bool := a.rec false b
def either (a b : Bool) : Bool := a.rec b true

@[simp] theorem pick_eq {α : Type} (c) (a b : α) : pick c a b = if c then a else b := by
  cases c <;> rfl
@[simp] theorem both_eq (a b) : both a b = (a && b) := by cases a <;> rfl
@[simp] theorem either_eq (a b) : either a b = (a || b) := by cases a <;> rfl

theorem both_true {a b} (h : both a b = true) : a = true ∧ b = true := by simpa using h
theorem either_true {a b} (h : either a b = true) : a = true ∨ b = true := by simpa using h

def every {α : Type} (items : List α) (test : α → Bool) : Bool :=
  items.rec true fun item _ rest => both (test item) rest

@[simp] theorem every_eq {α : Type} (items : List α) (test) :
    every items test = items.all test := by
  induction items with
  | nil => rfl
  | cons item items ih => exact (both_eq _ _).trans (congrArg _ ih)

/-- `items.drop n`. The kernel recalls the result for `n - 1`, so a long list is walked only once. -/
def drop {α : Type} (items : List α) (n : Nat) : List α := n.rec items fun _ => List.tail

def nth {α : Type} (items : List α) (n : Nat) : Option α :=
  (drop items n).rec none fun item _ _ => some item

theorem nth_eq {α : Type} (items : List α) (n) : nth items n = items[n]? := by
  have : drop items n = items.drop n := by
    induction n with
    | zero => rfl
    | succ n ih => exact (congrArg List.tail ih).trans List.tail_drop
  rw [nth, this, ← List.head?_drop]
  cases items.drop n <;> rfl

namespace Z

def diff (a b : Nat) : Int :=
  (Nat.ble b a).rec (.negSucc (Nat.sub b a.succ)) (.ofNat (Nat.sub a b))

def add (a b : Int) : Int :=
  a.rec (fun a => b.rec (fun b => .ofNat (Nat.add a b)) fun b => diff a b.succ)
    fun a => b.rec (fun b => diff b a.succ) fun b => .negSucc (Nat.add a b).succ

def mul (a b : Int) : Int :=
  a.rec (fun a => b.rec (fun b => .ofNat (Nat.mul a b)) fun b => diff .zero (Nat.mul a b.succ))
    fun a => b.rec (fun b => diff .zero (Nat.mul a.succ b)) fun b => .ofNat (Nat.mul a.succ b.succ)

def neg (a : Int) : Int := a.rec (diff .zero) fun a => .ofNat a.succ
def nonneg (a : Int) : Bool := a.rec (fun _ => true) fun _ => false
def eq (a b : Int) : Bool :=
  a.rec (fun a => b.rec (Nat.beq a) fun _ => false) fun a => b.rec (fun _ => false) (Nat.beq a)

def le (a b : Int) : Bool :=
  a.rec (fun a => b.rec (Nat.ble a) fun _ => false) fun a => b.rec (fun _ => true) (Nat.ble · a)

def isZero (a : Int) : Bool := a.rec (fun a => Nat.beq a .zero) fun _ => false

theorem diff_eq (a b) : diff a b = (a : Int) - b := by
  have := @Nat.ble_eq b a
  cases h : Nat.ble b a <;> simp [diff, h] at this ⊢ <;> omega

@[simp] theorem add_eq (a b) : add a b = a + b := by
  cases a <;> cases b <;> simp only [add, diff_eq] <;> simp <;> omega

@[simp] theorem mul_eq (a b) : mul a b = a * b := by
  cases a <;> cases b <;> simp only [mul, diff_eq] <;>
    simp [Int.negSucc_eq, Int.mul_neg, Int.neg_mul]

@[simp] theorem neg_eq (a) : neg a = -a := by cases a <;> simp [neg, diff_eq]
@[simp] theorem nonneg_eq (a) : nonneg a = decide (0 ≤ a) := by cases a <;> simp [nonneg]
@[simp] theorem isZero_eq (a) : isZero a = decide (a = 0) := by rcases a with (_ | _) | _ <;> rfl

@[simp] theorem eq_eq (a b) : eq a b = true ↔ a = b := by
  cases a <;> cases b <;> simp [eq] <;> omega

@[simp] theorem le_eq (a b) : le a b = true ↔ a ≤ b := by
  cases a <;> cases b <;> simp [le] <;> omega

end Z

/-- The kernel is lazy. `force n k` is `k n`, but hands `k` a literal. -/
def force (n : Nat) (k : Nat → Bool) : Bool := n.rec (k .zero) fun n _ => k n.succ

def Z.force (z : Int) (k : Int → Bool) : Bool :=
  z.rec (fun n => Checker.force n fun n => k (.ofNat n))
    fun n => Checker.force n fun n => k (.negSucc n)

@[simp] theorem force_eq (n k) : force n k = k n := by cases n <;> rfl
@[simp] theorem Z.force_eq (z k) : Z.force z k = k z := by cases z <;> simp [Z.force]

/-! ### Affine forms -/

/-- The values of the variables, from the innermost out. -/
abbrev Values := List Int

/-- `term a rest` is `a` times the innermost variable, plus a form in the others. -/
inductive Form
  | const (z : Int)
  | term (a : Int) (rest : Form)

namespace Form

def eval (f : Form) : Values → Int :=
  f.rec (fun z _ => z) fun a _ rest xs => a * xs.headD 0 + rest xs.tail

@[simp] theorem eval_const (z xs) : (const z).eval xs = z := rfl
@[simp] theorem eval_term (a rest xs) :
    (term a rest).eval xs = a * xs.headD 0 + rest.eval xs.tail := rfl

def plus (f : Form) (k : Int) : Form := f.rec (fun z => const (Z.add z k)) fun a _ => term a

def add (f : Form) : Form → Form :=
  f.rec (fun z g => g.plus z) fun a rest addRest g =>
    g.rec (fun z => term a (rest.plus z)) fun b other _ => term (Z.add a b) (addRest other)

def scale (k : Int) (f : Form) : Form :=
  f.rec (fun z => const (Z.mul k z)) fun a _ => term (Z.mul k a)

def neg (f : Form) : Form := f.rec (fun z => const (Z.neg z)) fun a _ => term (Z.neg a)
def sub (f g : Form) : Form := f.add g.neg
def addTimes (f : Form) (k : Int) (g : Form) : Form := pick (Z.isZero k) f (f.add (g.scale k))

/-- `f` with forms in place of its variables. -/
def subst (f : Form) : List Form → Form :=
  f.rec (fun z _ => const z) fun a _ rest gs =>
    gs.rec (rest []) fun g gs _ => (rest gs).addTimes a g

/-- The value where all variables are 0. -/
def base (f : Form) : Int := f.rec (fun z => z) fun _ _ rest => rest

/-- The coefficient of the innermost variable. -/
def slope (f : Form) : Int := f.rec (fun _ => 0) fun a _ _ => a

/-- `f` is a constant that passes the test. -/
def isConst (test : Int → Bool) (f : Form) : Bool :=
  f.rec test fun a _ rest => both (Z.isZero a) rest

def isZero : Form → Bool := isConst Z.isZero

/-- `g - f` is a constant, and at least 0. -/
def le (f : Form) : Form → Bool :=
  f.rec (fun z => isConst (Z.le z)) fun a rest leRest g =>
    g.rec (fun z => (Z.isZero a).rec false (rest.isConst (Z.le · z)))
      fun b other _ => (Z.eq a b).rec false (leRest other)

/-- A guess at `f / d`. Each use confirms it. -/
def over (f : Form) (d : Int) : Form := f.rec (fun z => const (z / d)) fun a _ => term (a / d)

def force (f : Form) : (Form → Bool) → Bool :=
  f.rec (fun z k => Z.force z fun z => k (const z))
    fun a _ rest k => Z.force a fun a => rest fun r => k (term a r)

@[simp] theorem force_eq (f : Form) (k) : f.force k = k f := by
  induction f generalizing k <;> simp_all [force]

@[simp] theorem eval_plus (f : Form) (k xs) : (f.plus k).eval xs = f.eval xs + k := by
  induction f generalizing xs <;> simp_all [plus, Int.add_assoc]

@[simp] theorem eval_add (f g : Form) (xs) : (f.add g).eval xs = f.eval xs + g.eval xs := by
  induction f generalizing g xs <;> cases g <;> simp_all [add, Int.add_mul] <;> omega

@[simp] theorem eval_scale (f : Form) (k xs) : (f.scale k).eval xs = k * f.eval xs := by
  induction f generalizing xs <;> simp_all [scale, Int.mul_add, Int.mul_assoc]

@[simp] theorem eval_neg (f : Form) (xs) : f.neg.eval xs = -f.eval xs := by
  induction f generalizing xs <;> simp_all [neg, Int.neg_add, Int.neg_mul]

@[simp] theorem eval_sub (f g : Form) (xs) : (f.sub g).eval xs = f.eval xs - g.eval xs := by
  simp [sub, Int.sub_eq_add_neg]

@[simp] theorem eval_addTimes (f g : Form) (k xs) :
    (f.addTimes k g).eval xs = f.eval xs + k * g.eval xs := by
  by_cases k = 0 <;> simp [addTimes, *]

@[simp] theorem eval_subst (f : Form) (gs xs) :
    (f.subst gs).eval xs = f.eval (gs.map (·.eval xs)) := by
  induction f generalizing gs <;> cases gs <;> simp_all [subst, Int.add_comm]

theorem eval_nil (f : Form) : f.eval [] = f.base := by
  induction f <;> simp_all [base]

theorem isConst_sound {test} {f : Form} (h : f.isConst test = true) (xs) :
    test (f.eval xs) = true := by
  induction f generalizing xs <;> simp_all [isConst]

theorem le_sound {f g : Form} (h : f.le g = true) (xs) : f.eval xs ≤ g.eval xs := by
  induction f generalizing g xs with
  | const z => exact (Z.le_eq ..).mp (isConst_sound h xs)
  | term a rest ih =>
    cases g <;> have ⟨same, h⟩ := both_true h
    · simpa [of_decide_eq_true (Z.isZero_eq a ▸ same)] using isConst_sound h xs.tail
    · exact (Z.eq_eq ..).mp same ▸ Int.add_le_add_left (ih h xs.tail) _

theorem isZero_sound {f : Form} (h : f.isZero = true) (xs) : f.eval xs = 0 := by
  simpa using isConst_sound h xs

theorem eval_cons (f : Form) (x xs) : f.eval (x :: xs) = f.eval (0 :: xs) + x * f.slope := by
  cases f <;> simp [slope, Int.mul_comm, Int.add_comm]

/-- `f` less the multiple of `M` that puts it into `0..M-1` where all variables are 0. -/
def reduce (f M : Form) : Form :=
  pick (both (Z.nonneg f.base) (Z.le (Z.add f.base 1) M.base))
    f (f.addTimes (Z.neg (f.base / M.base)) M)

theorem eval_reduce (f M : Form) (xs) :
    (f.reduce M).eval xs % M.eval xs = f.eval xs % M.eval xs := by
  rw [reduce, pick_eq]
  split <;> simp

end Form

/-! ### Scopes: inequalities over a nest of loops -/

/-- A set of values of the variables, known by the inequalities that hold throughout it. -/
structure Scope where
  /-- `m`, as a form. -/
  M : Form
  /-- `true` shows `0 ≤ f`, and `false` shows nothing. -/
  nonneg (f : Form) : Bool

namespace Scope

/-- The values `xs` lie in the scope, and give this `m`. -/
structure Has (S : Scope) (m : Nat) (xs : Values) : Prop where
  modulus : S.M.eval xs = m
  nonneg : ∀ {f}, S.nonneg f = true → 0 ≤ f.eval xs

variable (S : Scope)

def positive (f : Form) : Bool := S.nonneg (f.plus (.negSucc .zero))
def zero (f : Form) : Bool := both (S.nonneg f) (S.nonneg f.neg)

/-- `f` stays strictly between two multiples of `m`. -/
def noMultiple (f : Form) : Bool :=
  (f.reduce S.M).force fun r => both (S.positive r) (S.positive (S.M.sub r))

/-- Hands `f % m` to `k`, if one quotient serves the whole scope. -/
def remainder (f : Form) (k : Form → Bool) : Bool :=
  (f.reduce S.M).force fun r => both (S.nonneg r) (both (S.positive (S.M.sub r)) (k r))

/-- The scope of a new variable from 0 to `last`. An inequality is tested at the worse end. -/
def under (last : Form) : Scope where
  M := .term 0 S.M
  nonneg f := f.rec (fun _ => S.nonneg f) fun a rest _ =>
    S.nonneg (pick (Z.nonneg a) rest (rest.add (last.scale a)))

/-- The scope in which some facts are at least 0. It shows what a single fact shows. -/
def ofFacts (M : Form) (facts : List Form) : Scope where
  M := M
  nonneg f := f.force fun f =>
    facts.rec (f.isConst Z.nonneg) fun fact _ rest => (fact.le f).rec rest true

variable {S} {xs : Values} {f : Form}

theorem Has.positive (has : S.Has m xs) (h : S.positive f = true) : 0 < f.eval xs := by
  have := has.nonneg h
  simp only [Form.eval_plus] at this
  exact Int.lt_of_add_one_le (Int.le_of_sub_nonneg this)

theorem Has.zero (has : S.Has m xs) (h : S.zero f = true) : f.eval xs = 0 := by
  simp only [Scope.zero, both_eq, Bool.and_eq_true] at h
  have above := has.nonneg h.1
  have below := has.nonneg h.2
  rw [Form.eval_neg] at below
  omega

theorem Has.reduce (has : S.Has m xs) (f : Form) : (f.reduce S.M).eval xs % m = f.eval xs % m :=
  has.modulus ▸ f.eval_reduce S.M xs

theorem Has.reduce_eq (has : S.Has m xs) (above : 0 ≤ (f.reduce S.M).eval xs)
    (below : S.positive (S.M.sub (f.reduce S.M)) = true) :
    (f.reduce S.M).eval xs = f.eval xs % m := by
  have below := has.positive below
  rw [Form.eval_sub, has.modulus] at below
  rw [← has.reduce, Int.emod_eq_of_lt above (by omega)]

theorem Has.noMultiple (has : S.Has m xs) (h : S.noMultiple f = true) : f.eval xs % m ≠ 0 := by
  simp only [Scope.noMultiple, Form.force_eq, both_eq, Bool.and_eq_true] at h
  have above := has.positive h.1
  rw [← has.reduce_eq (Int.le_of_lt above) h.2]
  omega

theorem Has.remainder (has : S.Has m xs) {k} (h : S.remainder f k = true) :
    ∃ r, k r = true ∧ r.eval xs = f.eval xs % m := by
  simp only [Scope.remainder, Form.force_eq, both_eq, Bool.and_eq_true] at h
  exact ⟨_, h.2.2, has.reduce_eq (has.nonneg h.1) h.2.1⟩

theorem Has.under (has : S.Has m xs) {last : Form} {x} (above : 0 ≤ x) (below : x ≤ last.eval xs) :
    (S.under last).Has m (x :: xs) where
  modulus := by simp [Scope.under, has.modulus]
  nonneg {f} h := by
    cases f with
    | const z => exact has.nonneg h
    | term a rest =>
      have worst := has.nonneg h
      by_cases sign : 0 ≤ a <;> simp [sign] at worst ⊢
      · exact Int.add_nonneg (Int.mul_nonneg sign above) worst
      · have := Int.mul_le_mul_of_nonpos_left (a := a) (by omega) below
        omega

theorem has_ofFacts {M : Form} {facts : List Form} (modulus : M.eval xs = m)
    (hold : ∀ fact ∈ facts, 0 ≤ fact.eval xs) : (ofFacts M facts).Has m xs where
  modulus := modulus
  nonneg {f} h := by
    simp only [ofFacts, Form.force_eq] at h
    induction facts with
    | nil => simpa using Form.isConst_sound h xs
    | cons fact facts ih =>
      rw [List.forall_mem_cons] at hold
      rcases either_true h with h | h
      · exact Int.le_trans hold.1 (Form.le_sound h xs)
      · exact ih hold.2 h

end Scope

/-! ### Positions -/

/-- A vertex by its coordinates `i` and `j` and its layer `s = i + j + k`, all modulo `m`. -/
structure Position where
  (i j s : Form)

/-- A displacement of `i`, `j` and `s`. -/
structure Move where
  (i j s : Int)

section
variable (m) [NeZero m]

def wrap (z : Int) : Fin m := residue (z % m).toNat

def vertex (i j s : Int) : Vertex m := ⟨wrap m i, wrap m j, wrap m (s - i - j)⟩

def Position.vertex (p : Position) (xs : Values) : Vertex m :=
  Checker.vertex m (p.i.eval xs) (p.j.eval xs) (p.s.eval xs)

variable {m}

def layer (v : Vertex m) : Int := (v.i.val + v.j.val + v.k.val : Int) % m

@[simp] theorem val_wrap (z) : ((wrap m z).val : Int) = z % m := by
  have nonzero : (m : Int) ≠ 0 := Int.natCast_ne_zero.mpr (NeZero.ne m)
  simp [wrap, residue, Int.max_eq_left (Int.emod_nonneg z nonzero)]

theorem wrap_congr {a b : Int} (h : a % m = b % m) : wrap m a = wrap m b := by simp only [wrap, h]

theorem vertex_congr {i j s i' j' s' : Int} (hi : i % m = i' % m) (hj : j % m = j' % m)
    (hs : s % m = s' % m) : vertex m i j s = vertex m i' j' s' := by
  have hk : (s - i - j) % m = (s' - i' - j') % m := by
    rw [Int.sub_emod, Int.sub_emod s, hi, hj, hs, ← Int.sub_emod s', ← Int.sub_emod]
  simp only [vertex, wrap_congr hi, wrap_congr hj, wrap_congr hk]

theorem layer_vertex (i j s) : layer (vertex m i j s) = s % m := by
  simp only [layer, vertex, val_wrap]
  rw [Int.add_emod_emod, Int.add_emod (_ + _), ← Int.add_emod i, ← Int.add_emod]
  congr 1
  omega

theorem origin_eq : (origin : Vertex m) = vertex m 0 0 0 := by simp [origin, vertex, wrap]

theorem step_vertex (i j s) (d : Direction) :
    step (vertex m i j s) d
      = vertex m (if d.val = 0 then i + 1 else i) (if d.val = 1 then j + 1 else j) (s + 1) := by
  have succ (z) : residue ((wrap m z).val + 1) = wrap m (z + 1) :=
    Fin.ext (Int.ofNat_inj.mp (by simp [residue]))
  match d with
  | ⟨0, _⟩ | ⟨1, _⟩ | ⟨2, _⟩ => simp [step, vertex, succ]; congr 1; omega

end

namespace Position

def next (p : Position) (d : Nat) : Position :=
  ⟨pick (d.beq 0) (p.i.plus 1) p.i, pick (d.beq 1) (p.j.plus 1) p.j, p.s.plus 1⟩

def moved (p : Position) (move : Move) (times : Form) : Position :=
  ⟨p.i.addTimes move.i times, p.j.addTimes move.j times, p.s.addTimes move.s times⟩

/-- The same position, in the scope of one more variable. -/
def lift (p : Position) : Position := ⟨.term 0 p.i, .term 0 p.j, .term 0 p.s⟩

def force (p : Position) (k : Position → Bool) : Bool :=
  p.i.force fun i => p.j.force fun j => p.s.force fun s => k ⟨i, j, s⟩

@[simp] theorem force_eq (p : Position) (k) : p.force k = k p := by simp [force]

end Position

def Scope.congruent (S : Scope) (f g : Form) : Bool := ((f.sub g).reduce S.M).isZero

def Scope.same (S : Scope) (p q : Position) : Bool :=
  both (S.congruent p.i q.i) (both (S.congruent p.j q.j) (S.congruent p.s q.s))

theorem Scope.Has.congruent {S : Scope} {xs f g} (has : S.Has m xs) (h : S.congruent f g = true) :
    f.eval xs % m = g.eval xs % m := by
  rw [Int.emod_eq_emod_iff_emod_sub_eq_zero, ← Form.eval_sub, ← has.reduce, Form.isZero_sound h]
  rfl

theorem Scope.Has.same [NeZero m] {S : Scope} {xs p q} (has : S.Has m xs) (h : S.same p q = true) :
    p.vertex m xs = q.vertex m xs := by
  simp only [Scope.same, both_eq, Bool.and_eq_true] at h
  exact vertex_congr (has.congruent h.1) (has.congruent h.2.1) (has.congruent h.2.2)

/-! ### Comparisons -/

inductive Expr
  | num (z : Int) | m | i | j | k | s
  | neg (a : Expr) | add (a b : Expr) | sub (a b : Expr) | mul (z : Int) (a : Expr)
  | div (a : Expr) (d : Int) | mod (a : Expr) (d : Int) | modM (a : Expr)

/-- The arguments of a rule. -/
structure Input where
  (m i j k : Int)

def input (v : Vertex m) : Input := ⟨m, v.i.val, v.j.val, v.k.val⟩

def Expr.eval (x : Input) (e : Expr) : Int :=
  e.rec (num := fun z => z) (m := x.m) (i := x.i) (j := x.j) (k := x.k)
    (s := (x.i + x.j + x.k) % x.m) (neg := fun _ a => -a)
    (add := fun _ _ a b => a + b) (sub := fun _ _ a b => a - b) (mul := fun z _ a => z * a)
    (div := fun _ d a => a / d) (mod := fun _ d a => a % d) (modM := fun _ a => a % x.m)

def Expr.onlyM (e : Expr) : Bool :=
  e.rec (num := fun _ => true) (m := true) (i := false) (j := false) (k := false) (s := false)
    (neg := fun _ a => a) (add := fun _ _ => both) (sub := fun _ _ => both) (mul := fun _ _ a => a)
    (div := fun _ _ a => a) (mod := fun _ _ a => a) (modM := fun _ a => a)

theorem Expr.eval_onlyM {e : Expr} (h : e.onlyM = true) (x : Input) :
    e.eval x = e.eval ⟨x.m, 0, 0, 0⟩ := by
  induction e with try contradiction
  | num | m => rfl
  | neg _ ih => exact congrArg (-·) (ih h)
  | add _ _ ih ih' => exact (congr (congrArg (· + ·) (ih (both_true h).1)) (ih' (both_true h).2) :)
  | sub _ _ ih ih' => exact (congr (congrArg (· - ·) (ih (both_true h).1)) (ih' (both_true h).2) :)
  | mul z _ ih => exact congrArg (z * ·) (ih h)
  | div _ d ih => exact congrArg (· / d) (ih h)
  | mod _ d ih => exact congrArg (· % d) (ih h)
  | modM _ ih => exact congrArg (· % x.m) (ih h)

/-- Hands `f / d` and `f % d` to `k`, if the remainder is constant. -/
def Form.divide (f : Form) (d : Int) (k : Form → Form → Bool) : Bool :=
  (f.over d).force fun q => (f.sub (q.scale d)).force fun r =>
    both (r.isConst fun z => 0 ≤ z ∧ z < d) (k q r)

theorem Form.divide_sound {f : Form} {d k} (h : f.divide d k = true) (xs) :
    ∃ q r, k q r = true ∧ q.eval xs = f.eval xs / d ∧ r.eval xs = f.eval xs % d := by
  simp only [divide, force_eq, both_eq, Bool.and_eq_true] at h
  have range := of_decide_eq_true (isConst_sound h.1 xs)
  have := (Int.ediv_emod_unique (a := f.eval xs) (q := (f.over d).eval xs) (by omega)).mpr
    ⟨by simp, range⟩
  exact ⟨_, _, h.2, this.1.symm, this.2.symm⟩

/-- Hands `k` one form for the value of `e` at `p`: the exact value, or else one modulo `m`. -/
def Expr.form (S : Scope) (p : Position) (e : Expr) : (exact : Bool) → (Form → Bool) → Bool :=
  let wrapped exact f k := pick exact (S.remainder f k) (k f)
  e.rec (num := fun z _ k => k (.const z)) (m := fun _ k => k S.M)
    (i := (wrapped · p.i)) (j := (wrapped · p.j)) (s := (wrapped · p.s))
    (k := (wrapped · ((p.s.sub p.i).sub p.j)))
    (neg := fun _ a exact k => a exact fun f => k f.neg)
    (add := fun _ _ a b exact k => a exact fun f => b exact fun g => k (f.add g))
    (sub := fun _ _ a b exact k => a exact fun f => b exact fun g => k (f.sub g))
    (mul := fun z _ a exact k => a exact fun f => k (f.scale z))
    (div := fun _ d a _ k => a true fun f => f.divide d fun q _ => k q)
    (mod := fun _ d a _ k => a true fun f => f.divide d fun _ r => k r)
    (modM := fun _ a exact k => a false fun f => wrapped exact f k)

/-- Two numbers that agree modulo 0 are equal. -/
def precision (m : Nat) (exact : Bool) : Int := if exact then 0 else m

theorem Expr.form_sound [NeZero m] {S : Scope} {xs p} (has : S.Has m xs) {e : Expr} {exact k}
    (h : e.form S p exact k = true) :
    ∃ f, k f = true ∧
      f.eval xs % precision m exact = e.eval (input (p.vertex m xs)) % precision m exact := by
  have wrapped {exact f k z} (h : pick exact (S.remainder f k) (k f) = true)
      (value : z = f.eval xs % m) :
      ∃ f, k f = true ∧ f.eval xs % precision m exact = z % precision m exact := by
    cases exact
    · exact ⟨f, h, by simp [precision, value]⟩
    · obtain ⟨r, hk, hr⟩ := has.remainder h
      exact ⟨r, hk, by rw [hr, value]⟩
  induction e generalizing exact k with
  | num z => exact ⟨_, h, rfl⟩
  | m => exact ⟨_, h, congrArg (· % _) has.modulus⟩
  | i | j => exact wrapped h (val_wrap _)
  | k => exact wrapped h ((val_wrap _).trans (by simp))
  | s => exact wrapped h (layer_vertex ..)
  | neg a ih =>
    obtain ⟨f, h, hf⟩ := ih h
    refine ⟨_, h, ?_⟩
    rw [Form.eval_neg, ← Int.zero_sub, Int.sub_emod, hf, ← Int.sub_emod, Int.zero_sub]
    rfl
  | add a b iha ihb =>
    obtain ⟨f, h, hf⟩ := iha h
    obtain ⟨g, h, hg⟩ := ihb h
    exact ⟨_, h, by rw [Form.eval_add, Int.add_emod, hf, hg, ← Int.add_emod]; rfl⟩
  | sub a b iha ihb =>
    obtain ⟨f, h, hf⟩ := iha h
    obtain ⟨g, h, hg⟩ := ihb h
    exact ⟨_, h, by rw [Form.eval_sub, Int.sub_emod, hf, hg, ← Int.sub_emod]; rfl⟩
  | mul z a ih =>
    obtain ⟨f, h, hf⟩ := ih h
    exact ⟨_, h, by rw [Form.eval_scale, Int.mul_emod, hf, ← Int.mul_emod]; rfl⟩
  | div a d ih | mod a d ih =>
    obtain ⟨f, h, hf⟩ := ih h
    obtain ⟨q, r, h, hq, hr⟩ := Form.divide_sound h xs
    simp only [precision, if_true, Int.emod_zero] at hf
    exact ⟨_, h, by simp only [hq, hr, hf]; rfl⟩
  | modM a ih =>
    obtain ⟨f, h, hf⟩ := ih h
    exact wrapped h hf.symm

inductive Relation | eq | le | lt

structure Atom where
  left : Expr
  relation : Relation
  right : Expr

def Relation.Holds {α : Type} [LE α] [LT α] (r : Relation) (a b : α) : Prop :=
  r.rec (a = b) (a ≤ b) (a < b)

def Atom.Holds (a : Atom) (x : Input) : Prop := a.relation.Holds (a.left.eval x) (a.right.eval x)

instance Atom.decide (a : Atom) (x) : Decidable (a.Holds x) :=
  a.relation.rec (motive := fun r => Decidable (Atom.Holds ⟨a.left, r, a.right⟩ x))
    (Int.instDecidableEq ..) (Int.decLe ..) (Int.decLt ..)

def Atom.gap (a : Atom) : Expr := .sub a.right a.left

/-- The comparison has this outcome at `p`, throughout the scope. -/
def Atom.shown (a : Atom) (outcome : Bool) (S : Scope) (p : Position) : Bool :=
  let exactly := a.gap.form S p true
  a.relation.rec
    -- Two sides that differ modulo `m` differ, even if a coordinate wraps around.
    (eq := pick outcome (exactly S.zero) (either (a.gap.form S p false S.noMultiple)
      (exactly fun f => either (S.positive f) (S.positive f.neg))))
    (le := pick outcome (exactly S.nonneg) (exactly fun f => S.positive f.neg))
    (lt := pick outcome (exactly S.positive) (exactly fun f => S.nonneg f.neg))

theorem Atom.gap_sound [NeZero m] {S : Scope} {xs p k} {a : Atom} (has : S.Has m xs)
    (h : a.gap.form S p true k = true) : ∃ f, k f = true ∧
      f.eval xs = a.right.eval (input (p.vertex m xs)) - a.left.eval (input (p.vertex m xs)) := by
  obtain ⟨f, h, hf⟩ := Expr.form_sound has h
  simp only [precision, if_true, Int.emod_zero] at hf
  exact ⟨f, h, hf⟩

theorem Atom.shown_sound [NeZero m] {S : Scope} {xs p outcome} {a : Atom} (has : S.Has m xs)
    (h : a.shown outcome S p = true) : a.Holds (input (p.vertex m xs)) ↔ outcome = true := by
  obtain ⟨left, relation, right⟩ := a
  cases relation <;> cases outcome <;>
    simp only [Holds, Relation.Holds, Bool.false_eq_true, iff_false, iff_true]
  case eq.false =>
    rcases either_true h with h | h
    · obtain ⟨f, h, hf⟩ := Expr.form_sound has h
      have hf : _ % (m : Int) = (right.eval _ - left.eval _) % m := hf
      exact fun equal => has.noMultiple h (by simpa [equal] using hf)
    · obtain ⟨f, h, hf⟩ := gap_sound has h
      rcases either_true h with h | h <;>
        (have := has.positive h; simp only [Form.eval_neg] at *; omega)
  all_goals
    simp only [shown, pick_eq, Bool.false_eq_true, if_false, if_true] at h
    obtain ⟨f, h, hf⟩ := gap_sound has h
  case eq.true => have := has.zero h; dsimp only at hf; omega
  case le.true | lt.false => have := has.nonneg h; simp only [Form.eval_neg] at this hf; omega
  case le.false | lt.true => have := has.positive h; simp only [Form.eval_neg] at this hf; omega

/-! ### Rules, with their comparisons by number -/

inductive Guard
  | always | never | atom (n : Nat) | not (g : Guard) | and (g h : Guard) | or (g h : Guard)

inductive Lines
  | fixed (a b c : Direction)
  | when (guard : Guard) (matched rest : Lines)

structure Rule where
  atoms : List Atom
  admitted : Guard
  lines : Lines

def Rule.atom (R : Rule) (n : Nat) : Atom := (nth R.atoms n).getD ⟨.m, .eq, .m⟩

def Guard.eval (atom : Nat → Prop) (g : Guard) : Prop :=
  g.rec (always := True) (never := False) (atom := atom)
    (not := fun _ g => ¬g) (and := fun _ _ g h => g ∧ h) (or := fun _ _ g h => g ∨ h)

def Guard.Holds (R : Rule) (x : Input) : Guard → Prop := eval fun n => (R.atom n).Holds x

instance Guard.decide (R x) (g : Guard) : Decidable (g.Holds R x) :=
  g.rec (always := instDecidableTrue) (never := instDecidableFalse)
    (atom := fun n => (R.atom n).decide x) (not := fun _ => @instDecidableNot _)
    (and := fun _ _ => @instDecidableAnd _ _) (or := fun _ _ => @instDecidableOr _ _)

def Lines.eval (R : Rule) (x : Input) (lines : Lines) : Color → Direction :=
  lines.rec word fun guard _ _ matched rest => if guard.Holds R x then matched else rest

/-- The direction in which the rule sends a color. -/
def Rule.direction (R : Rule) (c : Color) (v : Vertex m) : Direction := R.lines.eval R (input v) c

/-- The literal `2n + 1` says that atom `n` holds, and `2n` that it fails. -/
abbrev Literal := Nat

def Literal.atom (l : Literal) : Nat := Nat.div l 2
def Literal.outcome (l : Literal) : Bool := Nat.beq (Nat.mod l 2) 1
def literal (n : Nat) (outcome : Bool) : Literal := outcome.rec (Nat.mul 2 n) (Nat.mul 2 n).succ

def Literal.Holds (R : Rule) (x : Input) (l : Literal) : Prop :=
  (R.atom l.atom).Holds x ↔ l.outcome = true

@[simp] theorem holds_literal {R x n outcome} :
    (literal n outcome).Holds R x ↔ ((R.atom n).Holds x ↔ outcome = true) := by
  have atom : (literal n outcome).atom = n := by
    cases outcome
    · show 2 * n / 2 = n; omega
    · show (2 * n + 1) / 2 = n; omega
  have sign : (literal n outcome).outcome = outcome := by
    cases outcome
    · show Nat.beq (2 * n % 2) 1 = _; rw [Nat.mul_mod_right]; rfl
    · show Nat.beq ((2 * n + 1) % 2) 1 = _; rw [Nat.mul_add_mod]; rfl
  rw [Literal.Holds, atom, sign]

/-- A set of literals, as the bits of a number. -/
structure Known where
  bits : Nat

namespace Known

def has (known : Known) (l : Literal) : Bool := Nat.beq (Nat.mod (Nat.shiftRight known.bits l) 2) 1

def add (known : Known) (more : List Literal) : Known :=
  ⟨more.rec known.bits fun l _ bits => Nat.lor bits (Nat.pow 2 l)⟩

def Hold (R : Rule) (x : Input) (known : Known) : Prop := ∀ l, known.has l = true → l.Holds R x

theorem has_eq (known : Known) (l) : known.has l = known.bits.testBit l := by
  rw [Nat.testBit_eq_decide_div_mod_eq, ← Nat.shiftRight_eq_div_pow, Bool.eq_iff_iff,
    decide_eq_true_iff]
  exact Nat.beq_eq.to_iff

theorem hold_none {R x} : Hold R x ⟨0⟩ := by simp [Hold, has_eq]

theorem Hold.add {R x} {known : Known} (hold : known.Hold R x) {more : List Literal}
    (h : ∀ l ∈ more, l.Holds R x) : (known.add more).Hold R x := by
  induction more with
  | nil => exact hold
  | cons first more ih =>
    rw [List.forall_mem_cons] at h
    intro l has
    have : ((known.add more).bits ||| 2 ^ first).testBit l = true := (has_eq _ _).symm.trans has
    rw [Nat.testBit_or, Nat.testBit_two_pow, Bool.or_eq_true, ← has_eq, decide_eq_true_iff] at this
    exact this.elim (ih h.2 l) (· ▸ h.1)

end Known

/-- The known literals give the guard this outcome. -/
def Guard.follows (known : Known) (g : Guard) : (outcome : Bool) → Bool :=
  g.rec (always := fun outcome => outcome) (never := Bool.not)
    (atom := fun n outcome => known.has (literal n outcome))
    (not := fun _ g outcome => outcome.rec (g true) (g false))
    (and := fun _ _ g h outcome =>
      outcome.rec (either (g false) (h false)) (both (g true) (h true)))
    (or := fun _ _ g h outcome =>
      outcome.rec (both (g false) (h false)) (either (g true) (h true)))

theorem Guard.follows_sound {R x known} (hold : Known.Hold R x known) {g : Guard} {outcome}
    (h : g.follows known outcome = true) : g.Holds R x ↔ outcome = true := by
  induction g generalizing outcome with
  | always | never => simp_all [follows, Holds, eval]
  | atom n => exact holds_literal.mp (hold _ h)
  | not g ih => cases outcome <;> exact (not_congr (ih h)).trans (by simp)
  | and g g' ih ih' =>
    cases outcome
    · refine ⟨fun holds => ?_, nofun⟩
      exact (either_true h).elim (fun h => (ih h).mp holds.1) fun h => (ih' h).mp holds.2
    · exact iff_of_true ⟨(ih (both_true h).1).mpr rfl, (ih' (both_true h).2).mpr rfl⟩ rfl
  | or g g' ih ih' =>
    cases outcome
    · exact (or_congr (ih (both_true h).1) (ih' (both_true h).2)).trans or_self_iff
    · exact iff_of_true ((either_true h).imp (fun h => (ih h).mpr rfl) fun h => (ih' h).mpr rfl) rfl

/-- The known literals send color `c` in direction `d`. A line that gives `d` may stay open. -/
def Lines.give (known : Known) (c : Color) (d : Nat) (lines : Lines) : Bool :=
  lines.rec (fun a b e => (word a b e c).val.beq d) fun guard _ _ matched rest =>
    pick matched (either (guard.follows known true) rest) (both (guard.follows known false) rest)

theorem Lines.give_sound {R x known c d} (hold : Known.Hold R x known) {lines : Lines}
    (h : lines.give known c d = true) : (lines.eval R x c).val = d := by
  induction lines with
  | fixed => exact Nat.eq_of_beq_eq_true h
  | when guard matched rest ih ih' =>
    have yes := guard.follows_sound hold (outcome := true)
    have no := guard.follows_sound hold (outcome := false)
    simp only [give, eval, pick_eq, both_eq, either_eq] at *
    grind

/-- They do so whatever the outcomes of some atoms. -/
def Lines.giveEither (lines : Lines) (c : Color) (d : Nat) (known : Known) : List Nat → Bool
  | [] => force known.bits fun bits => lines.give ⟨bits⟩ c d
  | n :: atoms => lines.give known c d ||
    lines.giveEither c d (known.add [literal n true]) atoms &&
    lines.giveEither c d (known.add [literal n false]) atoms

theorem Lines.giveEither_sound {R x known c d atoms} (hold : Known.Hold R x known) {lines : Lines}
    (h : lines.giveEither c d known atoms = true) : (lines.eval R x c).val = d := by
  induction atoms generalizing known with
  | nil => exact give_sound hold (by simpa [giveEither] using h)
  | cons n atoms ih =>
    simp only [giveEither, Bool.or_eq_true, Bool.and_eq_true] at h
    rcases h with h | ⟨yes, no⟩
    · exact give_sound hold h
    by_cases holds : (R.atom n).Holds x
    · exact ih (hold.add (by simpa)) yes
    · exact ih (hold.add (by simpa)) no

def Lines.arePermutations (lines : Lines) : Bool :=
  lines.rec (fun a b c => a ≠ b ∧ b ≠ c ∧ a ≠ c) fun _ _ _ => both

theorem Lines.one_color {lines : Lines} (h : lines.arePermutations = true) (R x d) :
    ∃ c, lines.eval R x c = d ∧ ∀ c', lines.eval R x c' = d → c' = c := by
  induction lines with
  | fixed a b c =>
    have distinct : a ≠ b ∧ b ≠ c ∧ a ≠ c := of_decide_eq_true h
    have words : ∀ a b c d : Direction, a ≠ b ∧ b ≠ c ∧ a ≠ c →
        ∃ e, word a b c e = d ∧ ∀ e', word a b c e' = d → e' = e := by decide +kernel
    exact words a b c d distinct
  | when guard matched rest ih ih' =>
    have h := both_true h
    simp only [eval]
    split
    · exact ih h.1
    · exact ih' h.2

/-!
### Walks and loops

Steps, laps and legs are all checked alike: one check of a loop's body, with the index a variable,
stands for all of its turns.
-/

/-- `Walk f ok u n v`: `n` uses of `f` lead from `u` to `v`, and each starts at an `ok` vertex. -/
inductive Walk (f : Vertex m → Vertex m) (ok : Vertex m → Prop) : Vertex m → Int → Vertex m → Prop
  | nil {u} : Walk f ok u 0 u
  | cons {u n v} : ok u → Walk f ok (f u) n v → Walk f ok u (n + 1) v

theorem Walk.append {f ok a b} {u v w : Vertex m} (first : Walk f ok u a v)
    (second : Walk f ok v b w) : Walk f ok u (a + b) w := by
  induction first with
  | nil => rwa [Int.zero_add]
  | cons h _ ih => exact Int.add_right_comm .. ▸ .cons h (ih second)

theorem Walk.iterate {f ok n} {u v : Vertex m} (walk : Walk f ok u n v) :
    ∃ t : Nat, n = t ∧ iterate f t u = v ∧ ∀ r < t, ok (iterate f r u) := by
  induction walk with
  | nil => exact ⟨0, rfl, rfl, nofun⟩
  | cons h _ ih =>
    obtain ⟨t, rfl, arrives, before⟩ := ih
    exact ⟨t + 1, rfl, arrives, fun | 0, _ => h | r + 1, less => before r (by omega)⟩

/-- Checks an item from a position, and hands on the position where it ends. -/
abbrev Follower (α : Type) := α → Scope → Position → (Position → Bool) → Bool

/-- What a follower accepts is a walk of the given length. -/
def Follower.Sound [NeZero m] {α : Type} (follow : Follower α) (f : Vertex m → Vertex m)
    (ok : Vertex m → Prop) (length : α → Values → Int) : Prop :=
  ∀ ⦃item S p k xs⦄, S.Has m xs → follow item S p k = true →
    ∃ q, k q = true ∧ Walk f ok (p.vertex m xs) (length item xs) (q.vertex m xs)

def inTurn {α : Type} (follow : Follower α) : Follower (List α) := fun items S =>
  items.rec (fun p k => k p) fun item _ rest p k => p.force fun p => follow item S p (rest · k)

def total {α : Type} (length : α → Values → Int) (items : List α) (xs : Values) : Int :=
  (items.map (length · xs)).sum

theorem Follower.Sound.inTurn [NeZero m] {α : Type} {follow : Follower α} {f ok length}
    (sound : follow.Sound (m := m) f ok length) : (inTurn follow).Sound f ok (total length) := by
  intro items S p k xs has h
  induction items generalizing p with
  | nil => exact ⟨p, h, .nil⟩
  | cons item items ih =>
    simp only [Checker.inTurn, Position.force_eq p] at h
    obtain ⟨q, h, first⟩ := sound has h
    obtain ⟨r, h, rest⟩ := ih h
    exact ⟨r, h, first.append rest⟩

inductive Loop (α : Type)
  | once (body : List α)
  /-- A new variable runs from 0 to `last`, and each turn starts one `move` further. -/
  | upTo (last : Form) (move : Move) (body : List α)

def looped {α : Type} (follow : Follower α) : Follower (Loop α) := fun loop S p k =>
  loop.rec (fun body => inTurn follow body S p k) fun last move body =>
    let inside := S.under last
    let start := p.lift.moved move (.term 1 (.const 0))
    both (S.nonneg last) <|
    both (inTurn follow body inside start (inside.same (start.moved move (.const 1)))) <|
    k (p.moved move (last.plus 1))

/-- The sum of the `n` terms `a`, `a + b`, `a + 2b`, … -/
def series (a b n : Int) : Int := n * a + n * (n - 1) / 2 * b

theorem two_mul_series (a b n) : 2 * series a b n = n * (2 * a + (n - 1) * b) := by
  have even : 2 ∣ n * (n - 1) :=
    (show 2 ∣ n ∨ 2 ∣ n - 1 by omega).elim Int.dvd_mul_of_dvd_left Int.dvd_mul_of_dvd_right
  have := Int.mul_ediv_cancel' even
  unfold series
  generalize n * (n - 1) / 2 = half at this ⊢
  grind

theorem Walk.turns {f ok a b} (u : Int → Vertex m) (n : Nat)
    (turn : ∀ x : Nat, x < n → Walk f ok (u x) (a + x * b) (u (x + 1))) :
    Walk f ok (u 0) (series a b n) (u n) := by
  induction n with
  | zero => simpa [series] using Walk.nil
  | succ n ih =>
    have sum : series a b (n + 1) = series a b n + (a + n * b) := by
      have := two_mul_series a b n
      have := two_mul_series a b (n + 1)
      grind
    exact sum ▸ (ih fun x _ => turn x (by omega)).append (turn n (by omega))

/-- The length of a loop, where `size` gives that of a body. -/
def Loop.length {α : Type} (size : List α → Form) (loop : Loop α) (xs : Values) : Int :=
  loop.rec (fun body => (size body).eval xs) fun last _ body =>
    series ((size body).eval (0 :: xs)) (size body).slope (last.eval xs + 1)

theorem Follower.Sound.looped [NeZero m] {α : Type} {follow : Follower α} {f ok length size}
    (sound : follow.Sound (m := m) f ok length)
    (sized : ∀ body xs, total length body xs = Form.eval (size body) xs) :
    (looped follow).Sound f ok (Loop.length size) := by
  intro loop S p k xs has h
  cases loop with
  | once body => simpa only [Loop.length, sized] using sound.inTurn has h
  | upTo last move body =>
    simp only [Checker.looped, both_eq, Bool.and_eq_true] at h
    obtain ⟨turns, closes, h⟩ := h
    have turns := has.nonneg turns
    have walk := Walk.turns (f := f) (ok := ok) (a := (size body).eval (0 :: xs))
      (b := (size body).slope) (fun x => (p.moved move (.const x)).vertex m xs)
      (last.eval xs + 1).toNat fun x _ => by
        have inside := has.under (last := last) (x := x) (by omega) (by omega)
        obtain ⟨q, same, walk⟩ := sound.inTurn inside closes
        rw [← inside.same same, sized, Form.eval_cons] at walk
        simpa [Position.vertex, Position.moved, Position.lift, Int.mul_add, Int.add_assoc]
          using walk
    rw [Int.toNat_of_nonneg (by omega)] at walk
    exact ⟨_, h, by simpa [Position.vertex, Position.moved, Loop.length] using walk⟩

def countItems {α : Type} (body : List α) : Form := .const body.length

/-- The number of items that some loops take. -/
def countLooped {α : Type} (loops : List (Loop α)) : Form :=
  loops.rec (.const 0) fun loop _ rest =>
    loop.rec (fun body => rest.plus body.length) fun last _ body =>
      rest.addTimes body.length (last.plus 1)

theorem total_items {α : Type} (body : List α) (xs) :
    total (fun _ _ => 1) body xs = (countItems body).eval xs := by
  induction body <;> simp_all [total, countItems, Int.add_comm]

theorem total_looped {α : Type} (loops : List (Loop α)) (xs) :
    total (Loop.length countItems) loops xs = (countLooped loops).eval xs := by
  induction loops with
  | nil => rfl
  | cons loop loops ih =>
    refine (congrArg (loop.length countItems xs + ·) ih).trans ?_
    cases loop <;>
      simp [Loop.length, countLooped, countItems, series, Form.slope, Int.add_comm, Int.mul_comm]

/-! ### Laps -/

/-- One arc, and the reason why it has the color. -/
structure Step where
  direction : Nat
  /-- Outcomes of comparisons, from which the direction follows, -/
  given : List Literal
  /-- whatever the outcomes of these atoms. -/
  undecided : List Nat

def Step.follow (R : Rule) (c : Color) (known : Known) : Follower Step := fun step S p k =>
  both (every step.given fun l => (R.atom l.atom).shown l.outcome S p) <|
  both (R.lines.giveEither c step.direction (known.add step.given) step.undecided) <|
  k (p.next step.direction)

theorem Step.follow_sound [NeZero m] {R c known}
    (hold : ∀ v : Vertex m, Known.Hold R (input v) known) :
    (follow R c known).Sound (m := m) (next (R.direction c)) (fun _ => True) fun _ _ => 1 := by
  intro step S p k xs has h
  simp only [follow, both_eq, every_eq, Bool.and_eq_true, List.all_eq_true] at h
  obtain ⟨given, gives, h⟩ := h
  have direction : (R.direction c (p.vertex m xs)).val = step.direction :=
    Lines.giveEither_sound ((hold _).add fun l mem => Atom.shown_sound has (given l mem)) gives
  have head : (p.next step.direction).vertex m xs = next (R.direction c) (p.vertex m xs) := by
    rw [next]
    generalize R.direction c (p.vertex m xs) = d at direction
    simp [Position.vertex, step_vertex, Position.next, direction, apply_ite (Form.eval · xs)]
  exact ⟨_, h, head ▸ .cons (n := 0) trivial .nil⟩

/-- The numbers `base + step * index`. -/
structure Progression where
  (base step : Int)

/-- Hands `k` the index of `f` in the progression, if it always has one. -/
def Progression.index (of : Progression) (f : Form) (k : Form → Bool) : Bool :=
  let offset := f.plus (Z.neg of.base)
  pick (Z.eq of.step 1) (offset.force k) <|
    (offset.over of.step).force fun index =>
      both (offset.sub (index.scale of.step)).isZero (k index)

theorem Progression.index_sound {of : Progression} {f k} (h : of.index f k = true) (xs) :
    ∃ index, k index = true ∧ f.eval xs = of.step * index.eval xs + of.base := by
  simp only [index, pick_eq, Form.force_eq, both_eq] at h
  split at h
  · have : of.step = 1 := (Z.eq_eq ..).mp ‹_›
    exact ⟨_, h, by simp [this]; omega⟩
  · rw [Bool.and_eq_true] at h
    have exact := Form.isZero_sound h.1 xs
    simp only [Form.eval_sub, Form.eval_scale, Form.eval_plus, Z.neg_eq] at exact ⊢
    exact ⟨_, h.2, by simp only [Z.neg_eq]; omega⟩

/--
A lap leads from layer 0 back to layer 0 in `m` steps, wherever its `facts` are at least 0. Its
variables are the indices of `m`, and of the start's `i` and `j`, in three progressions.
-/
structure Lap where
  (M i j : Progression)
  facts : List Form
  path : List (Loop Step)
  (endI endJ : Form)

def Lap.scope (lap : Lap) : Scope :=
  .ofFacts (.term 0 (.term 0 (.term lap.M.step (.const lap.M.base)))) lap.facts

def Lap.start (lap : Lap) : Position :=
  ⟨.term 0 (.term lap.i.step (.const lap.i.base)), .term lap.j.step (.const lap.j.base), .const 0⟩

def Lap.check (R : Rule) (c : Color) (known : Known) (lap : Lap) : Bool :=
  let S := lap.scope
  both (S.zero ((countLooped lap.path).sub S.M)) <|
  inTurn (looped (Step.follow R c known)) lap.path S lap.start fun q =>
    both (S.congruent q.i lap.endI) (both (S.congruent q.j lap.endJ) (S.zero (q.s.sub S.M)))

/-- The return map: `m` steps of color `c`. -/
def Rule.returnMap [NeZero m] (R : Rule) (c : Color) : Vertex m → Vertex m :=
  iterate (next (R.direction c)) m

theorem Lap.check_sound [NeZero m] {R c known} {lap : Lap} {xs}
    (hold : ∀ v : Vertex m, Known.Hold R (input v) known) (h : lap.check R c known = true)
    (has : lap.scope.Has m xs) :
    R.returnMap c (lap.start.vertex m xs) = vertex m (lap.endI.eval xs) (lap.endJ.eval xs) 0 := by
  simp only [check, both_eq, Bool.and_eq_true] at h
  obtain ⟨q, ends, walk⟩ := ((Step.follow_sound hold).looped total_items).inTurn has h.2
  obtain ⟨t, length, arrives, -⟩ := walk.iterate
  simp only [Bool.and_eq_true] at ends
  have steps := has.zero h.1
  have layer := has.zero ends.2.2
  simp only [Form.eval_sub, has.modulus, ← total_looped, Int.sub_eq_zero] at steps layer
  obtain rfl : t = m := by omega
  refine arrives.trans (vertex_congr (has.congruent ends.1) (has.congruent ends.2.1) ?_)
  simp [layer]

/-- Takes a lap from `p`, if its facts hold there throughout the scope. -/
def Lap.take : Follower Lap := fun lap S p k =>
  both (p.s.reduce S.M).isZero <|
  lap.M.index S.M fun n =>
  lap.i.index (p.i.reduce S.M) fun x =>
  lap.j.index (p.j.reduce S.M) fun y =>
  both (every lap.facts fun fact => S.nonneg (fact.subst [y, x, n])) <|
  k ⟨lap.endI.subst [y, x, n], lap.endJ.subst [y, x, n], .const 0⟩

theorem Lap.take_sound [NeZero m] {R c known} {lap : Lap} {S p k xs}
    (hold : ∀ v : Vertex m, Known.Hold R (input v) known) (checked : lap.check R c known = true)
    (has : S.Has m xs) (h : lap.take S p k = true) :
    ∃ q, k q = true ∧ R.returnMap c (p.vertex m xs) = q.vertex m xs := by
  obtain ⟨layer, h⟩ := both_true h
  obtain ⟨n, h, hn⟩ := Progression.index_sound h xs
  obtain ⟨x, h, hx⟩ := Progression.index_sound h xs
  obtain ⟨y, h, hy⟩ := Progression.index_sound h xs
  simp only [both_eq, every_eq, Bool.and_eq_true, List.all_eq_true] at h
  have inside : lap.scope.Has m [y.eval xs, x.eval xs, n.eval xs] :=
    Scope.has_ofFacts (by simp [← hn, has.modulus]) fun fact mem => by
      simpa using has.nonneg (h.1 fact mem)
  have start : p.vertex m xs = lap.start.vertex m [y.eval xs, x.eval xs, n.eval xs] := by
    apply vertex_congr <;> rw [← has.reduce] <;> simp [start, hx, hy, Form.isZero_sound layer]
  exact ⟨_, h.2, by rw [start, check_sound hold checked inside]; simp [Position.vertex]⟩

/-- Laps of one color, for the `m` at which some literals on `m` alone hold. -/
structure Table where
  color : Color
  known : List Literal
  laps : List Lap

def Table.check (R : Rule) (table : Table) : Bool :=
  force (Known.add ⟨0⟩ table.known).bits fun bits =>
    every table.laps (Lap.check R table.color ⟨bits⟩)

/-- Takes the lap of that number. -/
def Table.take (table : Table) : Follower Nat := fun n S p k =>
  (nth table.laps n).rec false fun lap => lap.take S p k

def Table.takeOffOrigin (table : Table) : Follower Nat := fun n S p k =>
  both (either (S.noMultiple p.i) (S.noMultiple p.j)) (table.take n S p k)

/-- The table has passed its check, and serves this `m`. -/
structure Table.Serves (R : Rule) (table : Table) (m : Nat) : Prop where
  checked : table.check R = true
  known : ∀ v : Vertex m, ∀ l ∈ table.known, l.Holds R (input v)

theorem Table.Serves.take [NeZero m] {R table n S p k xs} (serves : Serves R table m)
    (has : S.Has m xs) (h : table.take n S p k = true) :
    ∃ q, k q = true ∧ R.returnMap table.color (p.vertex m xs) = q.vertex m xs := by
  have checked := serves.checked
  simp only [check, force_eq, every_eq, List.all_eq_true] at checked
  simp only [Table.take, nth_eq] at h
  cases found : table.laps[n]? <;> rw [found] at h
  · contradiction
  · exact Lap.take_sound (fun v => Known.hold_none.add (serves.known v))
      (checked _ (List.mem_of_getElem? found)) has h

theorem Table.Serves.sound [NeZero m] {R table} (serves : Serves R table m) :
    table.takeOffOrigin.Sound (m := m) (R.returnMap table.color) (· ≠ origin) fun _ _ => 1 := by
  intro n S p k xs has h
  simp only [takeOffOrigin, both_eq, either_eq, Bool.and_eq_true, Bool.or_eq_true] at h
  obtain ⟨q, hk, arrives⟩ := serves.take has h.2
  refine ⟨q, hk, arrives ▸ .cons (n := 0) (fun atOrigin => ?_) .nil⟩
  rw [origin_eq] at atOrigin
  have i := congrArg (fun v => (v.i.val : Int)) atOrigin
  have j := congrArg (fun v => (v.j.val : Int)) atOrigin
  simp only [Position.vertex, vertex, val_wrap, Int.zero_emod] at i j
  exact h.1.elim (has.noMultiple · i) (has.noMultiple · j)

/-! ### Tours -/

/-- The `m = first + step * n`, for `n` from 0 to `last`, or without end. -/
structure Class where
  (first step : Nat)
  last : Option Nat

def Class.Has (c : Class) (m n : Nat) : Prop := m = c.first + c.step * n ∧ ∀ last ∈ c.last, n ≤ last

def Class.scope (c : Class) : Scope where
  -- For a single `m` no division should stumble over `n`.
  M := .term (pick (c.last == some 0) 0 c.step) (.const c.first)
  nonneg f := f.rec Z.nonneg fun a rest _ =>
    pick (Z.nonneg a) (Z.nonneg rest.base)
      (c.last.rec false fun last => Z.nonneg (Z.add (Z.mul a last) rest.base))

theorem Class.Has.scope {c : Class} {n} (has : c.Has m n) : c.scope.Has m [n] where
  modulus := by
    by_cases single : c.last = some 0
    · simp [Class.scope, single, has.1, Nat.le_zero.mp (has.2 0 single)]
    · simp [Class.scope, single, has.1, Int.add_comm]
  nonneg {f} h := by
    cases f with
    | const z => simpa [Class.scope] using h
    | term a rest =>
      by_cases sign : 0 ≤ a <;> simp [Class.scope, sign, Form.eval_nil] at h ⊢
      · exact Int.add_nonneg (Int.mul_nonneg sign (Int.natCast_nonneg n)) h
      cases bound : c.last <;> simp [bound] at h
      have := Int.mul_le_mul_of_nonpos_left (a := a) (by omega) (Int.ofNat_le.mpr (has.2 _ bound))
      omega

/-- Some laps, perhaps repeated along a line. -/
abbrev Leg := Loop Nat

/-- Some legs, perhaps repeated for a family of lanes. -/
abbrev Stage := Loop Leg

/-- The origin's orbit, for each `m` of a class. Only its `opening` lap starts at the origin. -/
structure Tour where
  range : Class
  opening : Nat
  stages : List Stage

def Tour.check (table : Table) (tour : Tour) : Bool :=
  let S := tour.range.scope
  let start : Position := ⟨.const 0, .const 0, .const 0⟩
  -- With the opening there are m² laps. Both sides are quadratic in `n`.
  both (every [0, 1, 2] fun n =>
    total (Loop.length countLooped) tour.stages [n] = S.M.eval [n] * S.M.eval [n] + -1) <|
  table.take tour.opening S start fun p =>
  inTurn (looped (looped table.takeOffOrigin)) tour.stages S p (S.same start)

/-- `f` is a polynomial of degree 2 at most. -/
def Quadratic (f : Int → Int) : Prop := ∃ a b c, ∀ n, 2 * f n = a + n * b + n * n * c

theorem Quadratic.product {f : Int → Int} (a b c d : Int)
    (h : ∀ n, 2 * f n = (a + n * b) * (c + n * d)) : Quadratic f :=
  ⟨a * c, a * d + b * c, b * d, fun n => by rw [h]; grind⟩

theorem Quadratic.add {f g} : Quadratic f → Quadratic g → Quadratic fun n => f n + g n
  | ⟨a, b, c, hf⟩, ⟨a', b', c', hg⟩ =>
    ⟨a + a', b + b', c + c', fun n => by simp only [Int.mul_add, hf, hg]; omega⟩

/-- Three values give all. -/
theorem Quadratic.eq {f g} (h : ∀ n ∈ [0, 1, 2], f n = g n) :
    Quadratic f → Quadratic g → ∀ n, f n = g n
  | ⟨a, b, c, hf⟩, ⟨a', b', c', hg⟩, n => by
    have agree (n) (mem : n ∈ [0, 1, 2]) := (hf n).symm.trans (h n mem ▸ hg n)
    have := agree 0 (by decide); have := agree 1 (by decide); have := agree 2 (by decide)
    obtain rfl : c = c' := by omega
    obtain rfl : b = b' := by omega
    obtain rfl : a = a' := by omega
    exact Int.eq_of_mul_eq_mul_left (by decide) ((hf n).trans (hg n).symm)

theorem Stage.quadratic (stage : Stage) : Quadratic fun n => stage.length countLooped [n] := by
  cases stage with
  | once body =>
    exact .product 2 0 ((countLooped body).eval [0]) (countLooped body).slope fun n => by
      rw [Int.mul_zero, ← Form.eval_cons]; rfl
  | upTo last _ body =>
    obtain ⟨a, b, size⟩ : ∃ a b, ∀ n, (countLooped body).eval [0, n] = a + n * b := by
      cases countLooped body with
      | const z => exact ⟨z, 0, by simp⟩
      | term _ rest => exact ⟨_, _, fun n => by simpa using rest.eval_cons n []⟩
    let growth := (countLooped body).slope
    refine .product (last.eval [0] + 1) last.slope (2 * a + last.eval [0] * growth)
      (2 * b + last.slope * growth) fun n => ?_
    simp only [Loop.length, two_mul_series, size n, last.eval_cons n, growth]
    clear size
    grind

theorem quadratic_laps (stages : List Stage) :
    Quadratic fun n => total (Loop.length countLooped) stages [n] := by
  induction stages with
  | nil => exact .product 0 0 0 0 (by simp [total])
  | cons stage stages ih => exact stage.quadratic.add ih

theorem quadratic_square (M : Form) : Quadratic fun n => M.eval [n] * M.eval [n] + -1 :=
  .product (2 * M.eval [0] + 2) (2 * M.slope) (M.eval [0] - 1) M.slope fun n => by
    rw [M.eval_cons n]
    grind

theorem layer_orbit [NeZero m] (dir : Vertex m → Direction) (t) : layer (orbit dir t) = t % m := by
  obtain ⟨i, j, h⟩ : ∃ i j, orbit dir t = vertex m i j t := by
    induction t with
    | zero => exact ⟨0, 0, origin_eq⟩
    | succ t ih =>
      obtain ⟨i, j, h⟩ := ih
      exact ⟨_, _, by rw [orbit, h, step_vertex]; rfl⟩
  rw [h, layer_vertex]

/-- The orbit returns to the origin after m³ steps, and no sooner. -/
def FirstReturn [NeZero m] (dir : Vertex m → Direction) : Prop :=
  orbit dir (m * m * m) = origin ∧ ∀ t, 0 < t → t < m * m * m → orbit dir t ≠ origin

/-- Only a whole number of laps can end in the origin's layer. -/
theorem firstReturn_of_laps [NeZero m] {R : Rule} {c}
    (walk : Walk (m := m) (R.returnMap c) (· ≠ origin) (R.returnMap c origin) (m * m - 1) origin) :
    FirstReturn (m := m) (R.direction c) := by
  obtain ⟨laps, count, closes, away⟩ := walk.iterate
  have after (n l) : iterate (R.returnMap c) n (orbit (R.direction c) (m * l))
      = orbit (m := m) (R.direction c) (m * (l + n)) := by
    induction n generalizing l with
    | zero => rfl
    | succ n ih =>
      rw [iterate, Rule.returnMap, iterate_orbit, ← Nat.mul_succ, ← Rule.returnMap, ih]
      rw [Nat.succ_add]
      rfl
  have count : m * m = laps + 1 := by rw [← Int.natCast_mul] at count; omega
  rw [FirstReturn, Nat.mul_assoc, count]
  refine ⟨by simpa using (after (laps + 1) 0).symm.trans closes, fun t above below returned => ?_⟩
  have layer := layer_orbit (m := m) (R.direction c) t
  rw [returned, origin_eq, layer_vertex] at layer
  obtain ⟨_ | l, rfl⟩ := Int.natCast_dvd_natCast.mp (Int.dvd_of_emod_eq_zero layer.symm)
  · contradiction
  exact away l (by have := Nat.lt_of_mul_lt_mul_left below; omega)
    ((after (l + 1) 0).trans (by simpa using returned))

theorem Tour.check_sound [NeZero m] {R table n} {tour : Tour} (serves : Table.Serves R table m)
    (has : tour.range.Has m n) (h : tour.check table = true) :
    FirstReturn (m := m) (R.direction table.color) := by
  have has := has.scope
  obtain ⟨count, h⟩ := both_true h
  obtain ⟨p, h, opening⟩ := serves.take has h
  obtain ⟨q, closes, walk⟩ := ((serves.sound.looped total_items).looped total_looped).inTurn has h
  simp only [every_eq, List.all_eq_true, decide_eq_true_eq] at count
  have laps := Quadratic.eq count (quadratic_laps _) (quadratic_square _) n
  rw [← opening, ← has.same closes, laps, has.modulus] at walk
  exact firstReturn_of_laps (origin_eq (m := m) ▸ walk)

/-! ### Covering the admitted `m` -/

/-- A tour that has passed its checks. -/
structure Cycle (R : Rule) where
  {table : Table}
  {tour : Tour}
  table_checked : table.check R = true
  tour_checked : tour.check table = true

/-- Settles each `m` of a class. -/
inductive Cover (R : Rule)
  /-- The rule admits none. -/
  | excluded
  /-- A cycle of each color serves them all. -/
  | toured (color0 color1 color2 : Cycle R)
  /-- The indices below `cut`, and the rest. -/
  | range (cut : Nat) (low high : Cover R)
  /-- One part for each index modulo `q`. -/
  | residue (q : Nat) (parts : Nat → Cover R)
  /-- The `m` at which an atom on `m` alone holds, and the rest. -/
  | atom (n : Nat) (yes no : Cover R)

def Cover.residues {R} (parts : List (Cover R)) : Cover R :=
  .residue parts.length (parts.getD · .excluded)

def Class.within (c other : Class) : Bool :=
  0 < other.step ∧ other.first ≤ c.first ∧ (c.first - other.first) % other.step = 0 ∧
  (c.last = some 0 ∨ c.step % other.step = 0) ∧
  other.last.all fun limit => c.last.any fun last =>
    c.first + c.step * last ≤ other.first + other.step * limit

theorem Class.Has.within {c other : Class} {n} (has : c.Has m n) (h : c.within other = true) :
    ∃ n, other.Has m n := by
  obtain ⟨positive, above, starts, steps, ends⟩ := of_decide_eq_true h
  obtain ⟨a, ha⟩ := Nat.dvd_of_mod_eq_zero starts
  obtain ⟨b, hb⟩ : other.step ∣ c.step * n := by
    rcases steps with single | steps
    · simp [Nat.le_zero.mp (has.2 0 single)]
    · exact Nat.dvd_mul_right_of_dvd (Nat.dvd_of_mod_eq_zero steps) n
  have member : m = other.first + other.step * (a + b) := by rw [has.1, Nat.mul_add]; omega
  refine ⟨a + b, member, fun limit (bound : _ = _) => Nat.le_of_mul_le_mul_left ?_ positive⟩
  simp only [bound, Option.all_some, Option.any_eq_true, decide_eq_true_eq] at ends
  obtain ⟨last, mem, ends⟩ := ends
  have := Nat.mul_le_mul_left c.step (has.2 last mem)
  have := has.1
  omega

def Atom.onlyM (a : Atom) : Bool := both a.left.onlyM a.right.onlyM

theorem Atom.holds_onlyM {a : Atom} (h : a.onlyM = true) (u v : Vertex m) :
    a.Holds (input u) ↔ a.Holds (input v) := by
  simp only [onlyM, both_eq, Bool.and_eq_true] at h
  simp only [Holds, Expr.eval_onlyM h.1 (input _), Expr.eval_onlyM h.2 (input _)]
  rfl

/-- Any position will do for an atom on `m` alone. -/
def somewhere : Position := ⟨.const 0, .const 0, .const 0⟩

/-- `x % q = y` fails throughout a class, as `y - x` is never a multiple of some divisor of `q`. -/
def Atom.refutedByDivisor (S : Scope) : Atom → Bool
  | ⟨.mod x q, .eq, y⟩ =>
    (Atom.mk x .eq y).gap.form S somewhere true fun f => f.eval [0] % f.slope.gcd q ≠ 0
  | _ => false

theorem Atom.refutedByDivisor_sound [NeZero m] {S : Scope} {n} {a : Atom} (has : S.Has m [n])
    (h : a.refutedByDivisor S = true) : ¬a.Holds (input (somewhere.vertex m [n])) := by
  unfold refutedByDivisor at h
  split at h
  case h_2 => contradiction
  case h_1 x q y =>
    obtain ⟨f, h, gap⟩ := gap_sound has h
    intro (equal : x.eval _ % q = y.eval _)
    have whole : q ∣ f.eval [n] := by
      simp only [gap, ← equal]
      exact Int.dvd_emod_sub_self
    rw [Form.eval_cons] at whole
    have := Int.dvd_sub (Int.dvd_trans (Int.gcd_dvd_right f.slope q) whole)
      (Int.dvd_mul_of_dvd_right (b := n) (Int.gcd_dvd_left f.slope q))
    exact of_decide_eq_true h (Int.emod_eq_zero_of_dvd (by simpa using this))

/-- The literals on `m` alone that hold throughout a class. -/
def Class.literals (R : Rule) (c : Class) : List Literal :=
  (List.range (2 * R.atoms.length)).filter fun (l : Literal) =>
    let a := R.atom l.atom
    a.onlyM && (a.shown l.outcome c.scope somewhere || !l.outcome && a.refutedByDivisor c.scope)

theorem Class.Has.literals [NeZero m] {R c n l} (has : Has c m n) (v : Vertex m)
    (mem : l ∈ c.literals R) : l.Holds R (input v) := by
  have h := (List.mem_filter.mp mem).2
  simp only [Bool.and_eq_true, Bool.or_eq_true, Bool.not_eq_true'] at h
  rw [Literal.Holds, Atom.holds_onlyM h.1 v (somewhere.vertex m [n])]
  rcases h.2 with shown | ⟨fails, refuted⟩
  · exact Atom.shown_sound has.scope shown
  · simpa [fails] using Atom.refutedByDivisor_sound has.scope refuted

def Cycle.serves {R} (cycle : Cycle R) (color : Color) (c : Class) (known : Known) : Bool :=
  cycle.table.color = color ∧ c.within cycle.tour.range ∧ cycle.table.known.all known.has

theorem Cycle.serves_sound [NeZero m] {R color c n known} {cycle : Cycle R} (has : Class.Has c m n)
    (hold : ∀ v : Vertex m, Known.Hold R (input v) known) (h : cycle.serves color c known = true) :
    FirstReturn (m := m) (R.direction color) := by
  obtain ⟨rfl, within, literals⟩ := of_decide_eq_true h
  obtain ⟨n, has⟩ := has.within within
  exact Tour.check_sound ⟨cycle.table_checked, fun v l mem =>
    hold v l (List.all_eq_true.mp literals l mem)⟩ has cycle.tour_checked

/-- Hands `k` what is known of each `m` in a class at which the `assumed` literals hold. -/
def Class.known (R : Rule) (c : Class) (assumed : List Literal) (k : Known → Bool) : Bool :=
  force ((Known.add ⟨0⟩ assumed).add (c.literals R)).bits fun bits => k ⟨bits⟩

def Cover.check {R} (c : Class) (assumed : List Literal) : Cover R → Bool
  | .excluded => c.known R assumed fun known =>
    R.admitted.follows known false || assumed.any fun l => known.has (literal l.atom !l.outcome)
  | .toured color0 color1 color2 => c.known R assumed fun known =>
    color0.serves 0 c known && color1.serves 1 c known && color2.serves 2 c known
  | .range cut low high =>
    low.check ⟨c.first, c.step, some (cut - 1)⟩ assumed &&
    high.check ⟨c.first + c.step * cut, c.step, c.last.map (· - cut)⟩ assumed
  | .residue q parts => 0 < q && (List.range q).all fun r =>
    (parts r).check ⟨c.first + c.step * r, c.step * q, c.last.map fun n => (n - r) / q⟩ assumed
  | .atom n yes no => (R.atom n).onlyM &&
    yes.check c (literal n true :: assumed) && no.check c (literal n false :: assumed)

theorem Cover.check_sound [NeZero m] {R c n assumed} {cover : Cover R} (has : Class.Has c m n)
    (admitted : R.admitted.Holds R (input (origin : Vertex m)))
    (hold : ∀ v : Vertex m, ∀ l ∈ assumed, Literal.Holds R (input v) l)
    (h : cover.check c assumed = true) (color) : FirstReturn (m := m) (R.direction color) := by
  induction cover generalizing c n assumed with (
    have known (v) := (Known.hold_none.add (hold v)).add fun _ => has.literals (R := R) v
    simp only [check, Class.known, force_eq, Bool.and_eq_true] at h)
  | excluded =>
    rcases Bool.or_eq_true_iff.mp h with h | h
    · exact nomatch (Guard.follows_sound (known origin) h).mp admitted
    obtain ⟨l, mem, opposite⟩ := List.any_eq_true.mp h
    have := (hold origin l mem).symm.trans (holds_literal.mp (known origin _ opposite))
    simp at this
  | toured color0 color1 color2 =>
    match color with
    | 0 => exact Cycle.serves_sound has known h.1.1
    | 1 => exact Cycle.serves_sound has known h.1.2
    | 2 => exact Cycle.serves_sound has known h.2
  | range cut _ _ low high =>
    by_cases below : n < cut
    · exact low (n := n) (c := ⟨c.first, c.step, some (cut - 1)⟩) ⟨has.1, by simp; omega⟩ hold h.1
    obtain ⟨n, rfl⟩ := Nat.exists_eq_add_of_le (Nat.le_of_not_lt below)
    refine high (n := n) ⟨by simp [has.1, Nat.mul_add, Nat.add_assoc], fun _ mem => ?_⟩ hold h.2
    obtain ⟨last, bound, rfl⟩ := Option.map_eq_some_iff.mp mem
    exact Nat.le_sub_of_add_le' (has.2 last bound)
  | residue q _ parts =>
    have positive := of_decide_eq_true h.1
    have h := List.all_eq_true.mp h.2 (n % q) (List.mem_range.mpr (Nat.mod_lt n positive))
    refine parts (n % q) (n := n / q) ⟨?_, fun _ mem => ?_⟩ hold h
    · simp only [has.1, Nat.add_assoc, Nat.mul_assoc, ← Nat.mul_add, Nat.mod_add_div]
    obtain ⟨last, bound, rfl⟩ := Option.map_eq_some_iff.mp mem
    have := has.2 last bound
    have := Nat.mod_add_div' n q
    exact (Nat.le_div_iff_mul_le positive).mpr (by omega)
  | atom a _ _ yes no =>
    have same (v : Vertex m) := Atom.holds_onlyM h.1.1 v origin
    by_cases holds : (R.atom a).Holds (input (origin : Vertex m))
    · exact yes has (fun v => List.forall_mem_cons.mpr ⟨by simp [same v, holds], hold v⟩) h.1.2
    · exact no has (fun v => List.forall_mem_cons.mpr ⟨by simp [same v, holds], hold v⟩) h.2

/-! ### Soundness -/

def Rule.Admits (R : Rule) (m : Nat) : Prop := R.admitted.Holds R ⟨m, 0, 0, 0⟩

/-- Where nothing is subtracted, `admits` is stated in the natural numbers. -/
def Expr.evalNat (m : Nat) (e : Expr) : Nat :=
  e.rec (num := Int.toNat) (m := m) (i := 0) (j := 0) (k := 0) (s := 0) (neg := fun _ _ => 0)
    (add := fun _ _ a b => a + b) (sub := fun _ _ _ _ => 0) (mul := fun z _ a => z.toNat * a)
    (div := fun _ d a => a / d.toNat) (mod := fun _ d a => a % d.toNat) (modM := fun _ a => a % m)

def Expr.natural (e : Expr) : Bool :=
  e.rec (num := Z.nonneg) (m := true) (i := false) (j := false) (k := false) (s := false)
    (neg := fun _ _ => false) (add := fun _ _ => both) (sub := fun _ _ _ _ => false)
    (mul := fun z _ => both (Z.nonneg z)) (div := fun _ d => both (Z.nonneg d))
    (mod := fun _ d => both (Z.nonneg d)) (modM := fun _ a => a)

theorem Expr.eval_natural {e : Expr} (h : e.natural = true) :
    e.eval ⟨m, 0, 0, 0⟩ = e.evalNat m := by
  have cast {z} (h : Z.nonneg z = true) : z = z.toNat :=
    (Int.toNat_of_nonneg (by simpa using h)).symm
  induction e with try contradiction
  | num z => exact cast h
  | m => rfl
  | add a b ih ih' => exact congr (congrArg Int.add (ih (both_true h).1)) (ih' (both_true h).2)
  | mul z a ih => exact congr (congrArg Int.mul (cast (both_true h).1)) (ih (both_true h).2)
  | div a d ih => exact congr (congrArg (· / ·) (ih (both_true h).2)) (cast (both_true h).1)
  | mod a d ih => exact congr (congrArg (· % ·) (ih (both_true h).2)) (cast (both_true h).1)
  | modM a ih => exact congrArg (· % (_ : Int)) (ih h)

def Guard.HoldsNat (R : Rule) (m : Nat) : Guard → Prop :=
  Guard.eval fun n =>
    let a := R.atom n
    a.relation.Holds (a.left.evalNat m) (a.right.evalNat m)

def Guard.natural (R : Rule) (g : Guard) : Bool :=
  g.rec true true (fun n => (R.atom n).left.natural && (R.atom n).right.natural) (fun _ g => g)
    (fun _ _ => Bool.and) fun _ _ => Bool.and

theorem Guard.holds_natural {R} {g : Guard} (h : g.natural R = true) :
    g.HoldsNat R m ↔ g.Holds R ⟨m, 0, 0, 0⟩ := by
  induction g with
  | always | never => rfl
  | atom n =>
    have h := Bool.and_eq_true_iff.mp h
    simp only [HoldsNat, Holds, eval, Atom.Holds, Expr.eval_natural h.1, Expr.eval_natural h.2]
    cases (R.atom n).relation <;> simp [Relation.Holds, Int.ofNat_inj]
  | not g ih => exact not_congr (ih h)
  | and g g' ih ih' => have h := Bool.and_eq_true_iff.mp h; exact and_congr (ih h.1) (ih' h.2)
  | or g g' ih ih' => have h := Bool.and_eq_true_iff.mp h; exact or_congr (ih h.1) (ih' h.2)

def Rule.check (R : Rule) (cover : Cover R) : Bool :=
  R.lines.arePermutations ∧ cover.check ⟨2, 1, none⟩ [] ∧
  ¬R.admitted.Holds R ⟨0, 0, 0, 0⟩ ∧ ¬R.admitted.Holds R ⟨1, 0, 0, 0⟩

theorem Rule.two_le {R : Rule} {cover} (h : R.check cover = true) (admits : R.Admits m) : 2 ≤ m :=
  have ⟨_, _, zero, one⟩ := of_decide_eq_true h
  match m with
  | 0 => absurd admits zero
  | 1 => absurd admits one
  | _ + 2 => Nat.le_add_left ..

theorem Rule.check_sound {R : Rule} {cover} (h : R.check cover = true) (admits : R.Admits m) :
    IsHamiltonDecomposition (m := m) R.direction := by
  have := two_le h admits
  have : NeZero m := ⟨by omega⟩
  obtain ⟨words, covered, -⟩ := of_decide_eq_true h
  have has : Class.Has ⟨2, 1, none⟩ m (m - 2) := ⟨by dsimp; omega, fun _ => nofun⟩
  have admitted : R.admitted.Holds R (input (origin : Vertex m)) := by
    simpa [input, origin, residue, Admits] using admits
  have returns := Cover.check_sound has admitted (by simp) covered
  exact {
    one_color := fun v => Lines.one_color words R (input v)
    visits := fun c => visits_of_first_return (returns c).1 (returns c).2
    closes := fun c => (returns c).1 }

/-!
## 4. The rule and its tours, as data

A form is named for its value. In a tour, `n` is the index of `m` in its class, and `t` is the turn
of the enclosing stage. In a lap, `w`, `x` and `y` are the indices of `m`, `i` and `j`.
-/

noncomputable def form0 (c : Int) : Form := .const c
def form1 (c a : Int) : Form := .term a (form0 c)
def form2 (c a b : Int) : Form := .term b (form1 c a)
def form3 (c a b d : Int) : Form := .term d (form2 c a b)

/-- A step, and the literals that force it. -/
def go (direction : Nat) (given : List Literal) : Step := ⟨direction, given, []⟩

def once {α : Type} : List α → Loop α := .once

/-- A loop whose turns 0 to `last` each move by `(i, j, s)`. -/
def upTo {α : Type} (last : Form) (i j s : Int) : List α → Loop α := .upTo last ⟨i, j, s⟩

/-- A lap for `m + dm w`, from `(i + di x, j + dj y)`. Its facts, path and end follow. -/
def lap (m dm i di j dj : Int) := Lap.mk ⟨m, dm⟩ ⟨i, di⟩ ⟨j, dj⟩

def «-w+x+y» := form3 0 (-1) 1 1
def «-x-y» := form3 0 0 (-1) (-1)
def «1+2t» := form2 1 0 2
def «1+2w-x-y» := form3 1 2 (-1) (-1)
def «1+n+0t» := form2 1 1 0
def «1+n-t» := form2 1 1 (-1)
def «1+n» := form1 1 1
def «1+w+x» := form3 1 1 1 0
def «1+w+y» := form3 1 1 0 1
def «1+w-x-y» := form3 1 1 (-1) (-1)
def «1+x» := form3 1 0 1 0
def «1+y» := form3 1 0 0 1
def «2+2n» := form1 2 2
def «2+w+x+y» := form3 2 1 1 1
def «2+w+x» := form3 2 1 1 0
def «2+w+y» := form3 2 1 0 1
def «2+x+y» := form3 2 0 1 1
def «2+x» := form3 2 0 1 0
def «2+y» := form3 2 0 0 1
def «2t» := form2 0 0 2
def «3+2n» := form1 3 2
def «3+w+x» := form3 3 1 1 0
def «3+w+y» := form3 3 1 0 1
def «3+x» := form3 3 0 1 0
def «3+y» := form3 3 0 0 1
def «4+x» := form3 4 0 1 0
def «4+y» := form3 4 0 0 1
def «n+0t» := form2 0 1 0
def «n-t» := form2 0 1 (-1)
def «n» := form1 0 1
def «w+x+y» := form3 0 1 1 1
def «w-x-y» := form3 0 1 (-1) (-1)
def «w» := form3 0 1 0 0
def «x+y» := form3 0 0 1 1
def «x» := form3 0 0 1 0
def «y» := form3 0 0 0 1

end

-- One theorem at a time, so that the memory of one serves the next.
set_option Elab.async false

noncomputable def ruleLines : Lines :=
  .when (.and (.atom 0) (.atom 1)) (.fixed 0 2 1) <|
  .when (.atom 0) (.fixed 1 2 0) <|
  .when (.and (.atom 2) (.atom 1)) (.fixed 2 0 1) <|
  .when (.atom 2) (.fixed 2 1 0) <|
  .fixed 0 1 2

noncomputable def code : Rule where
  atoms := [
  ⟨.s, .eq, .num 0⟩,
  ⟨.k, .eq, .num 0⟩,
  ⟨.s, .eq, .num 1⟩,
  ⟨.num 3, .le, .m⟩,
  ⟨.mod .m 2, .eq, .num 1⟩]
  admitted := .and (.atom 3) (.atom 4)
  lines := ruleLines

theorem same_rule : rule = fun m i j k => code.lines.eval code ⟨m, i, j, k⟩ := by rfl

theorem same_condition : admits = (code.admitted.HoldsNat code ·) := by rfl

theorem admitted (h : admits m) : code.Admits m :=
  (Guard.holds_natural (by decide +kernel)).mp (congrFun same_condition m ▸ h)

noncomputable def table0 : Table where
  color := 0
  known := []
  laps := [
  lap 3 1 0 1 1 1 [«w», «x+y», «1+w-x-y»] [once [go 1 [2, 1], go 2 [0, 5]], upTo «w» 1 0 1 [go 0 [0,
    4]]] «1+w+x» «2+y»,
  lap 3 1 2 1 2 1 [«w», «-w+x+y», «1+2w-x-y»] [once [go 1 [2, 1], go 2 [0, 5]], upTo «w» 1 0 1
    [go 0 [0, 4]]] «3+w+x» «3+y»,
  lap 3 1 1 1 2 1 [«w», «w-x-y», «2+x+y», «-w+x+y»] [once [go 0 [1, 3], go 2 [0, 5]], upTo «w» 1 0 1
    [go 0 [0, 4]]] «3+w+x» «2+y»,
  lap 3 1 0 1 0 1 [«w», «-x-y», «2+w+x+y», «x+y»] [once [go 0 [1, 3], go 2 [0, 5]], upTo «w» 1 0 1
    [go 0 [0, 4]]] «2+w+x» «y»]

theorem table0_checked : table0.check code = true := by decide +kernel

/-- Color 0, for m = 3. -/
noncomputable def tour0 : Tour where
  range := ⟨3, 1, some 0⟩
  opening := 3
  stages := [
  once [once [0, 0, 2, 0, 0, 2, 0, 1]]]

theorem tour0_checked : tour0.check table0 = true := by decide +kernel

/-- Color 0, for m = 5 + 2n. -/
noncomputable def tour1 : Tour where
  range := ⟨5, 2, none⟩
  opening := 3
  stages := [
  upTo «n» (-2) 0 0 [upTo «1+n-t» (-2) 1 0 [0], upTo «1+n-t» (-2) 1 0 [0], once [2],
    upTo «2t» (-2) 1 0 [0], upTo «1+n-t» (-2) 1 0 [0], upTo «n-t» (-2) 1 0 [1], once [2],
    upTo «1+2t» (-2) 1 0 [0]],
  once [once [0, 0, 2], upTo «2+2n» (-2) 1 0 [0], once [0, 2], upTo «3+2n» (-2) 1 0 [0]]]

theorem tour1_checked : tour1.check table0 = true := by decide +kernel

noncomputable def table1 : Table where
  color := 1
  known := []
  laps := [
  lap 2 1 1 1 1 1 [«w», «x+y», «w-x-y»] [once [go 2 [1]], upTo «w» 0 1 1 [go 1 [0, 2]]] «1+x»
    «2+w+y»,
  lap 3 1 2 1 2 1 [«w», «w-x-y», «2+x+y», «-w+x+y»] [once [go 2 [1], go 0 [0, 5, 3]], upTo «w» 0 1 1
    [go 1 [0, 4]]] «3+x» «3+w+y»,
  lap 2 1 0 1 0 1 [«w», «w+x+y», «-x-y»] [once [go 2 [1]], upTo «w» 0 1 1 [go 1 [0, 2]]] «x» «1+w+y»,
  lap 3 1 0 1 1 1 [«w», «-x-y», «2+w+x+y», «x+y»] [once [go 2 [1], go 0 [0, 5, 3]], upTo «w» 0 1 1
    [go 1 [0, 4]]] «1+x» «2+w+y»]

theorem table1_checked : table1.check code = true := by decide +kernel

/-- Color 1, for m = 3 + n. -/
noncomputable def tour2 : Tour where
  range := ⟨3, 1, none⟩
  opening := 2
  stages := [
  once [upTo «n» 0 (-1) 0 [0], once [3], upTo «1+n» 0 (-1) 0 [0], once [3]],
  upTo «n» 1 (-1) 0 [upTo «1+n+0t» 0 (-1) 0 [0], once [1]]]

theorem tour2_checked : tour2.check table1 = true := by decide +kernel

noncomputable def table2 : Table where
  color := 2
  known := []
  laps := [
  lap 3 1 0 1 1 1 [«w», «x+y», «1+w-x-y»] [once [go 0 [2, 1], go 0 [2, 5]], upTo «w» 0 0 1 [go 2 [0,
    4]]] «2+x» «1+y»,
  lap 3 1 2 1 2 1 [«w», «-w+x+y», «1+2w-x-y»] [once [go 0 [2, 1], go 0 [2, 5]], upTo «w» 0 0 1
    [go 2 [0, 4]]] «4+x» «2+y»,
  lap 3 1 1 1 2 1 [«w», «w-x-y», «2+x+y», «-w+x+y»] [once [go 1 [1, 3], go 1 [0, 5, 3]],
    upTo «w» 0 0 1 [go 2 [0, 4]]] «1+x» «4+y»,
  lap 3 1 0 1 0 1 [«w», «-x-y», «2+w+x+y», «x+y»] [once [go 1 [1, 3], go 1 [0, 5, 3]],
    upTo «w» 0 0 1 [go 2 [0, 4]]] «x» «2+y»]

theorem table2_checked : table2.check code = true := by decide +kernel

/-- Color 2, for m = 3 + 2n. -/
noncomputable def tour3 : Tour where
  range := ⟨3, 2, none⟩
  opening := 3
  stages := [
  upTo «n» (-2) 2 0 [upTo «n+0t» 2 0 0 [0], upTo «n+0t» 2 0 0 [1], once [2]],
  upTo «n» (-2) 2 0 [upTo «n+0t» 2 0 0 [0], upTo «n+0t» 2 0 0 [0], once [2]],
  once [upTo «n» 2 0 0 [0], upTo «n» 2 0 0 [0]]]

theorem tour3_checked : tour3.check table2 = true := by decide +kernel

noncomputable def cover : Cover code :=
  (.range 1
    .excluded
    (.residues [
      (.range 1
        (.toured ⟨table0_checked, tour0_checked⟩ ⟨table1_checked, tour2_checked⟩
          ⟨table2_checked, tour3_checked⟩)
        (.toured ⟨table0_checked, tour1_checked⟩ ⟨table1_checked, tour2_checked⟩
          ⟨table2_checked, tour3_checked⟩)),
      .excluded]))

theorem cover_checked : code.check cover = true := by decide +kernel

end Checker

/-! ## 5. The theorem -/

theorem hamilton_decomposition (m : Nat) (h : admits m) : Decomposes m := by
  simp only [Decomposes, direction, Checker.same_rule]
  exact Checker.Rule.check_sound Checker.cover_checked (Checker.admitted h)

theorem two_le (m : Nat) (h : admits m) : 2 ≤ m :=
  Checker.Rule.two_le Checker.cover_checked (Checker.admitted h)

/-! The corollaries say that the three maps are cyclic permutations, which share out the arcs. -/

section
variable (m : Nat) [NeZero m]

def colorMap (c : Color) : Vertex m → Vertex m := next fun v => direction m c v.i v.j v.k

variable (h : admits m)
include h

theorem colorMap_injective (c : Color) (u v : Vertex m) : colorMap m c u = colorMap m c v → u = v :=
  (hamilton_decomposition m h).injective c u v

theorem colorMap_reaches (c : Color) (u v : Vertex m) : ∃ n, iterate (colorMap m c) n u = v :=
  (hamilton_decomposition m h).reaches c u v

theorem colorMap_moves (c : Color) (v : Vertex m) : colorMap m c v ≠ v := step_ne (two_le m h) v _

theorem colorMap_once (v : Vertex m) (d : Direction) :
    ∃ c, colorMap m c v = step v d ∧ ∀ c', colorMap m c' v = step v d → c' = c :=
  have ⟨c, takes, only⟩ := (hamilton_decomposition m h).one_color v d
  ⟨c, congrArg (step v) takes, fun c' e => only c' (step_injective (two_le m h) e)⟩

end

end Tricycle.AllM

#print axioms Tricycle.AllM.hamilton_decomposition
