package cli

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The result codes of a .sol file.
const (
	codeOptimal    = 0
	codeAcceptable = 1
	codeLimit      = 400
)

// Newton's method nears the answers of these slowly, so a loose tolerance leaves
// a large error of one kind.
var slowModels = []struct{ option, label, model string }{
	{"constr_viol_tol", "Constraint violation", "C0,o2,n1e6,o5,o0,v0,n-1,n3,O0 0,n0,x1,0 3,r,4 0,b,3"}, // 1e6 (x - 1)³ = 0
	{"dual_inf_tol", "Dual infeasibility", "C0,v0,O0 0,o5,o0,v0,n-1,n4,x1,0 3,r,3,b,3"},                // min (x - 1)⁴
	{"compl_inf_tol", "Complementarity", "C0,v0,O0 0,o77,v0,x1,0 3,r,3,b,2 0"},                         // min x², x >= 0
}

func TestACapHoldsUnderALooseTolerance(t *testing.T) {
	const limit = 1e-12
	for _, c := range slowModels[:2] {
		model := scalarModel(1, c.model)
		assert.Greater(t, figure(t, answerTo(t, model, "tol=1e-3").printed, c.label), limit, c.option)
		a := answerTo(t, model, "tol=1e-3", c.option+"=1e-12")
		assert.Equal(t, codeOptimal, a.code, c.option)
		assert.LessOrEqual(t, figure(t, a.printed, c.label), limit, c.option)
	}
}

func TestAnAcceptablePointMeetsItsCap(t *testing.T) {
	const limit = 1e-9
	early := []string{"tol=1e-30", "acceptable_tol=1e-2", "acceptable_iter=1"}
	for _, c := range slowModels {
		model := scalarModel(1, c.model)
		a := answerTo(t, model, early...)
		assert.Equal(t, codeAcceptable, a.code, c.option)
		assert.Greater(t, figure(t, a.printed, c.label), limit, c.option)
		a = answerTo(t, model, append(early, "acceptable_"+c.option+"=1e-9")...)
		assert.Equal(t, codeAcceptable, a.code, c.option)
		assert.LessOrEqual(t, figure(t, a.printed, c.label), limit, c.option)
	}
}

func TestTheStartIsPushedAsAsked(t *testing.T) {
	model := scalarModel(1, "C0,v0,O0 0,o41,v0,x1,0 10,d1,0 1,r,1 50,b,0 10 30") // x starts at the lower of 10 and 30
	for options, want := range map[string]float64{
		"bound_push=0.2 bound_frac=0.5":  12,
		"bound_push=0.2 bound_frac=0.05": 11,

		"warm_start_init_point=yes warm_start_bound_push=0.3 warm_start_bound_frac=0.5": 13,
		"warm_start_init_point=yes warm_start_bound_push=0.3 warm_start_bound_frac=0.1": 12,
	} {
		assert.InDelta(t, want, answerTo(t, model, strings.Fields("max_iter=0 "+options)...).x, 1e-9, options)
	}
}

func TestEvaluationsAreLimited(t *testing.T) {
	assert.Equal(t, codeLimit, answerTo(t, scalarModel(1, slowModels[1].model), "max_evaluations=3").code)
}

func TestALooseToleranceStillCapsTheViolation(t *testing.T) {
	a := answerTo(t, scalarModel(1, slowModels[0].model), "tol=1e-2")
	assert.Equal(t, codeOptimal, a.code)
	assert.LessOrEqual(t, figure(t, a.printed, "Constraint violation"), 1e-4)
}

func TestAFiniteStartIsNotPushedOutOfItsDomain(t *testing.T) {
	a := answerTo(t, scalarModel(1, "C0,o43,o1,n1e-4,v0,O0 0,n0,x1,0 1e-6,r,4 -10,b,2 0")) // log(1e-4 - x) = -10
	assert.Equal(t, codeOptimal, a.code)
	assert.InEpsilon(t, 1e-4-math.Exp(-10), a.x, 1e-6)
}

func TestAWarmStartWithoutMultipliersIsNoSlowerThanTwoColdOnes(t *testing.T) {
	steps := func(options ...string) int {
		printed := interior(t, append([]string{"testdata/hs71.nl"}, options...)...).stdout
		n, err := strconv.Atoi(regexp.MustCompile(`Number of Iterations\.*: (\d+)`).FindStringSubmatch(printed)[1])
		require.NoError(t, err)
		return n
	}
	assert.LessOrEqual(t, steps("warm_start_init_point=yes"), 2*steps())
}
