package model

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/internal/expr"
)

// longestFormula is where the text of an expression breaks off, in bytes.
const longestFormula = 10_000

// String returns e as algebra, in the syntax that package formula reads. It breaks
// off with "..." after 10,000 bytes.
func (e Expr) String() string {
	switch e.state {
	case constant:
		return expr.Number(e.value)
	case inGraph:
		return e.model.format(e.ref)
	default:
		return "<" + e.Err().Error() + ">"
	}
}

func (m *Model) format(r expr.Ref) string { return m.problem.Graph.Format(r, m.nameOf, longestFormula) }

func (m *Model) nameOf(r expr.Ref) string {
	if r.Kind() == expr.Parameter {
		return cmp.Or(m.paramNames[r.Index()], "p["+strconv.Itoa(r.Index())+"]")
	}
	return nlp.Description{Names: (*names)(m)}.VariableName(r.Index())
}

// String returns the model as algebra: its objective, its rows, the bounds of its
// variables and the values of its parameters, one to a line.
func (m *Model) String() string {
	if m == nil {
		return "<nil>"
	}
	var out strings.Builder
	p, sense := &m.problem, "minimize"
	if p.Data.Maximize {
		sense = "maximize"
	}
	fmt.Fprintf(&out, "%s %s", sense, m.format(p.Objective))
	section := func(title string, lines []string) {
		if len(lines) > 0 {
			out.WriteString("\n" + title + "\n  " + strings.Join(lines, "\n  "))
		}
	}
	var rows, params []string
	for i, r := range p.Rows {
		name := nlp.Description{Names: (*names)(m)}.RowName(i)
		rows = append(rows, name+": "+between(m.format(r), p.Data.RowLower[i], p.Data.RowUpper[i]))
	}
	for k, v := range p.Params {
		params = append(params, m.nameOf(expr.Param(k))+" = "+expr.Number(v))
	}
	section("subject to", rows)
	section("variables", m.variableLines())
	section("parameters", params)
	if m.err != nil {
		section("mistake", []string{m.err.Error()})
	}
	return out.String()
}

// variableLines has one line for neighbours with the same name and bounds.
func (m *Model) variableLines() (lines []string) {
	lower, upper := m.problem.Data.Lower, m.problem.Data.Upper
	for k, run := range m.varNames {
		for j, end := run.first, m.endOfRun(k); j < end; {
			name, next := m.nameOf(expr.Var(j)), j+1
			for run.name != "" && next < end && lower[next] == lower[j] && upper[next] == upper[j] {
				next++
			}
			if next > j+1 {
				name = fmt.Sprintf("%s[%d:%d]", run.name, j-run.first, next-run.first)
			}
			lines, j = append(lines, between(name, lower[j], upper[j])), next
		}
	}
	return lines
}

func between(text string, lower, upper float64) string {
	switch noLower, noUpper := math.IsInf(lower, -1), math.IsInf(upper, 1); {
	case lower == upper:
		return text + " == " + expr.Number(lower)
	case noLower && noUpper:
		return text + " free"
	case noLower:
		return text + " <= " + expr.Number(upper)
	case noUpper:
		return text + " >= " + expr.Number(lower)
	default:
		return expr.Number(lower) + " <= " + text + " <= " + expr.Number(upper)
	}
}
