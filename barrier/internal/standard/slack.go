package standard

import "math"

const (
	// slackKeep is the share of its distance from the bounds that a slack must
	// keep when it is reset.
	slackKeep = 0.1
	// leastReset is the move under which a slack is left alone. Near a solution
	// with dependent constraints, resets would undo the steps that settle the
	// multipliers.
	leastReset = 1e-6
)

// ResetSlacks moves each slack of the trial point x to its constraint's value, if
// that is well inside the bounds. An inequality that holds with room to spare
// then cannot have a step refused for its curvature.
func (f *Form) ResetSlacks(x []float64) error {
	if len(f.SlackRows) == 0 {
		return nil
	}
	_, at, err := f.UserValues(x)
	if err != nil {
		return err
	}
	for k, i := range f.SlackRows {
		j := len(f.Free) + k
		lower, upper, value := f.Lower[j], f.Upper[j], f.RowValue(at, i)
		room := slackKeep * min(x[j]-lower, upper-x[j])
		if room > 0 && value-lower >= room && upper-value >= room && math.Abs(value-x[j]) > leastReset {
			x[j] = value
		}
	}
	return nil
}
