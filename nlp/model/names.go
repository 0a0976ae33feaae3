package model

import (
	"slices"
	"sort"
	"strconv"

	"github.com/interior/interior/nlp/internal/expr"
)

// nameRun names the variables from first up to the next run's first.
type nameRun struct {
	name    string
	first   int
	indexed bool
}

// names spells out a name only when it is asked for.
type names Model

func (n *names) RowName(i int) string { return n.rowNames[i] }

func (n *names) VariableName(j int) string {
	run := n.varNames[sort.Search(len(n.varNames), func(k int) bool { return n.varNames[k].first > j })-1]
	if !run.indexed || run.name == "" {
		return run.name
	}
	return run.name + "[" + strconv.Itoa(j-run.first) + "]"
}

// endOfRun returns the variable after the last of run k.
func (m *Model) endOfRun(k int) int {
	if k+1 < len(m.varNames) {
		return m.varNames[k+1].first
	}
	return len(m.problem.Data.Start)
}

// nameIndex finds variables and parameters by name. It is filled in when asked.
type nameIndex struct {
	variables, params    map[string][]Expr
	runsSeen, paramsSeen int
}

// Lookup returns the variables or parameters that were added under a name, in
// their order, or nil if there are none. A name that both kinds have gives a
// mistake. The caller must not change the slice. Like building, Lookup is for one
// goroutine at a time.
func (m *Model) Lookup(name string) []Expr {
	x := &m.byName
	x.update(m)
	switch variables, params := x.variables[name], x.params[name]; {
	case params == nil:
		return slices.Clip(variables)
	case variables == nil:
		return slices.Clip(params)
	default:
		return []Expr{invalidf("%q names both a variable and a parameter", name)}
	}
}

func (x *nameIndex) update(m *Model) {
	if x.variables == nil {
		x.variables, x.params = make(map[string][]Expr), make(map[string][]Expr)
	}
	for ; x.runsSeen < len(m.varNames); x.runsSeen++ {
		run := m.varNames[x.runsSeen]
		for j := run.first; j < m.endOfRun(x.runsSeen); j++ {
			x.variables[run.name] = append(x.variables[run.name], m.node(expr.Var(j)))
		}
	}
	for ; x.paramsSeen < len(m.paramNames); x.paramsSeen++ {
		name := m.paramNames[x.paramsSeen]
		x.params[name] = append(x.params[name], m.node(expr.Param(x.paramsSeen)))
	}
}
