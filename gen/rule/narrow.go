package rule

import (
	"fmt"
	"strings"
)

// Narrow returns the rule for only those of its m that meet guard, which speaks
// of m alone, or is "odd" or "even". The result's source has one more "requires".
func (r *Rule) Narrow(guard string) (*Rule, error) {
	switch guard {
	case "odd":
		guard = "m % 2 == 1"
	case "even":
		guard = "m % 2 == 0"
	}
	src := source{r.Name(), strings.NewReplacer("\r\n", "\n", "\r", "\n", "\uFEFF", "").Replace(r.source)}
	alone, err := source{"--for", "requires " + guard}.parse()
	if err != nil {
		return nil, err
	}
	if len(alone) != 1 {
		return nil, fmt.Errorf("%.40q is more than a guard", guard)
	}
	statements, err := src.parse()
	if err != nil {
		return nil, err
	}
	at := statements[0].Pos.Offset
	for _, st := range statements {
		if st.Requires != nil {
			at = st.Pos.Offset + strings.IndexByte(src.text[st.Pos.Offset:], '\n') + 1
		}
	}
	return Parse(src.file, src.text[:at]+"requires "+guard+"\n"+src.text[at:])
}
