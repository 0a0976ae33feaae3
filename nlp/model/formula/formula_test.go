package formula_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
	"github.com/interior/interior/nlp/model/formula"
)

// scope has x = (1, 2, 3), β = 0.5, the parameter p = 4, data and two functions.
func scope() (*formula.Scope, *nlp.Result) {
	m := model.New()
	half := &model.Func{Name: "half", Args: 1, Value: func(x []float64) float64 { return x[0] / 2 }}
	ends := &model.Func{Name: "ends", Results: 2, Values: func(y, x []float64) error {
		y[0], y[1] = x[0], x[len(x)-1]
		return nil
	}}
	s := formula.New(m, half, ends)
	x := m.Vars("x", 3)
	m.Var("β")
	m.Param("p", 4)
	m.Param("both", 0)
	m.Var("both")
	s.Data("t", 0, -1, 10)
	s.Data("none")
	s.Let("total", model.Sum(x...))
	return s, &nlp.Result{Point: nlp.Point{X: []float64{1, 2, 3, 0.5, 0}}}
}

func TestFormulasHaveTheirValues(t *testing.T) {
	s, point := scope()
	for text, want := range map[string][]float64{
		"1/2 + 1_000 + 0x10 + .25e1 + 0":          {1019},
		"p - β - 1 + -x[1]*+3/2":                  {-0.5},
		"p*(1-exp(-β*t[2])) // a comment":         {4 * (1 - math.Exp(-5))},
		"x*t +\n\tp":                              {4, 2, 34},
		"x[1:] - x[:2]*2":                         {0, -1},
		"(x*x)[1+1] % p":                          {1},
		"total + sum(x, p) + prod(x) + sum(none)": {22},
		"none + 1":                                {},
		"norm(x[2], p) + sumsquares(x)":           {19},
		"logsumexp(log(x))":                       {math.Log(6)},
		"max(x, 2) + min(x)":                      {3, 3, 4},
		"ifelse(t > 0, log10(t), x)":              {1, 2, 1},
		"x >= 2 && !(x == 3) || x < β":            {0, 1, 0},
		"cos(pi) + atan2(1, inf) + pow(x, 3)":     {0, 7, 26},
		"half(x) + half(3)":                       {2, 2.5, 3},
		"ends(x, p)":                              {1, 4},
	} {
		assert.InDeltaSlice(t, want, model.Values(s.List(text), point), 1e-14, text)
	}
}

func TestEachFunctionIsTheOneThatPrintsUnderItsName(t *testing.T) {
	s, _ := scope()
	for args, names := range map[string]string{
		"(β)": "sqrt exp expm1 log log1p log10 softplus xlogx erf lgamma sin cos tan asin acos atan " +
			"sinh cosh tanh asinh acosh atanh abs floor ceil round trunc half",
		"(β, p)": "pow atan2 mod min max logsumexp",
	} {
		for name := range strings.FieldsSeq(names) {
			assert.Equal(t, name+args, s.Expr(name+args).String())
		}
	}
}

func TestMistakesPointAtTheirColumn(t *testing.T) {
	s, _ := scope()
	for text, want := range map[string]string{
		"":                "column 1: expected operand",
		"β*(1 + ":         "column 8: expected operand",
		"2 p":             "column 3: expected an operator, found p",
		"Exp(p)":          "column 1: Exp is not a function, but exp is",
		"x[len(x)]":       "column 3: the index is 3,",
		"(p":              "column 3: expected ')', found the end",
		"β + gamma":       "column 5: gamma is not a variable, a parameter or data",
		"p +\n  q":        "line 2, column 3: q is not",
		"2*p^2":           "column 4: ^ is not a power in Go; write pow(x, y)",
		"p**2":            "column 3: this * has no left operand; a power is pow(x, y)",
		"p << 1":          "column 3: << has no meaning",
		"0 < p < 1":       "column 7: comparisons do not chain",
		"1 + math.Exp(p)": "column 5: a name cannot have a dot",
		"2(p + 1)":        "column 2: a call is the name of a function",
		"1 + p(2)":        "column 5: p is not a function",
		"1 + exp":         "column 5: exp is a function",
		"1 + pow(p)":      "column 5: pow takes 2 arguments, but was given 1",
		"1 + half(p, p)":  "column 5: function half takes 1 arguments, but was given 2",
		"max()":           "column 1: the expression has a Min or Max of no expressions",
		"x[3]":            "column 3: the index is 3, but must be a whole number from 0 to 2",
		"x[2:1]":          "column 5: the index is 1, but must be a whole number from 2 to 3",
		"x[1/2]":          "column 3: the index is 0.5",
		"x[p]":            "column 3: an index cannot depend on",
		"x[t]":            "column 3: an index is one number",
		"x[0:1:2]":        "column 7: a slice has two indices",
		"x + t[1:]":       "column 3: a list of 3 meets one of 2",
		"x + 1":           "column 1: this is a list of 3, where one value is needed",
		"sum(x*sqrt(t))":  "column 7: in element 1, the expression has a constant that is NaN",
		"1 + both":        `column 3: "both" names both a variable and a parameter`,
		"p + 010":         "column 5: 010 would be octal",
		"p + 1e999":       "column 5: 1e999 is out of range",
		"p + 2i":          "column 5: 2i is not a real number",
		"p + []int{1}":    "column 5: this is Go, but not algebra",
	} {
		require.ErrorContains(t, s.Expr(text).Err(), want, text)
	}
}

func randomFormula(t *rapid.T, depth int) string {
	forms := []string{"x[0]", "x[2]", "β", "p", "3", "0.25", "1"}
	if depth > 0 {
		forms = append(forms[:2], "(#+#)", "(#-#)", "(#*#)", "(#/#)", "(-#)", "sum(#,#,#)", "pow(#,2)", "sin(#)", "(-2*#)",
			"(#<#)", "(#||#)", "(#&&#)", "(!#)", "ifelse(#,#,#)", "ends(#,#)[1]")
	}
	text := rapid.SampledFrom(forms).Draw(t, "form")
	for strings.Contains(text, "#") {
		text = strings.Replace(text, "#", randomFormula(t, depth-1), 1)
	}
	return text
}

func TestWhatIsPrintedReadsBackWithTheSameValue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, _ := scope()
		point := &nlp.Result{Point: nlp.Point{X: []float64{1.375, 0, -2.625, 0.5, 0}}}
		text := randomFormula(t, 3)
		e := s.Expr(text)
		want := e.Value(point)
		// Printing may regroup a product, and so move a jump or a pole by a rounding.
		if jumpy := strings.Contains(text, "/") && strings.ContainsAny(text, "<|&!f"); jumpy || !(math.Abs(want) < 1e6) {
			t.Skip()
		}
		require.InDelta(t, want, s.Expr(e.String()).Value(point), 1e-8, "%s printed as %s", text, e)
	})
}

func TestNoTextPanics(t *testing.T) {
	s, _ := scope()
	words := strings.Fields("x t p none half ends sum max ifelse func _ ( ) [ ] { } , : . ... + - * / ^ & <- ! < 0 1 2.5 'a' \" /* \xff")
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(words), 0, 7).Draw(t, "words"), "")
		if err := s.Expr(text).Err(); err != nil {
			require.ErrorContains(t, err, "column ")
		}
	})
}
