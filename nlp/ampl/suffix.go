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

// WarmStart returns the file's start with the multipliers that the client sent:
// the initial duals, and the suffixes ipopt_zL_in and ipopt_zU_in. As in Ipopt,
// absent duals are 0 and an absent suffix is 1 for every bound.
func (f *File) WarmStart() (*nlp.Point, error) {
	d, err := f.Describe()
	if err != nil {
		return nil, err
	}
	y := make([]float64, f.rows)
	for i, dual := range f.duals {
		y[i] = -f.sense() * dual
	}
	return &nlp.Point{
		X:      slices.Clone(d.Start),
		Y:      y,
		ZLower: f.boundMultipliers("ipopt_zL_in", d.Lower, f.sense()),
		ZUpper: f.boundMultipliers("ipopt_zU_in", d.Upper, -f.sense()),
	}, nil
}

func (f *File) boundMultipliers(name string, bounds []float64, sign float64) []float64 {
	z := f.dense(variableSuffix, name, len(bounds), 0)
	if z == nil {
		z = slices.Repeat([]float64{sign}, len(bounds))
	}
	for j, bound := range bounds {
		z[j] = max(0, sign*z[j])
		if math.IsInf(bound, 0) {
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
// [File.WarmStart] and the solve.
func (f *File) ReverseSense() { f.problem.Data.Maximize = !f.problem.Data.Maximize }

// sense is the s of the package's sign rules.
func (f *File) sense() float64 {
	if f.problem.Data.Maximize {
		return -1
	}
	return 1
}
