package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/tricycle/tricycle/checks/verify"
)

// allM is the SOURCE that stands for every m that the rule admits.
const allM = "all"

// isAllM lets a file of that name win. A folder is no witness, and may well be
// the bundle of an earlier "build all -o all".
func isAllM(source string) bool {
	if source != allM {
		return false
	}
	if _, err := os.Lstat(allM); err != nil {
		return true
	}
	info, err := os.Stat(allM)
	return err == nil && info.IsDir()
}

// noteFileAll keeps a result on one witness from passing for one on every m.
func noteFileAll(e *env, source string) {
	if source == allM && !isAllM(source) {
		e.notef(`"all" is read as the file of that name here, and not as every m`)
	}
}

// errOneM refuses the SOURCE all where a witness is to be read.
var errOneM = errors.New(`this needs a number M or a witness file: "all" stands for every m, ` +
	`in "verify all", "build all", "emit go all" and "emit lean all"`)

// adviseFor words the --for under which the loaded rule holds, from a guard that
// narrows it further. It returns "" for no guard, and for one too long for a line.
func (f ruleFlag) adviseFor(guard string) string {
	const maxGuard = 200
	if guard == "" || len(guard) > maxGuard {
		return ""
	}
	if f.For != "" {
		guard = fmt.Sprintf("(%s) and (%s)", f.For, guard)
	}
	if strings.Contains(guard, " ") {
		guard = "'" + guard + "'"
	}
	return "it holds with --for " + guard
}

// verifyAllM is "prove --brief".
func (c *verifyCmd) verifyAllM(e *env) error {
	switch {
	case c.Entries != "":
		return errIdleEntries
	case c.Method != verify.Auto:
		return errors.New(`--method chooses how one m is decided, and "all" has a derivation for every m`)
	case c.Shard != shard{}:
		return errors.New(`--shard divides a range or many witnesses, and "all" is one verdict`)
	}
	prove := proveCmd{ruleFlag: c.ruleFlag, Brief: true, JSON: c.JSON}
	return prove.Run(e)
}
