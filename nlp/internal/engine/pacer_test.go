package engine

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp/internal/expr"
)

// fuse is a context that ends after it has been asked a number of times.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	if f.left--; f.left < 0 {
		return context.Canceled
	}
	return nil
}

// windows returns rows that are each the sine of a sum of neighbouring variables.
func windows(g *expr.Graph, n, width int) source {
	s := source{variables: n + width}
	for i := range n {
		start := g.BeginSum()
		for j := range width {
			g.AddTerm(float64(i+j+1), expr.Var(i+j))
		}
		s.rows = append(s.rows, g.Unary(expr.Sin, g.EndSum(start)))
		g.Keep(s.rows[i])
	}
	return s
}

func TestCompilingStopsWhereverTheContextEndsAndCanBeResumed(t *testing.T) {
	var g expr.Graph
	s := windows(&g, 1000, 12)
	compile := func(ctx context.Context) (*program, error) {
		p, err := lower(ctx, &g, s, s.variables)
		if err != nil {
			return nil, err
		}
		return p, p.plan(ctx, DefaultEntries, true)
	}
	want, err := compile(t.Context())
	require.NoError(t, err)

	inLower, inPlan := 0, 0
	for looks := 0; ; looks++ {
		ctx := &fuse{t.Context(), looks}
		p, err := compile(ctx)
		if ctx.left >= 0 {
			require.NoError(t, err)
			break
		}
		require.ErrorIs(t, err, context.Canceled)
		if p == nil {
			inLower++
			continue
		}
		inPlan++
		require.NoError(t, p.plan(t.Context(), DefaultEntries, true))
		require.Equal(t, want.jacobian.pattern, p.jacobian.pattern)
		require.Equal(t, want.hessian.pattern, p.hessian.pattern)
	}
	require.Greater(t, inLower, 3)
	require.Greater(t, inPlan, 3)
}
