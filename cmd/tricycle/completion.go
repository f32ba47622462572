package main

import (
	"github.com/alecthomas/kong"
	"github.com/posener/complete"
	"github.com/willabides/kongplete"

	"github.com/tricycle/tricycle/gen/rule"
)

type completionCmd struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"One of ${enum}."`
}

func (*completionCmd) Help() string {
	return `Examples, for the shell's start-up file:

	eval "$(tricycle completion bash)"
	tricycle completion fish | source`
}

// Each shell is told to ask tricycle itself, with the line so far in $COMP_LINE.
var completionScripts = map[string]string{
	"bash": "complete -o default -C tricycle tricycle",
	"zsh":  "autoload -U +X bashcompinit && bashcompinit\ncomplete -o default -C tricycle tricycle",
	"fish": "complete -c tricycle -f -a '(env COMP_LINE=(commandline -cp) tricycle)'",
}

func (c *completionCmd) Run(e *env) error {
	e.printf("%s\n", completionScripts[c.Shell])
	return nil
}

// answerShell prints completions and exits, if a shell is asking for them.
func answerShell(parser *kong.Kong) {
	builtins := complete.PredictSet(rule.BuiltinNames()...)
	kongplete.Complete(parser, kongplete.WithPredictors(map[string]complete.Predictor{
		"file":    complete.PredictFiles("*"),
		"dir":     complete.PredictDirs("*"),
		"rule":    complete.PredictOr(builtins, complete.PredictFiles("*.rule")),
		"builtin": builtins,
		"parity":  complete.PredictSet("odd", "even"),
	}))
}
