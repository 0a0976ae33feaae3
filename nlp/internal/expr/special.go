package expr

import "math"

// softplus returns log(1 + exp a), which neither overflows nor cancels.
func softplus(a float64) float64 { return max(a, 0) + math.Log1p(math.Exp(-math.Abs(a))) }

// logAddExp returns log(exp a + exp b) in the same way.
func logAddExp(a, b float64) float64 {
	if a == b { // perhaps infinite
		return a + math.Ln2
	}
	return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b)))
}

// xLogX returns a log a, and its limit at 0.
func xLogX(a float64) float64 {
	if a == 0 {
		return 0
	}
	return a * math.Log(a)
}

func lgamma(a float64) float64 {
	v, _ := math.Lgamma(a)
	return v
}
