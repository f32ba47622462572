/-!
# A Hamilton decomposition of the directed torus D3(3)

Written by tricycle. To check it, run `lean Certificate.lean`: it must report no error, and
the last line must list no axiom but Lean's own `propext`, `Quot.sound` and `Classical.choice`.

The claim is `hamilton_decomposition : IsHamiltonDecomposition witness`. To audit it, read part 1.
Part 2 proves a test sound, part 3 holds the witness, and part 4 runs the test.
-/

namespace Tricycle.Certificate

/-! ## 1. The statement -/

abbrev m : Nat := 3

structure Vertex where
  i : Fin m
  j : Fin m
  k : Fin m

abbrev Color := Fin 3
abbrev Direction := Fin 3

/-- The residue of `x` mod `m`. -/
def residue (x : Nat) : Fin m := ⟨x % m, Nat.mod_lt x (by decide)⟩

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

A path that first returns to the origin after m³ steps repeats no vertex on the way, and there
are only m³ vertices.
-/

set_option maxRecDepth 8192
set_option maxHeartbeats 0

/-!
### Order and Booleans

The library has these lemmas, but under names that depend on the version of Lean.
-/

theorem clash {p : Prop} (h : false = true) : p := nomatch h

theorem not_zero {n : Nat} (h : Nat.succ n = Nat.zero) : False := nomatch h

theorem lt_self_succ (n : Nat) : n < n + 1 := @Nat.le.intro (n + 1) (n + 1) 0 rfl

theorem lt_step {a n : Nat} (h : a < n) : a < n + 1 :=
  match @Nat.le.dest (a + 1) n h with
  | ⟨r, e⟩ => @Nat.le.intro (a + 1) (n + 1) (r + 1) (congrArg Nat.succ e)

theorem not_below_zero {a : Nat} (h : a < 0) : False :=
  match @Nat.le.dest (a + 1) 0 h with
  | ⟨r, e⟩ => @not_zero (a + r) ((Nat.succ_add a r).symm.trans e)

theorem lt_of_eq {a b n : Nat} (e : a = b) (h : b < n) : a < n := e.symm ▸ h

theorem sum_not_less {r : Nat} : ∀ {n : Nat}, n + r < n → False
  | 0, h => not_below_zero h
  | n + 1, h => @sum_not_less r n (Nat.lt_of_succ_lt_succ (lt_of_eq (Nat.succ_add n r).symm h))

theorem lt_of_ne {a n : Nat} (h : a < n + 1) (ne : a ≠ n) : a < n :=
  match @Nat.le.dest (a + 1) (n + 1) h with
  | ⟨0, e⟩ => absurd (show a = n from congrArg Nat.pred e) ne
  | ⟨r + 1, e⟩ => @Nat.le.intro (a + 1) n r (congrArg Nat.pred e)

theorem lt_chain {a b : Nat} (h : a < b) : ∀ {n : Nat}, b < n → a < n
  | 0, hb => False.elim (not_below_zero hb)
  | n + 1, hb => lt_step (if e : b = n then e ▸ h else lt_chain h (lt_of_ne hb e))

theorem both : ∀ {a b : Bool}, (a && b) = true → a = true ∧ b = true
  | true, _, h => ⟨rfl, h⟩
  | false, _, h => clash h

theorem same : ∀ {a b : Nat}, Nat.beq a b = true → a = b
  | 0, 0, _ => rfl
  | 0, _ + 1, h => clash h
  | _ + 1, 0, h => clash h
  | a + 1, b + 1, h => congrArg Nat.succ (@same a b h)

theorem same_fin {n : Nat} : ∀ {a b : Fin n}, a.val = b.val → a = b
  | ⟨_, _⟩, ⟨_, _⟩, rfl => rfl

