package replay_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/replay"
	"github.com/tricycle/tricycle/gen/torus"
)

// edited replaces the first old in text, and fails the test if that changes nothing.
func edited(t *testing.T, text, old, changed string) string {
	t.Helper()
	result := strings.Replace(text, old, changed, 1)
	if result == text {
		t.Fatalf("replacing %q by %q changes nothing", old, changed)
	}
	return result
}

func wantRejected(t *testing.T, saved, reason string) {
	t.Helper()
	_, err := replay.Read(t.Context(), strings.NewReader(saved))
	if !errors.Is(err, replay.ErrRejected) || !strings.Contains(err.Error(), reason) {
		t.Errorf("got %v, want %q", err, reason)
	}
}

// A false derivation mostly breaks several conditions, so the loss of one would
// go unseen. Each edit here must be refused for its own reason.
func TestEachConditionOnAnArgument(t *testing.T) {
	const (
		firstLeg  = `{"laps":1,"count":[1]}`
		bulkLeg   = `{"laps":1,"count":[11,1],"move":{"i":-2,"k":1}}`
		lastLane  = `{"first":[11,1],"count":[1]}`
		firstRun  = `{"strands":[{"lane":[0],"piece":0}],"count":[1]}`
		longRun   = `{"strands":[{"lane":[1],"piece":0}],"step":1,"count":[10,1]}`
		collision = `{"verdict":"collision","collision":{"layer":[3],"head":{"i":[1],"k":[2]},"first":1,"second":2}}`
		second    = `{"strands":[{"lane":[1],"piece":0}],"count":[1]},` + "\n" +
			`{"strands":[{"lane":[11,2],"piece":1}],"step":-2,"count":[5,1]}`
		first = firstRun + ",\n" + `{"strands":[{"lane":[10,2],"piece":1}],"step":-2,"count":[5,1]}`
		piece = `{"lanes":` + lastLane + `,"shift":[-11,-1],"time":[12,1],"traces":[` + "\n" +
			`{"lanes":` + lastLane + `,"legs":[` + firstLeg + `,` + bulkLeg + `]}]}`
	)
	saved := readFixture(t)
	for _, test := range []struct{ old, changed, reason string }{
		{`"rule":"sample"`, `"rule":"paper"`, "name is not"},
		{`"counterexample":4`, `"counterexample":null`, "not the least"},
		{`requires m >= 3`, `requires m >= 3 and m != 1000`, "may not admit all"},
		{`"by":"derived"`, `"by":"derived","walks":[{"m":40}]`, "stray walks"},
		{collision + ",", ``, "not three colors"},

		{`{"first":[2],"last":[2],"word":"012"},`, ``, "does not follow the one before"},
		{`{"first":[2],"last":[2],`, `{"first":[2],"last":[1],`, "run of layers 2: it does not follow"},
		{`{"first":[3],"last":[3],`, `{"first":[3],"last":[4],`, "no single layer"},
		{`"last":[2],"word":"012"`, `"last":[2],"word":"011"`, "word is no permutation"},
		{`"last":[11,1],"word":"012"`, `"last":[10,1],"word":"012"`, "do not end at m-1"},
		{`"last":[11,1],"word":"012"`, `"last":[11,1],"word":"012","then":["012"]`, "equally often"},

		{`"layer":[3]`, `"layer":[15,1]`, "lies in no layer"},
		{`"first":1,"second":2`, `"first":1,"second":1`, "not two directions"},

		{`"along":{"i":1,"k":0}`, `"along":{"i":-199999,"k":100000}`, "no basis"},
		{`"across":{"i":-2,"k":1}`, `"across":{"i":100000,"k":1}`, "no basis"},
		{`"across":{"i":-2,"k":1}`, `"across":{"i":1,"k":2}`, "no basis"},
		{`"rows":1`, `"rows":13`, "not 1 to m rows"},
		{",\n" + piece, ``, "do not cover the transversal"},
		{`"step":1,"count":[11,1]},"shift"`, `"step":-1,"count":[11,1]},"shift"`, "a family descends"},
		{`"step":1,"count":[9,1]`, `"step":1,"count":[-1,1]`, "may be empty"},
		{`"first":[2],"step":1,"count":[9,1]`, `"first":[3],"step":1,"count":[9,1]`, "lanes outside it"},
		{`"shift":[1]`, `"shift":[2]`, "shift is not that of a trace"},
		{`"shift":[1]`, `"shift":[13,1]`, "outside the transversal"},
		{`"shift":[-2]`, `"shift":[1]`, "spans two rows"},

		{firstLeg + `,` + bulkLeg, ``, "has no legs"},
		{firstLeg + `,` + bulkLeg, bulkLeg, "first leg is not a single lap"},
		{firstLeg, `{"laps":2,"count":[1]}`, "first leg is not a single lap"},
		{firstLeg, `{"laps":1,"count":[1],"move":{"i":1,"k":0}}`, "move does not suit"},
		{bulkLeg, `{"laps":1,"count":[0],"move":{"i":-2,"k":1}}`, "empty or too long"},
		{bulkLeg, `{"laps":0,"count":[1]}`, "empty or too long"},
		{bulkLeg, `{"laps":1025,"count":[1]}`, "empty or too long"},
		{bulkLeg, bulkLeg + `,` + firstLeg, "may cross the transversal"},
		{bulkLeg, `{"laps":1,"count":[11,1],"move":{"i":-1,"k":1}}`, "does not make its move"},

		{`"splice":[0,1]`, `"splice":[1,0]`, "not the image"},
		{`"splice":[0,1]`, `"splice":[0,0]`, "splice is no permutation"},
		{first + "],[\n" + second, first + "],[", "a block is empty"},
		{"[\n" + first + "],[\n" + second + `]],"splice":[0,1]`, `],"splice":[]`, "does not fit its blocks"},
		{first + "],[\n" + second, second + "],[" + first, "does not start at lane 0"},
		{second, first, "out of order"},
		{longRun, `{"strands":[{"lane":[1],"piece":0}],"step":1,"count":[11,1]}`, "leaves its piece"},
		{longRun, `{"strands":[{"lane":[1],"piece":0}],"step":2,"count":[3]}`, "does not advance by its step"},
		{longRun, `{"strands":[{"lane":[1],"piece":0}],"step":-1,"count":[2]}`, "come back early"},
		{firstRun + ",\n" + longRun, `{"strands":[{"lane":[0],"piece":0}],"step":1,"count":[11,1]}`, "come back early"},
	} {
		t.Run(test.reason, func(t *testing.T) {
			wantRejected(t, edited(t, saved, test.old, test.changed), test.reason)
		})
	}
}

