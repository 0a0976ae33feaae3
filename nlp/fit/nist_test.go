package fit_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp/ampl"
	"github.com/interior/interior/nlp/fit"
)

const field = "../../../shared/field"

// formula is an expression of an .nl file, as a plain function.
type formula func(x []float64) float64

// lines is what is left of an .nl file.
type lines []string

func (l *lines) next() string {
	line := (*l)[0]
	*l = (*l)[1:]
	return line
}

func (l *lines) number(t *testing.T, text string) float64 {
	t.Helper()
	v, err := strconv.ParseFloat(text, 64)
	require.NoError(t, err)
	return v
}

func (l *lines) formula(t *testing.T) formula {
	t.Helper()
	unary := map[string]func(float64) float64{"o41": math.Sin, "o43": math.Log, "o44": math.Exp, "o46": math.Cos, "o49": math.Atan}
	binary := map[string]func(a, b float64) float64{
		"o0": func(a, b float64) float64 { return a + b }, "o2": func(a, b float64) float64 { return a * b },
		"o3": func(a, b float64) float64 { return a / b }, "o5": math.Pow,
	}
	line := l.next()
	switch v := l.number(t, line[1:]); {
	case line[0] == 'n':
		return func([]float64) float64 { return v }
	case line[0] == 'v':
		return func(x []float64) float64 { return x[int(v)] }
	case unary[line] != nil:
		op, a := unary[line], l.formula(t)
		return func(x []float64) float64 { return op(a(x)) }
	case binary[line] != nil:
		op, a, b := binary[line], l.formula(t), l.formula(t)
		return func(x []float64) float64 { return op(a(x), b(x)) }
	}
	require.Equal(t, "o54", line)
	terms := make([]formula, int(l.number(t, l.next())))
	for k := range terms {
		terms[k] = l.formula(t)
	}
	return func(x []float64) (sum float64) {
		for _, term := range terms {
			sum += term(x)
		}
		return sum
	}
}

// nist returns one of NIST's regressions, by the values of its residuals alone.
func nist(t *testing.T, name string) *fit.Problem {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(field, "fits", name+".nl"))
	if err != nil {
		t.Skip("NIST's regressions are not at hand")
	}
	file, err := ampl.Parse(data, nil)
	require.NoError(t, err)
	d, err := file.Describe()
	require.NoError(t, err)

	l := lines(strings.Split(string(data), "\n"))
	l = l[slices.Index(l, "o54")+1:]
	residuals := make([]formula, int(l.number(t, l.next())))
	for i := range residuals {
		require.Equal(t, "o5", l.next())
		residuals[i] = l.formula(t)
		require.Equal(t, "n2.0", l.next())
	}
	return &fit.Problem{Name: name, Start: d.Start, Count: len(residuals), Residuals: func(r, x []float64) error {
		for i, residual := range residuals {
			r[i] = residual(x)
		}
		return nil
	}}
}

// The numbers are from NIST's Statistical Reference Datasets.
func TestStandardErrorsAreTheCertifiedOnes(t *testing.T) {
	for name, c := range map[string]struct{ estimates, deviations []float64 }{
		"bennett5": {[]float64{-2.5235058043e+03, 4.6736564644e+01, 9.3218483193e-01}, []float64{2.9715175411e+02, 1.2448871856e+00, 2.0272299378e-02}},
		"boxbod":   {[]float64{2.1380940889e+02, 5.4723748542e-01}, []float64{1.2354515176e+01, 1.0455993237e-01}},
		"mgh09": {
			[]float64{1.9280693458e-01, 1.9128232873e-01, 1.2305650693e-01, 1.3606233068e-01},
			[]float64{1.1435312227e-02, 1.9633220911e-01, 8.0842031232e-02, 9.0025542308e-02},
		},
		"mgh10": {[]float64{5.6096364710e-03, 6.1813463463e+03, 3.4522363462e+02}, []float64{1.5687892471e-04, 2.3309021107e+01, 7.8486103508e-01}},
		"rat43": {
			[]float64{6.9964151270e+02, 5.2771253025e+00, 7.5962938329e-01, 1.2792483859e+00},
			[]float64{1.6302297817e+01, 2.0828735829e+00, 1.9566123451e-01, 6.8761936385e-01},
		},
		"thurber": {
			[]float64{1.2881396800e+03, 1.4910792535e+03, 5.8323836877e+02, 7.5416644291e+01, 9.6629502864e-01, 3.9797285797e-01, 4.9727297349e-02},
			[]float64{4.6647963344e+00, 3.9571156086e+01, 2.8698696102e+01, 5.5675370270e+00, 3.1333340687e-02, 1.4984928198e-02, 6.5842344623e-03},
		},
	} {
		p := nist(t, name+"-1")
		s, err := p.Statistics(t.Context(), solutionAt(t, p, c.estimates))
		require.NoError(t, err, name)
		assert.InEpsilonSlice(t, c.deviations, s.StandardErrors, 1e-6, name)
	}
}

// The table has each problem's certified sum of squares, and how near to it a fit must come.
func TestValuesAloneReachTheCertifiedSums(t *testing.T) {
	table, err := os.ReadFile(filepath.Join(field, "reference.tsv"))
	if err != nil || testing.Short() {
		t.Skip("NIST's regressions are not at hand, or take too long")
	}
	var starts, calls int
	var missed []string
	for line := range strings.Lines(string(table)) {
		row := lines(strings.Split(line, "\t"))
		if row[1] != "fits" {
			continue
		}
		result, err := barrier.Solve(t.Context(), nist(t, row[0]), nil)
		require.NoError(t, err, row[0])
		starts, calls = starts+1, calls+result.Counts.Calls
		if !result.Status.Solved() || math.Abs(result.Objective-row.number(t, row[6])) > row.number(t, row[7]) {
			missed = append(missed, row[0]+" "+result.Status.String())
		}
	}
	t.Logf("%d of %d starts, in %d calls; missed %q", starts-len(missed), starts, calls, missed)
	assert.GreaterOrEqual(t, starts-len(missed), 43)
}
