package solvelog

import (
	"cmp"
	"fmt"
	"slices"
)

// Automatic scaling and Newton's method cope with much, so a solve that went
// well is faulted only for an extreme spread of sizes, and any solve only for
// the part of a spread that the solver's units cannot have taken out.
const (
	wideSpread    = 1e6
	extremeSpread = 1e10
)

func badScaling(c *course) *Finding {
	if len(c.scalings) == 0 {
		return nil
	}
	limit := extremeSpread
	hard := c.gaveUp() || c.end.Iterations >= longAfter
	if hard {
		limit = wideSpread
	}
	first, final := c.scalings[0], last(c.scalings, 1)[0]
	f := &Finding{
		Code: BadScaling, Message: "The model is badly scaled.",
		Evidence: Evidence{Iterations: [2]int{first.Iteration, final.Iteration}, Figures: figures{}},
		Advice: "Choose units in which the variables, and the derivatives that matter, are between 0.01 and 100, " +
			"and give a start and bounds of the right size, from which the solver takes its own units.",
	}
	e := &f.Evidence
	note := func(key string, names *[]string, large, small Named, format string) {
		e.Figures[key] = Number(spread(large, small))
		*names = appendNew(appendNew(*names, large.Name), small.Name)
		f.Message += fmt.Sprintf(format, large.Value, large.Name, small.Value, small.Name)
	}
	byVariable := limit * max(1, spread(final.LargestVariableUnit, final.SmallestVariableUnit))
	byRow := limit * max(1, spread(final.LargestRowUnit, final.SmallestRowUnit))
	// A derivative may happen to vanish at one point, so a spread must show at both.
	if min(spread(first.LargestVariable, first.SmallestVariable), spread(final.LargestVariable, final.SmallestVariable)) >= byVariable {
		note("variable_spread", &e.Variables, first.LargestVariable, first.SmallestVariable,
			" The rows' derivatives reach %.2g by variable %s, but only %.2g by %s.")
	}
	if min(spread(first.LargestRow, first.SmallestRow), spread(final.LargestRow, final.SmallestRow)) >= byRow {
		note("row_spread", &e.Rows, first.LargestRow, first.SmallestRow,
			" The derivatives reach %.2g in row %s, but only %.2g in %s.")
	}
	if spread(final.LargestCurvature, final.SmallestCurvature) >= byVariable*byVariable { // units enter it twice
		note("curvature_spread", &e.Variables, final.LargestCurvature, final.SmallestCurvature,
			" The objective's second derivative is %.2g by variable %s, but only %.2g by %s.")
	}
	if g := first.LargestGradient; hard && g.Value*cmp.Or(first.ObjectiveScale, 1) >= extremeSpread*byVariable/limit {
		e.Figures["gradient"], e.Variables = Number(g.Value), appendNew(e.Variables, g.Name)
		f.Message += fmt.Sprintf(" At the start, the objective's derivative by %s is %.2g in size.", g.Name, g.Value)
	}
	if len(e.Figures) == 0 {
		return nil
	}
	return f
}

func spread(large, small Named) float64 {
	if small.Value == 0 {
		return 0
	}
	return large.Value / small.Value
}

func appendNew(names []string, name string) []string {
	if slices.Contains(names, name) {
		return names
	}
	return append(names, name)
}
