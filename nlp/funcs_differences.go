package nlp

import (
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp/internal/difference"
)

// differences estimates some of the derivatives that a [Funcs] lacks. It sees
// the objective as one more row, after the last.
type differences struct {
	jacobian *difference.Jacobian
	values   []float64
	targets  []int32 // where the first values go in the Jacobian; the rest are the gradient
}

// planDifferences decides which functions are differenced together. The
// objective depends on every variable, so it would undo the grouping of a
// sparse Jacobian; it goes alone if it can be evaluated alone.
func (e *funcsEvaluator) planDifferences(threads int) {
	var targets []int32
	for k, i := range e.d.Jacobian.Row {
		if e.p.lacksRowGradient(e.p.Rows[i]) {
			targets = append(targets, int32(k))
		}
	}
	objective := e.p.lacksGradient()
	if objective && e.p.Values == nil && !isZero(e.p.JacobianPattern) {
		e.addDifferences(nil, true)
		objective = false
	}
	if objective || len(targets) > 0 {
		e.addDifferences(targets, objective)
	}
	for _, d := range e.differences {
		if e.p.Concurrent {
			d.jacobian.SetThreads(threads)
		}
	}
}

func (e *funcsEvaluator) addDifferences(targets []int32, objective bool) {
	n, m := e.d.Size()
	pattern := linalg.Pattern{Rows: m + 1, Cols: n}
	for _, k := range targets {
		pattern.Append(int(e.d.Jacobian.Row[k]), int(e.d.Jacobian.Col[k]))
	}
	if objective {
		for j := range n {
			pattern.Append(m, j)
		}
	}
	f := stackedValues(e.call, m)
	if e.p.Values == nil {
		f = e.someValues(len(targets) > 0, objective)
	}
	e.differences = append(e.differences, differences{
		jacobian: difference.NewJacobian(f, pattern, e.p.noise()),
		values:   make([]float64, pattern.Len()),
		targets:  targets,
	})
}

// call is Values for differences, which may run it on several goroutines.
func (e *funcsEvaluator) call(c, x []float64) (float64, error) {
	if err := e.meter.admit(); err != nil {
		return 0, err
	}
	return e.values(c, x)
}

// stackedValues returns the m rows' values, followed by the objective.
func stackedValues(values func(c, x []float64) (float64, error), m int) difference.Func {
	return func(dst, x []float64) (err error) {
		dst[m], err = values(dst[:m], x)
		return undefinedAsNaN(dst, err)
	}
}

// someValues is like stackedValues, but calls only the functions it must.
func (e *funcsEvaluator) someValues(rows, objective bool) difference.Func {
	return func(dst, x []float64) error {
		if err := e.meter.admit(); err != nil {
			return err
		}
		if objective {
			dst[len(e.p.Rows)] = e.p.Objective(x)
		}
		for i := 0; rows && i < len(e.p.Rows); i++ {
			if row := e.p.Rows[i]; row.Gradient == nil {
				dst[i] = row.Func(x)
			}
		}
		return nil
	}
}

// box returns the bounds and the units as they are now.
func (e *funcsEvaluator) box() difference.Box {
	return difference.Box{Lower: e.p.Lower, Upper: e.p.Upper, Units: e.units}
}

// estimate fills in the entries of g and jac that the user has no function for.
func (e *funcsEvaluator) estimate(g, jac, x []float64) (err error) {
	for _, d := range e.differences {
		if e.known {
			err = d.jacobian.EstimateFrom(d.values, x, e.latest, e.box())
		} else {
			err = d.jacobian.Estimate(d.values, x, e.box())
		}
		if err != nil {
			return err
		}
		for i, k := range d.targets {
			jac[k] = d.values[i]
		}
		copy(g, d.values[len(d.targets):])
	}
	return nil
}
