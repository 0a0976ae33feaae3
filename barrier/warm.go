package barrier

import (
	"errors"
	"fmt"
	"math"

	"github.com/interior/interior/nlp"
)

// warmPush moves only a variable that rests on its bound, and that by far less
// than any tolerance.
const warmPush = 1e-14

func checkWarmStart(p *nlp.Point, d *nlp.Description) error {
	if p == nil {
		return nil
	}
	n, m := d.Size()
	if len(p.X) != n {
		return fmt.Errorf("the warm start has %d variables where the problem has %d", len(p.X), n)
	}
	return errors.Join(
		checkEach("warm start", p.X, n, d.VariableName, finite),
		checkEach("warm start's row multiplier", p.Y, m, d.RowName, finite),
		checkEach("warm start's lower bound multiplier", p.ZLower, n, d.VariableName, finite),
		checkEach("warm start's upper bound multiplier", p.ZUpper, n, d.VariableName, finite),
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
		b.z = max(b.z, min(1, r.leastMu()/b.s)/10)
	}
	r.mu = r.leastMu()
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
		e := max(r.violation, r.stationarity)
		r.mu = clamp(1e-2*math.Pow(e, 1.0), r.leastMu(), 1e-3)
	}
	f, root := r.form, math.Sqrt(r.mu)
	for k := range r.bounds {
		b := &r.bounds[k]
		j := b.variable
		if want := min(r.mu/max(b.z, root), (f.upper[j]-f.lower[j])/4); b.distance(r.x) < want {
			r.x[j] = b.limit + b.sign*want
		}
	}
	r.bounds.locate(f, r.x)
	for k := range r.bounds {
		b := &r.bounds[k]
		b.z = max(b.z, r.mu/b.s)
	}
	return r.assess()
}
