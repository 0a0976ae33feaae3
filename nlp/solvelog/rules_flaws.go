package solvelog

import (
	"fmt"
	"slices"
)

// The rules in this file find functions that are not smooth.

func (c *course) flaws(kinds ...FlawKind) []Flaw {
	return slices.DeleteFunc(slices.Clone(c.end.Flaws), func(f Flaw) bool { return !slices.Contains(kinds, f.Kind) })
}

// function names the flawed function in a sentence.
func (f *Flaw) function() string {
	if f.Row == "" {
		return "the objective"
	}
	return "row " + f.Row
}

// place says where the flaw lies, as far as is known.
func (f *Flaw) place() string {
	if len(f.Variables) == 0 {
		return ""
	}
	return fmt.Sprintf(" at %s = %.6g", f.Variables[0].Name, f.Variables[0].Value)
}

// locate adds the flaws' rows and variables to the evidence.
func (e *Evidence) locate(flaws []Flaw) {
	for _, f := range flaws {
		if f.Row != "" {
			e.Rows = appendNew(e.Rows, f.Row)
		}
		for _, v := range f.Variables {
			e.Variables = appendNew(e.Variables, v.Name)
		}
	}
}

func noisyFunctions(c *course) *Finding {
	noisy := c.flaws(Noise)
	if len(noisy) == 0 {
		return nil
	}
	worst := noisy[0]
	f := &Finding{
		Code: NoisyFunctions,
		Message: fmt.Sprintf("The values of %s are noisy: between nearby points they scatter by about %.1g of their size, "+
			"far more than rounding. Finite differences and the line search cannot see through that.", worst.function(), worst.Size),
		Evidence: Evidence{Iterations: [2]int{0, c.end.Iterations}, Figures: figures{"noise": Number(worst.Size)}},
		Advice: fmt.Sprintf("Declare it: set Noise to about %.1g, in the nlp.Funcs, model.Func or fit.Problem. Or remove it: tighten the tolerance of any "+
			"simulation or solver inside the function, keep all digits, and avoid differences of large terms.", min(3*worst.Size, 1e-3)),
	}
	f.Evidence.locate(noisy)
	return f
}

const smoothingAdvice = "Replace abs, min, max and if by a new variable with inequalities, or smooth them."

// kinks reports what the solver found on examining the functions at its end.
func kinks(c *course) *Finding {
	found := c.flaws(Kink, Jump)
	if len(found) == 0 {
		return nil
	}
	first := found[0]
	changes := map[FlawKind]string{Kink: "slope", Jump: "value"}[first.Kind]
	f := &Finding{
		Code: RoughFunctions,
		Message: fmt.Sprintf("The solve ended near a %s: the %s of %s changes abruptly%s. Newton's method needs smooth functions, "+
			"and steps to and fro across such a place.", first.Kind, changes, first.function(), first.place()),
		Evidence: Evidence{Iterations: [2]int{c.end.Iterations, c.end.Iterations}, Figures: figures{string(first.Kind): Number(first.Size)}},
		Advice:   smoothingAdvice,
	}
	f.Evidence.locate(found)
	return f
}

// roughFunctions has only the steps to go by. It looks for a line search that
// rejects a move so small that a smooth function would follow its derivatives there.
func roughFunctions(c *course) *Finding {
	if c.start.Quadratic || !c.failsWith(tinyMoveRejected) {
		return nil
	}
	stuck := c.main.where(tinyMoveRejected)
	size := stuck.median(moveTaken)
	return &Finding{
		Code: RoughFunctions,
		Message: fmt.Sprintf("In %s the line search had to shrink the move to about %.1g of the variables' size. "+
			"The functions have a kink or a jump here, or their rounding error is as large as the progress that is left.",
			c.share(stuck, c.main), size),
		Evidence: Evidence{
			Iterations: stuck.span(), Figures: figures{"steps": Number(len(stuck)), "move": Number(size)},
			Variables: commonest(stuck, worstVariable),
		},
		Advice: smoothingAdvice + " If the model is smooth, avoid differences of large terms, or loosen the tolerance.",
	}
}

func moveTaken(e *Step) float64 { return e.StepLength * e.StepNorm / max(1, e.XNorm) }

func tinyMoveRejected(e *Step) bool {
	return e.Backtracks >= 10 && e.Undefined == 0 && moveTaken(e) < 1e-10
}
