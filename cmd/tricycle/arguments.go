package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// modulus is an argument M.
type modulus int

func (m *modulus) UnmarshalText(text []byte) error {
	n, err := parseM(string(text))
	*m = modulus(n)
	return err
}

// upTo is a flag's M that bounds m from above. It may lie below every modulus.
type upTo int

func (m *upTo) UnmarshalText(text []byte) error {
	n, err := parseWhole(string(text))
	*m = upTo(n)
	return err
}

// span is an argument A..B, ends included. M stands for M..M.
type span struct{ from, to int }

func (s *span) UnmarshalText(text []byte) error {
	first, last, found := strings.Cut(string(text), "..")
	if !found {
		last = first
	}
	from, err := parseM(first)
	if err != nil {
		return err
	}
	to, err := parseM(last)
	if err != nil {
		return err
	}
	if from > to {
		return fmt.Errorf("the range %s is empty", text)
	}
	*s = span{from, to}
	return nil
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

func (t *timeout) UnmarshalText(text []byte) error {
	s := string(text)
	if _, err := strconv.ParseFloat(s, 64); err == nil {
		s += "s"
	}
	limit, err := time.ParseDuration(s)
	if err != nil || limit < 0 {
		return fmt.Errorf("%.40q is no time limit: expected one such as 30s or 5m", text)
	}
	t.Duration = limit
	return nil
}

func (t timeout) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if t.Duration == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, t.Duration)
}
