package barrier

import (
	"cmp"
	"context"
	"fmt"

	"github.com/interior/interior/barrier/internal/multistart"
	"github.com/interior/interior/nlp"
)

const (
	defaultStarts = 32
	defaultSpread = 10
)

// Starts says where [Multistart] starts from. The zero value works.
type Starts struct {
	// Count is the number of solves. The default is 32.
	Count int
	// Seed selects the points. The same seed gives the same results.
	Seed uint64
	// Spread limits how far a variable is moved from the problem's start on a
	// side where it has no bound, as a multiple of max(1, |start|). The default
	// is 10.
	Spread float64
}

// Multistart solves p from its own start and from random points inside its
// bounds, and returns the distinct local optima, best first. That is no proof
// that there is no better one. Optima that a flat, straight floor joins count as
// one. If no start leads to an optimum, the error says how the first solve ended.
//
// settings, which may be nil, apply to each solve, but Threads is the number of
// solves at a time; a callback must allow for that. If ctx ends, the optima
// found so far are returned with its error.
func Multistart(ctx context.Context, p nlp.Problem, starts Starts, settings *Settings) ([]*nlp.Result, error) {
	if starts.Count < 0 || !usableSize(starts.Spread) {
		return nil, fmt.Errorf("barrier: the count of starts (%d) and their spread (%v) must be positive and finite", starts.Count, starts.Spread)
	}
	first, err := NewSolver(p, settings)
	if err != nil {
		return nil, err
	}
	starts.Count, starts.Spread = cmp.Or(starts.Count, defaultStarts), cmp.Or(starts.Spread, defaultSpread)
	return multistart.Run(ctx, p, multistart.Starts(starts), first.settings.Threads, func(p nlp.Problem, ownStart bool) (*nlp.Result, error) {
		var each Settings
		if settings != nil {
			each = *settings // as given, since each solve fills in the defaults
		}
		if each.Threads = 1; !ownStart {
			each.WarmStart = nil
		}
		// A solver of its own keeps each result independent of the scheduling.
		return Solve(ctx, p, &each)
	})
}
