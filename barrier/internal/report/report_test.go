package report_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/report"
	"github.com/interior/interior/barrier/internal/sample"
	"github.com/interior/interior/nlp"
)

func TestLedgerCountsWhatTheFunctionsDo(t *testing.T) {
	var ledger report.Ledger
	ledger.Begin(nil)
	e := report.Evaluator{User: sample.Wedge(), Ledger: &ledger, Blame: func(err error) error { return err }}
	x := []float64{1, 1}
	for range 2 {
		_, err := e.Values(make([]float64, 1), x)
		require.NoError(t, err)
	}
	require.NoError(t, e.Derivatives(make([]float64, 2), make([]float64, 2), x))
	ledger.CountStep()
	var result nlp.Result
	ledger.Close(&result)
	assert.Equal(t, []int{1, 2, 1}, []int{result.Iterations, result.Counts.Values, result.Counts.Derivatives})
}

func TestMessageNamesTheConstraintThatTheKeptPointViolates(t *testing.T) {
	it := iterate.New(sample.Wedge())
	var record report.Record
	record.Begin(&it.Form.Description)
	require.NoError(t, it.MoveTo([]float64{3, 1}))
	record.Keep(report.Snapshot{Objective: it.User.Objective, Residuals: it.User.Residuals, Source: it})
	require.NoError(t, it.MoveTo([]float64{9, 9}))
	result := record.Result(&it.Form.Description, nlp.Infeasible, "")
	assert.Equal(t, []float64{3, 1}, result.X)
	assert.Contains(t, result.Message, "c[0] (3)")
}
