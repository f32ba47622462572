(** * A Hamilton decomposition of the directed torus D3(3)

    Written by tricycle. To check it, run [coqc Certificate.v], or with Rocq 9
    [rocq compile Certificate.v]: the last line must be "Closed under the
    global context".

    The claim is [hamilton_decomposition : is_hamilton_decomposition witness].
    To audit it, read part 1. Part 2 proves a test sound, part 3 holds the
    witness, and part 4 runs the test. *)

(* Rocq 9 takes this too, and warns that it now says "From Stdlib". *)
From Coq Require Import Arith Bool Lia List.
Import ListNotations.

(** ** 1. The statement *)

Definition m : nat := 3.

(** A vertex is a triple of residues mod m. *)
Definition point : Type := nat * nat * nat.

Definition is_vertex (v : point) : Prop :=
  let '(i, j, k) := v in i < m /\ j < m /\ k < m.

Definition origin : point := (0, 0, 0).

Inductive color := c0 | c1 | c2.
Inductive direction := d0 | d1 | d2.

(** An arc is a vertex and a direction, and this is its head. *)
Definition step (v : point) (d : direction) : point :=
  let '(i, j, k) := v in
  match d with
  | d0 => ((i + 1) mod m, j, k)
  | d1 => (i, (j + 1) mod m, k)
  | d2 => (i, j, (k + 1) mod m)
  end.

(** Where one stands after n steps from the origin, leaving each vertex v in
    direction [dir v]. *)
Fixpoint orbit (dir : point -> direction) (n : nat) : point :=
  match n with
  | 0 => origin
  | S n => let v := orbit dir n in step v (dir v)
  end.

(** Color c leaves vertex v in direction [dir c v]. *)
Record is_hamilton_decomposition (dir : color -> point -> direction) : Prop := {
  (** Each arc belongs to exactly one color. *)
  one_color : forall v d, is_vertex v -> exists! c, dir c v = d;
  (** Each color visits every vertex in its first m^3 steps, *)
  visits : forall c v, is_vertex v -> exists n, n < m * m * m /\ orbit (dir c) n = v;
  (** and is then back at the origin. *)
  closes : forall c, orbit (dir c) (m * m * m) = origin
}.

(** ** 2. A test, and why it suffices

    A path that first returns to the origin after m^3 steps repeats no vertex
    on the way, and there are only m^3 vertices. *)

Definition vertices : list point :=
  list_prod (list_prod (seq 0 m) (seq 0 m)) (seq 0 m).

Lemma in_vertices v : In v vertices <-> is_vertex v.
Proof.
  destruct v as [[i j] k]. unfold vertices, is_vertex, point.
  rewrite !in_prod_iff, !in_seq. lia.
Qed.

Lemma orbit_is_vertex dir n : is_vertex (orbit dir n).
Proof.
  assert (positive : m <> 0) by discriminate.
  assert (residue := fun x => Nat.mod_upper_bound (x + 1) m positive).
  induction n as [|n IH]; cbn [orbit].
  - unfold origin, is_vertex. lia.
  - destruct (orbit dir n) as [[i j] k], IH as (Hi & Hj & Hk).
    destruct (dir (i, j, k)); unfold step, is_vertex; auto.
Qed.

Definition is_origin (v : point) : bool :=
  match v with (0, 0, 0) => true | _ => false end.

Lemma is_origin_sound v : is_origin v = true -> v = origin.
Proof. destruct v as [[[|i] [|j]] [|k]]; easy. Qed.

