package presolve

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

const (
	// mostDepth is how deep in one another lifts may lie and still start exactly.
	mostDepth = 8
	// tie is the relative difference under which two pieces share a multiplier.
	tie = 1e-6
)

// smoothing is a problem's smooth form. Its own variables and rows follow the user's.
type smoothing struct {
	Problem
	lifts []lift
	probe probe
}

func (s *smoothing) run(ctx context.Context, from *Problem, user *nlp.Description) error {
	d := &from.Description
	graph, _ := from.Evaluator.(Graph)
	form, evaluator, lifts, err := graph.Smooth(ctx, d)
	if s.lifts = lifts; len(lifts) == 0 {
		return err
	}
	n, m := form.Jacobian.Cols, form.Jacobian.Rows
	s.Problem = Problem{*d, evaluator}
	to := &s.Description
	to.Jacobian, to.Hessian, to.Quadratic, to.Names = form.Jacobian, form.Hessian, form.Quadratic, liftNames{user, lifts}
	to.Start, to.Lower, to.Upper = extended(d.Start, n, 0), extended(d.Lower, n, math.Inf(-1)), extended(d.Upper, n, math.Inf(1))
	to.RowLower, to.RowUpper = extended(d.RowLower, m, math.Inf(-1)), extended(d.RowUpper, m, 0)
	for _, l := range lifts {
		if l.Operator == norm {
			to.Lower[l.Variable], to.RowUpper[l.Row] = 0, math.Inf(1)
		}
	}
	begin(ctx, evaluator)
	x := s.probe.point(to)
	for j, v := range to.Start {
		x[j] = vector.Clamp(v, to.Lower[j], to.Upper[j])
	}
	s.settle(x)
	copy(to.Start[len(d.Start):], x[len(d.Start):])
	return nil
}

func extended(s []float64, n int, v float64) []float64 {
	longer := make([]float64, n)
	for k := copy(longer, s); k < n; k++ {
		longer[k] = v
	}
	return longer
}

// settle gives each added variable of x the value of the operation that it stands for.
func (s *smoothing) settle(x []float64) {
	before := make([]float64, len(s.lifts))
	for range mostDepth {
		for k, l := range s.lifts {
			if before[k] = x[l.Variable]; l.Operator == norm {
				x[l.Variable] = max(x[l.Variable], 0x1p-200) // not to divide by 0
			}
		}
		known, moved := s.probe.value(s.Evaluator, x), false
		for k, l := range s.lifts {
			t := &x[l.Variable]
			if v := operation(l, *t, s.probe.at.C[l.Row:l.End]); known && linalg.Finite(v) {
				*t, moved = v, moved || math.Abs(v-before[k]) > tie*math.Abs(v)
			} else {
				*t = before[k]
			}
		}
		if !moved {
			return
		}
	}
}

func conic(l lift) bool { return l.Operator == norm || l.Operator == squaredNorm }

// operation returns the value of a lift's operation, given its variable and rows.
func operation(l lift, t float64, c []float64) float64 {
	switch l.Operator {
	case squaredNorm:
		return t
	case norm:
		return math.Sqrt(c[0])
	case minimum:
		return t - slices.Max(c)
	default:
		return t + slices.Max(c)
	}
}

// guessMultipliers gives the added rows of a settled point theirs: the pieces that
// attain an operation's value share the weight that it has in the Lagrangian.
func (s *smoothing) guessMultipliers(p *nlp.Point) {
	for _, l := range s.lifts {
		if l.Operator == norm && p.X[l.Variable] == 0 {
			return // The apex has no derivatives.
		}
	}
	at, push, jacobian := &s.probe.at, s.probe.push, s.Description.Jacobian
	if !s.probe.value(s.Evaluator, p.X) || !s.probe.differentiate(s.Evaluator, p.X) {
		return
	}
	s.Description.Residuals(push, p.X, p.Y, *at)
	starts := rowStarts(nil, &s.Description)
	for _, l := range slices.Backward(s.lifts) {
		if conic(l) {
			continue
		}
		share(p.Y[l.Row:l.End], at.C[l.Row:l.End], p.X[l.Variable], math.Abs(push[l.Variable]))
		for k := starts[l.Row]; k < starts[l.End]; k++ {
			push[jacobian.Col[k]] += p.Y[jacobian.Row[k]] * at.Jacobian[k]
		}
	}
}

