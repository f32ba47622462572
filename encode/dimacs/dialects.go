package dimacs

import (
	"io"
	"slices"
	"strings"
)

// This file holds what particular solvers print beside the competition's format.

// verdicts are the words with which solvers state an answer; nil is satisfiable.
var verdicts = map[string]error{
	"SAT":           nil,
	"SATISFIABLE":   nil,
	"UNSAT":         ErrUnsatisfiable,
	"UNSATISFIABLE": ErrUnsatisfiable,
	"UNKNOWN":       ErrUnknown,
	"INDET":         ErrUnknown, // MiniSat's result file
	"INDETERMINATE": ErrUnknown, // MiniSat, Glucose, CryptoMiniSat
	"TIMEOUT":       ErrUnknown, // Z3
}

// verdictOf allows a colon, after which Splr names the formula's file.
func verdictOf(word string) (verdict error, ok bool) { //nolint:revive,staticcheck // a verdict, not a failure
	verdict, ok = verdicts[strings.ToUpper(strings.TrimSuffix(word, ":"))]
	return verdict, ok
}

// givesUp knows the remarks of solvers that stop without a verdict: CaDiCaL at a
// limit or a signal, and MiniSat or Glucose at a signal.
func givesUp(remark string) bool {
	return strings.EqualFold(remark, "UNKNOWN") || strings.HasPrefix(remark, "raising signal") ||
		remark == "*** INTERRUPTED ***"
}

// statistics are the openings of the lines that MiniSat, and now and then
// Glucose, print without a "c".
var statistics = []string{
	"|", "===", "WARNING", "This is MiniSat", "Reading from standard input", "Solved by ", "*** INTERRUPTED ***",
	"restarts :", "conflicts :", "decisions :", "propagations :", "conflict literals :", "Memory used :", "CPU time :",
}

func isStatistic(line string) bool {
	// A row of a table has two rules. With one, it may be literals that are set off.
	if line[0] == '|' && (len(line) == 1 || !strings.HasSuffix(line, "|")) {
		return false
	}
	line = strings.Join(strings.Fields(line), " ")
	return slices.ContainsFunc(statistics, func(opening string) bool { return strings.HasPrefix(line, opening) })
}

// miniSatStream follows "minisat f.cnf /dev/stdout". The statistics and the
// result have a buffer each. So in a pipe the result breaks into the statistics
// at any byte, and in a file the statistics overwrite the result's start.
type miniSatStream struct {
	hasStatistics bool
	hasResult     bool // its first line, that is
	interrupted   bool // a line of statistics goes on after the result
}

// resultIn returns the first line of a result, if that breaks into this line.
func (m miniSatStream) resultIn(line string) (word string, ok bool) {
	if !m.hasStatistics || m.hasResult {
		return "", false
	}
	for _, word := range []string{"UNSAT", "SAT", "INDET"} {
		if strings.HasSuffix(line, word) {
			return word, true
		}
	}
	return "", false
}

func (m miniSatStream) lostResult() bool { return m.hasStatistics && !m.hasResult }

// plain reads as spaces the commas, semicolons, brackets and quotes of a list
// that Python printed or a spreadsheet saved, and the color codes of a terminal.
type plain struct {
	r      io.Reader
	inCode bool
}

func (r *plain) Read(p []byte) (int, error) {
	const escape = 0x1b
	n, err := r.r.Read(p)
	for at, b := range p[:n] {
		switch {
		case b == escape:
			r.inCode = true
			p[at] = ' '
		case r.inCode && (b == '[' || b == ';' || '0' <= b && b <= '9'):
			p[at] = ' '
		case r.inCode && b == 'm':
			r.inCode = false
			p[at] = ' '
		case r.inCode:
			// Any other code stays as a field that is no literal.
			r.inCode = false
			p[at] = escape
		case b == ',' || b == ';' || b == '[' || b == ']' || b == '"':
			p[at] = ' '
		}
	}
	return n, err
}
