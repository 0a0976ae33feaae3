// Portfolio traces an efficient frontier: for each limit on risk, the mix of
// assets with the best expected return. One model serves all the limits.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// Made-up yearly figures in percent. An asset moves with the market by its
// exposure, and by a risk of its own besides.
var (
	assets    = []string{"bonds", "property", "shares", "ventures"}
	returns   = []float64{3, 6, 8, 12}
	exposures = []float64{1, 6, 14, 20}
	ownRisks  = []float64{4, 9, 7, 22}
)

const mostInOneAsset = 0.6

// frontier returns the best portfolio for each limit on the standard deviation.
func frontier(ctx context.Context, limits ...float64) ([]*nlp.Result, error) {
	m := model.New()
	weights := m.Vars("weight", len(assets), model.Bounds(0, mostInOneAsset), model.Start(0.25))
	risks := []model.Expr{model.Dot(exposures, weights)}
	for j, w := range weights {
		risks = append(risks, w.Scale(ownRisks[j]))
	}
	m.Maximize(model.Dot(returns, weights))
	risk := m.AtMost("risk", model.Sqrt(model.SumSquares(risks...)), 0)
	m.Equal("budget", model.Sum(weights...), 1)

	solver, err := barrier.NewSolver(m, nil)
	if err != nil {
		return nil, err
	}
	results := make([]*nlp.Result, len(limits))
	for k, limit := range limits {
		risk.SetBounds(0, limit)
		if results[k], err = solver.Solve(ctx); err != nil {
			return nil, err
		}
	}
	return results, nil
}

func main() {
	limits := []float64{4, 6, 10, 14, 25}
	results, err := frontier(context.Background(), limits...)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("weights of", assets)
	for k, r := range results {
		if r.Status != nlp.Optimal {
			fmt.Printf("risk %2.0f%%: %v\n", limits[k], r.Status)
			continue
		}
		// The multiplier of the risk row is the frontier's slope.
		fmt.Printf("risk %2.0f%%: return %5.2f%%, slope %.2f, weights %.2f\n", limits[k], r.Objective, r.Y[0], r.X)
	}
}
