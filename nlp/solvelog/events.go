package solvelog

import (
	"time"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// Phase says which problem a step works on.
type Phase string

// The phases of a solve.
const (
	Main        Phase = "main"        // the user's problem
	Restoration Phase = "restoration" // the problem of least violation
)

// Start is the first event of a solve.
type Start struct {
	Problem          string
	Maximize         bool
	Variables        int
	Fixed            int // variables with equal bounds
	Bounded          int // other variables with a bound
	Rows             int
	Equalities       int
	JacobianNonzeros int
	HessianNonzeros  int
	Quadratic        bool // as in [nlp.Description]
	Settings         Settings
}

// Settings are those in force in a solve, with defaults filled in.
type Settings struct {
	Inner      string
	KKT        string
	Hessian    string
	MuStrategy string
	InitialMu  float64 // 0 where the solver chooses
	Scaling    string
	Without    string // the safeguards that are off, with commas between

	Tolerance           float64
	AcceptableTolerance float64
	MaxIterations       int
	TimeLimit           time.Duration // 0 for none
	Threads             int
	WarmStart           bool
}

// Named is a figure that belongs to one variable or row.
type Named struct {
	Name  string
	Value float64
}

// Scaling describes the derivatives, at the start and again at the end. The size
// of a row or variable is its largest entry in the unscaled Jacobian; those
// without a nonzero entry are passed over.
type Scaling struct {
	Iteration      int
	ObjectiveScale float64
	// The extremes of the units that the solver chose: it divides a variable or
	// a row by its unit. Their names are empty if it chose none.
	SmallestVariableUnit, LargestVariableUnit Named
	SmallestRowUnit, LargestRowUnit           Named

	LargestGradient  Named // the largest entry of the objective's gradient
	LargestRow       Named
	SmallestRow      Named
	LargestVariable  Named
	SmallestVariable Named
	// The extremes of the diagonal of the objective's Hessian, at the end of a
	// long or failed solve of a problem without rows.
	LargestCurvature, SmallestCurvature Named
}

// Subproblem announces a subproblem, before its first step.
type Subproblem struct {
	Index     int // from 1
	Iteration int // steps taken before it
	Phase     Phase
	Mu        float64
	Tolerance float64
}

// Step describes one Newton step and the point that it reached. Iteration 0 is
// the start point, and has no step.
type Step struct {
	Iteration  int
	Subproblem int
	Phase      Phase

	Objective       float64 // as the user wrote it
	Violation       float64 // largest scaled row residual
	Stationarity    float64 // largest scaled entry of the Lagrangian's gradient
	Complementarity float64 // largest scaled product of a bound's distance and multiplier
	Error           float64 // what is held against the tolerance
	Mu              float64
	XNorm, YNorm    float64 // largest |x_j| and scaled |y_i|

	Shift          float64 // dw, all that was added to the Hessian's diagonal
	CurvatureShift float64 // the part of dw that negative curvature called for
	DualShift      float64 // dc, for dependent rows
	Penalty        float64 // nu
	StepNorm       float64 // largest entry of the direction
	MaxStepLength  float64 // the longest step that the bounds allowed
	StepLength     float64
	DualStepLength float64 // that of the bound multipliers
	Backtracks     int
	Corrections    int // second-order corrections tried
	Undefined      int // trial points at which the functions were not finite
	Factorizations int
	Inertia        linalg.Inertia // of the step's first factorization

	WorstRow      string // where Violation is reached
	WorstVariable string // where Stationarity is reached
	Blocking      string // the variable or row whose bound set MaxStepLength

	Times nlp.Times // since the solve began

	// Extra is for an inner solver's own figures, such as a trust-region radius.
	// An entry without a name is unused.
	Extra [4]Named
}

// NoticeKind says what a [Notice] is about.
type NoticeKind string

// The kinds of notice.
const (
	RestorationBegan NoticeKind = "restoration_began"
	RestorationEnded NoticeKind = "restoration_ended"
	MuFallback       NoticeKind = "mu_fallback" // adaptive mu gave way to monotone
	Retry            NoticeKind = "retry"       // the solve starts again in another way, or goes on with new multipliers
	StartMoved       NoticeKind = "start_moved" // the functions were not finite at the start
	Presolved        NoticeKind = "presolved"   // presolve changed the problem
	Rescaled         NoticeKind = "rescaled"    // the units were fitted again
	Aborted          NoticeKind = "aborted"     // an error left the solve with no result, and so with no End
)

// Notice records a decision between steps.
type Notice struct {
	Iteration int
	Kind      NoticeKind
	Message   string
}

// Undefined records a trial point at which a function had no finite value.
type Undefined struct {
	Iteration int    // steps taken before it
	Row       string // the first row that was not finite; empty if none was
	Message   string // which function it was and its value, or its error
}

// Mismatch is a derivative that disagrees with finite differences. A solve that
// fails or labours checks its derivatives, and logs the first few before its end.
type Mismatch struct {
	Derivative      string // in words, such as "d volume / d radius"
	Row             string // empty for the objective
	Variable        string
	Given, Estimate float64
	Missing         bool // the sparsity pattern has no such entry
}

// End is the last event of a solve.
type End struct {
	Status     nlp.Status
	Message    string
	Iterations int
	Objective  float64
	Residuals  nlp.Residuals
	Counts     nlp.Counts
	Times      nlp.Times
	Factor     linalg.Stats
	// ObjectiveError estimates how far Objective is from the local optimum's, in
	// the objective's own units. It is +Inf far from one, and 0 in a log without it.
	ObjectiveError float64

	ViolatedRows       []Named // the most violated rows, worst first
	LargestMultipliers []Named // of rows, largest first
	LargestVariables   []Named
	// DependentRows has rows whose gradients others span, if any step needed a
	// dual shift or presolve merged two equalities. The value is the row's weight
	// in a combination that vanishes.
	DependentRows []Named
	// PressedBounds has the variables whose bounds keep the violation from
	// falling, if the status is infeasible. The value is the bound.
	PressedBounds []Named
	// Conflict has bounds of rows and variables that cannot all hold, though any
	// fewer can, if the status is infeasible and a small such set was found. Rows
	// are taken as linear about the last point.
	Conflict []Bound
	// Flaws has what a solve that failed or laboured found on examining the
	// functions around its last point, the worst of each kind first.
	Flaws []Flaw
}

// Bound is one bound of a row or variable.
type Bound struct {
	Name     string
	Row      bool
	Relation string // "<=", ">=" or "="
	Value    float64
}

// FlawKind says in what way a function is not smooth.
type FlawKind string

// The kinds of flaw.
const (
	Noise FlawKind = "noise" // its values scatter
	Kink  FlawKind = "kink"  // its slope changes abruptly
	Jump  FlawKind = "jump"  // its value does
	Edge  FlawKind = "edge"  // it ceases to be finite, inside the bounds
)

// Flaw is a way in which a function is not smooth.
type Flaw struct {
	Kind FlawKind
	Row  string // empty for the objective, or for an error that names no function
	// Size is that of the scatter or the change, relative to the function's terms.
	// For an edge it is the distance from the result, relative to the variable's size.
	Size float64
	// Variables has those that lead across the flaw, with their values there.
	Variables []Named
}
