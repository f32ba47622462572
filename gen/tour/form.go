package tour

import (
	"encoding/json"
	"fmt"
)

// Form is an affine form: a constant, and then the coefficient of each variable,
// from the outermost in.
type Form [5]int

// MarshalJSON writes f as a list, less its trailing zeros.
func (f Form) MarshalJSON() ([]byte, error) {
	terms := f[:]
	for len(terms) > 1 && terms[len(terms)-1] == 0 {
		terms = terms[:len(terms)-1]
	}
	return json.Marshal(terms)
}

// UnmarshalJSON reads what [Form.MarshalJSON] writes.
func (f *Form) UnmarshalJSON(data []byte) error {
	var terms []*int
	if err := json.Unmarshal(data, &terms); err != nil {
		return err
	}
	if len(terms) == 0 || len(terms) > len(f) {
		return fmt.Errorf("a form of a tour has from 1 to %d numbers, not %d", len(f), len(terms))
	}

	*f = Form{}
	for n, term := range terms {
		if term == nil {
			return fmt.Errorf("a form of a tour has null for its number %d", n+1)
		}
		f[n] = *term
	}
	return nil
}
