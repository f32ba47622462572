package replay_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/encode/derivation"
	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/torus"
	"github.com/tricycle/tricycle/gen/tour"
)

// Every number has three changes in a row, so the default tries one of them. The
// fixture's strings and truth values have all theirs tried.
var stride = flag.Int("stride", 3, "try every n-th change to a derivation")

// eachChange makes every small change to v in turn, and calls try with its path.
func eachChange(v reflect.Value, path string, try func(path string)) {
	with := func(how string, changed reflect.Value) {
		old := reflect.New(v.Type()).Elem()
		old.Set(v)
		v.Set(changed.Convert(v.Type()))
		if reflect.DeepEqual(old.Interface(), v.Interface()) {
			panic(path + " " + how + " changes nothing")
		}
		try(path + " " + how)
		v.Set(old)
	}
	switch v.Kind() {
	case reflect.Struct:
		for n := range v.NumField() {
			eachChange(v.Field(n), path+"."+v.Type().Field(n).Name, try)
		}
	case reflect.Pointer:
		if v.IsNil() {
			with("added", reflect.New(v.Type().Elem()))
			return
		}
		with("dropped", reflect.Zero(v.Type()))
		eachChange(v.Elem(), path, try)
	case reflect.Slice:
		with("padded", reflect.Append(v.Slice3(0, v.Len(), v.Len()), reflect.Zero(v.Type().Elem())))
		for n := range v.Len() {
			with("less one", reflect.AppendSlice(v.Slice3(0, n, n), v.Slice(n+1, v.Len())))
			with("doubled", reflect.AppendSlice(v.Slice3(0, n+1, n+1), v.Slice(n, v.Len())))
			eachChange(v.Index(n), fmt.Sprintf("%s[%d]", path, n), try)
		}
	case reflect.Array:
		for n := range v.Len() {
			eachChange(v.Index(n), fmt.Sprintf("%s[%d]", path, n), try)
		}
	case reflect.Int:
		with("+1", reflect.ValueOf(v.Int()+1))
		with("-1", reflect.ValueOf(v.Int()-1))
		with("huge", reflect.ValueOf([]int{math.MaxInt, math.MinInt}[len(path)%2]))
	case reflect.Uint8:
		with("+1", reflect.ValueOf(v.Uint()+1))
	case reflect.Bool:
		with("flipped", reflect.ValueOf(!v.Bool()))
	case reflect.String:
		others := []string{v.String() + "x"}
		switch v.Interface().(type) {
		case proof.Method:
			others = append(others, "range", "residue", "guard", "excluded", "walk", "derived", "toured", "unsettled")
		case tour.Cut:
			others = append(others, "range", "residue", "atom", "excluded", "toured")
		case proof.Verdict:
			others = append(others, "hamilton", "collision", "subtours", "open")
		}
		for _, other := range others {
			if other != v.String() {
				with("= "+other, reflect.ValueOf(other))
			}
		}
	}
}

// harmless are the changes after which a derivation may still be right: more
// defects than the rule has, a walk of no m, a case left unsettled above a failure,
// and another basis for the same lanes.
var harmless = regexp.MustCompile(
	`\.(Lines|Points) (doubled|padded)$|\.Method = (walk|excluded|unsettled)$|\.Across\.[IK] [+-]1$`)

// tamper demands that every n-th change under some field be refused.
func tamper(t *testing.T, cert *proof.Certificate, field string, every int) {
	if _, err := replay.Check(t.Context(), cert); err != nil {
		t.Fatal(err)
	}
	changes, tried := 0, 0
	eachChange(reflect.ValueOf(cert).Elem(), "", func(path string) {
		changes++
		if changes%every != 0 || !strings.Contains(path, field) {
			return
		}
		tried++
		result, err := replay.Check(t.Context(), cert)
		if err == nil && harmless.MatchString(path) {
			agreesWithWalk(t, result, 13, 14, 16)
		} else if !errors.Is(err, replay.ErrRejected) && !errors.Is(err, torus.ErrUndecided) {
			t.Errorf("%s: %v", path, err)
		}
	})
	if tried == 0 {
		t.Errorf("no change to %q was tried", field)
	}
}

func TestEveryPartIsChecked(t *testing.T) {
	cert, err := derivation.Read(t.Context(), strings.NewReader(readFixture(t)))
	if err != nil {
		t.Fatal(err)
	}
	tamper(t, cert, "", *stride)
	tamper(t, cert, " = ", 1)
	tamper(t, cert, " flipped", 1)
}

func TestRouteEIsChecked(t *testing.T) {
	tamper(t, derived(t, "requires m >= 22 and m % 12 == 10\notherwise -> use route-e"), "", 20**stride+1)
}

func TestAlternatingLayersAreChecked(t *testing.T) {
	cert := derived(t, "requires m >= 1000 and m % 4 == 0\nwhen s % 2 == 1 -> 120\notherwise -> 012")
	tamper(t, cert, ".Layers", 1)
}

