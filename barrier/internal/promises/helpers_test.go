package promises

import (
	"flag"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// TestMain seeds the property tests. Pass -rapid.seed=0 for fresh problems.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

const hs71Optimum = 17.0140173

func hs71Solution() []float64 { return []float64{1, 4.7429996, 3.8211500, 1.3794083} }

func hs71() (*model.Model, []model.Expr) {
	m := model.New()
	x := m.Vars("x", 4, model.Bounds(1, 5), model.Start(1, 5, 5, 1))
	m.Minimize(hs71Objective(x))
	m.AtLeast("product", model.Prod(x...), 25)
	m.Equal("sphere", model.SumSquares(x...), 40)
	return m, x
}

func hs71Objective(x []model.Expr) model.Expr {
	return x[0].Mul(x[3]).Mul(model.Sum(x[:3]...)).Add(x[2])
}

// solve solves p, and requires the given status.
func solve(t *testing.T, p nlp.Problem, settings *barrier.Settings, want nlp.Status) *nlp.Result {
	t.Helper()
	result, err := barrier.Solve(t.Context(), p, settings)
	require.NoError(t, err)
	require.Equal(t, want.String(), result.Status.String(), "%s\nx = %.8g", result.Message, result.X[:min(len(result.X), 8)])
	return result
}

func square(v float64) float64 { return v * v }
