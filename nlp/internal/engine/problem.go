// Package engine compiles a graph of expressions into an [nlp.Problem] with
// exact sparse derivatives.
//
// The objective, each row, and each inner variable (a cut node of the graph) is
// a function of one form: a constant, a linear part, and a sum of small terms.
// Terms of one shape are differentiated once and evaluated in blocks. That
// yields derivatives by the variables and the inner variables, and the chain
// rule then removes the inner ones.
package engine

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/internal/expr"
)

// DefaultEntries is the default of [Problem.Entries]. It admits a dense Hessian
// of 11,000 variables.
const DefaultEntries = 1 << 26

// Problem is a nonlinear program whose functions lie in a graph. While nobody
// changes it, any number of goroutines may call its methods.
type Problem struct {
	Graph expr.Graph
	// Objective and Rows must have been passed to [expr.Graph.Keep]. A change to
	// them, or to the number of variables or parameters, needs [Problem.Changed].
	Objective expr.Ref
	Rows      []expr.Ref
	// Params holds the parameters' values, which evaluators read at each call.
	Params []float64
	// Owns reports whether a parameter is one of Params. It is nil without any.
	Owns func(nlp.Parameter) bool

	// Data holds the name, sense, start, bounds and names. Call
	// [Problem.Unshare] before writing to the elements of its slices.
	Data nlp.Description

	// Entries limits how many entries inner variables may add to a derivative.
	// 0 stands for DefaultEntries.
	Entries int
	// ExpectedEntries, if known, is how many entries the gradient and the Jacobian
	// have together. It only saves growing arrays.
	ExpectedEntries int
	// Threads lets a large graph be compiled on two goroutines, if it is over 1.
	Threads int
	// FirstOrder leaves second derivatives out.
	FirstOrder bool
	// Final promises that the functions will not change and have no parameters,
	// so that the graph can be dropped once it is compiled, unless it may have a
	// smooth form.
	Final bool

	mu      sync.Mutex
	program *program
	survey  survey // of the program
	shared  bool   // a caller of Describe may hold Data's slices
}

// Changed discards the compiled functions.
func (p *Problem) Changed() { p.program = nil }

// Unshare makes sure that no earlier description sees a change to p.Data.
func (p *Problem) Unshare() {
	if p.shared {
		d := &p.Data
		d.Start, d.Lower, d.Upper = slices.Clone(d.Start), slices.Clone(d.Lower), slices.Clone(d.Upper)
		d.RowLower, d.RowUpper = slices.Clone(d.RowLower), slices.Clone(d.RowUpper)
		p.shared = false
	}
}

// Describe compiles the problem and describes it. With an error, which is ctx's if
// that ends first, the description lacks its patterns.
func (p *Problem) Describe(ctx context.Context) (nlp.Description, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.shared = true
	d := p.Data
	if err := p.compile(ctx); err != nil {
		return d, err
	}
	d.Jacobian, d.Quadratic = p.program.jacobian.pattern, p.program.quadratic
	d.DerivativeError = p.program.derivativeError()
	d.Hessian = linalg.Pattern{Rows: len(d.Start), Cols: len(d.Start)}
	if !p.FirstOrder {
		d.Hessian = p.program.hessian.pattern
	}
	return d, nil
}

// NewEvaluator is that of [nlp.Problem].
func (p *Problem) NewEvaluator(threads int) (nlp.Evaluator, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if err := p.compile(context.Background()); err != nil {
		return nil, err
	}
	return p.newStructure(threads).offer(), nil
}

func (p *Problem) newStructure(threads int) *structure {
	return &structure{own: newEvaluator(p, p.program, threads), survey: p.survey, firstOrder: p.FirstOrder, maximize: p.Data.Maximize}
}

var errGraphFull = errors.New("the model has more than 536,870,911 operations or constants")

// compile does whatever compiling is left to do.
func (p *Problem) compile(ctx context.Context) error {
	if p.program == nil {
		if p.Graph.Full() {
			return errGraphFull
		}
		n := len(p.Data.Start)
		lowered, err := lower(ctx, &p.Graph, source{p.Objective, p.Rows, n, len(p.Params), p.ExpectedEntries}, n)
		if err != nil {
			return err
		}
		p.program = lowered
		const manyNodes = 1 << 15 // whose survey repays a goroutine
		if p.Threads > 1 && len(p.Graph.Nodes) > manyNodes {
			var surveyor sync.WaitGroup
			surveyor.Go(p.surveyGraph)
			defer surveyor.Wait()
		} else {
			p.surveyGraph()
		}
	}
	return p.program.plan(ctx, p.entries(), !p.FirstOrder)
}

// surveyGraph notes what presolve asks of the graph, and drops that if it may. It
// shares nothing with planning that either writes.
func (p *Problem) surveyGraph() {
	p.survey = newSurvey(&p.Graph, p.program)
	if p.Final && p.survey.traits == nil && findCones(&p.Graph, p.Rows, &p.Data) == nil {
		p.Graph, p.Rows, p.program.rows = expr.Graph{}, nil, nil
	}
}

func (p *Problem) entries() int {
	if p.Entries > 0 {
		return p.Entries
	}
	return DefaultEntries
}
