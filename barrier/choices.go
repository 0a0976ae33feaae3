package barrier

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Hessian says where second derivatives come from.
type Hessian int

// The sources of second derivatives.
const (
	// AutoHessian is exact if the problem has second derivatives, and otherwise
	// BFGS for a small problem and LBFGS for a large one.
	AutoHessian Hessian = iota
	// ExactHessian is the problem's own; it is an error if there is none.
	ExactHessian
	// BFGS is a dense approximation, built from gradients with Powell's damping.
	BFGS
	// LBFGS is the limited-memory form of BFGS, which forms no dense matrix.
	LBFGS
)

func hessianNames() []string { return []string{"auto", "exact", "bfgs", "lbfgs"} }

// String returns "auto", "exact", "bfgs" or "lbfgs".
func (h Hessian) String() string { return nameOf(h, hessianNames()) }

// MarshalText implements [encoding.TextMarshaler].
func (h Hessian) MarshalText() ([]byte, error) { return []byte(h.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (h *Hessian) UnmarshalText(text []byte) error { return parse(h, text, hessianNames()) }

// MuStrategy says how the barrier parameter falls.
type MuStrategy int

// The strategies for mu.
const (
	// AdaptiveMu chooses mu at every step, by a predictor and corrector, and
	// falls back on MonotoneMu while that makes no progress.
	AdaptiveMu MuStrategy = iota
	// MonotoneMu lowers mu only when a subproblem is solved.
	MonotoneMu
)

func muStrategyNames() []string { return []string{"adaptive", "monotone"} }

// String returns "adaptive" or "monotone".
func (s MuStrategy) String() string { return nameOf(s, muStrategyNames()) }

// MarshalText implements [encoding.TextMarshaler].
func (s MuStrategy) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (s *MuStrategy) UnmarshalText(text []byte) error { return parse(s, text, muStrategyNames()) }

// Safeguards is a set of the outer loop's safeguards.
type Safeguards uint

// The safeguards that can be turned off.
const (
	// Restoration turns to the problem of least violation when steps jam.
	// Without it no problem is called infeasible for its rows' sake.
	Restoration Safeguards = 1 << iota
	// Retry starts a failed solve again in another way.
	Retry
	// SlackReset moves a slack to its row's value where that does no harm.
	SlackReset
	// MultiplierEstimate starts y at its least-squares value, not at 0.
	MultiplierEstimate
	// MultiplierBalance keeps the rows' multipliers in step with the bounds'.
	MultiplierBalance
	// QuadraticStart replaces a cramped start of a linear or quadratic program.
	QuadraticStart
	// RoundingFloor takes from each residual what rounding alone explains.
	RoundingFloor
	// SecondLook goes on, with new multipliers, from a point that is optimal only
	// relative to huge ones.
	SecondLook
	// Presolve simplifies a model or file before it is solved, and writes its abs,
	// max, min and norms in smooth form.
	Presolve
)

// Names returns the names of the safeguards in the set, as logs give them.
func (s Safeguards) Names() []string {
	all := []string{
		"restoration", "retry", "slack-reset", "multiplier-estimate", "multiplier-balance", "quadratic-start", "rounding-floor", "second-look",
		"presolve",
	}
	var names []string
	for bit, name := range all {
		if s&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return names
}

func nameOf[T ~int](choice T, names []string) string {
	if choice < 0 || int(choice) >= len(names) {
		return strconv.Itoa(int(choice))
	}
	return names[choice]
}

func parse[T ~int](choice *T, text []byte, names []string) error {
	i := slices.Index(names, string(text))
	if i < 0 {
		return fmt.Errorf("%q is not one of %s", text, strings.Join(names, ", "))
	}
	*choice = T(i)
	return nil
}
