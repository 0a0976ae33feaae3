package nlp

import "time"

// Point is a value for every variable and multiplier, in the user's own units.
// Multipliers follow L = f + y'c, so that at a solution
//
//	g + J'Y - ZLower + ZUpper = 0,   ZLower, ZUpper >= 0.
//
// Those of a maximization are those of the minimization of -f.
type Point struct {
	X              []float64 // n variables
	Y              []float64 // m row multipliers
	ZLower, ZUpper []float64 // n bound multipliers each; 0 for an absent bound
}

// Result is what a solve found. Whatever the status, the point is the best one
// seen and lies inside the variables' bounds.
type Result struct {
	Status Status
	// Message says in a sentence what happened and, short of success, what to try.
	Message string

	Point
	Objective float64 // f(X), as the user wrote it
	// ObjectiveError is the solver's estimate of how far Objective is from its
	// value at the local optimum, in the objective's own units. It is +Inf far from one.
	ObjectiveError float64
	C              []float64 // c(X)
	Residuals      Residuals

	// Iterations counts all Newton steps, those of restoration and retries too.
	Iterations int
	Counts     Counts
	Times      Times

	// ProblemID is the [Description.ID] of the problem that was solved, by which a
	// model refuses the results of another. It means nothing in another process.
	ProblemID uint64 `json:"-"`
}

// Counts tallies a solve's work.
type Counts struct {
	Subproblems    int // barrier subproblems
	Restorations   int // times that restoration began
	Factorizations int
	Values         int // evaluations of f and c
	Derivatives    int // evaluations of the gradient and Jacobian
	Hessians       int
	// Calls counts the points at which the user's functions were computed, those
	// of finite differences too.
	Calls int
}

// Times says where a solve's wall-clock time went. What the parts leave of
// Total is the solver's own vector arithmetic.
type Times struct {
	Total      time.Duration
	Setup      time.Duration // compiling the problem and analyzing the KKT pattern
	Evaluation time.Duration // functions and derivatives
	Factor     time.Duration // factoring KKT matrices
	Solve      time.Duration // solving with the factors
}
