package barrier

// resetSlacks moves each slack of the trial point x to its row's value, if that
// is no nearer to a bound. The violation and the barrier then both fall, and an
// inequality that holds cannot have a step refused for its curvature.
func resetSlacks(f *form, x []float64) error {
	if len(f.slackRows) == 0 {
		return nil
	}
	f.moveTo(x)
	if err := f.value(); err != nil {
		return err
	}
	keep := 0.1
	for k, i := range f.slackRows {
		j := len(f.free) + k
		lower, upper, value := f.lower[j], f.upper[j], f.rowValue(i)
		if room := keep * min(x[j]-lower, upper-x[j]); room > 0 && value-lower >= room && upper-value >= room {
			x[j] = value
		}
	}
	return nil
}