// A true derivation must not serve a rule that differs from its own, however
// far out. None of these changes touches a small m, where the walk would see it.
func TestAnotherRuleIsRejected(t *testing.T) {
	cert := derived(t, "paper")
	for _, guard := range []string{
		"m == 1000003",
		"m > 1000000000 and (i,j,k) == (5,7,11)",
		"m > 100 and m % 35 == 5",
		"i == 1000003 and j == 2 and k == 5",
		"m > 100 and s == 0 and 2*i == m and j == 7",
		"m > 100 and s == 0 and i == 0 and 3*j == m",    // on a listed line
		"m > 100 and s == 1 and i == 0 and j % 97 == 5", // likewise
		"m > 100 and s == m-1 and (i + 2*k) % m == 3",
	} {
		changed := *cert
		changed.Source = edited(t, cert.Source, "when", "when "+guard+" -> 021\nwhen")
		if _, err := replay.Check(t.Context(), &changed); !errors.Is(err, replay.ErrRejected) {
			t.Errorf("%s: %v", guard, err)
		}
	}
}

func TestAWiderRequirementIsRejected(t *testing.T) {
	cert := derived(t, "requires m >= 3 and m % 2 == 1\notherwise -> use five-swap")
	cert.Source = edited(t, cert.Source, "m % 2 == 1", "(m % 2 == 1 or m == 1000000)")
	if _, err := replay.Check(t.Context(), cert); !errors.Is(err, replay.ErrRejected) {
		t.Error(err)
	}
}

// forge returns a consistent claim that a rule holds, in which the failing
// color of its one derived case has been changed.
func forge(t *testing.T, text string, color int, change func(*proof.LaneMap)) error {
	cert := derived(t, text)
	cert.ValidForAll, cert.Counterexample = true, nil
	forged := 0
	for leaf := range cert.Root.Leaves() {
		if leaf.Method == proof.Derived {
			leaf.Colors[color].Verdict = proof.Hamilton
			change(leaf.Colors[color].LaneMap)
			forged++
		}
	}
	if forged == 0 {
		t.Fatal("the rule has no derived case")
	}
	_, err := replay.Check(t.Context(), cert)
	return err
}

func TestForgedSplices(t *testing.T) {
	const threeCycles = "requires m >= 1000 and m % 6 == 4\notherwise -> use route-e-primary"
	for want, change := range map[string]func(*proof.LaneMap){
		"verdict does not follow": func(*proof.LaneMap) {},
		"not the image": func(t *proof.LaneMap) {
			for b := range t.Splice {
				t.Splice[b] = (b + 1) % len(t.Splice)
			}
		},
		"come back early": func(t *proof.LaneMap) {
			t.Blocks, t.Splice = []proof.Block{slices.Repeat(t.Blocks[0], 3)}, []int{0}
		},
	} {
		err := forge(t, threeCycles, 1, change)
		if !errors.Is(err, replay.ErrRejected) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Here T is one cycle, and only the return times show that points are missed.
func TestForgedReturnTimes(t *testing.T) {
	const text = `requires m >= 1000 and m % 2 == 1
		when s == 3 and (i - j) % m == 1 -> 201
		when s == 3 and (i - j) % m == 2 -> 012
		when s == 3 -> 021
		when s == 0 and j == 0 -> 120
		when s == 0 -> 102
		when s == 1 and j == 0 -> 210
		when s == 1 -> 012
		otherwise -> 021`
	cert, forged := derived(t, text), 0
	for leaf := range cert.Root.Leaves() {
		for c := range leaf.Colors {
			if color := &leaf.Colors[c]; color.Verdict == proof.Subtours && hasEveryLane(color.LaneMap, leaf.Moduli) {
				color.Verdict = proof.Hamilton
				_, err := replay.Check(t.Context(), cert)
				if err == nil || !strings.Contains(err.Error(), "verdict does not follow") {
					t.Error(err)
				}
				color.Verdict = proof.Subtours
				forged++
			}
		}
	}
	if forged == 0 {
		t.Error("no color fails by its return times alone")
	}
}

// hasEveryLane reports whether the cycle of lane 0 does, at the first m.
func hasEveryLane(t *proof.LaneMap, set proof.Moduli) bool {
	lanes := 0
	for b := 0; b != 0 || lanes == 0; b = t.Splice[b] {
		for _, run := range t.Blocks[b] {
			lanes += len(run.Strands) * run.Count.C
		}
	}
	return lanes == t.Rows*set.First
}

// Summed in 64 bits, the constants make -2, and the rule would be the paper's.
func TestConstantsThatOverflowAreRejected(t *testing.T) {
	const wraps = "m + 9223372036854775807 + 9223372036854775807"
	for _, text := range []string{
		"requires m >= 3\nwhen m - 2 > m -> use canonical\notherwise -> use paper",
		"requires m >= 3 and (m % 2 == 1 or m - 2 > m)\notherwise -> use five-swap",
	} {
		cert := derived(t, text)
		cert.Source = edited(t, text, "m - 2", wraps)
		if _, err := replay.Check(t.Context(), cert); !errors.Is(err, replay.ErrRejected) {
			t.Errorf("%s\ngot %v", cert.Source, err)
		}
	}
}
