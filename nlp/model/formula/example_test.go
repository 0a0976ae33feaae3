package formula_test

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp/model"
	"github.com/interior/interior/nlp/model/formula"
)

// A curve of saturation, fitted to five points.
func Example() {
	m := model.New()
	m.Var("b1", model.Start(10))
	m.Var("b2", model.Start(1), model.Lower(0))
	f := formula.New(m)
	f.Data("t", 1, 2, 3, 5, 8)
	f.Data("y", 3.9, 6.4, 7.7, 9.2, 9.8)
	f.Let("curve", f.List("b1*(1-exp(-b2*t))")...)
	m.Minimize(f.Expr("sumsquares(curve - y)"))

	result, err := barrier.Solve(context.Background(), m, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("half of %.2f at t = %.2f\n", f.Expr("b1").Value(result), f.Expr("log(2)/b2").Value(result))
	// Output: half of 9.99 at t = 1.38
}

func Example_mistake() {
	m := model.New()
	m.Vars("x", 2)
	m.AtMost("disc", formula.New(m).Expr("x[0]*x[0] + x[1]^2"), 1)

	_, err := m.Describe()
	fmt.Println(err)
	// Output: row disc has a mistake: formula "x[0]*x[0] + x[1]^2", column 17: ^ is not a power in Go; write pow(x, y)
}
