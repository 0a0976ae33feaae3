// Package report keeps the account of a solve: its counts and times, its best
// point, its message and its log. It sees the solve only in the user's own
// terms and through snapshots.
package report

import (
	"time"

	"go.uber.org/zap"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// Ledger is the account of one solve, which all its phases and attempts share.
type Ledger struct {
	began      time.Time
	iterations int
	counts     nlp.Counts
	times      nlp.Times
	log        *solvelog.Writer
	trail      trail
	dualShifts int // logged steps that needed a dual shift
}

// Begin opens a new account. logger may be nil.
func (l *Ledger) Begin(logger *zap.Logger) {
	*l = Ledger{began: time.Now(), log: solvelog.NewWriter(logger)}
}

// EndSetup books the time so far as that of setting up.
func (l *Ledger) EndSetup() { l.times.Setup = l.now() }

// Iterations returns the number of steps so far.
func (l *Ledger) Iterations() int { return l.iterations }

// CountStep counts a step.
func (l *Ledger) CountStep() { l.iterations++ }

// CountRestoration counts the beginning of a restoration phase.
func (l *Ledger) CountRestoration() { l.counts.Restorations++ }

// Close enters the account in a result.
func (l *Ledger) Close(result *nlp.Result) {
	result.Iterations, result.Counts, result.Times = l.iterations, l.counts, l.timesNow()
}

func (l *Ledger) now() time.Duration { return time.Since(l.began) }

// charge adds the time since start to an account.
func (l *Ledger) charge(account *time.Duration, start time.Duration) { *account += l.now() - start }

func (l *Ledger) timesNow() nlp.Times {
	times := l.times
	times.Total = l.now()
	return times
}
