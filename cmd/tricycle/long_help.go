package main

import "github.com/alecthomas/kong"

// longHelp has the help texts that do not fit beside their flags. A tag cites one as ${name}.
var longHelp = kong.Vars{
	"build_out":       "The bundle's folder (default: tricycle-mM, or tricycle-all).",
	"check_path":      `A bundle's folder, that of --proof, a file from "prove --out", or a CNF formula.`,
	"check_proof":     "The formula's refutation, in text or binary LRAT.",
	"check_timeout":   "The time for each check that searches or runs a program; 0 is no limit",
	"count_method":    "layers (default), or cycles: slower and independent, to confirm a count.",
	"discover_out":    "Save the rules there as 001.rule, 002.rule, …, and print their paths.",
	"discover_proof":  `If nothing exists, write a proof of that there, for "check DIR".`,
	"discover_sketch": "A rule with ? for its unknown words (default: ever larger ones).",
	"draw_out":        "Write to this file, not to standard output.",
	"draw_view":       "What to draw: layers, cycles, defects or lanes.",
	"entries": "Whether an entry of a witness gives each color's direction (words, the " +
		"default) or each direction's color (inverses).",
	"fix":         "Keep the words of a table with blanks (...), or of standard input for -.",
	"for":         "Narrow the rule to the m that meet a guard, such as odd or 'm >= 6'. May be repeated.",
	"free_layers": "Let only layers 0 to K-1 differ from the canonical coloring.",
	"invariant_under": "Ask that a symmetry fix the witness: rotate, or " +
		"axes=120+colors=021+shift=1,0,-1 or parts of it. May be repeated.",
	"out":               "Write to this file, whole or not at all, in place of standard output.",
	"prove_out":         `Save the derivation, for "check FILE"; - prints it.`,
	"rule":              "The construction: a built-in rule or a .rule file (default: paper).",
	"search_engine":     "One of auto, sample (uniform, m <= 5), kempe (large m) or sat (any constraint).",
	"search_proof":      "If nothing exists, write none.cnf and its refutation none.lrat there.",
	"search_solver":     "A DIMACS solver for the sat engine, such as cadical, in place of gophersat.",
	"search_solver_arg": "An argument for that solver, as in --solver-arg=-q. May be repeated.",
	"solve_up_to":       "Solve search.cnf from nothing up to this m",
	"up_to_symmetry":    "Keep one witness of each symmetry class: the first that meets the other constraints.",
	"verify_source":     "A number M, a range A..B, all, a file of witnesses, or - for standard input.",
}
