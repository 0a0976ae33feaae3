package ampl

import (
	"math"
	"slices"

	"github.com/interior/interior/nlp"
)

// WarmStart returns the file's start with the multipliers that the client sent:
// the initial duals, and the suffixes ipopt_zL_in and ipopt_zU_in. As in Ipopt,
// absent duals are 0 and an absent suffix is 1 for every bound.
func (f *File) WarmStart() (*nlp.Point, error) {
	d, err := f.Describe()
	if err != nil {
		return nil, err
	}
	y := make([]float64, f.Rows)
	for i, dual := range f.Duals {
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
	z := f.dense(VariableSuffix, name, len(bounds), 0)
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
	if factors := f.dense(ObjectiveSuffix, name, f.Objectives, 1); len(factors) > 0 {
		objective = factors[0]
	}
	return objective, f.dense(VariableSuffix, name, f.Variables, 1), f.dense(RowSuffix, name, f.Rows, 1)
}

// dense spreads a suffix over n places, or returns nil if there is none. To
// AMPL a value of 0 is no value, so both become absent.
func (f *File) dense(kind SuffixKind, name string, n int, absent float64) []float64 {
	suffix, found := f.Suffix(kind, name)
	if !found {
		return nil
	}
	values := slices.Repeat([]float64{absent}, n)
	for k, i := range suffix.Index {
		if v := suffix.Value[k]; v != 0 {
			values[i] = v
		}
	}
	return values
}

// sense is the s of the package's sign rules.
func (f *File) sense() float64 {
	if f.Maximize {
		return -1
	}
	return 1
}