// share sets the multipliers of a lift's rows, which must balance the given weight.
func share(y, c []float64, t, weight float64) {
	if !linalg.Finite(weight) {
		return
	}
	least, count := slices.Max(c)-tie*math.Abs(t), 0.0
	for _, v := range c {
		if v >= least {
			count++
		}
	}
	for k, v := range c {
		if v >= least {
			y[k] = weight / count
		}
	}
}

// resume gives a settled point the added variables and multipliers of last. Only a
// norm that a parameter has moved far keeps its new value, or S/t would be huge.
func (s *smoothing) resume(p, last *nlp.Point) {
	for _, l := range s.lifts {
		if l.Operator == squaredNorm {
			continue
		}
		t := l.Variable
		p.ZLower[t] = last.ZLower[t]
		copy(p.Y[l.Row:l.End], last.Y[l.Row:])
		if l.Operator != norm || p.X[t] <= 2*last.X[t] {
			p.X[t] = last.X[t]
		}
	}
}

// leaveApexes moves x by a rounding error wherever a norm, whose sums of squares are
// in c, is exactly 0. There its derivative is 0/0, which the programs that read an
// answer refuse to evaluate.
func (s *smoothing) leaveApexes(x, c []float64) {
	const least = 0x1p-500 // whose square is still a number
	d := &s.Description
	for _, l := range s.lifts {
		if l.Operator != norm || c[l.Row] != 0 {
			continue
		}
		k, _ := slices.BinarySearch(d.Jacobian.Row, l.Row)
		for ; k < d.Jacobian.Len() && d.Jacobian.Row[k] == l.Row; k++ {
			j := d.Jacobian.Col[k]
			if to := x[j] + max(least, vector.Epsilon*math.Abs(x[j])); to < d.Upper[j] {
				x[j] = to
				break
			}
		}
	}
}

// sharpest returns the lift whose multipliers show most that p lies on its kink: the
// weight is not all on one piece, or the norm's variable is pressed against its bound.
func (s *smoothing) sharpest(p *nlp.Point) (sharpest lift, found bool) {
	most := 0.0
	for _, l := range s.lifts {
		y, stray := p.Y[l.Row:l.End], 0.0
		switch l.Operator {
		case squaredNorm:
		case norm:
			stray = p.ZLower[l.Variable]
		default:
			for _, v := range y {
				stray += v
			}
			stray -= slices.Max(y)
		}
		if stray > most {
			sharpest, found, most = l, true, stray
		}
	}
	return sharpest, found
}

// liftNames names an added variable or row after its operation and where that is.
type liftNames struct {
	user  *nlp.Description
	lifts []lift
}

func (n liftNames) VariableName(j int) string {
	if j < len(n.user.Start) {
		return n.user.VariableName(j)
	}
	return n.name(j - len(n.user.Start))
}

func (n liftNames) RowName(i int) string {
	if i < len(n.user.RowLower) {
		return n.user.RowName(i)
	}
	k, _ := slices.BinarySearchFunc(n.lifts, int32(i), func(l lift, i int32) int {
		if l.Operator != squaredNorm && l.End <= i {
			return -1
		}
		return 1
	})
	return n.name(k)
}

func (n liftNames) name(k int) string {
	return n.lifts[k].Operator + "#" + strconv.Itoa(k+1) + " in " + functionName(n.user, n.lifts[k].Owner)
}

func functionName(d *nlp.Description, i int32) string {
	if int(i) == len(d.RowLower) {
		return "the objective"
	}
	return d.RowName(int(i))
}
