package engine

import (
	"context"
	"errors"

	"github.com/interior/interior/nlp"
)

// sensitivity evaluates a second program, in which the parameters count as
// variables. Its derivatives include those by each parameter.
type sensitivity struct {
	*evaluator
	g, jac, h []float64
}

var errForeignParameter = errors.New("the parameter is not one of this model's, or is newer than the evaluator")

// ParameterDerivatives implements [nlp.ParameterEvaluator].
func (e *evaluator) ParameterDerivatives(dgrad, dc, x []float64, sigma float64, y []float64, p nlp.Parameter) (float64, error) {
	if e.params == 0 || !e.problem.Owns(p) || p.ParameterIndex() >= e.params {
		return 0, errForeignParameter
	}
	if len(dgrad) != e.variables || len(dc) != e.m || len(x) != e.variables || len(y) != e.m {
		return 0, e.sizeMismatch()
	}
	s, err := e.sensitivity()
	if err != nil {
		return 0, err
	}
	if err := s.Derivatives(s.g, s.jac, x); err != nil {
		return 0, err
	}
	if err := s.Hessian(s.h, x, sigma, y); err != nil {
		return 0, err
	}
	at := int32(e.variables + p.ParameterIndex())
	clear(dc)
	for k, j := range s.jacobian.pattern.Col {
		if j == at {
			dc[s.jacobian.pattern.Row[k]] += s.jac[k]
		}
	}
	clear(dgrad)
	for k, i := range s.hessian.pattern.Row {
		if j := s.hessian.pattern.Col[k]; i == at && int(j) < e.variables {
			dgrad[j] += s.h[k]
		}
	}
	return s.g[at], nil
}

func (e *evaluator) sensitivity() (*sensitivity, error) {
	if e.byParams == nil {
		p, err := lower(context.Background(), &e.problem.Graph, e.source, e.first())
		if err != nil {
			return nil, err
		}
		if err := p.plan(context.Background(), e.problem.entries(), true); err != nil {
			return nil, err
		}
		e.byParams = &sensitivity{
			evaluator: newEvaluator(e.problem, p, e.threads),
			g:         make([]float64, p.active),
			jac:       make([]float64, p.jacobian.pattern.Len()),
			h:         make([]float64, p.hessian.pattern.Len()),
		}
		e.byParams.caller = e.caller // both programs have the same sites
	}
	return e.byParams, nil
}
