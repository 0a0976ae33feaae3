package barrier

import (
	"errors"
	"fmt"
	"math"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

const (
	// warmPush moves only a variable that rests on its bound, and that by far
	// less than any tolerance.
	warmPush = 1e-14
	// warmMu times a warm start's error is its first mu, up to mostWarmMu.
	warmMu     = 1e-2
	mostWarmMu = 1e-3
)

func checkWarmStart(p *nlp.Point, d *nlp.Description) error {
	if p == nil {
		return nil
	}
	n, m := d.Size()
	if len(p.X) != n {
		return fmt.Errorf("the warm start has %d variables where the problem has %d", len(p.X), n)
	}
	return errors.Join(
		checkEach("warm start", p.X, n, d.VariableName, linalg.Finite),
		checkEach("warm start's row multiplier", p.Y, m, d.RowName, linalg.Finite),
		checkEach("warm start's lower bound multiplier", p.ZLower, n, d.VariableName, linalg.Finite),
		checkEach("warm start's upper bound multiplier", p.ZUpper, n, d.VariableName, linalg.Finite),
	)
}

// warmMultipliers takes the multipliers from an earlier result. A point that is
// still optimal is left exactly as it is.
func (r *run) warmMultipliers(from *nlp.Point) error {
	f := r.form
	scale := math.Abs(f.objectiveScale)
	clear(r.y)
	if from.Y != nil {
		for i, user := range f.rows {
			r.y[i] = from.Y[user] * scale / f.rowScale[i]
		}
	}
	r.mu = r.leastMu()
	for k := range r.bounds {
		b := &r.bounds[k]
		side := from.ZLower
		if b.sign < 0 {
			side = from.ZUpper
		}
		switch slack := int(b.variable) - len(f.free); {
		case slack >= 0:
			b.z = -b.sign * r.y[f.slackRows[slack]]
		case side != nil:
			b.z = side[f.free[b.variable]] * scale * f.unit[b.variable]
		default:
			b.z = 0
		}
		if b.z <= 0 {
			b.z = r.mu / max(1, b.s)
		}
	}
	if err := r.assess(); err != nil || r.optimal() {
		return err
	}
	return r.recenter()
}

// recenter lifts the products s z of a warm start to a level that suits its
// error. They are about 1e-9 at a solution, and from there a bound could become
// active or inactive only by many short steps. Of each pair the smaller member
// is raised, so the guess at the active bounds stands.
func (r *run) recenter() error {
	r.mu = r.settings.InitialMu
	if r.mu == 0 {
		r.mu = clamp(warmMu*max(r.violation, r.stationarity), r.leastMu(), mostWarmMu)
	}
	for k := range r.bounds {
		b := &r.bounds[k]
		r.keepClear(b, r.mu/max(b.z, math.Sqrt(r.mu)))
	}
	r.bounds.locate(r.form, r.x)
	for k := range r.bounds {
		b := &r.bounds[k]
		b.z = max(b.z, r.mu/b.s)
	}
	return r.assess()
}
