package sif_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cutest/sif"
)

var inf = math.Inf(1)

func TestEverySectionTakesEffect(t *testing.T) {
	p := mustRead(t, sample(t, "TOUR.SIF"))
	assert.Equal(t, "OOR1-AN-3-3", p.Class)
	assert.Empty(t, p.Warnings)

	d := describe(t, p)
	assert.Equal(t, "TOUR", d.Name)
	assert.Equal(t, "Z", d.VariableName(2))
	assert.Equal(t, "CAP", d.RowName(1))
	assert.Equal(t, []float64{1, 3, 0.5}, d.Start)
	assert.Equal(t, []float64{-5, -inf, -5}, d.Lower)
	assert.Equal(t, []float64{10, inf, inf}, d.Upper)
	assert.Equal(t, []float64{0, -inf, 0}, d.RowLower)
	assert.Equal(t, []float64{4, 0, 0}, d.RowUpper)

	at := atStart(t, p)
	assert.Equal(t, 54+2+2.5, at.f)
	assert.Equal(t, []float64{-1.5, -2.5, 11}, at.c)
	assert.Equal(t, []float64{18 + 4 + 2.5, 36, 5}, at.gradient)
	assert.Equal(t, matrix{{0, 0}: 3, {0, 1}: -1, {1, 0}: 0.5, {1, 1}: -1, {1, 2}: 1, {2, 0}: 2, {2, 1}: 3}, at.jacobian)
	assert.Equal(t, matrix{{0, 0}: 3 + 4 + 2, {1, 0}: 6, {1, 1}: 12, {2, 0}: 5 + 1}, at.hessian)
}

func TestParametersSetTheSizeAndShape(t *testing.T) {
	p, err := sif.ReadFile("testdata/CHAIN.SIF", &sif.Settings{Parameters: map[string]float64{"N": 2, "SPAN": 1}})
	require.NoError(t, err)
	d := describe(t, p)
	assert.Equal(t, []float64{0, 0, 0.5, -0.5, 1, 0}, d.Start)
	assert.Equal(t, "LINK2", d.RowName(1))
	assert.Equal(t, []float64{-0.5, -0.5}, atStart(t, p).c)
}

func TestABadSettingIsExplained(t *testing.T) {
	set := func(file, name string, value float64) error {
		_, err := sif.ReadFile("testdata/"+file, &sif.Settings{Parameters: map[string]float64{name: value}})
		return err
	}
	require.ErrorContains(t, set("CHAIN.SIF", "M", 1), `cannot set "M": the file's parameters are N, SPAN`)
	require.ErrorContains(t, set("CHAIN.SIF", "STEP", 1), `cannot set "STEP"`)
	require.ErrorContains(t, set("CHAIN.SIF", "N", 2.5), "line 8: N is an integer parameter, and 2.5 is not whole")
	require.ErrorContains(t, set("CHAIN.SIF", "SPAN", math.NaN()), `line 39: the parameter "SPAN" is NaN`)
	require.ErrorContains(t, set("TOUR.SIF", "N", 1), "marks no parameter")
}

func TestParameterArithmetic(t *testing.T) {
	const given = "IE I_7;IE J_-2;RE A_7.5;RE B_-2;AE C(I,J)_3;"
	for cards, want := range map[string]float64{
		"IA K I 1;RI V K": 8, "IS K I 1;RI V K": -6, "IM K I 3;RI V K": 21, "ID K J 7;RI V K": -3,
		"I= K J;RI V K": -2, "I+ K I_J;RI V K": 5, "I- K I_J;RI V K": 9, "I* K I_J;RI V K": -14,
		"I/ K I_J;RI V K": -3, "IR K A;RI V K": 7, "RM N A -1;IR K N;RI V K": -7,
		"RA V A 1": 8.5, "RS V A 1": -6.5, "RM V A 2": 15, "RD V B 1": -0.5, "R= V A": 7.5,
		"R+ V A_B": 5.5, "R- V A_B": 9.5, "R* V A_B": -15, "R/ V A_B": -3.75,
		"RF V SQRT 9": 3, "R( V ABS_B": 2, "RF V ARCTAN 1": math.Pi / 4, "RF V HYPCOS 0": 1,
		"A= V C(I,J)": 3, "R= V C7,-2": 3, "AI D(J) I;A* V D(J)_C(I,,J)": 21, "A( V LOG_C(I,J)": math.Log(3),
		"RE V_1.5D2": 150, "RE V_1.5-2": 0.015, "RE V_.5e+1": 5,
		"RE I_0.25;RI K I;R+ V I_K": 7.25, // integers and reals have their own names
	} {
		p := mustRead(t, free(given+cards+";VARIABLES;_X;START POINT;Z S X_V"))
		assert.InDelta(t, want, describe(t, p).Start[0], 1e-15, cards)
	}
}

