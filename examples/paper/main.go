// Paper repeats the experiment of Zhang's "A regularized Newton method for
// equality constrained nonconvex optimization": Algorithm A, as published,
// against modified Newton on 22 Hock-Schittkowski problems. It prints a table
// in Markdown.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/cutest"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/nlp"
)

func main() {
	fmt.Println("| problem | n | m | A: steps |    objective |       R | MN: steps |    objective |       R |")
	fmt.Println("|:--------|--:|--:|---------:|-------------:|--------:|----------:|-------------:|--------:|")
	for _, p := range cutest.Paper() {
		a, err := solve(p, eqsolver.AlgorithmAPaper{})
		if err != nil {
			log.Fatal(err)
		}
		newton, err := solve(p, eqsolver.ModifiedNewton{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("| %-7s | %d | %d | %v |  %v |\n", p.Name, len(a.X), len(a.Y), a, newton)
	}
}

// run is one method's result on one problem.
type run struct {
	*nlp.Result
	residual float64
}

// String shows the status in place of the steps if the method failed.
func (r run) String() string {
	steps := strconv.Itoa(r.Iterations)
	if r.Status != nlp.Optimal {
		steps = r.Status.String()
	}
	return fmt.Sprintf("%8s | %12.6g | %7.1e", steps, r.Objective, r.residual)
}

func solve(p cutest.Problem, method eqsolver.Method) (run, error) {
	problem, err := p.Build()
	if err != nil {
		return run{}, err
	}
	settings := &barrier.Settings{Inner: method, Tolerance: 1e-6, MaxIterations: 1000}
	result, err := barrier.Solve(context.Background(), problem, settings)
	if err != nil {
		return run{}, err
	}
	r, err := residual(problem, result)
	return run{result, r}, err
}

// residual returns the paper's measure of error, R = |g + A'y| + |c|.
func residual(p nlp.Problem, result *nlp.Result) (float64, error) {
	d, err := p.Describe()
	if err != nil {
		return math.NaN(), err
	}
	evaluator, err := p.NewEvaluator(1)
	if err != nil {
		return math.NaN(), err
	}
	g, jac := make([]float64, len(result.X)), make([]float64, d.Jacobian.Len())
	err = evaluator.Derivatives(g, jac, result.X)
	d.Jacobian.AddMulTrans(g, jac, result.Y)
	return floats.Norm(g, 2) + floats.Distance(result.C, d.RowLower, 2), err
}
