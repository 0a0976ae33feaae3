package model_test

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp/model"
)

// Problem 71 of Hock and Schittkowski.
func Example() {
	m := model.New()
	x := m.Vars("x", 4, model.Bounds(1, 5), model.Start(1, 5, 5, 1))
	m.Minimize(x[0].Mul(x[3]).Mul(model.Sum(x[:3]...)).Add(x[2]))
	product := m.AtLeast("product", model.Prod(x...), 25)
	m.Equal("sphere", model.SumSquares(x...), 40)

	result, err := barrier.Solve(context.Background(), m, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.4f at %.3f\n", result.Status, result.Objective, model.Values(x, result))
	fmt.Printf("multiplier of the product: %.3f\n", product.Multiplier(result))
	// Output:
	// optimal: 17.0140 at [1.000 4.743 3.821 1.379]
	// multiplier of the product: -0.552
}

// The largest can that a given area of metal makes, for two areas. The model is
// compiled once.
func ExampleParam() {
	m := model.New()
	radius := m.Var("radius", model.Lower(0), model.Start(1))
	height := m.Var("height", model.Lower(0), model.Start(1))
	metal := m.Param("metal", 6)
	lid := radius.Square() // areas are in units of π
	m.Maximize(lid.Mul(height))
	m.AtMost("area", lid.Add(radius.Mul(height)).Scale(2).Sub(metal.Expr), 0)

	for _, area := range []float64{6, 24} {
		metal.Set(area)
		result, err := barrier.Solve(context.Background(), m, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("radius %.3f, height %.3f\n", radius.Value(result), height.Value(result))
	}
	// Output:
	// radius 1.000, height 2.000
	// radius 2.000, height 4.000
}

// A Huber loss is quadratic near 0 and linear further out, so that an outlier
// pulls on the estimate no harder than any other far point.
func ExampleIf() {
	m := model.New()
	center := m.Var("center")
	loss := model.Const(0)
	for _, observed := range []float64{1.8, 2, 2.2, 2.4, 50} {
		r := model.Abs(center.AddConst(-observed))
		near := model.LessEq(r, model.Const(1))
		loss = loss.Add(model.If(near, r.Square().Scale(0.5), r.AddConst(-0.5)))
	}
	m.Minimize(loss)

	result, err := barrier.Solve(context.Background(), m, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", center.Value(result))
	// Output: 2.350
}

func ExampleModel_Describe() {
	m := model.New()
	x := m.Vars("x", 3)
	flows := make([]model.Expr, 3)
	flows[0], flows[1] = x[0], x[1].Mul(x[2]) // flows[2] is forgotten
	m.Equal("balance", model.Sum(flows...), 0)

	_, err := m.Describe()
	fmt.Println(err)
	// Output: row balance uses a zero Expr, which was never set; the number 0 is Const(0)
}
