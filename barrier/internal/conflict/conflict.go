// Package conflict gives a point of least violation the multipliers that show why it is
// not feasible.
package conflict

import (
	"errors"
	"math"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/report"
	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// negligible is the share of the largest violation under which a row has no part in the
// conflict. Barrier terms and the tolerance leave about that much.
const negligible = 1e-6

// Keep records the iterate with the multipliers of the least violation, if the attempt
// has ended as infeasible and either the iterate is the best point or no other can do
// better. They are 0 but for the rows and bounds that conflict, J'y - zL + zU = 0, and
// the largest of the rows' is 1 in size, as in presolve's proofs.
func Keep(record *report.Record, it *iterate.Point, ended error, best bool) {
	var v termination.Verdict
	if !errors.As(ended, &v) || v.Status != nlp.Infeasible || !best && v.Cause == "" {
		return
	}
	f := it.Form
	x, at, err := f.UserDerivatives(it.X)
	if err != nil {
		return
	}
	p := proof{c: at.C}
	p.Point, _ = report.NewPoint(f.Description.Size())
	copy(p.X, x)
	p.weighRows(f, v.Cause != "")
	scale := linalg.MaxNorm(p.Y)
	if scale == 0 {
		return
	}
	p.balance(f, at)
	for _, multipliers := range [...][]float64{p.Y, p.ZLower, p.ZUpper} {
		for k := range multipliers {
			multipliers[k] /= scale
		}
	}
	residuals := f.Description.Residuals(make([]float64, len(x)), p.X, p.Y, *at)
	record.Keep(report.Snapshot{Objective: at.F, ObjectiveError: math.Inf(1), Residuals: residuals, Source: &p})
}

// proof is a point with its multipliers and its rows' values.
type proof struct {
	nlp.Point
	c []float64
}

// Export implements the source of a [report.Snapshot].
func (p *proof) Export(dst *nlp.Point, c []float64) error {
	*dst = p.Point
	copy(c, p.c)
	return nil
}

// weighRows sets y to the derivative, by the rows' values, of the norm of the scaled
// violation, up to a factor. If constant is set, the conflict is among the rows that
// the form leaves out, since no free variable can change them.
func (p *proof) weighRows(f *standard.Form, constant bool) {
	d := &f.Description
	for i, v := range p.c {
		p.Y[i] = max(0, v-d.RowUpper[i]) - max(0, d.RowLower[i]-v)
	}
	if constant {
		for _, i := range f.Rows {
			p.Y[i] = 0
		}
		return
	}
	scaled := make([]float64, len(f.Rows))
	for k, i := range f.Rows {
		scaled[k] = p.Y[i] * f.RowScale[k]
	}
	clear(p.Y)
	largest := linalg.MaxNorm(scaled)
	for k, i := range f.Rows {
		if math.Abs(scaled[k]) > negligible*largest {
			p.Y[i] = scaled[k] / largest * f.RowScale[k]
		}
	}
}

// balance gives J'y to the bounds that hold it: those of fixed variables, and those
// that are nearer than the push against them is strong, both in the variable's unit.
func (p *proof) balance(f *standard.Form, at *nlp.Evaluation) {
	d := &f.Description
	push := make([]float64, len(p.X))
	d.Jacobian.AddMulTrans(push, at.Jacobian, p.Y)
	for k, j := range f.Free {
		room := d.Upper[j] - p.X[j]
		if push[j] > 0 {
			room = p.X[j] - d.Lower[j]
		}
		if math.Abs(push[j])*f.Unit[k] <= max(negligible, room/f.Unit[k]) {
			push[j] = 0
		}
	}
	for j, v := range push {
		p.ZLower[j], p.ZUpper[j] = max(0, v), max(0, -v)
	}
}
