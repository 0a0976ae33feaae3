package scaling

import (
	"cmp"
	"math"
	"slices"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/nlp"
)

const (
	// farBound is where a bound stops telling a size.
	farBound = 1e19
	// mostPasses bounds how far sizes spread from one function to the next.
	mostPasses = 6
	// A variable with two bounds keeps the size of its box, unless its functions give it
	// one that is boxTrust times less.
	boxTrust = 100
)

// log2 returns log2|v| to a tenth, for a v that is neither 0 nor infinite.
func log2(v float64) float64 {
	return float64(int64(math.Float64bits(v)&^(1<<63))-1023<<52) * 0x1p-52
}

// exp2 is the inverse of log2.
func exp2(bits float64) float64 { return math.Float64frombits(uint64(int64(bits*0x1p52) + 1023<<52)) }

// telling reports whether a magnitude can stand for a size.
func telling(size float64) bool { return size > 1e-100 && size < 1e100 }

// fit finds the sizes of the variables and functions. A size of 0 is unknown.
type fit struct {
	variables, rows []float64
	objective       float64
	largest, total  float64   // of the objective's terms
	matters         []float64 // the least size at which a variable is the largest term of a function
	logs, count     []float64 // of each variable's estimates
}

// solve completes the variables' sizes, and finds those of the functions, from an
// evaluation. What nothing bears on takes its unit in prior.
func (f *fit) solve(d *nlp.Description, at *nlp.Evaluation, prior []float64) {
	f.spread(d, at)
	if slices.Contains(f.variables, 0) {
		f.sizeByBoxes(d, at)
		f.spread(d, at)
	}
	if slices.Contains(f.variables, 0) {
		for j, size := range f.variables {
			f.variables[j] = cmp.Or(size, prior[j])
		}
		f.sizeFunctions(d, at)
	}
}

// sizeByBoxes sizes the unknown variables that have two bounds. Those only limit a
// size, so in each constraint the tightest of them counts.
func (f *fit) sizeByBoxes(d *nlp.Description, at *nlp.Evaluation) {
	box := func(j int32) float64 {
		if _, most := sizeRange(d.Lower[j], d.Upper[j]); f.variables[j] == 0 && most < farBound {
			if d.Lower[j] < 0 && d.Upper[j] > 0 {
				return min(-d.Lower[j], d.Upper[j])
			}
			return most
		}
		return 0
	}
	vector.Fill(f.rows, math.Inf(1))
	for k, i := range d.Jacobian.Row {
		if term := math.Abs(at.Jacobian[k]) * box(d.Jacobian.Col[k]); telling(term) {
			f.rows[i] = min(f.rows[i], term)
		}
	}
	f.objective = 0
	f.sizeVariables(d, at)
	for j := range f.variables {
		f.variables[j] = cmp.Or(f.variables[j], box(int32(j)))
	}
}

// spread sizes the functions by their variables, and unknown variables by their
// functions, in turn.
func (f *fit) spread(d *nlp.Description, at *nlp.Evaluation) {
	f.sizeFunctions(d, at)
	for passes := mostPasses; passes > 0 && slices.Contains(f.variables, 0) && f.sizeVariables(d, at); passes-- {
		f.sizeFunctions(d, at)
	}
}

// sizeFunctions gives a constraint the size of its largest term, or of a bound that
// it must reach. Failing both, any bound will do. The objective's is midway, in
// logarithms, between its mean term and its largest.
func (f *fit) sizeFunctions(d *nlp.Description, at *nlp.Evaluation) {
	clear(f.rows)
	for k, i := range d.Jacobian.Row {
		if term := math.Abs(at.Jacobian[k]) * f.variables[d.Jacobian.Col[k]]; term > f.rows[i] && telling(term) {
			f.rows[i] = term
		}
	}
	for i, size := range f.rows {
		lower, upper := d.RowLower[i], d.RowUpper[i]
		if least, _ := sizeRange(lower, upper); size > 0 || least > 0 {
			f.rows[i] = max(size, least)
		} else if nearer := min(cmp.Or(-lower, farBound), cmp.Or(upper, farBound)); nearer < farBound {
			f.rows[i] = nearer
		}
	}
	var logs, count, most, total float64
	for j, g := range at.Gradient {
		if term := math.Abs(g) * f.variables[j]; telling(term) && d.Lower[j] < d.Upper[j] {
			logs, count, most, total = logs+log2(term), count+1, max(most, term), total+term
		}
	}
	if f.objective, f.largest, f.total = 0, most, total; count > 0 {
		f.objective = exp2((logs/count + log2(most)) / 2)
	}
}

// sizeVariables gives each unknown variable the mean of the sizes at which it would
// matter in its functions, and reports whether any has become known.
func (f *fit) sizeVariables(d *nlp.Description, at *nlp.Evaluation) (found bool) {
	clear(f.logs)
	clear(f.count)
	hear := func(j int32, function, derivative float64) {
		if f.variables[j] == 0 {
			if size := function / math.Abs(derivative); telling(size) {
				f.logs[j], f.count[j] = f.logs[j]+log2(size), f.count[j]+1
			}
		}
	}
	for k, j := range d.Jacobian.Col {
		hear(j, f.rows[d.Jacobian.Row[k]], at.Jacobian[k])
	}
	for j, g := range at.Gradient {
		if f.count[j] == 0 {
			hear(int32(j), f.objective, g)
		}
		if f.count[j] > 0 {
			size := exp2(f.logs[j] / f.count[j])
			least, most := sizeRange(d.Lower[j], d.Upper[j])
			if most < boxTrust*size {
				size = most
			}
			f.variables[j], found = vector.Clamp(size, least, most), true
		}
	}
	return found
}

// findMatters sets matters from the functions' sizes.
func (f *fit) findMatters(d *nlp.Description, at *nlp.Evaluation) {
	vector.Fill(f.matters, math.Inf(1))
	hear := func(j int32, function, derivative float64) {
		if size := function / math.Abs(derivative); size > 0 && size < f.matters[j] {
			f.matters[j] = size
		}
	}
	for k, j := range d.Jacobian.Col {
		hear(j, f.rows[d.Jacobian.Row[k]], at.Jacobian[k])
	}
	for j, g := range at.Gradient {
		hear(int32(j), f.largest, g)
	}
}
