package barrier

import (
	"errors"

	"github.com/interior/interior/nlp"
)

// oracle evaluates the user's functions. It remembers the latest point, so the
// layers above may ask for the same values as often as is convenient.
type oracle struct {
	evaluator nlp.Evaluator
	ledger    *ledger

	point                  []float64
	at                     nlp.Evaluation
	valued, differentiated bool
}

// evaluationError is a failure of the user's functions that ends the solve.
type evaluationError struct{ error }

func (e evaluationError) Unwrap() error { return e.error }

func blame(err error) error {
	if err == nil || errors.Is(err, nlp.ErrUndefined) || errors.As(err, new(evaluationError)) {
		return err
	}
	return evaluationError{err}
}

// forget is called when the point, or a parameter, has changed.
func (o *oracle) forget() { o.valued, o.differentiated = false, false }

func (o *oracle) value() (err error) {
	if o.valued {
		return nil
	}
	defer o.ledger.charge(&o.ledger.times.Evaluation, o.ledger.now())
	o.ledger.counts.Values++
	o.at.F, err = o.evaluator.Values(o.at.C, o.point)
	o.valued = err == nil
	return blame(err)
}

func (o *oracle) differentiate() error {
	if o.differentiated {
		return nil
	}
	defer o.ledger.charge(&o.ledger.times.Evaluation, o.ledger.now())
	o.ledger.counts.Derivatives++
	err := o.evaluator.Derivatives(o.at.Gradient, o.at.Jacobian, o.point)
	o.differentiated = err == nil
	return blame(err)
}

func (o *oracle) curve(evaluator nlp.HessianEvaluator, h []float64, sigma float64, y []float64) error {
	defer o.ledger.charge(&o.ledger.times.Evaluation, o.ledger.now())
	o.ledger.counts.Hessians++
	return blame(evaluator.Hessian(h, o.point, sigma, y))
}
