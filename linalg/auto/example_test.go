package auto_test

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/auto"
)

func ExampleBackend() {
	for _, n := range []int{10, 1000} {
		f, err := auto.Backend{}.Analyze(context.Background(), linalg.Structure{W: linalg.Pattern{Rows: n, Cols: n}}, 1)
		if err != nil {
			log.Fatal(err)
		}
		if reporter, ok := f.(linalg.StatsReporter); ok {
			fmt.Println(n, "variables:", reporter.Stats().Backend)
		}
	}
	// Output:
	// 10 variables: dense
	// 1000 variables: sparse
}
