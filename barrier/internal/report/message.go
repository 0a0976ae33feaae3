package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// namedInMessage is the number of rows or variables that a message names.
const namedInMessage = 3

// message says what happened and, short of success, what to try.
func message(cause string, d *nlp.Description, result *nlp.Result) string {
	switch result.Status {
	case nlp.Optimal:
		return "The point is a local optimum, within the tolerance."
	case nlp.Acceptable:
		if cause != "" {
			return "The point is nearly optimal, but " + cause + "."
		}
		if d.DerivativeError > 0 {
			return "The point is as near to optimal as finite differences allow; give exact derivatives for more digits."
		}
		return "The point is nearly optimal, and the steps can do no better; rescale the model or loosen the tolerance."
	case nlp.Infeasible:
		return "The problem is locally infeasible: " + cmp.Or(cause, "the violation is at a local minimum, worst in "+
			list(violatedRows(d, result, namedInMessage))) + "; check those rows and their variables' bounds, or try another start."
	case nlp.Unbounded:
		return "The objective improves without limit at feasible points, with the largest variables " +
			list(largestVariables(d, result, namedInMessage)) + "; look for a missing bound or row, or a wrong sign."
	case nlp.IterationLimit:
		if cause != "" {
			return "The solve was stopped: " + cause + "; raise it, or go on from this point with a warm start."
		}
		return "The iteration limit was reached; raise it, rescale the model, or diagnose the log."
	case nlp.TimeLimit:
		return "The time limit was reached; raise it, or go on from this point with a warm start."
	case nlp.Canceled:
		return "The solve was stopped: " + cmp.Or(cause, "it was canceled") + "; a warm start can go on from this point."
	case nlp.EvaluationError:
		return "The functions could not be evaluated: " + cause + "."
	default:
		return "The solve stalled: " + cause + "; check the derivatives and the scaling, or diagnose the log."
	}
}

func list(named []solvelog.Named) string {
	parts := make([]string, len(named))
	for k, e := range named {
		parts[k] = e.Name + " (" + strconv.FormatFloat(e.Value, 'g', 3, 64) + ")"
	}
	return strings.Join(parts, ", ")
}

// rowExcess returns how far v lies outside the bounds of row i.
func rowExcess(d *nlp.Description, i int, v float64) float64 {
	return max(0, d.RowLower[i]-v, v-d.RowUpper[i])
}

func violatedRows(d *nlp.Description, result *nlp.Result, count int) []solvelog.Named {
	excess := make([]float64, len(result.C))
	for i, v := range result.C {
		excess[i] = rowExcess(d, i, v)
	}
	return largestNamed(excess, d.RowName, count)
}

func largestVariables(d *nlp.Description, result *nlp.Result, count int) []solvelog.Named {
	return largestNamed(result.X, d.VariableName, count)
}

// largestNamed returns at most count of the values that are not 0, largest in
// magnitude first.
func largestNamed(values []float64, name func(int) string, count int) []solvelog.Named {
	top := make([]int, 0, count+1)
	for k, v := range values {
		at := len(top)
		for at > 0 && math.Abs(v) > math.Abs(values[top[at-1]]) {
			at--
		}
		if at < count && math.Abs(v) > 0 {
			top = slices.Insert(top, at, k)
			top = top[:min(len(top), count)]
		}
	}
	named := make([]solvelog.Named, len(top))
	for at, k := range top {
		named[at] = solvelog.Named{Name: name(k), Value: values[k]}
	}
	return named
}
