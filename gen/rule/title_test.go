package rule_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/gen/rule"
)

const afterTitle = "\nwhen s == 0 -> 120\notherwise -> 012\n"

func TestAFirstLineThatReadsAsACase(t *testing.T) {
	const origin = "when (i,j,k) == (0,0,0) -> 120"
	for line, want := range map[string]string{
		"(0,0,0) → 120":                     origin,
		"  (0, 0, 0): 120 # the origin":     origin,
		"(0,0,0) ↦ (1,2,0)":                 origin,
		"(0,0,0) ➔ 120 as in the paper":     origin,
		"[0,0,0]: [1, 2, 0],":               origin,
		`"0,0,0": "120",`:                   origin,
		"0 0 0 : 1 2 0":                     origin,
		"(0,0,0) 120":                       origin,
		"(0,0,0) (1,2,0)":                   origin,
		"0,0,0,120":                         origin,
		"| (0,0,0) | 120 |":                 origin,
		"(0,0,0) — 120":                     origin,
		"Fix: (0,0,0) → 120":                origin,
		"- at the vertex (0,0,0): 120.":     origin,
		"at the origin: 120":                origin,
		`$(0,0,0) \mapsto 120$`:             origin,
		"(m−1,0,1) ⇒ 021":                   "when (i,j,k) == (m-1,0,1) -> 021",
		"(0,0,0) → 112":                     "-> 112",
		"s ≤ 1 ∧ k ≠ 0 → 201":               "when s <= 1 and k != 0 -> 201",
		"if s ≡ 0 (mod 2) then 201":         "when s ≡ 0 (mod 2) -> 201",
		"if s in {0, 1}: 201":               "when s in {0, 1} -> 201",
		"if k odd: 201":                     "when k odd -> 201",
		"at the layer s = 0 → 201":          "when s == 0 -> 201",
		"wen not s = 0 → 201":               "when not s == 0 -> 201",
		"s in {0} and k = 0 → 201":          "-> 201",
		"\u00a0when s ≤ 0 → 201":            "when s <= 0 -> 201",
		"201 if s ≥ 2":                      "when s >= 2 -> 201",
		"layer 0: 201":                      "when s == 0 -> 201",
		"else: 012":                         "otherwise -> 012",
		"low → 120":                         "when GUARD -> 120",
		"not low and diagonal → 120":        "when GUARD -> 120",
		"m ≡ 0 mod 2 → use route-e":         "-> use route-e",
		`m even → use "base.rule"`:          "-> use",
		"s ≤ 1 → ?":                         "when s <= 1 -> ?",
		"rule r when s = 0 and k = 0 → 021": "when s == 0 and k == 0 -> 021",
	} {
		_, err := rule.Parse("my.rule", "\n"+line+afterTitle)
		mistake, ok := errors.AsType[*rule.Error](err)
		if !ok || mistake.Line != 2 || !strings.Contains(mistake.Message, want) {
			t.Errorf("%s:\n got %v\nwant %s", line, err, want)
		}
		// Whatever was once stored with such a line still opens, without it.
		if strings.Contains(line, "{0} and k =") {
			continue // its "=" has always kept it from being a title
		}
		if r, err := rule.ParseStored("source", line+afterTitle); err != nil || len(r.Program().Lines) != 2 {
			t.Errorf("%s, stored: %v", line, err)
		}
	}
}

func TestAnyOtherTitleGetsANote(t *testing.T) {
	const comment = `start it with "#"`
	for line, want := range map[string]string{
		"Five Kempe swaps, 2nd try":            comment,
		"Version 2: 012 everywhere else":       comment,
		"Attempt: 120":                         comment,
		"Swap 012 → 120":                       comment,
		"Knuth's bulk word: 102":               comment,
		"Case I: 120":                          comment,
		"What I tried on 2026-03-01: 201":      comment,
		"Notes of 12:10":                       comment,
		"Does it work? Answer: ?":              comment,
		"I'm trying an odd idea":               comment,
		"paper → mine":                         comment,
		"m ≥ 7":                                `"requires m >= 7"`,
		"m≥7 (second try)":                     `"requires m >= 7"`,
		"Rule for m ≥ 7: 120 cases tried":      `"requires m >= 7"`,
		"for odd m":                            `"requires m % 2 == 1"`,
		"M is EVEN":                            `"requires m % 2 == 0"`,
		"Route E for even m >= 6":              `"requires m >= 6 and m % 2 == 0"`,
		"Route E for m = 10":                   `"requires m == 10"`,
		"only if 4 ≤ m ≤ 10":                   `"requires 4 <= m <= 10"`,
		"Case II, m ≡ 4 (mod 6)":               `"requires m ≡ 4 (mod 6)"`,
		"The case of m = 4 mod 6":              `"requires m ≡ 4 mod 6"`,
		"for m ∈ {4, 6}":                       `"requires m ∈ {4, 6}"`,
		"m at least 7":                         `"requires m >= 7"`,
		"for m not divisible by 3":             `"requires m ≢ 0 mod 3"`,
		"Odd and even m":                       `a line such as "requires`,
		"Rule for m = 3, 5, 7":                 `a line such as "requires`,
		"A rule for large m":                   `a line such as "requires`,
		strings.Repeat("m ≥ 7 → x : ", 50_000): `"requires m >= 7`,
	} {
		r, err := rule.Parse("my.rule", line+afterTitle)
		if err != nil {
			t.Errorf("%.50s: %v", line, err)
			continue
		}
		notes := r.Warnings()
		if len(notes) != 1 || !notes[0].Note || notes[0].Line != 1 || !strings.Contains(notes[0].Message, want) {
			t.Errorf("%.50s:\n got %v\nwant %s", line, notes, want)
		}
	}
}
