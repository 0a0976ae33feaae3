package solvelog

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Comparison sets two solves side by side.
type Comparison struct {
	A Summary `json:"a"`
	B Summary `json:"b"`
	// Settings has the settings and sizes that differ, by their keys in [Start].
	Settings []Difference `json:"settings"`
	// Totals has the outcome, counts and times, whether or not they differ.
	Totals []Difference `json:"totals"`
	// Parting is nil if the runs agree in all the steps that both logs hold, and
	// took equally many.
	Parting *Parting `json:"parting"`
}

// Difference is one item of two solves, as text.
type Difference struct {
	Key string `json:"key"`
	A   string `json:"a"`
	B   string `json:"b"`
}

// Parting is where two runs first differ by more than rounding explains.
type Parting struct {
	Iteration int `json:"iteration"`
	// Agreed is the last iteration at which they are known to agree, or -1. It is
	// the one before, unless steps are missing from a log or from [Solve.Steps].
	Agreed int `json:"agreed"`
	// Fields has what differs in that step. It is empty if one run had ended.
	Fields []Difference `json:"fields"`
}

// Compare sets two solves side by side.
func Compare(a, b *Solve) Comparison {
	c := Comparison{A: Summarize(a), B: Summarize(b), Settings: []Difference{}, Parting: findParting(a, b)}
	if a.Start != nil && b.Start != nil {
		for _, d := range pair(flatten(nil, a.Start), flatten(nil, b.Start)) {
			if d.Key = strings.TrimPrefix(d.Key, "settings_"); d.A != d.B {
				c.Settings = append(c.Settings, d)
			}
		}
	}
	c.Totals = pair(totals(a), totals(b))
	return c
}

func pair(a, b []cell) []Difference {
	pairs := make([]Difference, len(a))
	for i := range a {
		pairs[i] = Difference{a[i].key, a[i].text, b[i].text}
	}
	return pairs
}

func totals(s *Solve) []cell {
	end := s.outcome()
	cells := []cell{
		{key: "status", text: end.Status.String()},
		{key: "objective", text: Number(end.Objective).format("%.12g")},
		{key: "violation", text: Number(end.Residuals.Violation).format("%.2g")},
		{key: "kkt_error", text: Number(end.Residuals.KKTError).format("%.2g")},
		{key: "iterations", text: strconv.Itoa(end.Iterations)},
	}
	for _, c := range flatten(nil, (*counts)(&end.Counts)) {
		if s.End == nil {
			c.text = "-"
		}
		cells = append(cells, c)
	}
	return append(cells,
		cell{key: "time", text: brief(end.Times.Total)},
		cell{key: "time_setup", text: brief(end.Times.Setup)},
		cell{key: "time_evaluation", text: brief(end.Times.Evaluation)},
		cell{key: "time_factor", text: brief(end.Times.Factor)},
		cell{key: "time_solve", text: brief(end.Times.Solve)})
}

func findParting(a, b *Solve) *Parting {
	ofB := map[int]*Step{}
	for _, e := range b.Steps() {
		ofB[e.Iteration] = e
	}
	agreed := -1
	for _, e := range a.Steps() {
		other := ofB[e.Iteration]
		if other == nil {
			continue
		}
		if fields := differences(e, other); len(fields) > 0 {
			return &Parting{e.Iteration, agreed, fields}
		}
		agreed = e.Iteration
	}
	if m, n := a.outcome().Iterations, b.outcome().Iterations; m != n {
		return &Parting{min(m, n) + 1, agreed, []Difference{}}
	}
	return nil
}

// differences compares where two steps led and how. Backends round differently,
// so figures agree if they share six digits or both lie in the noise.
func differences(a, b *Step) []Difference {
	const digits, noise = 1e-6, 1e-12
	var found []Difference
	if a.Phase != b.Phase {
		found = append(found, Difference{"phase", string(a.Phase), string(b.Phase)})
	}
	check := func(key string, x, y float64) {
		same := x == y || math.IsNaN(x) && math.IsNaN(y) ||
			math.Abs(x-y) <= noise+digits*min(math.Abs(x), math.Abs(y))
		if !same {
			found = append(found, Difference{key, fmt.Sprintf("%.8g", x), fmt.Sprintf("%.8g", y)})
		}
	}
	check("objective", a.Objective, b.Objective)
	check("x_norm", a.XNorm, b.XNorm)
	if a.Iteration == 0 {
		return found // the rest depends on the scaling, and the points may be the same
	}
	check("violation", a.Violation, b.Violation)
	check("stationarity", a.Stationarity, b.Stationarity)
	check("mu", a.Mu, b.Mu)
	check("shift", a.Shift, b.Shift)
	check("step_norm", a.StepNorm, b.StepNorm)
	check("step_length", a.StepLength, b.StepLength)
	return found
}

func (p *Parting) String() string {
	switch {
	case p == nil:
		return "The runs agree in every step that both logs hold."
	case len(p.Fields) == 0:
		return fmt.Sprintf("The runs agree until one ends, after iteration %d.", p.Iteration-1)
	case p.Iteration == 0:
		return "The runs differ from the start."
	case p.Agreed < p.Iteration-1:
		return fmt.Sprintf("The runs part in iterations %d to %d.", p.Agreed+1, p.Iteration)
	}
	return fmt.Sprintf("The runs part at iteration %d.", p.Iteration)
}

// String lays the comparison out for a terminal.
func (c Comparison) String() string {
	var p page
	for i, s := range []Summary{c.A, c.B} {
		p.item("AB"[i:i+1], "%s %s", s.Solve, s.Problem)
		for _, warning := range s.Warnings {
			p.item("", "%s", warning)
		}
	}
	if len(c.Settings) == 0 && c.A.Sizes != nil && c.B.Sizes != nil {
		p.WriteString("\nThe settings and sizes are the same.\n")
	}
	p.sideBySide("setting", c.Settings)
	p.sideBySide("total", c.Totals)
	p.WriteString("\n" + c.Parting.String() + "\n")
	if c.Parting != nil {
		p.sideBySide("iteration "+strconv.Itoa(c.Parting.Iteration), c.Parting.Fields)
	}
	return p.String()
}

func (p *page) sideBySide(heading string, items []Difference) {
	rows := [][]string{{heading, "A", "B"}}
	for _, d := range items {
		rows = append(rows, []string{d.Key, d.A, d.B})
	}
	if len(items) > 0 {
		p.table(rows)
	}
}
