package main

import (
	"errors"
	"fmt"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/checks"
	"github.com/tricycle/tricycle/checks/verify"
	"github.com/tricycle/tricycle/encode/witness"
	"github.com/tricycle/tricycle/gen/torus"
)

type verifyCmd struct {
	Source string   `arg:"" predictor:"file" help:"${verify_source}"`
	More   []string `arg:"" optional:"" sep:"none" name:"file" predictor:"file" help:"More files of witnesses."`
	ruleFlag
	entriesFlag
	Method verify.Method `enum:"auto,walk,return,lanes,tours,sat" default:"auto" help:"How to decide: ${enum}."`
	Shard  shard         `placeholder:"K/N" help:"Take every N-th value or witness, from the K-th on."`
	JSON   bool          `help:"Print one JSON object for each verdict."`
}

func (*verifyCmd) Help() string {
	return `auto takes the fastest method that applies, and the verdict names it. A range
skips the m that the rule does not admit. The exit status is 2 if any file cannot
be read, else 1 if any verdict is negative, and else 3 if any is missing.
"all" stands for every m that the rule admits, and is as "prove --brief".

Examples:

	tricycle verify all --rule five-swap --for odd
	tricycle verify 3..2001
	tricycle verify 10 --rule route-e-primary
	tricycle verify results/*.json --entries inverses
	tricycle search 4 --count 10 | tricycle verify - --method sat`
}

// verdictLine is a verdict and what it is about: a rule, or the n-th witness of a file.
type verdictLine struct {
	File   string `json:"file,omitempty"` // if there are several
	ReadAs string `json:"read_as,omitempty"`
	verify.Verdict
	Rule    string          `json:"rule,omitempty"`
	Witness int             `json:"witness,omitempty"`
	ValidAs witness.Entries `json:"valid_with_entries,omitempty"`
}

func (line verdictLine) subject() string {
	if line.Witness > 0 {
		return fmt.Sprintf("witness %d", line.Witness)
	}
	return "rule " + line.Rule
}

// prefix names the file, if there are several.
func (line verdictLine) prefix() string {
	if line.File == "" {
		return ""
	}
	return line.File + ": "
}

func isRange(arg string) bool { return isNumber(arg) || isSpan(arg) }

func (c *verifyCmd) Run(e *env) error {
	if isAllM(c.Source) && len(c.More) == 0 {
		return c.verifyAllM(e)
	}
	noteFileAll(e, c.Source)
	defer e.busy("verifying")()
	if isRange(c.Source) && len(c.More) == 0 {
		return c.verifyRange(e)
	}
	return c.verifyFiles(e, append([]string{c.Source}, c.More...))
}

func (c *verifyCmd) verifyRange(e *env) error {
	if c.Entries != "" {
		return errIdleEntries
	}
	r, err := c.load(e)
	if err != nil {
		return err
	}
	var ms span
	if err := ms.UnmarshalText([]byte(c.Source)); err != nil {
		return err
	}

	var count tally
	for verdict, err := range checks.VerifyRange(e.ctx, r, ms.from, ms.to, c.Method, c.shard()) {
		e.step(fmt.Sprintf("past m = %d of %d", verdict.M, ms.to))
		if err != nil && isNumber(c.Source) {
			return err
		}
		if err := c.report(e, verdictLine{Verdict: verdict, Rule: r.Name()}, err, &count); err != nil {
			return err
		}
	}
	if !c.JSON && (count.total() != 1 || isSpan(c.Source)) {
		e.printf("%v\n", count)
	}
	return count.outcome()
}

func (c *verifyCmd) shard() checks.Shard { return checks.Shard{K: c.Shard.k, N: c.Shard.n} }

