package cutest_test

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/cutest"
)

func ExampleLookup() {
	p, _ := cutest.Lookup("HS71")
	problem, err := p.Build()
	if err != nil {
		log.Fatal(err)
	}
	result, err := barrier.Solve(context.Background(), problem, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: found %.5f, published %.5f\n", p.Name, result.Objective, p.Optimum)
	// Output: HS71: found 17.01402, published 17.01402
}