theorem each_of_three {p : Fin 3 → Prop} (h0 : p 0) (h1 : p 1) (h2 : p 2) : ∀ x, p x
  | ⟨0, _⟩ => h0
  | ⟨1, _⟩ => h1
  | ⟨2, _⟩ => h2
  | ⟨x + 3, h⟩ => False.elim (@not_below_zero x
      (Nat.lt_of_succ_lt_succ (Nat.lt_of_succ_lt_succ (Nat.lt_of_succ_lt_succ h))))

def allBelow (p : Nat → Bool) : Nat → Bool
  | 0 => true
  | n + 1 => p n && allBelow p n

theorem allBelow_sound {p : Nat → Bool} :
    ∀ {n : Nat}, allBelow p n = true → ∀ x, x < n → p x = true
  | 0, _, _, hx => False.elim (not_below_zero hx)
  | n + 1, ok, x, hx =>
    have halves : p n = true ∧ allBelow p n = true := both ok
    if e : x = n then (congrArg p e).trans halves.left
    else allBelow_sound halves.right x (lt_of_ne hx e)

/-- Computes `x` before it is passed on. Otherwise Lean piles up a term and recalls no result. -/
def strictly {α : Type} (f : Nat → α) : Nat → α
  | 0 => f 0
  | x + 1 => f (Nat.succ x)

theorem strictly_eq {α : Type} (f : Nat → α) : ∀ x, strictly f x = f x
  | 0 => rfl
  | _ + 1 => rfl

/-- Just `x`. Older Lean recalls the result of an addition, but not that of a definition. -/
def kept (x : Nat) : Nat := Nat.add x 0

/-! ### The pigeonhole principle -/

/-- Puts `n` in the place of `a`, so that the numbers up to `n` other than `a` fit below `n`. -/
def fill (n a x : Nat) : Nat := if x = n then a else x

theorem branches (p : Prop) (a b : Nat) :
    ∀ d : Decidable p, (p ∧ @ite Nat p d a b = a) ∨ (¬p ∧ @ite Nat p d a b = b)
  | isTrue h => Or.inl ⟨h, rfl⟩
  | isFalse h => Or.inr ⟨h, rfl⟩

theorem fill_cases (n a x : Nat) : (x = n ∧ fill n a x = a) ∨ (x ≠ n ∧ fill n a x = x) :=
  branches (x = n) a x _

theorem fill_lt {n a x : Nat} (ha : a < n + 1) (hx : x < n + 1) (ne : x ≠ a) : fill n a x < n :=
  match fill_cases n a x with
  | Or.inl ⟨top, e⟩ => lt_of_eq e (lt_of_ne ha fun h => ne (top.trans h.symm))
  | Or.inr ⟨rest, e⟩ => lt_of_eq e (lt_of_ne hx rest)

theorem fill_injective {n a x y : Nat} (hx : x ≠ a) (hy : y ≠ a) (e : fill n a x = fill n a y) :
    x = y :=
  match fill_cases n a x, fill_cases n a y with
  | Or.inl ⟨xn, _⟩, Or.inl ⟨yn, _⟩ => xn.trans yn.symm
  | Or.inl ⟨_, ex⟩, Or.inr ⟨_, ey⟩ => absurd (ey.symm.trans (e.symm.trans ex)) hy
  | Or.inr ⟨_, ex⟩, Or.inl ⟨_, ey⟩ => absurd (ex.symm.trans (e.trans ey)) hx
  | Or.inr ⟨_, ex⟩, Or.inr ⟨_, ey⟩ => ex.symm.trans (e.trans ey)