func TestLoops(t *testing.T) {
	const given = "IE 1_1;IE 2_2;IE 3_3;IE 6_6;IE -2_-2;VARIABLES;"
	for cards, want := range map[string][]string{
		"DO I 1_3;X X(I);ND":                          {"X1", "X2", "X3"},
		"DO I 1_6;DI I 2;X X(I);OD I":                 {"X1", "X3", "X5"},
		"DO I 3_-2;DI I -2;X X(I);OD I":               {"X3", "X1", "X-1"},
		"DO I 2_1;X X(I);ND;_Y":                       {"Y"},
		"DO I 1_2;DO J I_2;X X(I,J);ND":               {"X1,1", "X1,2", "X2,2"},
		"DO I 1_2;DO J 1_1;X X(I,J);OD J;X Y(I);OD I": {"X1,1", "Y1", "X2,1", "Y2"},
		"DO I 1_2;IM I I 10;X X(I);ND":                {"X10", "X20"},
		"DO I 1_2;_X(I);ND":                           {"X(I)"},
	} {
		d := describe(t, mustRead(t, free(given+cards)))
		var names []string
		for j := range d.Start {
			names = append(names, d.VariableName(j))
		}
		assert.Equal(t, want, names, cards)
	}
}

func TestBounds(t *testing.T) {
	for cards, want := range map[string][2]float64{
		"":                             {0, inf},
		"UP B X 2":                     {0, 2},
		"FX B X 2":                     {2, 2},
		"FR B 'DEFAULT';LO B X -1":     {-1, inf},
		"UP B 'DEFAULT' 3;PL B X":      {0, inf},
		"LO B X -1D20;UP B X 1D30":     {-inf, inf},
		"RE V_4;ZL B X_V;UP OTHER X 5": {4, inf},
		"MI B X":                       {-inf, 0},
		"UP B X 0":                     {-inf, 0},
		"LO B X -1;UP B X 0":           {-1, 0},
		"MI B X;UP B X 2":              {-inf, 2},

		"MI B 'DEFAULT'":                     {-inf, 0},
		"UP B 'DEFAULT' 0":                   {-inf, 0},
		"UP B 'DEFAULT' 3;XM B 'DEFAULT'":    {-inf, 0},
		"LO B 'DEFAULT' -1;XU B 'DEFAULT' 0": {-1, 0},
		"MI B 'DEFAULT';PL B X":              {-inf, inf},
	} {
		d := describe(t, mustRead(t, free("VARIABLES;_X;BOUNDS;"+cards)))
		assert.Equal(t, want, [2]float64{d.Lower[0], d.Upper[0]}, cards)
	}
}

func TestRanges(t *testing.T) {
	d := describe(t, mustRead(t, free("VARIABLES;_X;GROUPS;G A X 1;L B X 1;E C X 1;L D X 1;E E X 1;"+
		"RANGES;_R 'DEFAULT' 2;_R D 1D20 E -3")))
	assert.Equal(t, []float64{0, -2, 0, -inf, -3}, d.RowLower)
	assert.Equal(t, []float64{2, 0, 0, 0, 0}, d.RowUpper)
}

func TestRepeatedCoefficientsAddUp(t *testing.T) {
	p := mustRead(t, free("VARIABLES;_X;_Y;GROUPS;N F X 1 X 2;E F X 4;START POINT;_S 'DEFAULT' 1;HESSIAN;_X Y 1;_Y X 2"))
	at := atStart(t, p)
	assert.Equal(t, []float64{7 + 3, 3}, at.gradient)
	assert.Empty(t, at.c, "a group keeps its first kind")
}

func TestADefaultGroupTypeYieldsToANamedOne(t *testing.T) {
	p := mustRead(t, free("VARIABLES;_X;GROUPS;E A X 1;E B X 1;START POINT;_S X 3;"+
		"GROUP TYPE;GV SQUARE T;GV CUBE T;GROUP USES;T 'DEFAULT' SQUARE;T B CUBE")+
		"GROUPS\nFREE FORMAT\nINDIVIDUALS;T SQUARE;F__T**2;T CUBE;F__T**3\nENDATA\n")
	assert.Equal(t, []float64{9, 27}, atStart(t, p).c)
}

func TestFormatsCanAlternate(t *testing.T) {
	p := mustRead(t, "NAME          MIXED\nFREE FORMAT\nVARIABLES;\t_X $ a comment; _Y\nFIXED FORMAT\n"+
		"    A B\nGROUPS\n N  F         A B       - 2.0          $ the rest is a comment\nENDATA")
	assert.Equal(t, "A B", describe(t, p).VariableName(1))
	assert.Equal(t, []float64{0, -2}, atStart(t, p).gradient)
}

func TestWhatIsIgnoredOrCutShortIsWarnedOf(t *testing.T) {
	const head = "NAME\nVARIABLES\n    X\nSTART POINT\n"
	for text, want := range map[string]string{
		head + " X  S         X()      -1.25\nENDATA":            "line 5: -1.25 does not lie within columns 25 to 36 and is read as 1.25",
		head + "    S         X         1.2345678901E+5\nENDATA": "line 5: 1.2345678901E+5 does not lie within columns 25 to 36 and is read as 1.2345678901",
		head + "    S         X                     2.0\nENDATA": `line 5: "2.0" lies past the columns of a number and is ignored`,
		head + "ENDATA\nNAME  NEXT\n":                            "line 6: text that follows ENDATA and is in no ELEMENTS or GROUPS part is ignored",
		free("VARIABLES;_X 'INTEGER';_Y 'ZERO-ONE'"):             "line 3: integer variables are read as continuous ones",
	} {
		assert.Equal(t, []string{want}, mustRead(t, text).Warnings)
	}
	assert.Empty(t, mustRead(t, head+"    S         X         0.333333333333\nENDATA").Warnings, "only trailing digits are lost")
}
