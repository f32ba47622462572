package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/tricycle/tricycle/checks/audit"
)

type auditCmd struct {
	Range span `arg:"" name:"A..B" help:"The values of m to try, up to 500."`
	JSON  bool `help:"Print one JSON object a claim."`
}

func (*auditCmd) Help() string {
	return `Each claim is tried at every m of the range that it speaks of. A known misprint
is an erratum: it is tried as printed and as corrected. The status is 1 if a
claim fails that has no correction, or if a correction fails.

Example:

    tricycle audit 3..60`
}

func (c *auditCmd) Run(e *env) error {
	bar := e.progress(int64(c.Range.to-c.Range.from+1), "auditing")
	rows, err := audit.Run(e.ctx, c.moduli, func() { bar.Add(1) })
	bar.Finish()
	if err != nil {
		return err
	}
	return c.print(e, rows)
}

func (c *auditCmd) moduli(yield func(int) bool) {
	for m := c.Range.from; m <= c.Range.to; m++ {
		if !yield(m) {
			return
		}
	}
}

func (c *auditCmd) print(e *env, rows []audit.Row) error {
	if c.JSON {
		for _, row := range rows {
			if err := printJSON(e, row); err != nil {
				return err
			}
		}
	} else if err := printAudit(e, rows); err != nil {
		return err
	}
	if slices.ContainsFunc(rows, func(row audit.Row) bool { return row.Status == audit.Fails }) {
		return errFalse
	}
	return nil
}

func printAudit(e *env, rows []audit.Row) error {
	table := tabwriter.NewWriter(e.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "claim\tstatus\tm tried\twhat it says")
	for _, row := range rows {
		tried := joinAbridged(row.Tried)
		if row.Status == audit.Untested {
			tried = "none: " + row.Domain
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", row.ID, row.Status, tried, row.Claim)
	}
	if err := table.Flush(); err != nil {
		return err
	}

	for _, row := range rows {
		if row.Mismatch == nil {
			continue
		}
		e.printf("\n%s (%s), %s\n  %v\n", row.ID, row.Status, row.Source, row.Mismatch)
		if row.Status == audit.Erratum {
			e.printf("  corrected, it holds: %s\n", row.Correction)
		}
	}
	printAuditTotals(e, rows)
	return nil
}

func printAuditTotals(e *env, rows []audit.Row) {
	count := map[audit.Status]int{}
	for _, row := range rows {
		count[row.Status]++
	}
	totals := fmt.Sprintf("%d claims: %d as printed, %d only as corrected, %d false, %d untested",
		len(rows), count[audit.Holds], count[audit.Erratum], count[audit.Fails], count[audit.Untested])

	outcome := holds
	if count[audit.Fails] > 0 {
		outcome = isFalse
	}
	e.printf("\n%s\n", e.paint(outcome, totals))
}

// joinAbridged lists values of m: all of a few, else the first three and the last.
func joinAbridged(ms []int) string {
	var words []string
	for _, m := range ms {
		words = append(words, strconv.Itoa(m))
	}
	if len(words) > 5 {
		last := words[len(words)-1]
		words = append(words[:3], "…", last)
	}
	return strings.Join(words, ",")
}
