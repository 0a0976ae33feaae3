package report_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/interior/interior/nlp/solvelog"
	"github.com/interior/interior/nlp/solvelog/report"
)

func ExampleWrite() {
	file, err := os.Open("../testdata/version1.jsonl")
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()

	var runs []report.Run
	for s, err := range solvelog.NewReader(file).Solves() {
		if err != nil {
			panic(err)
		}
		runs = append(runs, report.Run{Name: file.Name(), Solve: s})
	}
	var page strings.Builder
	if err := report.Write(&page, runs...); err != nil {
		panic(err)
	}
	fmt.Println(strings.Count(page.String(), "<svg"), "plots")
	// Output: 26 plots
}