// claim returns a saved derivation that a rule first fails at least, or holds if that is 0.
func claim(source string, least int, root string) string {
	verdict := `"valid_for_all":true,"counterexample":null`
	if least != 0 {
		verdict = fmt.Sprintf(`"valid_for_all":false,"counterexample":%d`, least)
	}
	return fmt.Sprintf(`{"certificate":"tricycle-derivation","format":2,"rule":"unnamed","source":%q,%s,"root":%s}`,
		source, verdict, root)
}

// caseOf returns the case of first, first + step, … up to last. Its other keys follow by.
func caseOf(first, step, last int, by string, parts ...string) string {
	return fmt.Sprintf(`{"m":{"first":%d,"step":%d,"last":%d},"by":%s,"parts":[%s]}`,
		first, step, last, by, strings.Join(parts, ","))
}

func TestEachConditionOnTheCases(t *testing.T) {
	const (
		constant  = "otherwise -> 012"
		nowhere   = "requires m < 2\n" + constant
		ranges    = `"range"`
		residues  = `"residue"`
		excluded  = `"excluded"`
		unsettled = `"unsettled"`
		failsAt2  = `"walk","walks":[{"m":2,"failing":[0,1,2]}]`
		failsAt3  = `"walk","walks":[{"m":3,"failing":[0,1,2]}]`
		allOpen   = `"derived","layers":[{"first":[0],"last":[1,1],"word":"012"}],` +
			`"colors":[{"verdict":"open"},{"verdict":"open"},{"verdict":"open"}]`
	)
	all := func(by string, parts ...string) string { return caseOf(2, 1, 0, by, parts...) }
	partial := all(ranges, caseOf(2, 1, 2, failsAt2), caseOf(3, 1, 0, unsettled))
	halves := []string{caseOf(2, 2, 0, excluded), caseOf(3, 2, 0, excluded)}
	guarded := func(by string) string {
		const part = `{"m":{"first":2,"step":1,"assume":[{"guard":"m %% 35 == 35","holds":%v}]},"by":%s}`
		return all(`"guard"`, fmt.Sprintf(part, true, by), fmt.Sprintf(part, false, excluded))
	}
	for _, test := range []struct{ saved, reason string }{
		{claim(constant, 0, all(unsettled)), "unsettled, though none fails"},
		{claim(constant, 2, all(unsettled)), "unsettled, though none fails"},
		{claim(constant, 0, partial), "valid_for_all is not"},
		{claim(constant, 3, all(ranges, caseOf(2, 1, 2, unsettled),
			caseOf(3, 1, 0, ranges, caseOf(3, 1, 3, failsAt3), caseOf(4, 1, 0, unsettled)))),
			"below its counterexample"},
		{edited(t, claim(nowhere, 0, all(excluded)), "null", "0"), "not the least"},
		{claim(constant, 0, all(allOpen)), "left open, though none fails"},
		{claim(constant, 0, all(ranges, caseOf(2, 1, 2, allOpen), caseOf(3, 1, 0, unsettled))), "stray variable"},
		{claim(nowhere, 0, all(`"walk"`)), "too large for the walk"},
		{claim(nowhere, 0, all(ranges, caseOf(2, 1, 101, `"walk"`), caseOf(102, 1, 0, excluded))),
			"too large for the walk"},
		{claim(nowhere, 0, all(`"halves"`, halves...)), "method is unknown"},
		{claim(nowhere, 0, all(ranges, caseOf(2, 1, 1, excluded), all(excluded))), "threshold is none"},
		{claim(nowhere, 0, all(residues,
			caseOf(2, 2, 0, ranges, caseOf(2, 2, 3, excluded), caseOf(5, 2, 0, excluded)), halves[1])),
			"threshold is none"},
		{claim(nowhere, 0, all(ranges, caseOf(2, 1, 2, residues, halves...), caseOf(3, 1, 0, excluded))),
			"more residues"},
		{claim(nowhere, 0, guarded(excluded)), "has no guard"},
		{claim("when m % 35 == 35 -> 120\n"+constant, 0, guarded(allOpen)), "it has no m"},
		{claim("when m + 9223372036854775807 + 9223372036854775807 > m -> 120\n"+constant, 2, partial),
			"constants overflow"},
	} {
		t.Run(test.reason, func(t *testing.T) { wantRejected(t, test.saved, test.reason) })
	}

	result, err := replay.Read(t.Context(), strings.NewReader(claim(constant, 2, partial)))
	if err != nil {
		t.Fatal(err)
	}
	if flaws, err := result.At(t.Context(), 3); !errors.Is(err, torus.ErrUndecided) {
		t.Errorf("an unsettled m has the verdict %v, %v", flaws, err)
	}
}
