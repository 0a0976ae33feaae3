package callee

import (
	"context"

	"github.com/interior/interior/nlp"
)

// Meter counts the calls of the user's functions, and refuses those that a solve
// does not allow. Its zero value allows all.
type Meter struct {
	// Context ends the calls when it ends. It may be nil.
	Context context.Context
	// Calls counts the evaluations of values, up to Limit if that is positive.
	Calls, Limit int
}

// admit notes that many more calls, or says why they must not be made.
func (m *Meter) admit(calls int) error {
	switch {
	case m.Context != nil && m.Context.Err() != nil:
		return m.Context.Err()
	case m.Limit > 0 && m.Calls+calls > m.Limit:
		return nlp.ErrCallLimit
	}
	m.Calls += calls
	return nil
}
