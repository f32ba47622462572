// Package ruletest supplies rules and tables to tests.
package ruletest

import (
	"strings"
	"testing"

	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

// Rule returns a built-in rule by its name, or compiles a rule's text.
func Rule(tb testing.TB, nameOrText string) *rule.Rule {
	tb.Helper()
	r, err := rule.Builtin(nameOrText)
	if strings.ContainsAny(nameOrText, " >") {
		r, err = rule.Parse("test.rule", nameOrText)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

// Instance returns that rule at m.
func Instance(tb testing.TB, nameOrText string, m int) *rule.Instance {
	tb.Helper()
	in, err := Rule(tb, nameOrText).At(m)
	if err != nil {
		tb.Fatal(err)
	}
	return in
}

// Table returns that rule at m, written out.
func Table(tb testing.TB, nameOrText string, m int) *torus.Table {
	tb.Helper()
	table, err := Instance(tb, nameOrText, m).Table(tb.Context())
	if err != nil {
		tb.Fatal(err)
	}
	return table
}