/-- `n` distinct numbers below `n` are all the numbers below `n`. -/
theorem pigeonhole : ∀ (n : Nat) (f : Nat → Nat), (∀ t, t < n → f t < n) →
    (∀ s t, s < t → t < n → f s ≠ f t) → ∀ y, y < n → ∃ t, t < n ∧ f t = y
  | 0, _, _, _, _, hy => False.elim (not_below_zero hy)
  | n + 1, f, bound, distinct, y, hy =>
    if last : y = f n then ⟨n, lt_self_succ n, last.symm⟩ else
    have top : f n < n + 1 := bound n (lt_self_succ n)
    have other : ∀ t, t < n → f t ≠ f n := fun t ht => distinct t n ht (lt_self_succ n)
    have hit : ∃ t, t < n ∧ fill n (f n) (f t) = fill n (f n) y :=
      pigeonhole n (fun t => fill n (f n) (f t))
        (fun t ht => fill_lt top (bound t (lt_step ht)) (other t ht))
        (fun s t hs ht e => distinct s t hs (lt_step ht)
          (fill_injective (other s (lt_chain hs ht)) (other t ht) e))
        (fill n (f n) y) (fill_lt top hy last)
    match hit with
    | ⟨t, ht, e⟩ => ⟨t, lt_step ht, fill_injective (other t ht) last e⟩

/-! ### Numbering the vertices -/

theorem cancel {a b : Nat} : ∀ n : Nat, a + n = b + n → a = b
  | 0, e => e
  | n + 1, e => cancel n (congrArg Nat.pred e)

theorem distribute (base a : Nat) : ∀ b : Nat, base * (a + b) = base * a + base * b
  | 0 => rfl
  | b + 1 => (congrArg (fun y : Nat => y + base) (distribute base a b)).trans
      (Nat.add_assoc (base * a) (base * b) base)

theorem digits_lt {base a n : Nat} (x : Fin base) (h : a < n) : x.val + base * a < base * n :=
  match @Nat.le.dest (x.val + 1) base x.isLt, @Nat.le.dest (a + 1) n h with
  | ⟨r, er⟩, ⟨s, es⟩ =>
    have carry : x.val + base * a + 1 + r = base * (a + 1) :=
      (congrArg (fun y : Nat => y + r) (Nat.add_right_comm x.val (base * a) 1)).trans
        ((Nat.add_right_comm (x.val + 1) (base * a) r).trans
          ((congrArg (fun y : Nat => y + base * a) er).trans (Nat.add_comm base (base * a))))
    @Nat.le.intro (x.val + base * a + 1) (base * n) (r + base * s)
      ((Nat.add_assoc (x.val + base * a + 1) r (base * s)).symm.trans
        ((congrArg (fun y : Nat => y + base * s) carry).trans
          ((distribute base (a + 1) s).symm.trans (congrArg (fun y : Nat => base * y) es))))

theorem no_carry {base : Nat} (x : Fin base) (y : Nat) (e : x.val = y + base) : False :=
  sum_not_less (lt_of_eq (e.trans (Nat.add_comm y base)).symm x.isLt)

theorem digits_injective {base : Nat} (x y : Fin base) :
    ∀ a b : Nat, x.val + base * a = y.val + base * b → x = y ∧ a = b
  | 0, 0, e => ⟨same_fin e, rfl⟩
  | 0, b + 1, e =>
    False.elim (no_carry x (y.val + base * b) (e.trans (Nat.add_assoc y.val (base * b) base).symm))
  | a + 1, 0, e =>
    False.elim (no_carry y (x.val + base * a) ((Nat.add_assoc x.val (base * a) base).trans e).symm)
  | a + 1, b + 1, e =>
    have less : x.val + base * a + base = y.val + base * b + base :=
      (Nat.add_assoc x.val (base * a) base).trans
        (e.trans (Nat.add_assoc y.val (base * b) base).symm)
    have rest : x = y ∧ a = b := digits_injective x y a b (cancel base less)
    ⟨rest.left, congrArg Nat.succ rest.right⟩

def index (v : Vertex) : Nat := v.k.val + m * (v.j.val + m * v.i.val)

theorem index_lt (v : Vertex) : index v < m * m * m :=
  have h : index v < m * (m * m) := digits_lt v.k (digits_lt v.j v.i.isLt)
  Eq.subst (motive := fun size : Nat => index v < size) (Nat.mul_comm m (m * m)) h

