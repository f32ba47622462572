package replay_test

import (
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/prove"
	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/encode/derivation"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/rule/ruletest"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

func readTours(t *testing.T) *proof.Certificate {
	t.Helper()
	cert, err := derivation.Read(t.Context(), strings.NewReader(readFile(t, fixtureOfTours)))
	if err != nil {
		t.Fatal(err)
	}
	return cert
}

// The fixture's first failing case starts at m = 3, but assumes m % 35 == 19.
func TestStoredTours(t *testing.T) {
	result, err := replay.Check(t.Context(), readTours(t))
	if err != nil {
		t.Fatal(err)
	}
	if least, _ := result.Counterexample(); least != 19 {
		t.Errorf("it first fails at %d, want 19", least)
	}
	agreesWithWalk(t, result, 17, 19, 21, 89)
	for m, fails := range map[int]bool{999: true, 997: false, 1001: true, 1999: true, 2001: false, 7e17 + 19: true} {
		if flaws, err := result.At(t.Context(), m); err != nil || (len(flaws) > 0) != fails {
			t.Errorf("m = %d: %v, %v", m, flaws, err)
		}
	}

	// The stray point takes m+1 laps out of the origin's cycle.
	const m = 1999
	flaws, _ := result.At(t.Context(), m)
	if want := fmt.Sprintf("length %d of %d", m*(m*m-m-1), m*m*m); !strings.Contains(fmt.Sprint(flaws), want) {
		t.Errorf("got %v, want %s", flaws, want)
	}
}

func TestToursAloneShowThatARuleAdmitsSomeM(t *testing.T) {
	result, err := prove.Tours(t.Context(), ruletest.Rule(t, "requires m == 1001\notherwise -> use knuth"))
	if err != nil || result.Vacuous() {
		t.Error(result, err)
	}
}

// The first comparison is in no guard and folds out of the domain, so it has no
// number. It agrees with the one that has the first number, up to 10⁹.
func TestCasesAssumeTheGuardThatWasCut(t *testing.T) {
	result, err := prove.Tours(t.Context(), ruletest.Rule(t, `
		requires (m % 35 + m / 10^9 == 19 or 1 == 1) and m >= 3 and m % 2 == 1
		when m % 35 == 19 -> use canonical
		otherwise -> use knuth`))
	if err != nil {
		t.Fatal(err)
	}
	for m, fails := range map[int]bool{89: true, 91: false, 7e11 + 19: true, 7e11 + 21: false, 1e9 + 33: false} {
		if flaws, err := result.At(t.Context(), m); err != nil || (len(flaws) > 0) != fails {
			t.Errorf("m = %d: %v, %v", m, flaws, err)
		}
	}
}

func TestEachConditionOnTours(t *testing.T) {
	const notShown = "not what its tours show"
	saved := readFile(t, fixtureOfTours)
	for _, test := range []struct{ old, changed, reason string }{
		{`"counterexample":19`, `"counterexample":3`, "not the least"},
		{`"counterexample":19`, `"counterexample":1001`, "not the least"},
		{`"valid_for_all":false`, `"valid_for_all":true`, "valid_for_all is not"},
		{`"hamilton":false`, `"hamilton":true`, notShown},
		{`"walks":[{"m":3}],`, ``, notShown},
		{`"by":"toured"`, `"by":"unsettled"`, notShown},
		{`"by":"toured"`, `"by":"toured","colors":[{"verdict":"collision"}]`, notShown},
		{`"at":499`, `"at":500`, "not shown to serve it"},
		{`{"by":"toured","tours":[11]}`, `{"by":"excluded"}`, "not shown to exclude"},
		{`{"by":"excluded"}`, `{"by":"excluded","tours":[0]}`, "stray tours"},
		{`{"by":"excluded"}`, `{"by":"excluded","at":1}`, "stray threshold"},
		{`{"by":"excluded"}`, `{"by":"excluded","atom":1}`, "stray atom"},
		{`"known":[1]`, `"known":[9999]`, "is none on m alone"},
		{`"known":[1]`, `"known":[-1]`, "is none on m alone"},
		{`"known":[1]`, `"known":[6]`, "is none on m alone"},

		// No odd m has an even residue mod 36, so the rule does not fail there.
		{`m % 35 == 19`, `m % 36 == 18`, "it has no m"},
	} {
		t.Run(test.reason, func(t *testing.T) {
			wantRejected(t, edited(t, saved, test.old, test.changed), test.reason)
		})
	}
}

func TestCitedToursMustBeThere(t *testing.T) {
	cert := readTours(t)
	cert.Tours = nil
	if _, err := replay.Check(t.Context(), cert); err == nil || !strings.Contains(err.Error(), "there are none") {
		t.Errorf("got %v", err)
	}
	if _, err := replay.Tours(t.Context(), ruletest.Rule(t, "knuth"), nil); !errors.Is(err, replay.ErrRejected) {
		t.Errorf("got %v", err)
	}
}

// Hamilton cycles at m that the rule excludes must not make a vacuous rule hold somewhere.
func TestToursOfExcludedModuliAreRejected(t *testing.T) {
	const text = "requires m % 2 == 1 and m >= 1001 and m % 35 != 35\notherwise -> use knuth"
	set := derived(t, text).Tours
	var uncut func(*tour.Cover)
	uncut = func(cover *tour.Cover) {
		if cover.By == tour.ByAtom {
			for _, part := range cover.Parts {
				if part.By != tour.Excluded {
					*cover = part
				}
			}
		}
		for n := range cover.Parts {
			uncut(&cover.Parts[n])
		}
	}
	uncut(&set.Cover)
	_, err := replay.Tours(t.Context(), ruletest.Rule(t, edited(t, text, "!= 35", "!= 34")), set)
	if err == nil || !strings.Contains(err.Error(), "may not admit all") {
		t.Errorf("got %v", err)
	}
}

// Tours have slack: a lap may lose a fact that it does not need. But whatever is
// accepted must give the same verdicts, and a change to what is stated never is.
func TestEveryPartOfToursIsChecked(t *testing.T) {
	cert := readTours(t)
	changes, refused := 0, 0
	eachChange(reflect.ValueOf(cert).Elem(), "", func(path string) {
		changes++
		if changes%(10**stride+1) != 0 {
			return
		}
		result, err := replay.Check(t.Context(), cert)
		switch {
		case errors.Is(err, replay.ErrRejected) || errors.Is(err, torus.ErrUndecided):
			refused++
		case err != nil || !strings.HasPrefix(path, ".Tours.T"):
			t.Errorf("%s: %v", path, err)
		default:
			agreesWithWalk(t, result, 17, 19)
			if err := derivation.Text(t.Context(), io.Discard, cert, derivation.Full); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	})
	if refused == 0 {
		t.Error("no change was refused")
	}
}

// Each changed rule has the atoms of the original, and differs from it only far out.
func TestToursOfAnotherRuleAreRejected(t *testing.T) {
	const text = `requires m >= 3 and m % 2 == 1
		when m > 7000000 and s == 5 and i == 7 -> 102
		otherwise -> use knuth`
	result, err := prove.Tours(t.Context(), ruletest.Rule(t, text))
	if err != nil || !result.Certificate().ValidForAll {
		t.Fatal(result, err)
	}
	for old, changed := range map[string]string{
		"-> 102": "-> 012", "i == 7": "i == m-1", "s == 5": "s == 0", "m >= 3 and": "m >= 3 or",
	} {
		cert := *result.Certificate()
		cert.Source = edited(t, text, old, changed)
		if _, err := replay.Check(t.Context(), &cert); !errors.Is(err, replay.ErrRejected) {
			t.Errorf("with %s: %v", changed, err)
		}
	}
}
