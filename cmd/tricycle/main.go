// Tricycle compiles Hamilton decompositions of the directed torus D3(m) into Go
// code and certificates, and checks them. Run "tricycle --help" for its commands.
package main

import (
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

type cli struct {
	Build      buildCmd      `cmd:"" help:"Write a bundle of code and certificates, and check it."`
	Emit       emitCmd       `cmd:"" help:"Write one artifact on standard output."`
	Check      checkCmd      `cmd:"" help:"Check a bundle or a saved derivation from its files alone."`
	Decode     decodeCmd     `cmd:"" help:"Turn a SAT solver's answer into a verified witness."`
	Verify     verifyCmd     `cmd:"" help:"Say whether a rule or witness is a decomposition, and if not, why."`
	Prove      proveCmd      `cmd:"" help:"Decide a rule for every m at once."`
	Search     searchCmd     `cmd:"" help:"Find new witnesses, one JSON object a line."`
	Count      countCmd      `cmd:"" help:"Count the decompositions exactly."`
	Compare    compareCmd    `cmd:"" help:"Show where two witnesses differ, and whether a symmetry relates them."`
	Explain    explainCmd    `cmd:"" help:"Print the paper's analysis of a rule or witness."`
	Draw       drawCmd       `cmd:"" help:"Draw a rule or witness as SVG."`
	Audit      auditCmd      `cmd:"" help:"Test the paper's formulas against the computed dynamics."`
	Rules      rulesCmd      `cmd:"" help:"List the built-in rules, or print one."`
	Completion completionCmd `cmd:"" help:"Print the lines that set up completion in a shell."`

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
	command, err := parse(args)
	if err == nil {
		err = command.Run(e)
	}
	if flushErr := e.out.Flush(); flushErr != nil && (err == nil || errors.Is(err, errFalse)) {
		err = flushErr
	}
	return report(e, err)
}

func newParser() *kong.Kong {
	return kong.Must(&cli{},
		kong.Name("tricycle"),
		kong.Description(description),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Vars{"version": "tricycle " + version()},
	)
}

// parse exits by itself for --help, --version and shell completion.
func parse(args []string) (*kong.Context, error) {
	parser := newParser()
	answerShell(parser)
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:], "--help")
	}
	command, err := parser.Parse(args)
	if err == nil {
		return command, nil
	}
	// kong takes a negative m for a flag.
	for _, arg := range args {
		if m, _, _ := strings.Cut(arg, ".."); isNumber(m) && strings.Contains(err.Error(), "unknown flag "+m[:min(2, len(m))]) {
			_, err = parseM(m)
			return nil, err
		}
	}
	if _, stray, ok := strings.Cut(err.Error(), "unexpected argument "); ok && args[0] == "prove" {
		return nil, fmt.Errorf("prove takes no argument, but %.40q was given: it decides every m, and --rule names the rule", stray)
	}
	return nil, fmt.Errorf("%w (see --help)", err)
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
