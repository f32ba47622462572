package allm

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/tricycle/tricycle/gen/tour"
)

// scope is the variables of a form, from the outermost in.
type scope string

const (
	inClass scope = "n"   // the index of m in its class
	inStage scope = "nt"  // and the turn of a stage
	inLap   scope = "wxy" // the indices of m, i and j in their progressions
)

// forms gives each form a name that spells it, such as «3+w-x». Most forms recur,
// and Lean reads a name many times faster than the numbers.
type forms map[string]string

// name returns the name of f, and notes its definition.
func (defined forms) name(s scope, f tour.Form) string {
	numbers := f[:len(s)+1]
	spelled := strconv.Itoa(f[0])
	value := "form0 " + argument(f[0])

	if slices.ContainsFunc(numbers[1:], func(coefficient int) bool { return coefficient != 0 }) {
		spelled = s.spell(f)
		value = fmt.Sprintf("form%d %s", len(s), strings.Join(each(numbers, argument), " "))
	}
	name := "«" + spelled + "»"
	defined[name] = value
	return name
}

func (s scope) spell(f tour.Form) string {
	var spelled string
	if f[0] != 0 {
		spelled = strconv.Itoa(f[0])
	}
	for n, variable := range s {
		coefficient := f[n+1]
		switch {
		case coefficient == 1:
			spelled += fmt.Sprintf("+%c", variable)
		case coefficient == -1:
			spelled += fmt.Sprintf("-%c", variable)
		case coefficient != 0 || variable == 't':
			// "0t" tells a form inside a stage from its twin outside.
			spelled += fmt.Sprintf("%+d%c", coefficient, variable)
		}
	}
	return strings.TrimPrefix(spelled, "+")
}

// definitions returns a line for each form.
func (defined forms) definitions() []string {
	return each(slices.Sorted(maps.Keys(defined)), func(name string) string {
		return "def " + name + " := " + defined[name]
	})
}