func (c *verifyCmd) verifyFiles(e *env, paths []string) error {
	if len(paths) > 1 && (isRange(paths[0]) || isAllM(paths[0])) && isRuleArgument(paths[1]) {
		return fmt.Errorf("this is a rule: write --rule %s", displayName(paths[1]))
	}
	isNoFile := func(arg string) bool { return isRange(arg) || isAllM(arg) }
	if n := slices.IndexFunc(paths, isNoFile); n >= 0 {
		return fmt.Errorf("only files can be given several at a time, not %s: a range is A..B", displayName(paths[n]))
	}
	if n := slices.Index(paths, "-"); n >= 0 && slices.Contains(paths[n+1:], "-") {
		return errors.New("standard input can be read only once")
	}

	var count tally
	var run readAlike
	var advice adviceOnce
	several := len(paths) > 1
	for o, err := range checks.VerifyWitnesses(e.ctx, c.witnesses(e, paths), c.Method, c.shard()) {
		w := o.Witness
		isUnread := w.Number == 0
		if isUnread && (!several || e.ctx.Err() != nil) {
			return err
		}
		line := verdictLine{Verdict: o.Verdict, Witness: w.Number, ReadAs: w.ReadAs, ValidAs: o.ValidAs}
		if several {
			line.File = w.File
		}

		// How witnesses were read is said once, after the last of those that were read alike.
		if !run.continues(line) {
			c.printReading(e, run)
			run = readAlike{first: line}
		}
		run.last = line.Witness

		// One file that cannot be read does not keep the others from their verdicts.
		if isUnread {
			count.unread++
			_ = e.out.Flush() // out keeps its error
			advice.note(e, err)
			continue
		}
		if !slices.Equal(w.Notes, run.notes) {
			run.notes = w.Notes
			printNotes(e, w.File, w.Notes)
		}
		if err := c.report(e, line, err, &count); err != nil {
			return err
		}
	}
	c.printReading(e, run)
	if !c.JSON && (count.total() != 1 || several) {
		e.printf("%v\n", count)
	}
	if count.unread > 0 {
		_ = e.out.Flush() // out keeps its error
		return fmt.Errorf("%d of %d files could not be read", count.unread, len(paths))
	}
	return count.outcome()
}

// witnesses yields those of each file in turn.
func (c *verifyCmd) witnesses(e *env, paths []string) iter.Seq2[witness.Witness, error] {
	return func(yield func(witness.Witness, error) bool) {
		for _, path := range paths {
			e.step(displayName(filepath.Base(path)))
			for w, err := range (source{path, c.ruleFlag, c.entriesFlag}).witnesses(e) {
				if !yield(w, err) {
					return
				}
			}
		}
	}
}

// adviceOnce is the last advice that followed the first line of an error.
type adviceOnce string

// note prints err, but does not repeat the list of shapes for each file.
func (last *adviceOnce) note(e *env, err error) {
	fault, advice, _ := strings.Cut(err.Error(), "\n")
	if advice == "" || adviceOnce(advice) == *last {
		e.notef("%s", fault)
		return
	}
	*last = adviceOnce(advice)
	e.notef("%v", err)
}

// readAlike is a run of witnesses that were read in the same way, which is then
// said once.
type readAlike struct {
	first verdictLine
	last  int
	notes []string // the last that were printed
}

func (r readAlike) continues(line verdictLine) bool {
	return line.File == r.first.File && line.ReadAs == r.first.ReadAs && line.Witness > r.last
}

func (c *verifyCmd) printReading(e *env, run readAlike) {
	switch first := run.first; {
	case c.JSON || first.Witness == 0:
	case first.Witness == run.last:
		e.printf("  read as %s\n", first.ReadAs)
	default:
		e.printf("  witnesses %d to %d read as %s\n", first.Witness, run.last, first.ReadAs)
	}
}

// report prints and counts a verdict, or the lack of one. Any other error ends the run.
func (c *verifyCmd) report(e *env, line verdictLine, err error, count *tally) error {
	switch {
	case errors.Is(err, torus.ErrUndecided):
		count.undecided++
		e.notef("%sm = %d, %s: %v", line.prefix(), line.M, line.subject(), err)
		return nil
	case err != nil:
		return err
	case line.Valid:
		count.valid++
	default:
		count.invalid++
	}
	if c.JSON {
		if err := printJSON(e, line); err != nil {
			return err
		}
		return e.out.Flush()
	}

	verdict := e.paint(holds, "valid")
	if !line.Valid {
		verdict = e.paint(isFalse, "no decomposition")
	}
	e.printf("%sm = %d: %s (%s, method %s)\n", line.prefix(), line.M, verdict, line.subject(), line.Method)
	for _, flaw := range line.Flaws {
		e.printf("  %v\n", flaw)
	}
	if line.ValidAs != "" {
		e.printf("  but %s\n", validWith(line.ValidAs))
	}
	return e.out.Flush()
}

// tally counts verdicts, and the files that could not be read.
type tally struct{ valid, invalid, undecided, unread int }

func (t tally) total() int { return t.valid + t.invalid + t.undecided }

func (t tally) String() string {
	s := fmt.Sprintf("%d of %d valid", t.valid, t.total())
	if t.undecided > 0 {
		s += fmt.Sprintf(", %d undecided", t.undecided)
	}
	if t.unread > 0 {
		s += fmt.Sprintf(", %d unread", t.unread)
	}
	return s
}

func (t tally) outcome() error {
	switch {
	case t.invalid > 0:
		return errFalse
	case t.undecided > 0:
		return fmt.Errorf("%w: %d of %d have no verdict", torus.ErrUndecided, t.undecided, t.total())
	}
	return nil
}
