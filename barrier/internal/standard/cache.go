package standard

import (
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/nlp"
)

// cache holds the user's functions at the latest point.
type cache struct {
	evaluator              nlp.Evaluator
	point                  []float64
	at                     nlp.Evaluation
	valued, differentiated bool

	// A step asks for one point about ten times. If placed, point is what source maps to.
	source []float64
	placed bool
}

// forget is called when the point, or a parameter, has changed.
func (c *cache) forget() { c.valued, c.differentiated, c.placed = false, false, false }

func (c *cache) value() (err error) {
	if !c.valued {
		c.at.F, err = c.evaluator.Values(c.at.C, c.point)
		c.valued = err == nil
	}
	return err
}

func (c *cache) differentiate() (err error) {
	if !c.differentiated {
		err = c.evaluator.Derivatives(c.at.Gradient, c.at.Jacobian, c.point)
		c.differentiated = err == nil
	}
	return err
}

// UserPoint returns x as the user's variables, inside their bounds. Like the
// results of [Form.UserValues], it is valid until the form gets another point.
func (f *Form) UserPoint(x []float64) []float64 {
	c, free := &f.cache, f.Free
	x = x[:len(free)]
	if c.placed && vector.Same(x, c.source) {
		return c.point
	}
	point, unit, moved := c.point, f.Unit[:len(free)], false
	lower, upper := f.Description.Lower[:len(point)], f.Description.Upper[:len(point)]
	for j, user := range free {
		if v := vector.Clamp(x[j]*unit[j], lower[user], upper[user]); v != point[user] {
			point[user], moved = v, true
		}
	}
	if moved {
		c.forget()
	}
	copy(c.source, x)
	c.placed = true
	return point
}

// UserValues returns x as the user's variables, and the user's f and c there.
func (f *Form) UserValues(x []float64) (point []float64, at *nlp.Evaluation, err error) {
	point = f.UserPoint(x)
	return point, &f.cache.at, f.cache.value()
}

// UserDerivatives is [Form.UserValues] with the first derivatives too.
func (f *Form) UserDerivatives(x []float64) (point []float64, at *nlp.Evaluation, err error) {
	if point, at, err = f.UserValues(x); err == nil {
		err = f.cache.differentiate()
	}
	return point, at, err
}

// Probe returns the user's functions and first derivatives at the user's point x.
func (f *Form) Probe(x []float64) (*nlp.Evaluation, error) {
	for _, j := range f.Free {
		f.cache.point[j] = x[j]
	}
	f.cache.forget()
	if err := f.cache.value(); err != nil {
		return nil, err
	}
	return &f.cache.at, f.cache.differentiate()
}
