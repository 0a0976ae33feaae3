package ampl

import (
	"math"
	"slices"

	"github.com/interior/interior/nlp"
)

// suffixKind says what the values of a suffix belong to. The fourth kind, which
// is of no use here, belongs to the whole problem.
type suffixKind int

// The kinds of suffix, numbered as in .nl and .sol files.
const (
	variableSuffix suffixKind = iota
	rowSuffix
	objectiveSuffix
)

// suffix attaches value[k] to the variable, row or objective numbered index[k].
type suffix struct {
	name  string
	kind  suffixKind
	index []int32
	value []float64
}

// SentPoint returns the file's start with the multipliers that the client sent:
// the initial duals, and the suffixes ipopt_zL_in and ipopt_zU_in. A list of
// which it sent nothing is nil, so that a solver can make its own.
func (f *File) SentPoint() (*nlp.Point, error) {
	d, err := f.Describe()
	if err != nil {
		return nil, err
	}
	y := slices.Clone(f.duals)
	for i := range y {
		y[i] *= -f.sense()
	}
	return &nlp.Point{
		X:      slices.Clone(d.Start),
		Y:      y,
		ZLower: usable(f.dense(variableSuffix, "ipopt_zL_in", f.variables, 0), d.Lower, f.sense()),
		ZUpper: usable(f.dense(variableSuffix, "ipopt_zU_in", f.variables, 0), d.Upper, -f.sense()),
	}, nil
}

// WarmStart is [File.SentPoint] with Ipopt's values for what was not sent:
// absent duals are 0, and an absent suffix is 1 for every bound.
func (f *File) WarmStart() (*nlp.Point, error) {
	p, err := f.SentPoint()
	if err != nil {
		return nil, err
	}
	if p.Y == nil {
		p.Y = make([]float64, f.rows)
	}
	if p.ZLower == nil {
		p.ZLower = usable(slices.Repeat([]float64{1}, f.variables), f.problem.Data.Lower, 1)
	}
	if p.ZUpper == nil {
		p.ZUpper = usable(slices.Repeat([]float64{1}, f.variables), f.problem.Data.Upper, 1)
	}
	return p, nil
}

// usable gives z our sign, and sets to 0 what has the wrong one or no bound.
func usable(z, bounds []float64, sign float64) []float64 {
	for j := range z {
		z[j] = max(0, sign*z[j])
		if math.IsInf(bounds[j], 0) {
			z[j] = 0
		}
	}
	return z
}

// Scaling returns the suffix scaling_factor. A factor that the client did not
// give is 1, and a list is nil if it gave none in it.
func (f *File) Scaling() (objective float64, variables, rows []float64) {
	const name = "scaling_factor"
	objective = 1
	if factors := f.dense(objectiveSuffix, name, f.objectives, 1); len(factors) > 0 {
		objective = factors[0]
	}
	return objective, f.dense(variableSuffix, name, f.variables, 1), f.dense(rowSuffix, name, f.rows, 1)
}

// dense spreads a suffix over n places, or returns nil if there is none. To
// AMPL a value of 0 is no value, so both become absent.
func (f *File) dense(kind suffixKind, name string, n int, absent float64) []float64 {
	at := slices.IndexFunc(f.suffixes, func(s suffix) bool { return s.kind == kind && s.name == name })
	if at < 0 {
		return nil
	}
	s := f.suffixes[at]
	values := slices.Repeat([]float64{absent}, n)
	for k, i := range s.index {
		if v := s.value[k]; v != 0 {
			values[i] = v
		}
	}
	return values
}

// ReverseSense makes a minimization a maximization, or the reverse, which is what
// a negative factor of the objective means to Ipopt. Call it before
// [File.SentPoint] and the solve.
func (f *File) ReverseSense() { f.problem.Data.Maximize = !f.problem.Data.Maximize }

// sense is the s of the package's sign rules.
func (f *File) sense() float64 {
	if f.problem.Data.Maximize {
		return -1
	}
	return 1
}
