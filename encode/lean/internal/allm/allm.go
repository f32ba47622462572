// Package allm spells a rule and its tours in Lean, for the template of AllM.lean.
package allm

import (
	"github.com/tricycle/tricycle/gen/rule/ir"
	"github.com/tricycle/tricycle/gen/tour"
)

// Definitions are the parts of the file that depend on the rule.
type Definitions struct {
	// Name is the rule's. It has no character that could end a comment.
	Name string
	// Rules come after those that they use, so the last is the rule itself.
	Rules []Rule
	// Admits is in the natural numbers if Natural is set, and else in the integers.
	Admits  string
	Natural bool

	Code   string
	Forms  []string
	Tables []Table
	Cover  string
}

// Spell returns the definitions. It gives no named value one of the keywords as its name.
func Spell(p *ir.Program, set *tour.Set, keywords []string) Definitions {
	r := tour.NewRule(p)
	w := &ruleWriter{rule: r, keywords: keywords, names: map[*ir.Program]string{}, taken: names{"rule": true}}
	w.write(p, "rule")

	d := Definitions{Name: p.Name, Rules: w.written, Code: code(r)}
	used := forms{}
	d.Tables = used.tables(set)
	d.Forms = used.definitions()
	d.Admits, d.Natural = admits(r)
	d.Cover = "noncomputable def cover : Cover code :=" + cover(set, set.Cover, 2)
	return d
}
