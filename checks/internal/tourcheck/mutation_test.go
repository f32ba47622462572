package tourcheck_test

import (
	"encoding/json"
	"flag"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/tricycle/tricycle/checks/internal/tourcheck"
	"github.com/tricycle/tricycle/gen/tour"
)

var mutations = flag.Int("mutations", 500, "how often to change each set of tours at random")

// Whatever the checker accepts must be true, and nothing may make it panic.
func TestMutatedSets(t *testing.T) {
	for _, name := range fixtures {
		t.Run(name, func(t *testing.T) {
			o, set := load(t, name)
			sites := sitesOf(reflect.ValueOf(set).Elem())
			random := rand.New(rand.NewPCG(1, 0))
			accepted := 0
			for range *mutations {
				site := sites[random.IntN(len(sites))]
				old := reflect.ValueOf(site.Interface())
				mutate(site, random)
				if isAccepted(t, o, set) {
					accepted++
				}
				site.Set(old)
			}
			if accepted == 0 || accepted > *mutations/2 {
				t.Errorf("%d of %d changed sets were accepted", accepted, *mutations)
			}
		})
	}
}

func FuzzCheck(f *testing.F) {
	o, _ := load(f, "collision")
	f.Add(read(f, "collision.json"))
	f.Add(read(f, "knuth.json"))
	f.Add([]byte(`{"tables":[null],"tours":[null],"cover":null}`))
	f.Add([]byte(`{"tables":[{"laps":[null]}],"cover":{"by":"range","at":1,"parts":[null,null]}}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		set := &tour.Set{}
		if json.Unmarshal(data, set) == nil {
			isAccepted(t, o, set)
		}
	})
}

// isAccepted checks a set, and fails the test if it is accepted but false.
func isAccepted(t *testing.T, o *oracle, set *tour.Set) bool {
	t.Helper()
	verdict, err := tourcheck.Check(t.Context(), o.rule, set)
	if err != nil {
		return false
	}
	if err := o.confirm(set, verdict); err != nil {
		text, _ := json.Marshal(set)
		t.Fatalf("%v, but this was accepted:\n%s", err, text)
	}
	return true
}

// sitesOf lists the numbers, lists, pointers and names in a value.
func sitesOf(v reflect.Value) (sites []reflect.Value) {
	switch v.Kind() {
	case reflect.Struct:
		for n := range v.NumField() {
			sites = append(sites, sitesOf(v.Field(n))...)
		}
		return sites
	case reflect.Array, reflect.Slice:
		for n := range v.Len() {
			sites = append(sites, sitesOf(v.Index(n))...)
		}
		if v.Kind() == reflect.Array {
			return sites
		}
	case reflect.Pointer:
		if !v.IsNil() {
			sites = sitesOf(v.Elem())
		}
	}
	return append(sites, v)
}

// mutate gives a site another value, and leaves what it pointed to as it was.
func mutate(site reflect.Value, random *rand.Rand) {
	hostile := []int64{0, -1, 1 << 31, 1 << 62, math.MaxInt64, math.MinInt64}
	cuts := []tour.Cut{tour.ByRange, tour.ByResidue, tour.ByAtom, tour.Excluded, tour.Toured, ""}
	switch {
	case site.CanInt() && random.IntN(4) == 0:
		site.SetInt(hostile[random.IntN(len(hostile))])
	case site.CanInt():
		site.SetInt(site.Int() + []int64{-2, -1, -1, 1, 1, 2}[random.IntN(6)])
	case site.CanUint():
		site.SetUint(site.Uint() + 1 + random.Uint64N(3))
	case site.Kind() == reflect.String:
		site.SetString(string(cuts[random.IntN(len(cuts))]))
	case site.Kind() == reflect.Pointer && site.IsNil():
		site.Set(reflect.New(site.Type().Elem()))
	case site.Kind() == reflect.Pointer:
		site.SetZero()
	case site.Len() == 0:
		site.Set(reflect.MakeSlice(site.Type(), 1, 1))
	default:
		// One element is dropped, or comes twice.
		n := random.IntN(site.Len())
		head := site.Slice3(0, n, n)
		if random.IntN(2) == 0 {
			head = reflect.Append(head, site.Index(n), site.Index(n))
		}
		site.Set(reflect.AppendSlice(head, site.Slice(n+1, site.Len())))
	}
}
