package find_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/find"
	"github.com/tricycle/tricycle/gen/census"
	"github.com/tricycle/tricycle/gen/search"
)

func TestSearchEndsWithTheRightVerdict(t *testing.T) {
	problems := problemsM3(t)
	for _, request := range []find.Request{{}, {All: true}, {Engine: find.SATEngine}, {Prove: true}} {
		request.Problem = problems["rotate"]
		got := slices.Sorted(slices.Values(take(t, find.Search(t.Context(), request), -1)))
		if !slices.Equal(got, solutions(t, request.Problem)) {
			t.Errorf("%+v: %d witnesses, which are not the solutions", request, len(got))
		}

		request.Problem = problems["none: one layer"]
		err := end(find.Search(t.Context(), request))
		if none, ok := errors.AsType[*find.NoneError](err); !ok || (none.Refutation != nil) != request.Prove {
			t.Errorf("%+v: got %v", request, err)
		}
	}

	emptyShard := find.Request{Problem: problems["none: one layer"], All: true, Shard: census.Shard{K: 1, N: 2}}
	if err := end(find.Search(t.Context(), emptyShard)); err != nil {
		t.Errorf("an empty shard ends with %v", err)
	}
}

func TestSearchRefuses(t *testing.T) {
	half := census.Shard{K: 1, N: 2}
	for want, request := range map[string]find.Request{
		"no engine":          {Engine: "guess"},
		"splits --all":       {Shard: half},
		"whole search":       {All: true, Shard: half, Prove: true},
		"cannot honor --all": {All: true, Engine: find.KempeEngine},
		"is for the sat":     {Engine: find.SampleEngine, Solver: []string{"cadical"}},
		"--solver takes":     {Solver: []string{"no such solver"}},
		"only the sample":    {All: true, Shard: half, Engine: find.SATEngine},
	} {
		request.Problem = search.Problem{Torus: 3}
		if err := end(find.Search(t.Context(), request)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %s", request, err, want)
		}
	}
}
