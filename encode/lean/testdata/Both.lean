module

import TorusM3Data
import TorusM3Certificate
import TorusM4Data
import TorusM4Certificate

/-! A module that imports two projects, cites their theorems and unfolds their definitions. -/

open Torus

example : M3.Data.m = 3 ∧ M4.Data.m = 4 := ⟨rfl, rfl⟩

example : M3.Certificate.IsHamiltonDecomposition M3.Certificate.witness :=
  M3.Certificate.hamilton_decomposition

example : ∀ c, M4.Certificate.orbit (M4.Certificate.witness c) 64 = M4.Certificate.origin :=
  M4.Certificate.hamilton_decomposition.closes

example : M4.Data.direction 1 (0, 0, 2) = 2 := by decide

example (c v) : M4.Data.next c v = M4.Data.step v (M4.Data.direction c v) := by
  unfold M4.Data.next
  rfl

example : ∀ c i j k, M3.Data.direction c (i, j, k) = M3.Certificate.witness c ⟨i, j, k⟩ := by
  decide +kernel
