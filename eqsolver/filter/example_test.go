package filter_test

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/eqsolver/filter"
	"github.com/interior/interior/nlp/model"
)

func Example() {
	m := model.New()
	x := m.Vars("x", 2, model.Lower(0), model.Start(1))
	m.Maximize(model.Prod(x...))
	m.AtMost("fence", x[0].Add(x[1].Scale(2)), 8)

	result, err := barrier.Solve(context.Background(), m, &barrier.Settings{Inner: filter.Method{}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v at %.3f\n", result.Status, result.X)
	// Output: optimal at [4.000 2.000]
}
