package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/interior/interior/nlp/solvelog"
	"github.com/interior/interior/nlp/solvelog/report"
	"github.com/interior/interior/nlp/textfile"
)

func (f *logFlags) reportCommand() *cobra.Command {
	var output string
	var page report.Builder
	cmd := &cobra.Command{
		Use:   "report RUN.jsonl... -o REPORT.html",
		Short: "Write the findings and plots as one HTML page",
		Args:  logArgs(1, math.MaxInt),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if output == "" {
				return errors.New("report needs a file to write: -o REPORT.html")
			}
			if err := textfile.CheckOutput(output, paths...); err != nil {
				return err
			}
			if page.MaxRuns <= 0 {
				return fmt.Errorf("--max-solves is %d, and must be positive", page.MaxRuns)
			}
			if err := f.addRuns(cmd, paths, &page); err != nil {
				return err
			}
			if err := textfile.Replace(output, page.Write); err != nil {
				return err
			}
			if !f.json {
				return nil
			}
			written := writtenReport{Report: output}
			for _, run := range page.Runs() {
				written.Solves = append(written.Solves, solvelog.Diagnose(run.Solve))
			}
			return json.NewEncoder(cmd.OutOrStdout()).Encode(written)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write the page to this `file`")
	cmd.Flags().IntVar(&page.MaxRuns, "max-solves", report.DefaultMaxRuns, "of more solves than this, show an overview and only the worst")
	return cmd
}

// writtenReport is what report --json prints.
type writtenReport struct {
	Report string               `json:"report"`
	Solves []solvelog.Diagnosis `json:"solves"`
}

func (f *logFlags) addRuns(cmd *cobra.Command, paths []string, page *report.Builder) error {
	for _, path := range paths {
		warnings, err := f.eachSolve(cmd, path, f.solve, func(s *solvelog.Solve) error {
			page.Add(report.Run{Name: logName(path), Solve: s})
			return nil
		})
		if err != nil {
			return err
		}
		for _, warning := range warnings {
			page.Warnings = append(page.Warnings, logName(path)+": "+warning)
		}
	}
	return nil
}
