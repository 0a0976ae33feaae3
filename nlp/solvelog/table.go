package solvelog

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"sync"

	"go.uber.org/zap/zapcore"

	"github.com/interior/interior/nlp/textfile"
)

// NewTableCore returns a zap core that prints a solve for people: its sizes, a
// row for each step and a closing summary, with the first finding of a failure.
// Other entries are dropped. With steps false it leaves out the rows.
//
// The rows have Ipopt's ten columns in Ipopt's order, and no other line begins
// with a digit, so programs that read Ipopt's output can read this.
func NewTableCore(w io.Writer, steps bool) zapcore.Core {
	return &table{LevelEnabler: zapcore.InfoLevel, w: w, format: func(e entry) string { return formatEvent(e.Event, steps) + formatCause(e) }}
}

// NewRowsCore returns a zap core that prints the headings and rows of
// [NewTableCore]'s table and nothing else, not even a blank line, for a program
// that prints its own text around them.
func NewRowsCore(w io.Writer) zapcore.Core {
	return &table{LevelEnabler: zapcore.InfoLevel, w: w, format: func(e entry) string {
		if step, ok := e.Event.(*Step); ok {
			return strings.TrimPrefix(formatStep(step), "\n")
		}
		return ""
	}}
}

type table struct {
	zapcore.LevelEnabler
	format func(entry) string

	mu sync.Mutex // guards w
	w  io.Writer
}

func (t *table) With([]zapcore.Field) zapcore.Core { return t }
func (t *table) Sync() error                       { return nil }

func (t *table) Check(e zapcore.Entry, checked *zapcore.CheckedEntry) *zapcore.CheckedEntry {
	if !t.Enabled(e.Level) {
		return checked
	}
	return checked.AddCore(e, t)
}

func (t *table) Write(_ zapcore.Entry, fields []zapcore.Field) error {
	for _, f := range fields {
		if e, ok := f.Interface.(entry); ok {
			return t.print(t.format(e))
		}
	}
	return nil
}

func (t *table) print(text string) error {
	if text == "" {
		return nil
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	_, err := io.WriteString(t.w, text)
	return err
}

func formatEvent(event Event, steps bool) string {
	switch e := event.(type) {
	case *Start:
		return formatStart(e)
	case *Step:
		if steps {
			return formatStep(e)
		}
	case *Notice:
		if steps {
			return "      note: " + textfile.Printable(e.Message) + "\n"
		}
	case *Mismatch:
		var p page
		p.item("Warning", "%s", e.sentence())
		return p.String()
	case *End:
		return formatEnd(e)
	}
	return ""
}

func formatStart(e *Start) string {
	var p page
	s := e.Settings
	if e.Problem != "" {
		p.item("Problem", "%s", e.Problem)
	}
	p.item("Variables", "%d (%d bounded, %d fixed)", e.Variables, e.Bounded, e.Fixed)
	p.item("Rows", "%d (%d equality, %d inequality)", e.Rows, e.Equalities, e.Rows-e.Equalities)
	p.item("Nonzeros", "%d in the Jacobian, %d in the Hessian", e.JacobianNonzeros, e.HessianNonzeros)
	p.item("Settings", "inner %s, kkt %s, hessian %s, tolerance %g", s.Inner, s.KKT, s.Hessian, s.Tolerance)
	return p.String()
}

const (
	tableHeading = "\niter       objective violation  dual_inf lg(mu) direction lg(shift) alpha_dual     alpha trials\n"
	rowsPerPage  = 25
)

func formatStep(e *Step) string {
	heading, mark, trials := "", ' ', 0
	if e.Iteration%rowsPerPage == 0 {
		heading = tableHeading
	}
	if e.Phase == Restoration {
		mark = 'r'
	}
	if e.Iteration > 0 {
		trials = e.Backtracks + 1
	}
	return fmt.Sprintf("%s%4d%c %14.7e %9.2e %9.2e %6s %9.2e %9s %10.2e %9.2e %6d\n",
		heading, e.Iteration, mark, e.Objective, e.Violation, e.Stationarity, exponent(e.Mu),
		e.StepNorm, exponent(e.Shift), e.DualStepLength, e.StepLength, trials)
}

// exponent returns log10(v), or a dash for 0.
func exponent(v float64) string {
	if v == 0 {
		return "-"
	}
	return strconv.FormatFloat(math.Log10(v), 'f', 1, 64)
}

func (e *Mismatch) sentence() string {
	if e.Missing {
		return fmt.Sprintf("%s is missing from the sparsity pattern, but finite differences give %.6g.", e.Derivative, e.Estimate)
	}
	return fmt.Sprintf("%s is given as %.6g, but finite differences give %.6g.", e.Derivative, e.Given, e.Estimate)
}

func formatEnd(e *End) string {
	var p page
	p.WriteString("\n")
	p.item("Status", "%s", e.Status)
	p.item("Message", "%s", e.Message)
	p.item("Objective", "%s", withError(Number(e.Objective), Number(e.ObjectiveError)))
	p.item("Residuals", "violation %.2g, KKT error %.2g", e.Residuals.Violation, e.Residuals.KKTError)
	p.item("Iterations", "%d (%s, %s, %s)", e.Iterations, plural(e.Counts.Subproblems, "subproblem"),
		plural(e.Counts.Restorations, "restoration"), plural(e.Counts.Factorizations, "factorization"))
	p.item("Time", "%s", splitTimes(e.Times))
	return p.String()
}

// formatCause gives the first finding of a failure, unless the lines before have it.
func formatCause(e entry) string {
	end, ok := e.Event.(*End)
	if !ok || end.Status.Solved() || len(e.digest.findings) == 0 {
		return ""
	}
	var p page
	if f := e.digest.findings[0]; f.Code != SuspectDerivatives && f.Message != end.Message {
		p.item("Finding", "%s", f.Message)
		p.item("Try", "%s", f.Advice)
	}
	return p.String()
}
