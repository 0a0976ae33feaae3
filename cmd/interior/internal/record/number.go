package record

import (
	"math"
	"strconv"
)

// Number is a float64 that JSON holds as null when it is not finite.
type Number float64

// MarshalJSON implements [json.Marshaler].
func (n Number) MarshalJSON() ([]byte, error) { return appendNumber(nil, float64(n)), nil }

// Vector is a list of numbers, written as [Number] writes them and never as null.
type Vector []float64

// MarshalJSON implements [json.Marshaler].
func (v Vector) MarshalJSON() ([]byte, error) {
	out := append(make([]byte, 0, 2+8*len(v)), '[')
	for i, x := range v {
		if i > 0 {
			out = append(out, ',')
		}
		out = appendNumber(out, x)
	}
	return append(out, ']'), nil
}

func appendNumber(out []byte, x float64) []byte {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return append(out, "null"...)
	case x == 0:
		return append(out, '0') // also for -0, which some JSON readers take for an integer
	}
	return strconv.AppendFloat(out, x, 'g', -1, 64)
}