theorem index_injective : ∀ {u v : Vertex}, index u = index v → u = v
  | ⟨i, j, k⟩, ⟨i', j', k'⟩, e =>
    have outer := digits_injective k k' (j.val + m * i.val) (j'.val + m * i'.val) e
    have inner := digits_injective j j' i.val i'.val outer.right
    congr (congr (congrArg Vertex.mk (same_fin inner.right)) inner.left) outer.left

/-! ### The first return -/

def next (dir : Vertex → Direction) (v : Vertex) : Vertex := step v (dir v)

/-- After `t + 1` steps the orbit is at `v`, and has not been back at the origin before. -/
structure Reaches (dir : Vertex → Direction) (t : Nat) (v : Vertex) : Prop where
  now : orbit dir (t + 1) = v
  before : ∀ s, s < t → orbit dir (s + 1) ≠ origin

/-- Had the orbit met a vertex twice, it would have returned from the first visit sooner. -/
theorem no_repeat {dir : Vertex → Direction} {n : Nat} (h : Reaches dir n origin) :
    ∀ r s t : Nat, t + r = n → s < t → orbit dir s ≠ orbit dir t
  | 0, s, t, sum, less, e =>
    have last : t = n := sum
    h.before s (last ▸ less)
      ((congrArg (next dir) (e.trans (congrArg (orbit dir) last))).trans h.now)
  | r + 1, s, t, sum, less, e =>
    no_repeat h r (s + 1) (t + 1) ((Nat.succ_add t r).trans sum) (Nat.succ_lt_succ less)
      (congrArg (next dir) e)

def IsHamilton (dir : Vertex → Direction) (size : Nat) : Prop :=
  (∀ v, ∃ t, t < size ∧ orbit dir t = v) ∧ orbit dir size = origin

theorem first_return {dir : Vertex → Direction} {n : Nat} (h : Reaches dir n origin)
    (bound : ∀ v, index v < n + 1) : IsHamilton dir (n + 1) :=
  have distinct : ∀ s t, s < t → t < n + 1 → index (orbit dir s) ≠ index (orbit dir t) :=
    fun s t hs ht e =>
      match @Nat.le.dest (t + 1) (n + 1) ht with
      | ⟨r, sum⟩ => no_repeat h r s t
        (congrArg Nat.pred ((Nat.succ_add t r).symm.trans sum)) hs (index_injective e)
  have visits : ∀ v, ∃ t, t < n + 1 ∧ orbit dir t = v := fun v =>
    match pigeonhole (n + 1) (fun t => index (orbit dir t)) (fun t _ => bound (orbit dir t))
      distinct (index v) (bound v) with
    | ⟨t, ht, e⟩ => ⟨t, ht, index_injective e⟩
  ⟨visits, h.now⟩

/-!
### The walk

Lean computes fastest on bare numbers, so the walk has a position of its own. It is `lost` once it
would have to leave the origin. Its loops are nested three deep, so that the depth of the
evaluation grows with m and not with m³.
-/

/-- A number for each `i`, `j`, `k`. -/
abbrev Grid := Nat → Nat → Nat → Nat

inductive Position where
  | lost : Position
  | point (i j k : Nat) : Position

def position (v : Vertex) : Position := Position.point v.i.val v.j.val v.k.val

def after (x : Nat) : Nat := (residue (x + 1)).val

def move (i j k : Nat) : Nat → Position
  | 0 => strictly (fun x => Position.point x j k) (after i)
  | 1 => strictly (fun x => Position.point i x k) (after j)
  | _ + 2 => strictly (fun x => Position.point i j x) (after k)

theorem move_eq (v : Vertex) : ∀ d, move v.i.val v.j.val v.k.val d.val = position (step v d) :=
  @each_of_three (fun d => move v.i.val v.j.val v.k.val d.val = position (step v d))
    (strictly_eq (fun x => Position.point x v.j.val v.k.val) (after v.i.val))
    (strictly_eq (fun x => Position.point v.i.val x v.k.val) (after v.j.val))
    (strictly_eq (fun x => Position.point v.i.val v.j.val x) (after v.k.val))

