package barrier

import (
	"context"
	"time"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// ledger is the account of one solve, which all its phases and attempts share.
type ledger struct {
	began      time.Time
	iterations int
	counts     nlp.Counts
	times      nlp.Times
	log        *solvelog.Writer
	dualShifts int // logged steps that needed a dual shift
}

func (l *ledger) now() time.Duration { return time.Since(l.began) }

// charge adds the time since start to an account.
func (l *ledger) charge(account *time.Duration, start time.Duration) { *account += l.now() - start }

func (l *ledger) timesNow() nlp.Times {
	times := l.times
	times.Total = l.now()
	return times
}

func (l *ledger) notice(kind solvelog.NoticeKind, message string) {
	l.log.Notice(solvelog.Notice{Iteration: l.iterations, Kind: kind, Message: message})
}

// meteredBackend enters a backend's work in the ledger, whichever inner solver
// calls on it.
type meteredBackend struct {
	linalg.Backend
	ledger     *ledger
	factorizer linalg.Factorizer
}

func (b *meteredBackend) Analyze(ctx context.Context, s linalg.Structure, threads int) (_ linalg.Factorizer, err error) {
	defer b.ledger.charge(&b.ledger.times.Setup, b.ledger.now())
	b.factorizer, err = b.Backend.Analyze(ctx, s, threads)
	return b, err
}

func (b *meteredBackend) Factor(ctx context.Context, k linalg.Matrix) (linalg.Inertia, error) {
	defer b.ledger.charge(&b.ledger.times.Factor, b.ledger.now())
	b.ledger.counts.Factorizations++
	return b.factorizer.Factor(ctx, k)
}

func (b *meteredBackend) Solve(ctx context.Context, dst, rhs []float64) error {
	defer b.ledger.charge(&b.ledger.times.Solve, b.ledger.now())
	return b.factorizer.Solve(ctx, dst, rhs)
}

func (b *meteredBackend) stats() linalg.Stats {
	if reporter, ok := b.factorizer.(linalg.StatsReporter); ok {
		return reporter.Stats()
	}
	return linalg.Stats{Backend: b.Name()}
}
