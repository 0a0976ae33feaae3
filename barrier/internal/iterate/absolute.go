package iterate

import "math"

// Absolute are a point's largest residuals in the user's own units.
type Absolute struct {
	Violation, Stationarity, Complementarity float64
}

// Absolute returns the unscaled residuals. They are NaN where the functions fail.
func (p *Point) Absolute() (a Absolute) {
	f := p.Form
	_, at, err := f.UserValues(p.X)
	if err != nil {
		return Absolute{math.NaN(), math.NaN(), math.NaN()}
	}
	for i, v := range at.C {
		a.Violation = max(a.Violation, f.Description.RowLower[i]-v, v-f.Description.RowUpper[i])
	}
	for j, unit := range f.Unit {
		a.Stationarity = max(a.Stationarity, math.Abs(p.Dual[j]/(unit*f.ObjectiveScale)))
	}
	a.Complementarity = p.mostProduct / math.Abs(f.ObjectiveScale)
	return a
}
