package ampl_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp/ampl"
)

// The file, written by Pyomo, maximizes x + y subject to x^2 + y^2 <= 2.
func Example() {
	file, err := ampl.ReadFile("testdata/disc.nl", nil)
	if err != nil {
		log.Fatal(err)
	}
	result, err := barrier.Solve(context.Background(), file, nil)
	if err != nil {
		log.Fatal(err)
	}
	var sol strings.Builder
	if err := file.WriteSolution(&sol, result); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f at %.4f\n", result.Objective, result.X)
	fmt.Println(strings.Split(sol.String(), "\n")[1])
	// Output:
	// 2.0000 at [1.0000 1.0000]
	// Optimal Solution Found
}
