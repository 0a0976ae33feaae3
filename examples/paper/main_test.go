package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cutest"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/nlp"
)

func TestBothMethodsMeetThePapersStoppingTestAtTheOptimum(t *testing.T) {
	for _, method := range []eqsolver.Method{eqsolver.AlgorithmAPaper{}, eqsolver.ModifiedNewton{}} {
		for _, p := range cutest.Paper() {
			r, err := solve(p, method)
			require.NoError(t, err)
			assert.Equal(t, nlp.Optimal, r.Status, "%s by %T", p.Name, method)
			assert.LessOrEqual(t, r.residual, 1e-6, "%s by %T", p.Name, method)
			assert.InDelta(t, p.Optimum, r.Objective, 1e-5, "%s by %T", p.Name, method)
		}
	}
}
