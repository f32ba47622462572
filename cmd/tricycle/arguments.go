package main

import (
	"context"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/tricycle/tricycle/gen/torus"
)

var (
	number     = regexp.MustCompile(`^[-+]?\d+$`)
	numberSpan = regexp.MustCompile(`^[-+]?\d+\.\.[-+]?\d+$`)
	dashedSpan = regexp.MustCompile(`^\d+-\d+$`)
)

// isNumber tells M from a file's name. A file called 4 is "./4".
func isNumber(arg string) bool { return number.MatchString(arg) }

// isSpan tells A..B from a file's name.
func isSpan(arg string) bool { return numberSpan.MatchString(arg) }

// parseM reads a modulus, from 2 to 10¹⁸.
func parseM(arg string) (int, error) {
	if !isNumber(arg) {
		return 0, fmt.Errorf("%.40q is no value of m: expected a whole number such as 4", arg)
	}
	m, err := strconv.Atoi(arg)
	if err != nil {
		return 0, fmt.Errorf("m = %.40s is out of range: m must be from 2 to 10^18", arg)
	}
	_, err = torus.New(m)
	return m, err
}

// modulus is an argument M.
type modulus int

func (m *modulus) UnmarshalText(text []byte) error {
	n, err := parseM(string(text))
	*m = modulus(n)
	return err
}

// span is an argument A..B, ends included. M stands for M..M.
type span struct{ from, to int }

func (s *span) UnmarshalText(text []byte) (err error) {
	from, to, found := strings.Cut(string(text), "..")
	if !found {
		to = from
	}
	if s.from, err = parseM(from); err != nil {
		return err
	}
	if s.to, err = parseM(to); err == nil && s.from > s.to {
		return fmt.Errorf("the range %s is empty", text)
	}
	return err
}

// shard is --shard K/N: part k of n, for 1 ≤ k ≤ n. It is zero without the flag.
type shard struct{ k, n int }

func (s *shard) UnmarshalText(text []byte) error {
	k, n, _ := strings.Cut(string(text), "/")
	var errK, errN error
	s.k, errK = strconv.Atoi(k)
	s.n, errN = strconv.Atoi(n)
	if errK != nil || errN != nil || s.k < 1 || s.k > s.n {
		return fmt.Errorf("%.40q is no shard: expected K/N with K from 1 to N, such as 2/8", text)
	}
	return nil
}

// timeout is a --timeout: a duration, or a number of seconds. Zero is no limit.
type timeout struct{ time.Duration }

func (t *timeout) UnmarshalText(text []byte) (err error) {
	s := string(text)
	if _, err := strconv.ParseFloat(s, 64); err == nil {
		s += "s"
	}
	if t.Duration, err = time.ParseDuration(s); err != nil || t.Duration < 0 {
		return fmt.Errorf("%.40q is no time limit: expected one such as 30s or 5m", text)
	}
	return nil
}

func (t timeout) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if t.Duration == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, t.Duration)
}
