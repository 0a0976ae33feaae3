package eqsolver

// The paper's constants.
const (
	sigma    = 0.2  // the share of the fall in violation that (2.4) asks of the merit function
	eta      = 1e-8 // the share of the predicted fall that (2.7) asks for
	theta    = 1e-4 // the least rise of the penalty in (2.6)
	shrink   = 0.5  // r, by which (2.7) shortens a step
	beta     = 0.5  // the cap on the residual's part of the shift in (2.3)
	penalty0 = 1    // the first penalty
)

// AlgorithmA is the default method: the regularized Newton method of
// [AlgorithmAPaper] with the [Safeguards] that general problems need.
type AlgorithmA struct {
	// Without turns safeguards off, to measure what they are worth.
	Without Safeguards
}

// Safeguards is a set of [AlgorithmA]'s departures from the paper.
type Safeguards uint

// The safeguards that can be turned off.
const (
	// DampingWeight weights the term min(beta, R) of (2.3) by how well recent
	// steps went. Without it the weight is 1.
	DampingWeight Safeguards = 1 << iota
	// SecondOrderCorrection bends a refused step back towards the rows.
	SecondOrderCorrection
	// FallingPenalty lets the penalty fall back towards the size of y.
	FallingPenalty
	// Funnel accepts a step that lowers the objective and keeps near the rows, or, on a
	// square system, shortens the Newton step.
	Funnel
	// MultiplierDamping keeps large multipliers from running away.
	MultiplierDamping
	// RoundingSlack accepts a step whose effect is lost in rounding.
	RoundingSlack
	// SaddleEscape leaves a saddle point along negative curvature.
	SaddleEscape

	allSafeguards = 1<<iota - 1
)

// Names returns the names of the safeguards in the set, as logs give them.
func (s Safeguards) Names() []string {
	var names []string
	for bit, name := range []string{
		"damping-weight", "second-order-correction", "falling-penalty", "funnel", "multiplier-damping", "rounding-slack", "saddle-escape",
	} {
		if s&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return names
}

// Name returns "algorithm-a".
func (AlgorithmA) Name() string { return "algorithm-a" }

// Bind implements [Method].
func (a AlgorithmA) Bind(p Problem, kkt *KKT) Solver {
	return newRun(p, kkt, nil, allSafeguards&^a.Without)
}

// AlgorithmAPaper is Algorithm A of Zhang Xin-hua, "A regularized Newton method
// for equality constrained nonconvex optimization", J. of Math. (PRC) 35(1),
// 2015, exactly as published. With R = |g + A'y| + |c|, each step is
//
//	(2.3)  W = H + [max(0, -lambda_min(H)) + min(beta, R)] I
//	(2.5)  [W A'; A 0] [d; dy] = -[g + A'y; c]
//	(2.4)  if -g'd + nu|c| < d'Wd/2 + sigma nu|c|, then
//	(2.6)      nu = (g'd + d'Wd/2) / ((1 - sigma)|c|) + theta
//	(2.7)  alpha is the first of 1, r, r^2, ... with
//	           Phi(x + alpha d) <= Phi(x) + alpha eta (g'd - nu|c|),  Phi = f + nu|c|
//
// It takes lambda_min from a dense eigensolver, and so refuses more than 2,000
// variables.
type AlgorithmAPaper struct{}

// Name returns "algorithm-a-paper".
func (AlgorithmAPaper) Name() string { return "algorithm-a-paper" }

// Bind implements [Method].
func (AlgorithmAPaper) Bind(p Problem, kkt *KKT) Solver {
	return newRun(p, kkt, &eigenvalueShift{rule: paperShift}, 0)
}

// InitialMultiplier implements [Literal]: y starts at ones.
func (AlgorithmAPaper) InitialMultiplier() float64 { return 1 }

// ModifiedNewton is the paper's baseline. It differs from [AlgorithmAPaper]
// only in (2.3): it adds 1e-4, 1e-3, ... to H's diagonal until H is positive
// definite.
type ModifiedNewton struct{}

// Name returns "modified-newton".
func (ModifiedNewton) Name() string { return "modified-newton" }

// Bind implements [Method].
func (ModifiedNewton) Bind(p Problem, kkt *KKT) Solver {
	return newRun(p, kkt, &eigenvalueShift{rule: modifiedNewtonShift}, 0)
}

// InitialMultiplier implements [Literal]: y starts at ones.
func (ModifiedNewton) InitialMultiplier() float64 { return 1 }
