package solvelog_test

import (
	"bytes"
	"fmt"
	"log"
	"os"

	"go.uber.org/zap"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

func ExampleDiagnose() {
	file, err := os.Open("testdata/version1.jsonl")
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()

	for s, err := range solvelog.NewReader(file).Solves() {
		if err != nil {
			panic(err)
		}
		d := solvelog.Diagnose(s)
		fmt.Println(d.Problem, "is", d.Status)
		for _, f := range d.Findings {
			fmt.Println("  ", f.Code, f.Evidence.Variables, f.Evidence.Rows)
		}
	}
	// Output:
	// HS71 is optimal
	// plant is infeasible
	//    local_infeasibility [] [demand capacity]
	// slip is stalled
	//    suspect_derivatives [level] []
}

// A service logs one line for each solve, with its own fields, and lists them later.
func ExampleNewBriefCore() {
	var file bytes.Buffer
	logger := zap.New(solvelog.NewJSONCore(&file), zap.WrapCore(solvelog.NewBriefCore))

	// A solve does this, given the logger in its settings.
	w := solvelog.NewWriter(logger.With(zap.String("request", "r-17")))
	w.Start(solvelog.Start{Problem: "dispatch"})
	w.End(solvelog.End{Status: nlp.Stalled})

	var all solvelog.Listing
	for s, err := range solvelog.NewReader(&file).Solves() {
		if err != nil {
			panic(err)
		}
		all = append(all, solvelog.NewEntry(s))
	}
	for _, e := range all.Overview().Failures {
		fmt.Println(e.Fields["request"], e.Problem, e.Status)
	}
	// Output: r-17 dispatch stalled
}

func ExampleNewTableCore() {
	logger := zap.New(solvelog.NewTableCore(os.Stdout, true))

	// A solve does this, given the logger in its settings.
	w := solvelog.NewWriter(logger)
	w.Step(&solvelog.Step{Objective: 16, Violation: 12, Stationarity: 0.5, Mu: 0.1})
	// Output:
	// iter       objective violation  dual_inf lg(mu) direction lg(shift) alpha_dual     alpha trials
	//    0   1.6000000e+01  1.20e+01  5.00e-01   -1.0  0.00e+00         -   0.00e+00  0.00e+00      0
}

// zap's production logger keeps only 100 lines a second with the same message.
// One line for each solve is cheap enough to keep them all.
func Example_productionLogger() {
	config := zap.NewProductionConfig()
	config.Sampling = nil // keep every solve
	logger, err := config.Build(zap.WrapCore(solvelog.NewBriefCore))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solvelog.NewWriter(logger).Wants(nlp.Optimal))
	// Output: true
}
