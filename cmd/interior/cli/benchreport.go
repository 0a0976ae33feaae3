package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/interior/interior/cutest/bench"
	"github.com/interior/interior/nlp/textfile"
)

// benchReport holds the flags that say where a benchmark's results go.
type benchReport struct {
	results, csv, profile string
	metric                bench.Metric
}

func (r *benchReport) register(flags *pflag.FlagSet, resultsUsage string) {
	flags.StringVar(&r.results, "results", "", resultsUsage)
	flags.StringVar(&r.csv, "csv", "", "write a row for each run to `FILE.csv`")
	flags.StringVar(&r.profile, "profile", "", "draw the performance profile in `FILE.svg`")
	choiceFlag(flags, "metric", "the profile's measure of cost", &r.metric,
		[]bench.Metric{bench.Iterations, bench.Evaluations, bench.Seconds}, bench.Metric.String)
}

func (r *benchReport) check(inputs []string) error {
	return checkOutputs(inputs, r.results, r.csv, r.profile)
}

func (r *benchReport) write(stdout io.Writer, records []bench.Record) error {
	if err := bench.WriteTable(stdout, records); err != nil {
		return err
	}
	if r.csv != "" {
		if err := textfile.Replace(r.csv, func(w io.Writer) error { return bench.WriteCSV(w, records) }); err != nil {
			return err
		}
	}
	if r.profile == "" {
		return nil
	}
	profile, err := bench.NewProfile(records, r.metric)
	if err != nil {
		return err
	}
	return textfile.Replace(r.profile, profile.WriteSVG)
}

func newBenchMergeCommand() *cobra.Command {
	var report benchReport
	cmd := &cobra.Command{
		Use:   "merge RESULTS.jsonl...",
		Short: "Join results files, such as those of shards, and report on them",
		Args:  cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if err := report.check(paths); err != nil {
				return err
			}
			records, err := mergeFiles(paths)
			if err != nil {
				return err
			}
			if report.results != "" {
				if err := bench.WriteFile(report.results, records); err != nil {
					return err
				}
			}
			return report.write(cmd.OutOrStdout(), records)
		},
	}
	report.register(cmd.Flags(), "write the joined results to `FILE.jsonl`")
	return cmd
}

func mergeFiles(paths []string) ([]bench.Record, error) {
	var sets [][]bench.Record
	for _, path := range paths {
		records, err := bench.ReadFile(path)
		if errors.Is(err, bench.ErrCutOff) {
			return nil, fmt.Errorf("%w; resume that benchmark, or remove the line", err)
		}
		if err != nil {
			return nil, err
		}
		sets = append(sets, records)
	}
	records, err := bench.Merge(sets...)
	if err == nil && len(records) == 0 {
		err = errors.New("the files hold no results")
	}
	return records, err
}
