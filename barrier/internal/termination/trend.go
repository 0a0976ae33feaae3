package termination

import "math"

// trend follows the objective from step to step, in its unit.
type trend struct {
	objective, change float64
	ratio             float64 // of the objective to its value before
	// steady says that it falls to 0 by the same factor at each step, as it does under
	// Newton's method at a singular minimum.
	steady bool
}

func (t *trend) follow(objective float64) {
	ratio := objective / t.objective
	t.steady = ratio > 0 && ratio < 0.9 && math.Abs(ratio-t.ratio) < 0.1*ratio
	t.objective, t.change, t.ratio = objective, math.Abs(objective-t.objective), ratio
}

// rescale takes in the same objective in another unit.
func (t *trend) rescale(objective float64) {
	if t.objective != 0 {
		t.objective, t.change = objective, t.change*objective/t.objective
	}
}
