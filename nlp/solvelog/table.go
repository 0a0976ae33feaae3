package solvelog

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"

	"go.uber.org/zap/zapcore"
)

// NewTableCore returns a zap core that prints a solve for people: its sizes, a
// row for each step and a closing summary. Other entries are dropped. With
// steps false it leaves out the rows.
//
// The rows have Ipopt's ten columns in Ipopt's order, and no other line begins
// with a digit, so programs that read Ipopt's output can read this.
func NewTableCore(w io.Writer, steps bool) zapcore.Core {
	return &table{LevelEnabler: zapcore.InfoLevel, w: w, steps: steps}
}

type table struct {
	zapcore.LevelEnabler
	steps bool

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
	var text string
	for _, f := range fields {
		if e, ok := f.Interface.(entry); ok {
			text += t.format(e.Event)
		}
	}
	if text == "" {
		return nil
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	_, err := io.WriteString(t.w, text)
	return err
}

func (t *table) format(event Event) string {
	switch e := event.(type) {
	case *Start:
		return formatStart(e)
	case *Step:
		if t.steps {
			return formatStep(e)
		}
	case *Notice:
		if t.steps {
			return "      note: " + printable(e.Message) + "\n"
		}
	case *End:
		return formatEnd(e)
	}
	return ""
}

func formatStart(e *Start) string {
	s := e.Settings
	return fmt.Sprintf("Problem     %s\n"+
		"Variables   %d (%d bounded, %d fixed)\n"+
		"Rows        %d (%d equalities)\n"+
		"Nonzeros    %d in the Jacobian, %d in the Hessian\n"+
		"Settings    inner %s, kkt %s, hessian %s, tolerance %g\n",
		printable(e.Problem), e.Variables, e.Bounded, e.Fixed, e.Rows, e.Equalities,
		e.JacobianNonzeros, e.HessianNonzeros,
		printable(s.Inner), printable(s.KKT), printable(s.Hessian), s.Tolerance)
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

func formatEnd(e *End) string {
	t := e.Times
	return fmt.Sprintf("\nStatus      %s\n"+
		"Message     %s\n"+
		"Objective   %.12g\n"+
		"Residuals   violation %.2g, KKT error %.2g\n"+
		"Iterations  %d (%d subproblems, %d restorations, %d factorizations)\n"+
		"Time        %s (setup %s, functions %s, factoring %s, solving %s)\n",
		e.Status, printable(e.Message), e.Objective, e.Residuals.Violation, e.Residuals.KKTError,
		e.Iterations, e.Counts.Subproblems, e.Counts.Restorations, e.Counts.Factorizations,
		brief(t.Total), brief(t.Setup), brief(t.Evaluation), brief(t.Factor), brief(t.Solve))
}

// brief returns a duration to about three digits, in ASCII.
func brief(d time.Duration) string {
	switch {
	case d >= 100*time.Second:
		return d.Round(time.Second).String()
	case d >= 999500*time.Microsecond:
		return fmt.Sprintf("%.3gs", d.Seconds())
	}
	return fmt.Sprintf("%.3gms", d.Round(time.Microsecond).Seconds()*1e3)
}

// printable spells out the characters by which a name could steer a terminal,
// break a line or reverse the text around it.
func printable(s string) string {
	var b strings.Builder
	for _, r := range s {
		if unicode.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return b.String()
}
