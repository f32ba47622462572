package main

import (
	"fmt"
	"math/big"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/gen/torus"
)

// pattern is a regular expression that is compiled where it is used, so that it
// costs nothing at start-up.
type pattern string

func (p pattern) MatchString(s string) bool { return regexp.MustCompile(string(p)).MatchString(s) }

const (
	// dashedSpan is a range that is typed as A-B.
	dashedSpan pattern = `^\d+-\d+$`

	grouped = `\d+(?:_\d+)*`
	// shorthand is a signed factor, a base and an exponent, and a signed offset:
	// 1_000_000, 1e6, 2.5e6, 10^6, 10**6, 3*10^6, 2^20-1.
	shorthand pattern = `^([-+]?)(?:` + grouped + `|(?:(\d+(?:\.\d+)?)[eE]\+?|(?:(\d+)[*×])?(\d+)(?:\^|\*\*))` +
		`(\d+)([-+]` + grouped + `)?)$`
)

// isDigits reports whether arg is a plain number, with or without a sign.
func isDigits(arg string) bool {
	if strings.HasPrefix(arg, "-") || strings.HasPrefix(arg, "+") {
		arg = arg[1:]
	}
	return arg != "" && strings.Trim(arg, "0123456789") == ""
}

func readsAsNumber(arg string) bool {
	// Most names of files are told apart at no cost.
	return isDigits(arg) || strings.Trim(arg, "0123456789_.eE^*×+-") == "" && shorthand.MatchString(arg)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// isNumber tells M from a file's name. A file called 4 is "./4", but one called
// 1e6 wins over the number.
func isNumber(arg string) bool { return isDigits(arg) || readsAsNumber(arg) && !isFile(arg) }

// isSpan tells A..B from a file's name, in the same way.
func isSpan(arg string) bool {
	from, to, found := strings.Cut(arg, "..")
	if !found {
		return false
	}
	return isDigits(from) && isDigits(to) || readsAsNumber(from) && readsAsNumber(to) && !isFile(arg)
}

// parseM reads a modulus, from 2 to 10¹⁸.
func parseM(arg string) (int, error) {
	m, err := parseWhole(arg)
	if err != nil {
		return 0, err
	}
	_, err = torus.New(m)
	return m, err
}

// parseWhole reads what [parseM] does, of any size that fits.
func parseWhole(arg string) (int, error) {
	notWhole := fmt.Errorf("%.40q is no value of m: expected a whole number such as 4, 1e6 or 10^6", arg)
	outOfRange := fmt.Errorf("m = %.40s is out of range: m must be from 2 to 10^18", arg)
	if !readsAsNumber(arg) {
		return 0, notWhole
	}
	digits := strings.ReplaceAll(arg, "_", "")
	if !isDigits(digits) {
		n, inRange := evaluatePower(digits)
		if !inRange {
			return 0, outOfRange
		}
		if !n.IsInt() {
			return 0, notWhole
		}
		digits = n.RatString()
	}
	n, err := strconv.Atoi(digits)
	if err != nil {
		return 0, outOfRange
	}
	return n, nil
}

// evaluatePower returns the exact value of a shorthand with an exponent, unless
// that exponent is too large for any m.
func evaluatePower(arg string) (n *big.Rat, inRange bool) {
	parts := regexp.MustCompile(string(shorthand)).FindStringSubmatch(arg)
	sign, factor, base, exponent, offset := parts[1], parts[2]+parts[3], parts[4], parts[5], parts[6]
	rational := func(text, otherwise string) *big.Rat {
		r, ok := new(big.Rat).SetString(text)
		if !ok {
			r, _ = new(big.Rat).SetString(otherwise)
		}
		return r
	}

	times, err := strconv.Atoi(exponent)
	if err != nil || times > 63 || len(base) > len("9223372036854775807") {
		return nil, false
	}
	n = rational(sign+factor, sign+"1")
	for range times {
		n.Mul(n, rational(base, "10"))
	}
	return n.Add(n, rational(offset, "0")), true
}