def unlessZero (p : Position) : Nat → Position
  | 0 => Position.lost
  | _ + 1 => p

theorem unlessZero_cases (p : Position) :
    ∀ x, unlessZero p x = Position.lost ∨ (x ≠ 0 ∧ unlessZero p x = p)
  | 0 => Or.inl rfl
  | x + 1 => Or.inr ⟨@not_zero x, rfl⟩

def hop (turn : Grid) : Position → Position
  | Position.lost => Position.lost
  | Position.point i j k => unlessZero (move i j k (turn i j k)) (Nat.add (Nat.add i j) k)

def times (g : Position → Position) : Nat → Position → Position
  | 0, p => p
  | n + 1, p => g (times g n p)

/-- Like `times`, but computes the position before it sets out. -/
def block (g : Position → Position) (n : Nat) : Position → Position
  | Position.lost => Position.lost
  | Position.point i j k => times g n (Position.point i j k)

/-- Applies `g` n³ - 1 times. -/
def rounds (g : Position → Position) (n : Nat) (p : Position) : Position :=
  block g (n - 1) (block (block g n) (n - 1) (block (block (block g n) n) (n - 1) p))

def roundsLength (n : Nat) : Nat := 0 + 1 * n * n * (n - 1) + 1 * n * (n - 1) + 1 * (n - 1)

def isOrigin : Position → Bool
  | Position.lost => false
  | Position.point i j k => Nat.beq i 0 && (Nat.beq j 0 && Nat.beq k 0)

/-- The first return takes n³ steps. As long as `n` is a variable, no proof sets off the walk. -/
def returns (turn : Grid) (n : Nat) : Bool :=
  isOrigin (rounds (hop turn) n (move 0 0 0 (turn 0 0 0)))

inductive Tracks (dir : Vertex → Direction) (t : Nat) (p : Position) : Prop where
  | gaveUp (e : p = Position.lost) : Tracks dir t p
  | stands (v : Vertex) (e : p = position v) (h : Reaches dir t v) : Tracks dir t p

/-- Unless it gives up, `g` takes `n` steps along the orbit. -/
structure Takes (dir : Vertex → Direction) (n : Nat) (g : Position → Position) : Prop where
  run : ∀ t p, Tracks dir t p → Tracks dir (t + n) (g p)

/-- `turn` is `dir` on bare numbers. -/
def Agree (turn : Grid) (dir : Vertex → Direction) : Prop :=
  ∀ v : Vertex, turn v.i.val v.j.val v.k.val = (dir v).val

theorem move_next {turn : Grid} {dir : Vertex → Direction} (agree : Agree turn dir) (v : Vertex) :
    move v.i.val v.j.val v.k.val (turn v.i.val v.j.val v.k.val) = position (next dir v) :=
  (congrArg (move v.i.val v.j.val v.k.val) (agree v)).trans (move_eq v (dir v))

theorem reaches_next {dir : Vertex → Direction} {t : Nat} {v : Vertex} (h : Reaches dir t v)
    (away : v ≠ origin) : Reaches dir (t + 1) (next dir v) :=
  ⟨congrArg (next dir) h.now, fun s hs e =>
    if last : s = t then
      away (h.now.symm.trans ((congrArg (fun x : Nat => orbit dir (x + 1)) last.symm).trans e))
    else h.before s (lt_of_ne hs last) e⟩

def height (v : Vertex) : Nat := Nat.add (Nat.add v.i.val v.j.val) v.k.val

theorem hop_tracks {turn : Grid} {dir : Vertex → Direction} {t : Nat} {p : Position}
    (agree : Agree turn dir) : Tracks dir t p → Tracks dir (t + 1) (hop turn p)
  | Tracks.gaveUp e => Tracks.gaveUp (congrArg (hop turn) e)
  | Tracks.stands v e h =>
    have zero : height origin = 0 := by decide
    have guarded : hop turn p = unlessZero (position (next dir v)) (height v) :=
      (congrArg (hop turn) e).trans
        (congrArg (fun q => unlessZero q (height v)) (move_next agree v))
    match unlessZero_cases (position (next dir v)) (height v) with
    | Or.inl halted => Tracks.gaveUp (guarded.trans halted)
    | Or.inr ⟨away, go⟩ => Tracks.stands (next dir v) (guarded.trans go)
      (reaches_next h fun home => away ((congrArg height home).trans zero))