Section Walk.
  Variable dir : point -> direction.

  (** The path from v first enters the origin with its nth step. *)
  Fixpoint returns (n : nat) (v : point) : bool :=
    match n with
    | 0 => false
    | S n => let w := step v (dir v) in if is_origin w then n =? 0 else returns n w
    end.

  Lemma returns_unique n : forall n' v,
    returns n v = true -> returns n' v = true -> n = n'.
  Proof.
    induction n as [|n IH]; intros [|n'] v; cbn [returns]; try discriminate.
    destruct (is_origin _).
    - rewrite !Nat.eqb_eq. congruence.
    - intros H H'. f_equal. exact (IH _ _ H H').
  Qed.

  (** The n vertices that the orbit passes from time t on. *)
  Fixpoint trail (t n : nat) : list point :=
    match n with
    | 0 => []
    | S n => orbit dir t :: trail (S t) n
    end.

  Lemma trail_length n : forall t, length (trail t n) = n.
  Proof. induction n; intro t; cbn [trail length]; auto. Qed.

  Lemma in_trail v n : forall t,
    In v (trail t n) -> exists s, s < t + n /\ orbit dir s = v.
  Proof.
    induction n as [|n IH]; [intros t [] | intros t [H|H]].
    - exists t. split; [lia | exact H].
    - destruct (IH _ H) as (s & Hs & Hv). exists s. split; [lia | exact Hv].
  Qed.

  (** The time left until the return tells the vertices of a trail apart. *)
  Lemma returns_trail n : forall t, returns n (orbit dir t) = true ->
    orbit dir (t + n) = origin /\ NoDup (trail t n) /\
    forall v, In v (trail t n) -> exists r, r <= n /\ returns r v = true.
  Proof.
    induction n as [|n IH]; intros t H; [discriminate|].
    assert (rest : orbit dir (S t + n) = origin /\ NoDup (trail (S t) n) /\
      forall v, In v (trail (S t) n) -> exists r, r <= n /\ returns r v = true).
    { cbn [returns] in H. destruct (is_origin _) eqn:home; [|exact (IH (S t) H)].
      apply Nat.eqb_eq in H. rewrite H, Nat.add_0_r.
      split; [exact (is_origin_sound _ home)|]. split; [constructor | intros v []]. }
    destruct rest as (closed & distinct & sooner). split; [|split].
    - rewrite Nat.add_succ_r. exact closed.
    - constructor; [|exact distinct]. intro again.
      destruct (sooner _ again) as (r & Hr & H').
      pose proof (returns_unique _ _ _ H H'). lia.
    - intros v [<-|later]; [exists (S n); auto|].
      destruct (sooner _ later) as (r & Hr & H'). exists r. auto.
  Qed.

  Lemma returns_sound n : length vertices = n -> returns n origin = true ->
    orbit dir n = origin /\ forall v, is_vertex v -> exists t, t < n /\ orbit dir t = v.
  Proof.
    intros size H. destruct (returns_trail n 0 H) as (closed & distinct & _).
    split; [exact closed|]. intros v Hv. apply (in_trail v n 0).
    apply (@NoDup_length_incl _ _ vertices distinct).
    - rewrite trail_length, size. apply le_n.
    - intros w Hw. destruct (in_trail _ _ _ Hw) as (t & _ & <-).
      apply in_vertices, orbit_is_vertex.
    - apply in_vertices, Hv.
  Qed.
End Walk.

Definition is_permutation (word : color -> direction) : bool :=
  match word c0, word c1, word c2 with
  | d0, d1, d2 | d0, d2, d1 | d1, d0, d2 | d1, d2, d0 | d2, d0, d1 | d2, d1, d0 => true
  | _, _, _ => false
  end.

Lemma is_permutation_sound word d : is_permutation word = true -> exists! c, word c = d.
Proof.
  unfold is_permutation.
  destruct (word c0) eqn:E0, (word c1) eqn:E1, (word c2) eqn:E2; try discriminate;
    intros _; destruct d;
    match goal with E : word ?c = ?d |- exists! _, _ = ?d => exists c; split; [exact E|] end;
    intros []; congruence.
Qed.

Theorem test_sound dir :
  forallb (fun v => is_permutation (fun c => dir c v)) vertices = true ->
  forallb (fun c => returns (dir c) (m * m * m) origin) [c0; c1; c2] = true ->
  is_hamilton_decomposition dir.
Proof.
  rewrite !forallb_forall. intros words cycles.
  assert (size : length vertices = m * m * m) by (apply Nat.eqb_eq; vm_compute; reflexivity).
  assert (listed : forall c, In c [c0; c1; c2]) by (intros []; cbn [In]; auto).
  assert (walk := fun c => returns_sound (dir c) _ size (cycles c (listed c))).
  split.
  - intros v d Hv. apply (is_permutation_sound (fun c => dir c v)), words, in_vertices, Hv.
  - intro c. exact (proj2 (walk c)).
  - intro c. exact (proj1 (walk c)).
Qed.

(** ** 3. The witness

    The word w120 sends colors 0, 1, 2 in directions 1, 2, 0. The word at
    (i, j, k) is entry k in row j of plane i. *)

Inductive word := Word (of_c0 of_c1 of_c2 : direction).

Definition w012 := Word d0 d1 d2.
Definition w021 := Word d0 d2 d1.
Definition w120 := Word d1 d2 d0.
Definition w201 := Word d2 d0 d1.
Definition w210 := Word d2 d1 d0.

Definition plane0 : list (list word) := [
  [w021; w210; w012];
  [w201; w012; w120];
  [w012; w120; w210]].

Definition plane1 : list (list word) := [
  [w201; w012; w120];
  [w012; w120; w210];
  [w021; w210; w012]].

Definition plane2 : list (list word) := [
  [w012; w120; w210];
  [w021; w210; w012];
  [w201; w012; w120]].

Definition table : list (list (list word)) := [
  plane0; plane1; plane2].

Definition witness (c : color) (v : point) : direction :=
  let '(i, j, k) := v in
  match nth k (nth j (nth i table []) []) (Word d0 d0 d0), c with
  | Word d _ _, c0 | Word _ d _, c1 | Word _ _ d, c2 => d
  end.

(** ** 4. The theorem *)

Lemma words_are_permutations :
  forallb (fun v => is_permutation (fun c => witness c v)) vertices = true.
Proof. vm_compute. reflexivity. Qed.

Lemma colors_return :
  forallb (fun c => returns (witness c) (m * m * m) origin) [c0; c1; c2] = true.
Proof. vm_compute. reflexivity. Qed.

Theorem hamilton_decomposition : is_hamilton_decomposition witness.
Proof. exact (test_sound witness words_are_permutations colors_return). Qed.

Print Assumptions hamilton_decomposition.
