package main

import (
	"fmt"
	"text/tabwriter"

	"github.com/tricycle/tricycle/gen/rule"
)

type rulesCmd struct {
	Name string `arg:"" optional:"" predictor:"builtin" help:"The built-in rule whose source to print."`
	JSON bool   `help:"Print one JSON object for each rule."`
}

func (*rulesCmd) Help() string {
	return `Examples:

	tricycle rules
	tricycle rules five-swap > mine.rule && tricycle verify 5 --rule mine.rule`
}

// ruleLine is a line of --json.
type ruleLine struct {
	Name     string `json:"name"`
	Requires string `json:"requires"`
	Source   string `json:"source"`
	Author   string `json:"author"`
}

func (c *rulesCmd) Run(e *env) error {
	names := rule.BuiltinNames()
	if c.Name != "" {
		names = []string{c.Name}
	}
	list := tabwriter.NewWriter(e.out, 0, 0, 2, ' ', 0)
	for _, name := range names {
		r, err := rule.Builtin(name)
		if err != nil {
			return err
		}
		author := rule.BuiltinAuthor(name)
		switch {
		case c.JSON:
			err = printJSON(e, ruleLine{Name: r.Name(), Requires: r.Requires(), Source: r.Source(), Author: author})
		case c.Name != "":
			e.printf("%s", r.Source())
		default:
			summary := r.Program().Comment[0]
			fmt.Fprintf(list, "%s\t%s\t%s (%s)\n", r.Name(), r.Requires(), summary, author)
		}
		if err != nil {
			return err
		}
	}
	return list.Flush()
}