theorem times_takes {dir : Vertex → Direction} {n : Nat} {g : Position → Position}
    (hg : Takes dir n g) : ∀ k : Nat, Takes dir (n * k) (times g k)
  | 0 => ⟨fun _ _ h => h⟩
  | k + 1 => ⟨fun t p h =>
    show Tracks dir (t + (n * k + n)) (g (times g k p)) from
    Nat.add_assoc t (n * k) n ▸ hg.run _ _ ((times_takes hg k).run t p h)⟩

theorem block_takes {dir : Vertex → Direction} {n : Nat} {g : Position → Position}
    (hg : Takes dir n g) (k : Nat) : Takes dir (n * k) (block g k) :=
  have run : ∀ t p, Tracks dir t p → Tracks dir (t + n * k) (block g k p) := fun t p =>
    match p with
    | Position.lost => fun _ => Tracks.gaveUp rfl
    | Position.point x y z => (times_takes hg k).run t (Position.point x y z)
  ⟨run⟩

theorem rounds_tracks {dir : Vertex → Direction} {g : Position → Position} {p : Position}
    (hg : Takes dir 1 g) (n : Nat) (h : Tracks dir 0 p) :
    Tracks dir (roundsLength n) (rounds g n p) :=
  (block_takes hg (n - 1)).run _ _ ((block_takes (block_takes hg n) (n - 1)).run _ _
    ((block_takes (block_takes (block_takes hg n) n) (n - 1)).run 0 p h))

theorem isOrigin_sound : ∀ v : Vertex, isOrigin (position v) = true → v = origin
  | ⟨i, j, k⟩, ok =>
    have zero : ∀ x : Fin m, Nat.beq x.val 0 = true → x = residue 0 := fun _ h =>
      same_fin ((same h).trans (show 0 = (residue 0).val by decide))
    have halves : Nat.beq i.val 0 = true ∧ (Nat.beq j.val 0 && Nat.beq k.val 0) = true := both ok
    congr (congr (congrArg Vertex.mk (zero i halves.left)) (zero j (both halves.right).left))
      (zero k (both halves.right).right)

theorem tracks_home {dir : Vertex → Direction} {t : Nat} {p : Position} (ok : isOrigin p = true) :
    Tracks dir t p → Reaches dir t origin
  | Tracks.gaveUp e => clash ((congrArg isOrigin e).symm.trans ok)
  | Tracks.stands v e h =>
    ⟨h.now.trans (isOrigin_sound v ((congrArg isOrigin e).symm.trans ok)), h.before⟩

theorem returns_sound {turn : Grid} {dir : Vertex → Direction} {n size : Nat}
    (agree : Agree turn dir) (total : roundsLength n + 1 = size) (bound : ∀ v, index v < size)
    (ok : returns turn n = true) : IsHamilton dir size :=
  have start : Tracks dir 0 (move 0 0 0 (turn 0 0 0)) :=
    Tracks.stands (next dir origin) (move_next agree origin)
      ⟨rfl, fun _ hs => False.elim (not_below_zero hs)⟩
  have arrival : Tracks dir (roundsLength n) (rounds (hop turn) n (move 0 0 0 (turn 0 0 0))) :=
    rounds_tracks ⟨fun _ _ h => hop_tracks agree h⟩ n start
  total ▸ first_return (tracks_home ok arrival) fun v => total.symm ▸ bound v

/-! ### Words -/

def place (c : Nat) : Nat := 10 ^ (2 - c)

