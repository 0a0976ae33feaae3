package plot_test

import (
	"fmt"
	"strings"

	"github.com/interior/interior/nlp/solvelog/plot"
)

func ExampleChart_SVG() {
	chart := plot.Chart{
		Title: "Newton's method",
		X:     plot.Axis{Label: "iteration"},
		Y:     plot.Axis{Log: true},
		Lines: []plot.Line{{Name: "error", X: []float64{0, 1, 2, 3}, Y: []float64{1e-1, 1e-2, 1e-4, 1e-8}}},
	}
	fmt.Println(strings.HasPrefix(chart.SVG(), "<svg "))
	// Output: true
}
