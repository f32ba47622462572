package main

import (
	"os"
	"strings"
	"testing"
)

func TestWaysToWriteM(t *testing.T) {
	for arg, want := range map[string]int{
		"4": 4, "+4": 4, "010": 10, "1_000_000": 1e6, "1e6": 1e6, "1E6": 1e6, "1e+06": 1e6, "2.5e6": 25e5,
		"10^6": 1e6, "10**6": 1e6, "010^02": 100, "3*10^6": 3e6, "10^6+1": 1e6 + 1, "2^20-1": 1<<20 - 1,
		"1e6+010": 1e6 + 10, "1e18": 1e18, "9.99999999999999999e17": 1e18 - 1,
	} {
		got, err := parseM(arg)
		if got != want || err != nil || !isNumber(arg) || !isSpan(arg+".."+arg) {
			t.Errorf("%s: got %d, %v", arg, got, err)
		}
	}
	for arg, want := range map[string]string{
		"1e19": "out of range", "10^999999999999": "out of range", "2^64": "out of range", "1e18+1": "10^18",
		"-1e6": "-1000000", "1e0": "m = 1", "1.25e1": "no value of m", "1e": "no value of m", "1__0": "no value of m",
		"_1": "no value of m", "5-7": "no value of m", "1e-3": "no value of m", "2^3^2": "no value of m",
		"": "no value of m",
	} {
		if _, err := parseM(arg); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", arg, err, want)
		}
	}
}

func TestAFileWinsOverShorthand(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"4", "4..6", "1e6", "3..1e1"} {
		if err := os.WriteFile(name, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if !isNumber("4") || !isSpan("4..6") || isNumber("1e6") || isSpan("3..1e1") || !isSpan("3..1e6") {
		t.Error("plain digits are always a number, and a shorthand only where no file has that name")
	}
}

func FuzzParseM(f *testing.F) {
	for _, arg := range []string{"4", "2.5e6", "3*10^6-1_0"} {
		f.Add(arg)
	}
	f.Fuzz(func(t *testing.T, arg string) {
		if m, err := parseM(arg); err == nil && (m < 2 || m > 1e18 || !readsAsNumber(arg)) {
			t.Errorf("%q is read as %d", arg, m)
		}
	})
}
