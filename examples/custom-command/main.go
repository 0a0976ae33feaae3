// Custom-command is the interior command with one more inner solver:
//
//	go run ./examples/custom-command solve HS71 --inner uncorrected
//	go run ./examples/custom-command bench --inner algorithm-a,uncorrected
package main

import (
	"github.com/interior/interior/cmd/interior/cli"
	"github.com/interior/interior/eqsolver"
)

// uncorrected stands for a solver of your own, such as that of custom-solver.
type uncorrected struct{ eqsolver.Method }

func (uncorrected) Name() string { return "uncorrected" }

func main() {
	mine := uncorrected{eqsolver.AlgorithmA{Without: eqsolver.SecondOrderCorrection}}
	cli.Main(cli.Extras{Inner: []eqsolver.Method{mine}})
}
