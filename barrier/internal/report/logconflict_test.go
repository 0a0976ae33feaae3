package report

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// probeAt returns a probe of p at its start, and the rows' values there.
func probeAt(t *testing.T, p nlp.Problem) (*probe, []float64) {
	d, err := p.Describe()
	require.NoError(t, err)
	evaluator, err := p.NewEvaluator(1)
	require.NoError(t, err)
	at, err := (&Subject{Description: &d, Evaluator: evaluator}).derivatives(d.Start)
	require.NoError(t, err)
	probe := newProbe(t.Context(), &d, evaluator, d.Start, at)
	return probe, probe.values(d.Start)[:len(d.RowLower)]
}

func linearRow(name string, a []float64, lower, upper float64) nlp.Row {
	row := nlp.Between(name, func(x []float64) float64 { return floats.Dot(a, x) }, lower, upper)
	row.Gradient = func(g, _ []float64) { copy(g, a) }
	return row
}

// feasible reports whether some of the rows a x <= b can all hold. In general
// position they can if they are no more than the variables, or have a vertex.
func feasible(t *testing.T, a [][]float64, b []float64, rows []int) bool {
	n := len(a[0])
	return len(rows) <= n || slices.ContainsFunc(combin.Combinations(len(rows), n), func(chosen []int) bool {
		matrix, x := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
		for k, i := range chosen {
			matrix.SetRow(k, a[rows[i]])
			x.SetVec(k, b[rows[i]])
		}
		require.NoError(t, x.SolveVec(matrix, x))
		return !slices.ContainsFunc(rows, func(i int) bool { return floats.Dot(a[i], x.RawVector().Data) > b[i]+1e-9 })
	})
}

func TestLinearConflictIsInfeasibleAndIrreducible(t *testing.T) {
	const n, m = 4, 11
	random, conflicts := rand.New(rand.NewPCG(1, 2)), 0
	for range 40 {
		p := &nlp.Funcs{Start: make([]float64, n)}
		a, b, all := make([][]float64, m), make([]float64, m), make([]int, m)
		for i := range a {
			for range n {
				a[i] = append(a[i], random.NormFloat64())
			}
			b[i], all[i] = random.NormFloat64()+0.3, i
			p.Rows = append(p.Rows, linearRow(string(rune('a'+i)), a[i], math.Inf(-1), b[i]))
		}
		probe, c := probeAt(t, p)
		var set []int
		for _, bound := range probe.conflict(c, false) {
			set = append(set, int(bound.Name[0]-'a'))
		}
		require.Equal(t, feasible(t, a, b, all), set == nil)
		for k := range set {
			require.False(t, feasible(t, a, b, set))
			require.True(t, feasible(t, a, b, slices.Delete(slices.Clone(set), k, k+1)))
		}
		conflicts += min(len(set), 1)
	}
	assert.InDelta(t, 20, conflicts, 15, "both outcomes are tried")
}

func TestConflictNamesABoundOfAnotherSize(t *testing.T) {
	probe, c := probeAt(t, &nlp.Funcs{
		Start: []float64{1}, Lower: []float64{0}, Upper: []float64{1}, Rows: []nlp.Row{linearRow("need", []float64{1}, 1e6, 1e6)},
	})
	assert.Equal(t, []solvelog.Bound{{Name: "need", Row: true, Relation: "=", Value: 1e6}, {Name: "x[0]", Relation: "<=", Value: 1}},
		probe.conflict(c, true))
}

func TestRowAtItsLeastConflictsAlone(t *testing.T) {
	probe, c := probeAt(t, &nlp.Funcs{Start: []float64{1e-9}, Rows: []nlp.Row{
		nlp.AtMost("square", func(x []float64) float64 { return x[0] * x[0] }, -1),
	}})
	assert.Equal(t, []solvelog.Bound{{Name: "square", Row: true, Relation: "<=", Value: -1}}, probe.conflict(c, true))
	assert.Nil(t, probe.conflict(c, false))
}

// Each variable is a thousand times the one before, so the last link has a tiny weight.
func TestConflictKeepsEveryLinkOfASteepChain(t *testing.T) {
	const n = 4
	p := &nlp.Funcs{Start: make([]float64, n)}
	for j := range n + 1 {
		a := make([]float64, n+2)
		a[j], a[j+1] = -1e3, 1
		p.Rows = append(p.Rows, linearRow("", a[1:n+1], float64(1-min(j, 1)), math.Inf(1)))
	}
	probe, c := probeAt(t, p)
	assert.Len(t, probe.conflict(c, true), n+1)
}
