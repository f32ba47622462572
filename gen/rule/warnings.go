package rule

// Warnings returns what the author of the rule should hear.
func (r *Rule) Warnings() []Warning { return r.typed.remarks }

func (u *unit) admitsNothing() bool { return false }
