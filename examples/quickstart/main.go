// Quickstart solves problem 71 of Hock and Schittkowski.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp/model"
	"github.com/interior/interior/nlp/model/formula"
)

func main() {
	m := model.New()
	m.Vars("x", 4, model.Bounds(1, 5), model.Start(1, 5, 5, 1))
	f := formula.New(m)
	m.Minimize(f.Expr("x[0]*x[3]*(x[0] + x[1] + x[2]) + x[2]"))
	m.AtLeast("product", f.Expr("prod(x)"), 25)
	m.Equal("sphere", f.Expr("sum(x*x)"), 40)

	result, err := barrier.Solve(context.Background(), m, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: f = %.4f at x = %.4f\n", result.Status, result.Objective, result.X)
}
