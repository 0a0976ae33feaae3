package solvelog

import (
	"fmt"
	"math"
)

// Rate is a kind of convergence.
type Rate string

// The rates, by what the last steps did to the error.
const (
	Superlinear Rate = "superlinear" // cut it by a growing factor, or a thousandfold
	Linear      Rate = "linear"      // cut it by a steady factor
	NoProgress  Rate = "none"        // cut it by less than 1% a step
	UnknownRate Rate = "unknown"     // they are not in the log
)

// Convergence describes the last steps on the user's own problem.
type Convergence struct {
	Rate Rate `json:"rate"`
	// Ratio is what a step multiplied the error by: the geometric mean of the
	// last five, or the least of the last two if the rate is superlinear.
	Ratio Number `json:"ratio"`
}

func (c Convergence) String() string {
	switch c.Rate {
	case Superlinear:
		return fmt.Sprintf("superlinear: one of the last two steps multiplied the error by %.2g", c.Ratio)
	case Linear, NoProgress:
		return fmt.Sprintf("%s: the last steps multiplied the error by %.3g each", c.Rate, c.Ratio)
	default:
		return string(c.Rate)
	}
}

func finalConvergence(steps []*Step) Convergence {
	ratios := errorRatios(last(steps, 6))
	if len(ratios) == 0 {
		return Convergence{UnknownRate, unknown()}
	}
	// Either of the last two steps may show it: the very last is often held back
	// by the floor under mu, or by rounding.
	for k := len(ratios) - 1; k >= max(0, len(ratios)-2); k-- {
		if r := ratios[k]; r < 1e-3 || k > 0 && r < 0.1 && r < ratios[k-1]/2 {
			return Convergence{Superlinear, Number(min(r, ratios[max(0, len(ratios)-2)]))}
		}
	}
	mean := geometricMean(ratios)
	if mean > 0.99 {
		return Convergence{NoProgress, Number(mean)}
	}
	return Convergence{Linear, Number(mean)}
}

// errorRatios returns what each step multiplied the error by, from the last
// gap between them on.
func errorRatios(steps []*Step) []float64 {
	var ratios []float64
	for k := 1; k < len(steps); k++ {
		before, after := steps[k-1], steps[k]
		ratio := after.Error / before.Error
		if after.Iteration != before.Iteration+1 || !finite(ratio) {
			ratios = ratios[:0]
			continue
		}
		ratios = append(ratios, ratio)
	}
	return ratios
}

func geometricMean(values []float64) float64 {
	var sum float64
	for _, v := range values {
		sum += math.Log(v)
	}
	return math.Exp(sum / float64(len(values)))
}
