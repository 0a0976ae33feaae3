package bench_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/cutest"
	"github.com/interior/interior/cutest/bench"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/eqsolver/filter"
)

func Example() {
	var mine eqsolver.Method = filter.Method{} // or a Method of your own

	records, err := bench.Benchmark{
		Problems: cutest.Paper(),
		Solvers: []bench.Solver{
			bench.Interior("default", barrier.Settings{}),
			bench.Interior("mine", barrier.Settings{Inner: mine}),
		},
		TimeLimit: 10 * time.Second,
	}.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range bench.Summarize(records) {
		fmt.Println(s.Solver, "solved", s.Outcomes[bench.Solved], "of", s.Runs)
	}
	// Output:
	// default solved 22 of 22
	// mine solved 22 of 22
}
