package sif_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestExpressionsFollowFortran(t *testing.T) {
	for text, want := range map[string]float64{ // X is 2 and P is 3
		"X + P*X**2": 14, "-X**2": -4, "2**X**P": 256, "X - P - 1": -2, "12/X/P": 2, "X**-1": 0.5, "P*-X": -6,
		"(-X)**3": -8, "+X": 2, "1 0 . 5 d 0 * x": 21, "1.E1 + .5 + X": 12.5,
		"7/2*X": 6, "-7/2*X": -6, "X*7/2": 7, "7/2.*X": 7, "2**(-1) + X": 2, "X**(1/2)": 1,
		"INT(P/X)": 1, "NINT(P/X)": 2, "INT(P)/INT(X)": 1, "DBLE(7)/2": 3.5, "AINT(P)/2": 1.5, "ANINT(-P/X)": -2,
		"ABS(-7)/2": 3, "MAX(1,7,3)/2": 3, "AMAX0(1,7)/2": 3.5, "MAX1(X,3.5)": 3, "MIN(X,P,2.5)": 2,
		"MOD(-7,3)": -1, "DMOD(P,X)": 1, "SIGN(P,-X)": -3, "SIGN(-P,0.0)": 3, "DIM(P,X)": 1, "DIM(X,P)": 0, "DPROD(X,P)": 6,
		"DSQRT(X)": math.Sqrt2, "ALOG(X)": math.Ln2, "LOG10(50*X)": 2, "EXP(X)": math.Exp(2), "ATAN2(X,-P)": math.Atan2(2, -3),
		"SIN(X)": math.Sin(2), "COS(X)": math.Cos(2), "TAN(X)": math.Tan(2), "ASIN(1/X)": math.Pi / 6, "ACOS(1/X)": math.Pi / 3,
		"ATAN(X)": math.Atan(2), "SINH(X)": math.Sinh(2), "COSH(X)": math.Cosh(2), "TANH(X)": math.Tanh(2),
	} {
		assert.InDelta(t, want, atStart(t, mustRead(t, withElement("F__"+text))).f, 1e-13, text)
	}
}

func TestConditions(t *testing.T) {
	for text, holds := range map[string]bool{ // X is 2 and P is 3
		"X.LT.P": true, "X.LT.2": false, "2.LE.X": true, "2.EQ.X": true, "X.NE.2.0": false, "X.GT.2": false, "X.GE.2": true,
		"X<=1": false, "X/=P": true, ".NOT.X.GT.P": true, ".TRUE..OR.X.GT.P.AND..FALSE.": true,
		".NOT..TRUE..AND..FALSE.": false, "X.GT.P.EQV..FALSE.": true, "X.LT.P.NEQV..TRUE.": false,
	} {
		p := mustRead(t, withElement("A YES_"+text+";I YES A 1;E YES A 0;F__A"))
		assert.Equal(t, holds, atStart(t, p).f == 1, text)
	}
}

func TestAssignments(t *testing.T) {
	for cards, want := range map[string][2]float64{ // the value and derivative at X = 2
		"A A_X;A A_A*A;A A_A*A;F__A":                    {16, 32},
		"A K_P/2;F__K*X":                                {2, 1},
		"A A_1;F__A/2*X":                                {1, 0.5},
		"F__X *;F+__*3;G X_garbage(":                    {8, 12},
		"A B_UNSET*2;F__X":                              {2, 1},
		"A A_X;A NO_X.LT.0;I NO A -X;F__A":              {2, 1},
		"A NO_X.LT.0;I NO A SQRT(-X);E NO A X**2;F__A":  {4, 4},
		"A NO_P.LT.0;E NO A P*X;I NO A LOG(P-X-1);F__A": {6, 3},
	} {
		at := atStart(t, mustRead(t, withElement(cards)))
		assert.Equal(t, want, [2]float64{at.f, at.gradient[0]}, cards)
	}
}

func TestAValueThatNoBranchAssignsIsNotANumber(t *testing.T) {
	assert.True(t, math.IsNaN(atStart(t, mustRead(t, withElement("A NO_X.LT.0;I NO A X;F__A"))).f))
}

func TestTemporariesThatDoubleAtEachStepStaySmall(t *testing.T) {
	p := mustRead(t, withElement("A A_X\n"+strings.Repeat("A A_(SIN(A)+SIN(A))/2\n", 100)+"F__A"))
	want := 2.0
	for range 100 {
		want = math.Sin(want)
	}
	assert.InDelta(t, want, atStart(t, p).f, 1e-13)
}
