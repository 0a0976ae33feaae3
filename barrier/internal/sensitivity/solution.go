// Package sensitivity differentiates a solution, through the KKT matrix there.
package sensitivity

import (
	"context"
	"errors"
	"math"

	"github.com/interior/interior/barrier/internal/presolve"
	"github.com/interior/interior/nlp"
)

// Solution is what sensitivities need to know of the latest solve. Its zero value
// stands for one that did not end as optimal.
type Solution struct {
	found bool
	data  uint64 // a fingerprint of the problem's numbers then

	// Linear is nil until the KKT matrix is factored at the solution.
	Linear *Linear
}

// Of returns the solution of p as it is now, which has just been found.
func Of(p *presolve.Problem) Solution {
	return Solution{found: true, data: fingerprint(&p.Description, p.Evaluator)}
}

// Check makes sure that there is a solution, and that p, of which solved was read, is
// as it was then.
func (s *Solution) Check(ctx context.Context, p nlp.Problem, solved *presolve.Problem) error {
	if !s.found {
		return errors.New("sensitivity needs a solve that has ended as optimal")
	}
	d, err := nlp.DescribeContext(ctx, p)
	if err != nil {
		return err
	}
	e := solved.Evaluator
	if watch, ok := e.(presolve.Watchful); ok && !watch.Computes(&d) || fingerprint(&d, e) != s.data {
		return errors.New("the problem has changed since it was solved; solve it again first")
	}
	return nil
}

// fingerprint hashes the sense, bounds and parameters. A copy would cost a large
// problem memory, whether or not anyone asks for a sensitivity.
func fingerprint(d *nlp.Description, e nlp.Evaluator) (h uint64) {
	var parameters []float64
	if graph, ok := e.(presolve.Graph); ok {
		parameters = graph.Parameters()
	}
	if d.Maximize {
		h = 1
	}
	add := func(v uint64) {
		h = (h ^ v) * 0x9e3779b97f4a7c15
		h ^= h >> 32
	}
	for _, list := range [...][]float64{d.Lower, d.Upper, d.RowLower, d.RowUpper, parameters} {
		add(uint64(len(list)) << 1)
		for _, v := range list {
			add(math.Float64bits(v))
		}
	}
	return h
}
