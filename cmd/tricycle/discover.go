package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/tricycle/tricycle/checks/discover"
	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/rule"
	"github.com/tricycle/tricycle/gen/torus"
)

type discoverCmd struct {
	For       guardFlag `placeholder:"GUARD" predictor:"parity" help:"The m to hold for, such as odd or 'm % 6 == 4'."`
	Sketch    string    `placeholder:"FILE" predictor:"file" help:"${discover_sketch}"`
	Count     *int      `xor:"many" placeholder:"N" help:"How many rules to print (default: 1)."`
	All       bool      `xor:"many" help:"Print every rule that fills the sketch."`
	Shortest  bool      `xor:"many" help:"Go on searching, and print the rule with the fewest lines."`
	Budget    *int      `placeholder:"N" help:"With --shortest, the calls of the solver on a sketch (default: 1000)."`
	Seed      uint64    `placeholder:"S" help:"Choose other rules (default: 0)."`
	Solver    string    `placeholder:"PROGRAM" help:"A DIMACS solver, such as cadical, in place of gophersat."`
	SolverArg []string  `placeholder:"ARG" sep:"none" help:"An argument for that solver. May be repeated."`
	Proof     string    `placeholder:"DIR" predictor:"dir" help:"${discover_proof}"`
	Timeout   timeout   `placeholder:"TIME" help:"Stop with status 3 after that long: 30s, 5m, or a number of seconds."`
	JSON      bool      `help:"Print one JSON object for each rule."`
	Out       string    `short:"o" placeholder:"DIR" predictor:"dir" help:"${discover_out}"`
}

const defaultBudget = 1000

func (*discoverCmd) Help() string {
	return `Each rule is proved for all its m before it is printed. The exit status is 1 if no
filling of the sketch holds, and 3 if time ran out or prove could not decide.

Examples:

	tricycle discover --for 'm >= 4 and m % 2 == 0' > even.rule
	tricycle discover --for 'm == 4' --shortest
	tricycle discover --sketch mine.rule --all --out rules
	tricycle discover --sketch mine.rule --proof proof; tricycle check proof`
}

func (c *discoverCmd) Validate() error {
	switch {
	case c.For == "" && c.Sketch == "":
		return errors.New("name the m to hold for, as in --for odd, or give a --sketch")
	case c.All && c.Sketch == "":
		return errors.New("--all needs --sketch: without one, there is no end of rules")
	case c.Count != nil && *c.Count < 1:
		return errors.New("--count must be at least 1")
	case c.Budget != nil && !c.Shortest:
		return errors.New("--budget needs --shortest")
	case c.Budget != nil && *c.Budget < 1:
		return errors.New("--budget must be at least 1")
	case c.Solver == "" && len(c.SolverArg) > 0:
		return errors.New("--solver-arg needs --solver")
	}
	return errors.Join(c.checkProofFolder(), c.checkOutFolder())
}

// checkProofFolder and checkOutFolder refuse now what would else fail, or lose a file, after a long search.
func (c *discoverCmd) checkProofFolder() error {
	if c.Proof == "" {
		return nil
	}
	if err := mustBeProofFolder(c.Proof); err != nil {
		return err
	}
	if keepInputs(filepath.Join(c.Proof, recheck.NoneRule), c.Sketch) != nil {
		return fmt.Errorf("--proof would overwrite the sketch %s", displayName(c.Sketch))
	}
	return nil
}

func (c *discoverCmd) checkOutFolder() error {
	if c.Out == "" {
		return nil
	}
	if c.Out == "-" {
		return errors.New("--out takes a folder; without it, the rules go to standard output")
	}
	info, err := os.Stat(c.Out)
	if err == nil && !info.IsDir() || err != nil && filepath.Ext(c.Out) == ".rule" {
		return fmt.Errorf("--out takes a folder: for one file, write > %s", displayName(c.Out))
	}
	entries, _ := os.ReadDir(c.Out) // a folder that is not there yet has none
	numbered := regexp.MustCompile(`^\d{3,}\.rule$`)
	for _, entry := range entries {
		if numbered.MatchString(entry.Name()) {
			return fmt.Errorf("--out: %s has rules already, such as %s", displayName(c.Out), entry.Name())
		}
	}
	return nil
}

