package shape

import "math"

// logistic returns 1/(1 + exp(-a)), to full precision in both tails.
func logistic(a float64) float64 {
	e := math.Exp(-math.Abs(a))
	if a < 0 {
		return e / (1 + e)
	}
	return 1 / (1 + e)
}

// share returns exp a/(exp a + exp b).
func share(a, b float64) float64 {
	if a == b { // perhaps infinite
		return 0.5
	}
	return logistic(a - b)
}

// asymptotic is where the series of digamma and trigamma are right to rounding.
// That of gonum's Digamma is cut off at 11 digits.
const asymptotic = 16

// bernoulli returns the Bernoulli numbers B(2) to B(14).
func bernoulli() [7]float64 {
	return [...]float64{1. / 6, -1. / 30, 1. / 42, -1. / 30, 5. / 66, -691. / 2730, 7. / 6}
}

// digamma returns the derivative of log|Γ|, by DLMF 5.5.4, 5.5.2 and 5.11.2.
func digamma(a float64) float64 {
	sum := 0.0
	if a < 0 {
		sum, a = -math.Pi/math.Tan(math.Pi*(a-math.Round(a))), 1-a
	}
	for ; a < asymptotic; a++ {
		sum -= 1 / a
	}
	series, b := 0.0, bernoulli()
	for k := len(b); k > 0; k-- {
		series = (series + b[k-1]/float64(2*k)) / (a * a)
	}
	return sum + (math.Log(a) - 0.5/a - series)
}

// trigamma returns the derivative of digamma, by DLMF 5.15.6, 5.15.5 and 5.15.8.
func trigamma(a float64) float64 {
	if a < 0 {
		pole := math.Pi / math.Sin(math.Pi*(a-math.Round(a)))
		return pole*pole - trigamma(1-a)
	}
	sum := 0.0
	for ; a < asymptotic; a++ {
		sum += 1 / (a * a)
	}
	series, b := 0.0, bernoulli()
	for k := len(b); k > 0; k-- {
		series = (series + b[k-1]) / (a * a)
	}
	return sum + (1+0.5/a+series)/a
}
