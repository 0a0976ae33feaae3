package kernel

import "math"

// AddAbsProducts adds |x[i] y[i]| to each sum[i]. It reads len(sum) entries of x and y.
func AddAbsProducts(sum, x, y []float64) {
	x, y = x[:len(sum)], y[:len(sum)]
	for i := best.addAbsProducts(sum, x, y); i < len(sum); i++ {
		sum[i] += math.Abs(x[i] * y[i])
	}
}