func (c *discoverCmd) Run(e *env) error {
	options, err := c.options(e)
	if err != nil {
		return err
	}
	ctx, cancel := c.Timeout.limit(e.ctx)
	defer cancel()

	var progress discover.Progress
	options.Progress = func(p discover.Progress) {
		progress = p
		e.step(progressText(p))
	}
	found, err := c.printRules(ctx, e, options)
	none, nothingExists := errors.AsType[*discover.NoneError](err)
	switch {
	case nothingExists:
		return c.nothing(e, none)
	case errors.Is(err, context.DeadlineExceeded) && progress.Undecided > 0:
		return fmt.Errorf("%w: timed out after %v, with %s printed, and %d that prove could not decide",
			torus.ErrUndecided, c.Timeout, ruleCount(found), progress.Undecided)
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("%w: timed out after %v, with %s printed", torus.ErrUndecided, c.Timeout, ruleCount(found))
	case errors.Is(err, torus.ErrUndecided) && found > 0:
		return fmt.Errorf("%w (%s printed)", err, ruleCount(found))
	case err == nil && c.Count != nil && found < *c.Count:
		e.notef("that is all: only %s, not %d; no more exist", ruleCount(found), *c.Count)
	}
	return e.untilClosed(blameFor(err))
}

func progressText(p discover.Progress) string {
	state := fmt.Sprintf("%d words, round %d, %d proved", p.Unknowns, p.Rounds, p.Proved)
	if p.Undecided > 0 {
		state += fmt.Sprintf(", %d undecided", p.Undecided)
	}
	return state
}

func ruleCount(n int) string {
	if n == 1 {
		return "1 rule"
	}
	return fmt.Sprintf("%d rules", n)
}

func (c *discoverCmd) options(e *env) (options discover.Options, err error) {
	options = discover.Options{For: string(c.For), Seed: c.Seed, Comment: "Found by: " + c.commandLine()}
	if c.Solver != "" {
		options.Solver = append([]string{c.Solver}, c.SolverArg...)
	}
	if c.Shortest {
		options.Shortest = defaultBudget
	}
	if c.Budget != nil {
		options.Shortest = *c.Budget
	}
	if c.Sketch != "" {
		options.Sketch, err = loadSketch(e, c.Sketch, "")
	}
	return options, err
}

// commandLine returns a command that finds the same rules. Where they go is left out.
func (c *discoverCmd) commandLine() string {
	words := []string{"tricycle", "discover"}
	add := func(given bool, more ...string) {
		if given {
			words = append(words, more...)
		}
	}
	add(c.Sketch != "", "--sketch", shellWord(c.Sketch))
	add(c.For != "", "--for", shellWord(string(c.For)))
	if c.Count != nil {
		add(true, "--count", fmt.Sprint(*c.Count))
	}
	add(c.All, "--all")
	add(c.Shortest, "--shortest")
	if c.Budget != nil {
		add(true, "--budget", fmt.Sprint(*c.Budget))
	}
	add(c.Seed != 0, "--seed", fmt.Sprint(c.Seed))
	add(c.Solver != "", "--solver", shellWord(c.Solver))
	for _, arg := range c.SolverArg {
		add(true, "--solver-arg="+shellWord(arg))
	}
	return strings.Join(words, " ")
}

// shellWord quotes a word where a shell would need that, and keeps it to one line of text.
func shellWord(word string) string {
	if regexp.MustCompile(`^[\w./=+-]+$`).MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(text.Line(word), "'", `'\''`) + "'"
}

// printRules prints each rule as it comes, and counts them.
func (c *discoverCmd) printRules(ctx context.Context, e *env, options discover.Options) (found int, _ error) {
	defer e.busy("discovering")()
	for proved, err := range discover.Rules(ctx, options) {
		if err != nil {
			return found, err
		}
		found++
		err = c.print(e, proved.Rule(), found)
		// The search for the shortest ends by itself, and may then have an error to tell.
		enough := !c.All && !c.Shortest && (c.Count == nil || found == *c.Count)
		if err != nil || enough {
			return found, err
		}
	}
	return found, nil
}

// discoveredLine is a line of --json.
type discoveredLine struct {
	Rule     string `json:"rule"`
	Requires string `json:"requires"`
	When     int    `json:"when_lines"`
	File     string `json:"file,omitempty"`
	Source   string `json:"source"`
}

// print prints or saves a rule, the first of which has the number 1.
func (c *discoverCmd) print(e *env, r *rule.Rule, number int) (err error) {
	line := discoveredLine{Rule: r.Name(), Requires: r.Requires(), When: len(r.Program().Lines) - 1, Source: r.Source()}
	if c.Out != "" {
		line.File = filepath.Join(c.Out, fmt.Sprintf("%03d.rule", number))
		err = saveRule(e, line.File, r)
	}

	switch {
	case err != nil:
		return fmt.Errorf("--out: %w", err)
	case c.JSON:
		err = printJSON(e, line)
	case c.Out != "":
		e.printf("%s\n", displayName(line.File))
	case number > 1:
		e.printf("\n%s", r.Source())
	default:
		e.printf("%s", r.Source())
	}
	return cmp.Or(err, e.out.Flush())
}

func saveRule(e *env, path string, r *rule.Rule) error {
	err := os.MkdirAll(filepath.Dir(path), 0o777)
	if err != nil {
		return err
	}
	return e.save(path, func(w io.Writer) error {
		_, err := io.WriteString(w, r.Source())
		return err
	})
}
