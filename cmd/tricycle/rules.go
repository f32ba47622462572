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
}

func (c *rulesCmd) Run(e *env) error {
	names := rule.BuiltinNames()
	if c.Name != "" {
		names = []string{c.Name}
	}
	list := tabwriter.NewWriter(e.out, 0, 0, 2, ' ', 0)
	for _, name := range names {
		r, err := rule.Builtin(name)
		switch {
		case err != nil:
		case c.JSON:
			err = printJSON(e, ruleLine{r.Name(), r.Requires(), r.Source()})
		case c.Name != "":
			e.printf("%s", r.Source())
		default:
			fmt.Fprintf(list, "%s\t%s\t%s\n", r.Name(), r.Requires(), r.Program().Comment[0])
		}
		if err != nil {
			return err
		}
	}
	return list.Flush()
}
