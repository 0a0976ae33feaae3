package barrier

import (
	"context"
	"errors"
	"math"

	"github.com/interior/interior/barrier/internal/presolve"
	"github.com/interior/interior/nlp"
)

// solution is what sensitivities need to know of the latest solve.
type solution struct {
	found bool   // the main phase's iterate is the latest result, and optimal
	data  uint64 // a fingerprint of the problem's numbers then

	// x and y are the solution of the problem that was solved, once the KKT matrix is
	// factored there. presolved is nil if that problem was the user's.
	x, y      []float64
	presolved *presolve.Response
}

func (s *solution) forget() { *s = solution{} }

func (s *solution) remember(p *presolve.Problem) {
	s.found, s.data = true, fingerprint(&p.Description, p.Evaluator)
}

// check makes sure that p, for which e was made, is as it was when it was solved.
func (s *solution) check(ctx context.Context, p nlp.Problem, e nlp.Evaluator) error {
	d, err := nlp.DescribeContext(ctx, p)
	if err != nil {
		return err
	}
	if watch, ok := e.(watchful); ok && !watch.Computes(&d) || fingerprint(&d, e) != s.data {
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
