// Package checks is the front door of tricycle, which turns a coloring of the
// directed torus D3(m) into code and certificates that each color is a Hamilton
// cycle, for one m or for all.
//
// # Which call does which job
//
// Each command of the program is one call. A call that writes or returns a
// decomposition, a certificate or a rule has checked it first, unless it is told
// not to. None prints or exits, and each stops when its context ends.
//
// To write a construction out, make a [Source] with [RuleAt], [AllM] or [Witness]:
//
//   - build: [Build] puts a bundle of code and certificates into a folder.
//   - emit: [Emit] writes one file, such as the Lean proof for every m.
//
// To decide whether it is a decomposition:
//
//   - verify: [verify.Check] takes one m, [VerifyRange] a rule at many, and
//     [VerifyWitnesses] many tables.
//   - prove, verify all: [prove.Decide] takes a rule at every m at once.
//
// To check the work of others, from its files alone:
//
//   - check: [recheck.Bundle] takes a bundle, [replay.Read] a derivation, and
//     [recheck.Refutation] an LRAT proof. [recheck.SearchProof] and
//     [recheck.SketchProof] take the proofs that a search or a sketch has no solution.
//   - decode: [Decode] turns a SAT solver's answer into a decomposition.
//
// To find new decompositions:
//
//   - search: Search, in checks/find, yields tables for one m.
//   - discover: Rules, in checks/discover, yields rules that hold for every m.
//
// To study them:
//
//   - compare: [Compare] finds where two differ, and a symmetry between them.
//   - count: Count and Estimate, in gen/census.
//   - explain: Analyze, in gen/dynamics.
//   - draw: WriteSVG, in encode/picture.
//   - audit: Run, in checks/audit, tests the paper's formulas.
//
// # Where the input comes from
//
// A rule comes from [rule.Builtin] or [rule.Parse], and [rule.Rule.Narrow] keeps
// some of its m. A table comes from [witness.Read]. A table and a rule at one m
// are both a [torus.Assignment].
//
// # Errors
//
// A call that decides a claim returns a verdict, true or false. One that would
// have to write a false claim returns a [*FlawedError] instead. A job that is too
// large is a [*torus.LimitError], and the error of a method that reaches no
// verdict wraps [torus.ErrUndecided].
//
// The packages under encode write whatever they are given, true or not.
package checks
