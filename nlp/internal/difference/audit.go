package difference

import (
	"math"

	"github.com/interior/interior/linalg"
)

// Claim is a matrix that is said to be a function's Jacobian at a point.
type Claim struct {
	F       Func
	X       []float64
	Box     Box
	Pattern linalg.Pattern
	Values  []float64
	// Noise is the relative error of F's values, and Slack the error allowed in
	// the claim for a reason of its own, relative to F.
	Noise, Slack float64
	// AtOnce probes all variables together, which is cheapest and sees least.
	AtOnce bool
}

// Fault is an entry of a claim that differences refute.
type Fault struct {
	Row, Col        int
	Given, Estimate float64
	Listed          bool // the pattern has this position
}

const (
	// tolerance is the relative error below which an entry counts as right.
	tolerance = 1e-5
	// Steps run from longestStep, relative to each variable, down to rounding.
	// Their ratio is no round number, lest rounding errors repeat and agree.
	longestStep, stepRatio, stepCount = 1e-3, 7.3, 12
	// Up to fewColumns are probed one by one, and more in auditGroups groups.
	fewColumns, auditGroups = 100, 8
)

// Audit passes each faulty column's faults to report, until that returns false.
//
// It compares derivatives along directions that move many variables at once,
// and halves a set of variables that fails. A right claim thus costs a few
// evaluations whatever its size and pattern, and no position is left out.
func Audit(c Claim, report func([]Fault) bool) error {
	a := newAuditor(c, report)
	if err := c.F(a.center, c.X); err != nil {
		return err
	}
	a.measureRows()
	size := 1
	if c.AtOnce {
		size = len(a.free)
	} else if len(a.free) > fewColumns {
		size = len(a.free)/auditGroups + 1
	}
	for from := 0; from < len(a.free); from += size {
		if err := a.search(a.free[from:min(from+size, len(a.free))]); err != nil {
			return err
		}
	}
	return nil
}

type auditor struct {
	Claim
	report  func([]Fault) bool
	stopped bool

	free    []int     // the variables that can move
	stride  []float64 // how each moves, per unit step
	entries [][]int32 // by column

	x, center, near, far []float64
	size                 []float64 // of the terms that make up each row
	rows                 []verdict
}

func newAuditor(c Claim, report func([]Fault) bool) *auditor {
	m := c.Pattern.Rows
	a := &auditor{
		Claim: c, report: report,
		stride: make([]float64, len(c.X)), entries: bucket(c.Pattern.Col, len(c.X)),
		x: append([]float64(nil), c.X...), center: make([]float64, m), near: make([]float64, m), far: make([]float64, m),
		size: make([]float64, m), rows: make([]verdict, m),
	}
	for j, x := range c.X {
		lower, upper := c.Box.bounds(j)
		stride := min(max(1, math.Abs(x)), inside*max(upper-x, x-lower)/(2*longestStep)) * Weight(j)
		if upper-x < x-lower {
			stride = -stride
		}
		if x+longestStep*stride != x {
			a.free, a.stride[j] = append(a.free, j), stride
		}
	}
	return a
}

// Weight returns the kth of a sequence in (1/2, 1] that never repeats, so that
// errors in a weighted sum do not cancel.
func Weight(k int) float64 {
	_, fraction := math.Modf(float64(k+1) * math.Phi)
	return 1 - fraction/2
}

// measureRows finds the size that each row's rounding error is relative to,
// which is far more than its value where terms cancel.
func (a *auditor) measureRows() {
	for i, v := range a.center {
		a.size[i] = math.Abs(v)
	}
	for k, v := range a.Values {
		if finite(v) {
			a.size[a.Pattern.Row[k]] += math.Abs(v * a.X[a.Pattern.Col[k]])
		}
	}
}

// search reports the faults in a set of columns.
func (a *auditor) search(columns []int) error {
	if a.stopped {
		return nil
	}
	// One wrong entry is a smaller share of a larger sum.
	allowed := tolerance / float64(len(columns))
	if err := a.probe(columns, allowed); err != nil {
		return err
	}
	var faults []Fault
	for i := range a.rows {
		if !a.rows[i].refuted(allowed) {
			continue
		}
		if half := len(columns) / 2; half > 0 {
			if err := a.search(columns[:half]); err != nil {
				return err
			}
			return a.search(columns[half:])
		}
		faults = append(faults, a.fault(i, columns[0]))
	}
	a.stopped = len(faults) > 0 && !a.report(faults)
	return nil
}

// fault describes entry (i, j), once column j has been probed alone.
func (a *auditor) fault(i, j int) Fault {
	f := Fault{Row: i, Col: j, Estimate: a.rows[i].best / a.stride[j]}
	for _, k := range a.entries[j] {
		if int(a.Pattern.Row[k]) == i {
			f.Given, f.Listed = f.Given+a.Values[k], true
		}
	}
	return f
}

// probe differences along the columns' strides with ever shorter steps, until
// every row has confirmed the claim or the steps run out.
func (a *auditor) probe(columns []int, allowed float64) error {
	for i := range a.rows {
		a.rows[i] = newVerdict()
	}
	for _, j := range columns {
		for _, k := range a.entries[j] {
			a.rows[a.Pattern.Row[k]].given += a.Values[k] * a.stride[j]
		}
	}
	t, confirmed := longestStep, false
	for count := 0; count < stepCount && !confirmed; count++ {
		if err := a.sample(a.near, columns, t); err != nil {
			return err
		}
		if err := a.sample(a.far, columns, 2*t); err != nil {
			return err
		}
		confirmed = true
		for i, f := range a.center {
			estimate := (4*(a.near[i]-f) - (a.far[i] - f)) / (2 * t)
			rounding := (4*a.Noise/t + a.Slack) * max(a.size[i], math.Abs(a.far[i]))
			a.rows[i].add(estimate, rounding, allowed)
			confirmed = confirmed && (a.rows[i].confirmed || !finite(f))
		}
		t /= stepRatio
	}
	return nil
}

func (a *auditor) sample(dst []float64, columns []int, t float64) error {
	for _, j := range columns {
		a.x[j] = a.X[j] + t*a.stride[j]
	}
	err := a.F(dst, a.x)
	for _, j := range columns {
		a.x[j] = a.X[j]
	}
	return err
}
