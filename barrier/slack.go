package barrier

import "math"

const (
	// slackKeep is the share of its distance from the bounds that a slack must
	// keep when it is reset.
	slackKeep = 0.1
	// leastReset is the move under which a slack is left alone. Near a solution
	// with dependent rows, resets would undo the steps that settle the multipliers.
	leastReset = 1e-6
)

// resetSlacks moves each slack of the trial point x to its row's value, if that
// is well inside the row's bounds. An inequality that holds with room to spare
// then cannot have a step refused for its curvature.
func resetSlacks(f *form, x []float64) error {
	if len(f.slackRows) == 0 {
		return nil
	}
	f.moveTo(x)
	if err := f.value(); err != nil {
		return err
	}
	for k, i := range f.slackRows {
		j := len(f.free) + k
		lower, upper, value := f.lower[j], f.upper[j], f.rowValue(i)
		room := slackKeep * min(x[j]-lower, upper-x[j])
		if room > 0 && value-lower >= room && upper-value >= room && math.Abs(value-x[j]) > leastReset {
			x[j] = value
		}
	}
	return nil
}
