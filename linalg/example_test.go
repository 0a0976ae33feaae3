package linalg_test

import (
	"fmt"

	"github.com/interior/interior/linalg"
)

func ExamplePattern() {
	a := linalg.Pattern{Rows: 2, Cols: 3}
	a.Append(0, 0)
	a.Append(1, 2)
	a.Append(0, 0) // Entries at one position add up.

	product := make([]float64, 2)
	a.AddMul(product, []float64{1, 5, 2}, []float64{10, 20, 30})
	fmt.Println(product)

	a.Append(2, 0)
	fmt.Println(a.Check())
	// Output:
	// [30 150]
	// entry 3 at (2, 0) is outside a 2 by 3 matrix
}
