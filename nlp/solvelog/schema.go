package solvelog

import (
	"time"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// formatVersion is the version that this package writes, and the newest that it
// reads.
const formatVersion = 1

// mostSeconds is the longest time in a log: 32 years, well inside a Duration.
const mostSeconds = 1e9

// rootKey holds all that a line says. One nested object cannot collide with
// the keys of zap's configuration or the fields of the application's logger.
const rootKey = "interior"

// Event is one of *[Start], *[Scaling], *[Subproblem], *[Step], *[Notice],
// *[Undefined], *[Mismatch] and *[End].
type Event interface {
	kind() string
	fields(v visitor)
}

// A visitor is shown each field of an event under its key. The fields methods
// below are the only statement of the format: writing, reading and export are
// each a visitor.
type visitor interface {
	integer(key string, p *int)
	number(key string, p *float64)
	text(key string, p *string)
	flag(key string, p *bool)
	seconds(key string, p *time.Duration)
	status(key string, p *nlp.Status)
	object(key string, o object)
	list(key string, l list)
	slots(key string, p []Named)       // a list of fixed length, in which an entry without a name is unused
	findings(key string, p *[]Finding) // in their own JSON form
}

// An object is a group of fields.
type object interface{ fields(v visitor) }

// A list is a slice of objects.
type list interface {
	length() int
	at(i int) object
	grow() object // appends a zero element, and returns it
}

type pointerTo[T any] interface {
	*T
	object
}

type slice[T any, P pointerTo[T]] struct{ elements *[]T }

func listOf[T any, P pointerTo[T]](elements *[]T) slice[T, P] { return slice[T, P]{elements} }

func (s slice[T, P]) length() int     { return len(*s.elements) }
func (s slice[T, P]) at(i int) object { return P(&(*s.elements)[i]) }

func (s slice[T, P]) grow() object {
	*s.elements = append(*s.elements, *new(T))
	return s.at(s.length() - 1)
}

func (*Start) kind() string      { return "start" }
func (*Scaling) kind() string    { return "scaling" }
func (*Subproblem) kind() string { return "subproblem" }
func (*Step) kind() string       { return "step" }
func (*Notice) kind() string     { return "notice" }
func (*Undefined) kind() string  { return "undefined" }
func (*Mismatch) kind() string   { return "mismatch" }
func (*End) kind() string        { return "end" }

func (e *Start) fields(v visitor) {
	v.text("problem", &e.Problem)
	v.flag("maximize", &e.Maximize)
	v.integer("variables", &e.Variables)
	v.integer("fixed", &e.Fixed)
	v.integer("bounded", &e.Bounded)
	v.integer("rows", &e.Rows)
	v.integer("equalities", &e.Equalities)
	v.integer("jacobian_nonzeros", &e.JacobianNonzeros)
	v.integer("hessian_nonzeros", &e.HessianNonzeros)
	v.flag("quadratic", &e.Quadratic)
	v.object("settings", &e.Settings)
}

func (s *Settings) fields(v visitor) {
	v.text("inner", &s.Inner)
	v.text("kkt", &s.KKT)
	v.text("hessian", &s.Hessian)
	v.text("mu_strategy", &s.MuStrategy)
	v.number("initial_mu", &s.InitialMu)
	v.text("scaling", &s.Scaling)
	v.text("without", &s.Without)
	v.number("tolerance", &s.Tolerance)
	v.number("acceptable_tolerance", &s.AcceptableTolerance)
	v.integer("max_iterations", &s.MaxIterations)
	v.seconds("time_limit", &s.TimeLimit)
	v.integer("threads", &s.Threads)
	v.flag("warm_start", &s.WarmStart)
}

func (n *Named) fields(v visitor) {
	v.text("name", &n.Name)
	v.number("value", &n.Value)
}

func (e *Scaling) fields(v visitor) {
	v.integer("iteration", &e.Iteration)
	v.number("objective_scale", &e.ObjectiveScale)
	v.object("smallest_variable_unit", &e.SmallestVariableUnit)
	v.object("largest_variable_unit", &e.LargestVariableUnit)
	v.object("smallest_row_unit", &e.SmallestRowUnit)
	v.object("largest_row_unit", &e.LargestRowUnit)
	v.object("largest_gradient", &e.LargestGradient)
	v.object("largest_row", &e.LargestRow)
	v.object("smallest_row", &e.SmallestRow)
	v.object("largest_variable", &e.LargestVariable)
	v.object("smallest_variable", &e.SmallestVariable)
	v.object("largest_curvature", &e.LargestCurvature)
	v.object("smallest_curvature", &e.SmallestCurvature)
}

func (e *Subproblem) fields(v visitor) {
	v.integer("index", &e.Index)
	v.integer("iteration", &e.Iteration)
	v.text("phase", (*string)(&e.Phase))
	v.number("mu", &e.Mu)
	v.number("tolerance", &e.Tolerance)
}

func (e *Step) fields(v visitor) {
	v.integer("iteration", &e.Iteration)
	v.integer("subproblem", &e.Subproblem)
	v.text("phase", (*string)(&e.Phase))
	v.number("objective", &e.Objective)
	v.number("violation", &e.Violation)
	v.number("stationarity", &e.Stationarity)
	v.number("complementarity", &e.Complementarity)
	v.number("error", &e.Error)
	v.number("mu", &e.Mu)
	v.number("x_norm", &e.XNorm)
	v.number("y_norm", &e.YNorm)
	v.number("shift", &e.Shift)
	v.number("curvature_shift", &e.CurvatureShift)
	v.number("dual_shift", &e.DualShift)
	v.number("penalty", &e.Penalty)
	v.number("step_norm", &e.StepNorm)
	v.number("max_step_length", &e.MaxStepLength)
	v.number("step_length", &e.StepLength)
	v.number("dual_step_length", &e.DualStepLength)
	v.integer("backtracks", &e.Backtracks)
	v.integer("corrections", &e.Corrections)
	v.integer("undefined", &e.Undefined)
	v.integer("factorizations", &e.Factorizations)
	v.object("inertia", (*inertia)(&e.Inertia))
	v.text("worst_row", &e.WorstRow)
	v.text("worst_variable", &e.WorstVariable)
	v.text("blocking", &e.Blocking)
	v.object("seconds", (*times)(&e.Times))
	v.slots("extra", e.Extra[:])
}

func (e *Notice) fields(v visitor) {
	v.integer("iteration", &e.Iteration)
	v.text("kind", (*string)(&e.Kind))
	v.text("message", &e.Message)
}

func (e *Undefined) fields(v visitor) {
	v.integer("iteration", &e.Iteration)
	v.text("row", &e.Row)
	v.text("message", &e.Message)
}

func (e *Mismatch) fields(v visitor) {
	v.text("derivative", &e.Derivative)
	v.text("row", &e.Row)
	v.text("variable", &e.Variable)
	v.number("given", &e.Given)
	v.number("estimate", &e.Estimate)
	v.flag("missing", &e.Missing)
}

func (e *End) fields(v visitor) {
	v.status("status", &e.Status)
	v.text("message", &e.Message)
	v.integer("iterations", &e.Iterations)
	v.number("objective", &e.Objective)
	v.number("objective_error", &e.ObjectiveError)
	v.number("violation", &e.Residuals.Violation)
	v.number("kkt_error", &e.Residuals.KKTError)
	v.object("counts", (*counts)(&e.Counts))
	v.object("seconds", (*times)(&e.Times))
	v.object("factor", (*factor)(&e.Factor))
	v.list("violated_rows", listOf(&e.ViolatedRows))
	v.list("largest_multipliers", listOf(&e.LargestMultipliers))
	v.list("largest_variables", listOf(&e.LargestVariables))
	v.list("dependent_rows", listOf(&e.DependentRows))
	v.list("pressed_bounds", listOf(&e.PressedBounds))
	v.list("conflict", listOf(&e.Conflict))
	v.list("flaws", listOf(&e.Flaws))
}

func (b *Bound) fields(v visitor) {
	v.text("name", &b.Name)
	v.flag("row", &b.Row)
	v.text("relation", &b.Relation)
	v.number("value", &b.Value)
}

func (f *Flaw) fields(v visitor) {
	v.text("kind", (*string)(&f.Kind))
	v.text("row", &f.Row)
	v.number("size", &f.Size)
	v.list("variables", listOf(&f.Variables))
}

func (d *digest) fields(v visitor) {
	v.integer("events", &d.events)
	v.object("start", &d.start)
	v.findings("findings", &d.findings)
}

// The types of other packages, as objects.
type (
	inertia linalg.Inertia
	factor  linalg.Stats
	counts  nlp.Counts
	times   nlp.Times
)

func (in *inertia) fields(v visitor) {
	v.integer("positive", &in.Positive)
	v.integer("negative", &in.Negative)
	v.integer("zero", &in.Zero)
}

func (f *factor) fields(v visitor) {
	v.text("backend", &f.Backend)
	v.integer("nonzeros", &f.Nonzeros)
	v.number("flops", &f.Flops)
	v.integer("delayed", &f.Delayed)
}

func (c *counts) fields(v visitor) {
	v.integer("subproblems", &c.Subproblems)
	v.integer("restorations", &c.Restorations)
	v.integer("factorizations", &c.Factorizations)
	v.integer("values", &c.Values)
	v.integer("derivatives", &c.Derivatives)
	v.integer("hessians", &c.Hessians)
	v.integer("calls", &c.Calls)
}

func (t *times) fields(v visitor) {
	v.seconds("total", &t.Total)
	v.seconds("setup", &t.Setup)
	v.seconds("evaluation", &t.Evaluation)
	v.seconds("factor", &t.Factor)
	v.seconds("solve", &t.Solve)
}
