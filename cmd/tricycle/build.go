package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/checks"
	"github.com/tricycle/tricycle/checks/recheck"
	"github.com/tricycle/tricycle/encode/bundle"
	"github.com/tricycle/tricycle/encode/lean"
	"github.com/tricycle/tricycle/encode/text"
	"github.com/tricycle/tricycle/gen/torus"
)

type buildCmd struct {
	source
	Out string `short:"o" placeholder:"DIR" predictor:"dir" help:"${build_out}"`
	checkFlags
	leanFlags
}

// leanFlags fit Lean files into the user's project, for a command to embed.
type leanFlags struct {
	Namespace string `group:"Lean" placeholder:"NAME" help:"Declare everything in this namespace, such as Torus.M4."`
	Module    bool   `group:"Lean" help:"Write Lean that a module can import and unfold."`
}

func (*buildCmd) Help() string {
	return `The bundle is written beside its folder, checked there, and then moved into
place. It replaces an earlier bundle, and keeps all other files. "build 2" writes
a proof that no decomposition exists, and exits with 1. The SOURCE "all" gives
Go code, a derivation and a Lean proof for every m that the rule admits.

--namespace also names the Lean modules, so that one Lake project can import
several bundles: with Torus.M4, the module TorusM4Data declares Torus.M4.Data.

Examples:

	tricycle build 4
	tricycle build 7 --rule knuth --out knuth-7
	tricycle build all --rule five-swap --for odd
	tricycle build 4 --namespace Torus.M4 --module
	tricycle search 4 --seed 9 | tricycle build -`
}

// buildLine is the last line of --json.
type buildLine struct {
	claimKeys
	Out     string                 `json:"out"`
	LeftOut map[bundle.File]string `json:"left_out"`
}

func (c *buildCmd) Run(e *env) error {
	subject, err := c.subject(e)
	if err != nil {
		return err
	}
	out := cmp.Or(c.Out, defaultFolder(subject))

	options := checks.BuildOptions{ToolVersion: version(), Lean: lean.Options(c.leanFlags), Check: c.options(e)}
	stop := e.busy("building")
	result, err := checks.Build(e.ctx, subject, out, options)
	stop()
	if err != nil {
		return c.refusal(err, "no bundle was written")
	}
	return c.print(e, result, out)
}

func defaultFolder(subject checks.Source) string {
	if t := subject.Torus(); t != 0 {
		return fmt.Sprintf("tricycle-m%d", t.M())
	}
	return "tricycle-all"
}

func (c *buildCmd) print(e *env, result recheck.Result, out string) error {
	m := result.Manifest
	if c.JSON {
		if err := printJSON(e, buildLine{claimKeysOf(result), out, m.LeftOut}); err != nil {
			return err
		}
	} else {
		for _, file := range slices.Sorted(maps.Keys(m.LeftOut)) {
			e.printf("left out %s: %s\n", file, m.LeftOut[file])
		}
		e.printf("wrote %s: %s\n", text.Name(out), claim(result))
	}

	if m.Claim != bundle.Impossible {
		return nil
	}
	if c.leanFlags != (leanFlags{}) {
		e.notef("this bundle has no Lean files, so --namespace and --module had no effect")
	}
	return errFalse
}

// subject reads SOURCE and --rule, as the library takes them.
func (s source) subject(e *env) (checks.Source, error) {
	if isAllM(s.Source) {
		r, err := s.ruleFlag.load(e)
		if err != nil {
			return nil, err
		}
		return checks.AllM(r), nil
	}

	if !isNumber(s.Source) {
		noteFileAll(e, s.Source)
		// Standard input may be typed, or come from a search that shows its own progress.
		if s.Source != "-" {
			defer e.busy("reading")()
		}
		a, err := s.load(e)
		if err != nil {
			return nil, err
		}
		table, err := torus.Tabulate(e.ctx, a)
		if err != nil {
			return nil, err
		}
		return checks.Witness(table, s.name(a)), nil
	}

	m, err := parseM(s.Source)
	if err != nil {
		return nil, err
	}
	r, err := s.ruleFlag.load(e)
	if err != nil {
		return nil, err
	}
	return checks.RuleAt(r, torus.Torus(m)), nil
}

// refusal gives the library's refusal of a false claim its exit status, and puts
// a hint before the flaws. Any other error stays as it is.
func (s source) refusal(err error, hint string) error {
	if errors.Is(err, checks.ErrFailsChecks) {
		return falsef("%v", err)
	}
	if flawed, ok := errors.AsType[*checks.FlawedError](err); ok {
		lines := strings.Split(flawed.Error(), "\n")
		lines[0] += "; " + hint
		if advice := s.adviseFor(flawed.HoldsFor); advice != "" {
			lines = append(lines, "  "+advice)
		}
		return falsef("%s", strings.Join(lines, "\n"))
	}
	return err
}
