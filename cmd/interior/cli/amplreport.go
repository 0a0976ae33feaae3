package cli

import (
	"fmt"
	"io"
	"math"
	"runtime"
	"strings"

	"go.uber.org/zap/zapcore"

	"github.com/interior/interior/cmd/interior/internal/optimality"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// The print levels from which Ipopt prints its summary, and its table.
const (
	summaryLevel = 1
	tableLevel   = 5
)

// largeModel is a count of variables and rows whose solve dwarfs a garbage collection.
const largeModel = 10_000

func isStart(e zapcore.Entry) bool { return e.Message == "solve start" }

// isEnd knows a bad end by its level, since its message varies.
func isEnd(e zapcore.Entry) bool { return e.Message == "solve end" || e.Level >= zapcore.WarnLevel }

// amplReport prints a solve in Ipopt's order, on which the clients' parsers
// rely: the sizes, the rows, a blank line, the closing block, and only then our
// own summary.
type amplReport struct {
	cores   []zapcore.Core
	outputs []io.Writer
	summary strings.Builder // held back until the closing block is printed
}

// addTerminal prints the solver's notes among the rows.
func (r *amplReport) addTerminal(w io.Writer, level int) {
	if level >= summaryLevel {
		table := solvelog.NewTableCore(w, level >= tableLevel)
		r.add(w, filteredCore{table, func(e zapcore.Entry) bool { return !isEnd(e) }})
	}
}

// addFile leaves the notes out, which its parsers would count as rows.
func (r *amplReport) addFile(w io.Writer, level int) {
	if level >= summaryLevel {
		r.add(w, filteredCore{solvelog.NewTableCore(w, false), isStart})
	}
	if level >= tableLevel {
		r.cores = append(r.cores, solvelog.NewRowsCore(w))
	}
}

func (r *amplReport) add(w io.Writer, core zapcore.Core) {
	if len(r.outputs) == 0 {
		r.cores = append(r.cores, filteredCore{solvelog.NewTableCore(&r.summary, false), isEnd})
	}
	r.cores, r.outputs = append(r.cores, core), append(r.outputs, w)
}

// close prints all that follows the rows.
func (r *amplReport) close(problem nlp.Problem, result *nlp.Result) {
	if len(r.outputs) == 0 {
		return
	}
	fmt.Fprintf(io.MultiWriter(r.outputs...), "\nNumber of Iterations....: %d\n\n%s%s\nTotal seconds in interior = %.3f\n",
		result.Iterations, closingBlock(problem, result), r.summary.String(), result.Times.Total.Seconds())
}

// closingBlock has Ipopt's labels. Where the derivatives cannot be evaluated,
// the errors are NaN, and the summary says why.
func closingBlock(problem nlp.Problem, result *nlp.Result) string {
	if len(result.X)+len(result.Y) > largeModel {
		runtime.GC() // so that the evaluation reuses the solver's memory, and adds nothing to the peak
	}
	unscaled, scaled, err := optimality.Measure(problem, result)
	if err != nil {
		nan := math.NaN()
		unscaled = optimality.Errors{Stationarity: nan, Violation: nan, BoundViolation: nan, Complementarity: nan}
		scaled = unscaled
	}
	var block strings.Builder
	fmt.Fprintf(&block, "%43s %26s\n", "(scaled)", "(unscaled)")
	line := func(label string, scaled, unscaled float64) {
		fmt.Fprintf(&block, "%s: %24.16e  %24.16e\n", label, scaled, unscaled)
	}
	line("Objective...............", result.Objective, result.Objective)
	line("Dual infeasibility......", scaled.Stationarity, unscaled.Stationarity)
	line("Constraint violation....", scaled.Violation, unscaled.Violation)
	line("Variable bound violation", scaled.BoundViolation, unscaled.BoundViolation)
	line("Complementarity.........", scaled.Complementarity, unscaled.Complementarity)
	line("Overall NLP error.......", scaled.Overall(), unscaled.Overall())
	return block.String()
}

// filteredCore is a core that hears of an entry only if keep says so.
type filteredCore struct {
	zapcore.Core
	keep func(zapcore.Entry) bool
}

func (f filteredCore) With(fields []zapcore.Field) zapcore.Core {
	return filteredCore{f.Core.With(fields), f.keep}
}

func (f filteredCore) Check(e zapcore.Entry, checked *zapcore.CheckedEntry) *zapcore.CheckedEntry {
	if !f.keep(e) {
		return checked
	}
	return f.Core.Check(e, checked)
}
