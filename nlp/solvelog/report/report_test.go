package report

import (
	"bytes"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/zap"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// hostile would add elements to the page, and is too long for a phone.
const hostile = `</title></text></svg>"><img src=x><script>alert(1)</script>_and_a_long_tail_without_any_space`

// run returns what write logs as a run.
func run(t *testing.T, name string, write func(w *solvelog.Writer)) Run {
	var log bytes.Buffer
	write(solvelog.NewWriter(zap.New(solvelog.NewJSONCore(&log))))
	for s, err := range solvelog.NewReader(&log).Solves() {
		require.NoError(t, err)
		return Run{Name: name, Solve: s}
	}
	panic("unreachable: a log without a solve is an error")
}

// infeasible returns a run that has name in every place that takes text.
func infeasible(t *testing.T, name, inner string) Run {
	return run(t, name, func(w *solvelog.Writer) {
		w.Start(solvelog.Start{Problem: name, Settings: solvelog.Settings{Inner: inner}})
		for k := range 40 {
			size := math.Pow(-7, float64(k-25))
			w.Step(&solvelog.Step{
				Iteration: k, Subproblem: 1, Phase: solvelog.Main, Objective: -1.2345e-150 * (100 + float64(k)),
				Violation: 1, Stationarity: size, Error: 1, Mu: 0.1, Shift: size, Penalty: 1, StepNorm: 1, StepLength: 1, WorstRow: name,
				Times: nlp.Times{Total: time.Duration(k) * time.Millisecond},
			})
		}
		w.Notice(solvelog.Notice{Message: name})
		w.End(solvelog.End{Status: nlp.Infeasible, Message: name, Iterations: 39, ViolatedRows: []solvelog.Named{{Name: name, Value: 1}}})
	})
}

func page(t *testing.T, runs ...Run) string {
	var b strings.Builder
	require.NoError(t, Write(&b, runs...))
	return b.String()
}

func TestPageHasFindingsAndPlots(t *testing.T) {
	html := page(t, infeasible(t, "demand", "filter"))
	assert.Contains(t, html, "<h4>local infeasibility</h4>")
	assert.Contains(t, html, "rows demand")
	for _, title := range []string{"Residuals", "Objective", "Barrier parameter", "Shift", "Penalty", "Step length", "Time"} {
		assert.Contains(t, html, `role="img" aria-label="`+title)
	}
}

func TestTwoRunsAreCompared(t *testing.T) {
	html := page(t, infeasible(t, "a", "filter"), infeasible(t, "a", "algorithm-a"))
	assert.Contains(t, html, "They differ in inner: <b>filter</b> and <b>algorithm-a</b>.")
	assert.Contains(t, html, `<a href="#run2">`)
	assert.Contains(t, html, `<section id="run2">`)
}

func TestNamesAreEscaped(t *testing.T) {
	html := page(t, infeasible(t, hostile, hostile), infeasible(t, hostile, "filter"))
	assert.NotContains(t, html, "<script")
	assert.NotContains(t, html, "<img")
}

func TestScrapOfALogGetsAPageThatSaysSo(t *testing.T) {
	scrap := run(t, "scrap.jsonl", func(w *solvelog.Writer) { w.Notice(solvelog.Notice{}) })
	scrap.Warnings = []string{"The log is cut off."}
	html := page(t, scrap, scrap, scrap)
	assert.Contains(t, html, "The start of the solve is not in the log.")
	assert.Contains(t, html, "The log is cut off.")
	assert.NotContains(t, html, "NaN")
}

func TestNoRunIsAnError(t *testing.T) {
	assert.EqualError(t, Write(new(strings.Builder)), "report: there is no solve to report on")
}

func TestRestorationIsTintedAndAnIdleFigureSaysSo(t *testing.T) {
	r := run(t, "r", func(w *solvelog.Writer) {
		for k, phase := range "mmrrmrm" {
			e := solvelog.Step{Iteration: k, Phase: solvelog.Main, Violation: 1}
			if phase == 'r' {
				e.Phase = solvelog.Restoration
			}
			w.Step(&e)
		}
	})
	assert.Equal(t, [][2]float64{{1, 3}, {4, 5}}, restorations(r.Solve.Steps()))
	text := page(t, r)
	assert.Equal(t, 2, strings.Count(text, `fill="#fdf0dc"`), "two ranges in the one chart that is drawn")
	assert.Contains(t, text, "The tinted steps are restoration")
	assert.Contains(t, text, "<b>Shift</b> Zero at every step.")
	assert.NotContains(t, text, ">stationarity<", "a line without a point is not in the legend")
}
