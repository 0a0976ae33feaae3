package dense_test

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/dense"
)

// The inertia shows how far the diagonal of [1 2; 2 1] must be shifted.
func ExampleBackend() {
	w := linalg.Pattern{Rows: 2, Cols: 2, Row: []int32{0, 1, 1}, Col: []int32{0, 0, 1}}
	f, err := dense.Backend{}.Analyze(context.Background(), linalg.Structure{W: w}, 1)
	if err != nil {
		log.Fatal(err)
	}
	for _, shift := range []float64{0, 1, 2} {
		inertia, err := f.Factor(context.Background(), linalg.Matrix{W: []float64{1, 2, 1}, Shift: shift})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("shift %v: %+v\n", shift, inertia)
	}
	// Output:
	// shift 0: {Positive:1 Negative:1 Zero:0}
	// shift 1: {Positive:1 Negative:0 Zero:1}
	// shift 2: {Positive:2 Negative:0 Zero:0}
}
