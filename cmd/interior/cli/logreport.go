package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/interior/interior/nlp/solvelog"
	"github.com/interior/interior/nlp/solvelog/report"
	"github.com/interior/interior/nlp/textfile"
)

func (f *logFlags) reportCommand() *cobra.Command {
	var output string
	var maxSolves int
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
			runs, err := f.readRuns(cmd, paths, maxSolves)
			if err != nil {
				return err
			}
			if err := textfile.Replace(output, func(w io.Writer) error { return report.Write(w, runs...) }); err != nil {
				return err
			}
			if !f.json {
				return nil
			}
			written := writtenReport{Report: output}
			for _, run := range runs {
				written.Solves = append(written.Solves, solvelog.Diagnose(run.Solve))
			}
			return json.NewEncoder(cmd.OutOrStdout()).Encode(written)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write the page to this `file`")
	cmd.Flags().IntVar(&maxSolves, "max-solves", 200, "refuse to put more solves than this on the page")
	return cmd
}

// writtenReport is what report --json prints.
type writtenReport struct {
	Report string               `json:"report"`
	Solves []solvelog.Diagnosis `json:"solves"`
}

func (f *logFlags) readRuns(cmd *cobra.Command, paths []string, maxSolves int) ([]report.Run, error) {
	var runs []report.Run
	for _, path := range paths {
		first := len(runs)
		warnings, err := f.eachSolve(cmd, path, f.solve, func(s *solvelog.Solve) error {
			if len(runs) >= maxSolves {
				return fmt.Errorf("there are more than %d solves; choose one with --solve, or raise --max-solves", maxSolves)
			}
			runs = append(runs, report.Run{Name: logName(path), Solve: s})
			return nil
		})
		if err != nil {
			return nil, err
		}
		for i := first; i < len(runs); i++ {
			runs[i].Warnings = warnings
		}
	}
	return runs, nil
}
