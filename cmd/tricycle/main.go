// Tricycle compiles Hamilton decompositions of the directed torus D3(m) into Go
// code and certificates, and checks them. Run "tricycle --help" for its commands.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"github.com/tricycle/tricycle/gen/torus"
)

// command is a row of the help. Its flags are the fields of a struct with a Run method.
type command struct {
	name  string
	help  string
	flags interface{ Run(*env) error }
}

func commands() []command {
	return []command{
		{"build", "Write a bundle of code and certificates, and check it.", &buildCmd{}},
		{"emit", "Write one artifact on standard output.", &emitCmd{}},
		{"check", "Check a bundle, derivation or proof from its files alone.", &checkCmd{}},
		{"decode", "Turn a SAT solver's answer into a verified witness.", &decodeCmd{}},
		{"verify", "Say whether a rule or witness is a decomposition, and if not, why.", &verifyCmd{}},
		{"prove", "Decide a rule for every m at once.", &proveCmd{}},
		{"search", "Find new witnesses, one JSON object a line.", &searchCmd{}},
		{"discover", "Find new rules that hold for every m, and prove them.", &discoverCmd{}},
		{"count", "Count the decompositions exactly.", &countCmd{}},
		{"compare", "Show where two witnesses differ, and whether a symmetry relates them.", &compareCmd{}},
		{"explain", "Print the paper's analysis of a rule or witness.", &explainCmd{}},
		{"draw", "Draw a rule or witness as SVG.", &drawCmd{}},
		{"audit", "Test the paper's formulas against the computed dynamics.", &auditCmd{}},
		{"rules", "List the built-in rules, or print one.", &rulesCmd{}},
		{"completion", "Print the lines that set up completion in a shell.", &completionCmd{}},
	}
}

// globalFlags are those of every command.
type globalFlags struct {
	Version kong.VersionFlag `help:"Print the version."`
}

const description = `A compiler for Hamilton decompositions of the directed torus D3(m).

Start with "tricycle build 4". The exit status is 0 if the claim holds, 1 if it
is false, 2 for bad usage or input, and 3 if it is undecided.`

// status is an exit status.
type status int

const (
	holds       status = 0
	isFalse     status = 1
	badUsage    status = 2
	undecided   status = 3
	interrupted status = 128 + 2  // as a shell reports SIGINT
	pipeClosed  status = 128 + 13 // and SIGPIPE
)

// errFalse is returned by a command that has printed why the claim is false.
var errFalse = errors.New("the claim is false")

// falsef returns errFalse with a reason for standard error, for a command whose
// standard output is an artifact.
func falsef(format string, args ...any) error { return falseError(fmt.Sprintf(format, args...)) }

type falseError string

func (e falseError) Error() string { return string(e) }

func main() {
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A command cleans up and returns at once, unless a read or write blocks it.
	context.AfterFunc(ctx, func() {
		time.Sleep(900 * time.Millisecond)
		os.Exit(int(interrupted))
	})
	// With this, a closed pipe is an error to unwind from, not sudden death.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	os.Exit(int(run(newEnv(ctx, os.Stdin, os.Stdout, os.Stderr), os.Args[1:])))
}

func run(e *env, args []string) status {
	parsed, err := parse(args)
	if err == nil {
		err = parsed.Run(e)
	}

	// A result that was not written is worse than a false one.
	flushErr := e.out.Flush()
	if flushErr != nil && (err == nil || errors.Is(err, errFalse)) {
		err = flushErr
	}
	return report(e, err)
}

// newParser returns the parser of all commands.
func newParser() *kong.Kong { return parserOf(commands()) }

func parserOf(commands []command) *kong.Kong {
	options := []kong.Option{
		kong.Name("tricycle"),
		kong.Description(description),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Vars{"version": "tricycle " + version()},
		longHelp,
		rawStrings(),
	}
	for _, c := range commands {
		options = append(options, kong.DynamicCommand(c.name, c.help, "", c.flags))
	}
	return kong.Must(&globalFlags{}, options...)
}

// parserFor returns a parser of just the command that args name, if they name one:
// kong takes longer to read the flags of all commands than "verify" takes to run.
func parserFor(args []string) *kong.Kong {
	shellAsks := os.Getenv("COMP_LINE") != ""
	for _, c := range commands() {
		if len(args) > 0 && args[0] == c.name && !shellAsks {
			return parserOf([]command{c})
		}
	}
	parser := newParser()
	answerShell(parser)
	return parser
}

// parse exits by itself for --help, --version and shell completion.
func parse(args []string) (*kong.Context, error) {
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:], "--help")
	}
	if len(args) == 1 && args[0] == "version" {
		args = []string{"--version"}
	}
	parsed, err := parserFor(args).Parse(args)
	if err == nil {
		return parsed, nil
	}

	// A bare "tricycle" gets the help. It is still bad usage, for a script whose command came out empty.
	mistake, ok := errors.AsType[*kong.ParseError](err)
	if ok && len(args) == 0 {
		return nil, cmp.Or(mistake.Context.PrintUsage(false), errors.New("name one of these commands"))
	}
	return nil, reword(err, args)
}

// reword mends those of kong's errors that would mislead.
func reword(err error, args []string) error {
	// kong takes a negative m for a flag.
	for _, arg := range args {
		m, _, _ := strings.Cut(arg, "..")
		if isNumber(m) && strings.Contains(err.Error(), "unknown flag "+m[:min(2, len(m))]) {
			_, err = parseM(m)
			return err
		}
	}

	_, stray, isStray := strings.Cut(err.Error(), "unexpected argument ")
	switch {
	case isStray && args[0] == "prove":
		return fmt.Errorf(
			"prove takes no argument, but %.40q was given: it decides every m, and --rule names the rule", stray)
	case isStray && args[0] == "discover":
		return fmt.Errorf(
			"discover takes no argument, but %.40q was given: --for names the m, and --sketch a file", stray)
	case strings.HasPrefix(err.Error(), "unknown flag --rule") && args[0] == "discover":
		return errors.New("discover has no --rule: --sketch names a rule with unknown words")
	case strings.HasPrefix(err.Error(), `expected "<source>"`) && (args[0] == "explain" || args[0] == "draw"):
		return fmt.Errorf("%w: a number M or a witness file (see --help)", err)
	case strings.HasPrefix(err.Error(), `expected "<source>"`):
		return fmt.Errorf(`%w: a number M, a witness file, or "all" for every m (see --help)`, err)
	}
	return fmt.Errorf("%w (see --help)", err)
}

// report prints err, unless it needs no words, and returns its exit status.
func report(e *env, err error) status {
	switch {
	case err == nil:
		return holds
	case e.ctx.Err() != nil:
		return interrupted
	case closedPipe(err):
		return pipeClosed
	case errors.Is(err, errFalse):
		return isFalse
	}
	e.notef("%v", err)
	if _, ok := errors.AsType[falseError](err); ok {
		return isFalse
	}
	if errors.Is(err, torus.ErrUndecided) || errors.Is(err, context.DeadlineExceeded) {
		return undecided
	}
	return badUsage
}