/-- Digit `c`, from the left, of a word such as 120. The last `%` makes the bound evident. -/
def letter (c w : Nat) : Nat := Nat.mod (Nat.div w (kept (place c))) 10 % 3

def direction (w : Nat) (c : Color) : Direction :=
  ⟨letter c.val w, @Nat.mod_lt (Nat.mod (Nat.div w (kept (place c.val))) 10) 3 (by decide)⟩

def owner (w d : Nat) : Color := if letter 0 w = d then 0 else if letter 1 w = d then 1 else 2

def isPermutation (w : Nat) : Bool :=
  allBelow (fun d => Nat.beq (letter (owner w d).val w) d) 3 &&
  allBelow (fun c => Nat.beq (owner w (letter c w)).val c) 3

theorem isPermutation_sound (w : Nat) (d : Direction) (ok : isPermutation w = true) :
    ∃ c, direction w c = d ∧ ∀ c', direction w c' = d → c' = c :=
  have onto : letter (owner w d.val).val w = d.val :=
    same (allBelow_sound (both ok).left d.val d.isLt)
  have back : ∀ c : Color, owner w (letter c.val w) = c := fun c =>
    same_fin (same (allBelow_sound (both ok).right c.val c.isLt))
  ⟨owner w d.val, same_fin onto, fun c e =>
    (back c).symm.trans (congrArg (fun x : Direction => owner w x.val) e)⟩

def allWords (p : Nat → Bool) (word : Grid) (n : Nat) : Bool :=
  allBelow (fun i => allBelow (fun j => allBelow (fun k => strictly p (word i j k)) n) n) n

theorem allWords_sound {p : Nat → Bool} {word : Grid} {n : Nat}
    (ok : allWords p word n = true) (i j k : Fin n) : p (word i.val j.val k.val) = true :=
  (strictly_eq p (word i.val j.val k.val)).symm.trans
    (allBelow_sound (allBelow_sound (allBelow_sound ok i.val i.isLt) j.val j.isLt) k.val k.isLt)

/-! ### The test is sound -/

def directions (word : Grid) (c : Color) (v : Vertex) : Direction :=
  direction (word v.i.val v.j.val v.k.val) c

def turns (word : Grid) (c : Color) (i j k : Nat) : Nat := letter c.val (word i j k)

theorem test_sound (word : Grid) (words : allWords isPermutation word m = true)
    (cycles : ∀ c, returns (turns word c) m = true) : IsHamiltonDecomposition (directions word) :=
  have total : roundsLength m + 1 = m * m * m := by decide
  have hamilton : ∀ c, IsHamilton (directions word c) (m * m * m) := fun c =>
    @returns_sound (turns word c) (directions word c) m (m * m * m)
      (fun _ => rfl) total index_lt (cycles c)
  { one_color := fun v d =>
      isPermutation_sound (word v.i.val v.j.val v.k.val) d (allWords_sound words v.i v.j v.k)
    visits := fun c => (hamilton c).left
    closes := fun c => (hamilton c).right }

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

def row (i j : Nat) : Nat := List.headD (List.drop j (List.headD (List.drop i table) [])) 0

def offset (k : Nat) : Nat := 1000 ^ (m - 1 - k)

def word (i j k : Nat) : Nat := Nat.mod (Nat.div (kept (row i j)) (kept (offset k))) 1000

def witness : Color → Vertex → Direction := directions word

/-! ## 4. The theorem -/

theorem words_are_permutations : allWords isPermutation word m = true := by decide

theorem color0_returns : returns (turns word 0) m = true := by decide
theorem color1_returns : returns (turns word 1) m = true := by decide
theorem color2_returns : returns (turns word 2) m = true := by decide

theorem hamilton_decomposition : IsHamiltonDecomposition witness :=
  test_sound word words_are_permutations
    (@each_of_three (fun c => returns (turns word c) m = true)
      color0_returns color1_returns color2_returns)

end Tricycle.Certificate

#print axioms Tricycle.Certificate.hamilton_decomposition
