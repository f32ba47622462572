package torus

import (
	"errors"
	"fmt"
)

// ErrUndecided is wrapped by the error of a method that cannot reach a
// verdict on its input. It says nothing about the claim itself.
var ErrUndecided = errors.New("undecided")

// LimitError refuses an m that is too large for a job.
type LimitError struct {
	What    string // the job, as a noun: "the walk"
	M, Max  int
	Instead string // what would serve, if anything: "use --method lanes"
}

func (e *LimitError) Error() string {
	msg := fmt.Sprintf("m = %d is too large for %s: the limit is m = %d", e.M, e.What, e.Max)
	if e.Instead != "" {
		msg += "; " + e.Instead
	}
	return msg
}
