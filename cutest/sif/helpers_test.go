package sif_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cutest/sif"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

func describe(t *testing.T, p nlp.Problem) nlp.Description {
	t.Helper()
	d, err := p.Describe()
	require.NoError(t, err)
	return d
}

// matrix holds the entries that are not 0, by row and column.
type matrix map[[2]int]float64

func newMatrix(pattern linalg.Pattern, values []float64) matrix {
	m := matrix{}
	for k, v := range values {
		if v != 0 {
			m[[2]int{int(pattern.Row[k]), int(pattern.Col[k])}] += v
		}
	}
	return m
}

type evaluation struct {
	f                 float64
	c, gradient       []float64
	jacobian, hessian matrix
}

// evaluate returns the functions at x, with the Hessian of f + y'c.
func evaluate(t *testing.T, p nlp.Problem, x, y []float64) evaluation {
	t.Helper()
	d := describe(t, p)
	e, err := p.NewEvaluator(1)
	require.NoError(t, err)
	n, m := d.Size()
	at := evaluation{c: make([]float64, m), gradient: make([]float64, n)}
	jacobian, hessian := make([]float64, len(d.Jacobian.Row)), make([]float64, len(d.Hessian.Row))
	at.f, err = e.Values(at.c, x)
	require.NoError(t, err)
	require.NoError(t, e.Derivatives(at.gradient, jacobian, x))
	require.NoError(t, e.(nlp.HessianEvaluator).Hessian(hessian, x, 1, y))
	at.jacobian, at.hessian = newMatrix(d.Jacobian, jacobian), newMatrix(d.Hessian, hessian)
	return at
}

func write(t *testing.T, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, data, 0o600))
	return path
}

func read(t *testing.T, text string, settings *sif.Settings) (*sif.Problem, error) {
	t.Helper()
	return sif.ReadFile(write(t, "TEST.SIF", []byte(text)), settings)
}

func mustRead(t *testing.T, text string) *sif.Problem {
	t.Helper()
	p, err := read(t, text, nil)
	require.NoError(t, err)
	return p
}

func sample(tb testing.TB, name string) string {
	tb.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name))
	require.NoError(tb, err)
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// free returns a free-format data part, with its cards from line 3.
func free(cards string) string { return "NAME\nFREE FORMAT\n" + cards + "\nENDATA\n" }

// withElement returns a file that minimizes one element of X = 2 and P = 3. The
// cards that define the element begin at line 10.
func withElement(cards string) string {
	return free("VARIABLES;_X;GROUPS;N OBJ;START POINT;_S X 2\n"+
		"ELEMENT TYPE;EV E X;EP E P;ELEMENT USES;T E1 E;V E1 X_X;P E1 P 3;GROUP USES;E OBJ E1") +
		"ELEMENTS\nFREE FORMAT\nTEMPORARIES;R A;R B;I K;L YES;L NO\nINDIVIDUALS;T E\n" + cards + "\nENDATA\n"
}

func atStart(t *testing.T, p nlp.Problem) evaluation {
	t.Helper()
	d := describe(t, p)
	return evaluate(t, p, d.Start, slices.Repeat([]float64{1}, len(d.RowLower)))
}
