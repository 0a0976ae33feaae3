package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/interior/interior/nlp/solvelog"
)

func (f *logFlags) listCommand() *cobra.Command {
	var key string
	var limit uint
	cmd := &cobra.Command{
		Use:     "list RUN.jsonl...",
		Short:   "Print a line for each solve",
		Example: "  interior log list app.log --status failed --since 2h\n  interior log list app.log --sort seconds --limit 10",
		Args:    logArgs(1, math.MaxInt),
		RunE: func(cmd *cobra.Command, paths []string) error {
			order, err := entryOrder(key)
			if err != nil {
				return err
			}
			entries, err := f.readEntries(cmd, paths)
			if err != nil {
				return err
			}
			if slices.SortStableFunc(entries, order); limit > 0 {
				entries = entries[:min(uint(len(entries)), limit)]
			}
			if !f.json {
				return f.print(cmd.OutOrStdout(), "", entries)
			}
			for _, e := range entries {
				if err := json.NewEncoder(cmd.OutOrStdout()).Encode(e); err != nil {
					return err
				}
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&key, "sort", "began", "sort by this `key`: began, the earliest first, or steps or seconds, the most first")
	cmd.Flags().UintVar(&limit, "limit", 0, "print only the first `n` solves; 0 prints all")
	return cmd
}

func entryOrder(key string) (func(a, b solvelog.Entry) int, error) {
	switch key {
	case "began":
		return func(a, b solvelog.Entry) int { return a.Time.Compare(b.Time) }, nil
	case "steps":
		return func(a, b solvelog.Entry) int { return cmp.Compare(b.Iterations, a.Iterations) }, nil
	case "seconds":
		return func(a, b solvelog.Entry) int { return cmp.Compare(b.Seconds, a.Seconds) }, nil
	}
	return nil, fmt.Errorf("--sort is %q, and must be began, steps or seconds", key)
}

func (f *logFlags) overviewCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "overview RUN.jsonl...",
		Short: "Sum up many solves: counts, percentiles and the worst",
		Args:  logArgs(1, math.MaxInt),
		RunE: func(cmd *cobra.Command, paths []string) error {
			entries, err := f.readEntries(cmd, paths)
			if err != nil {
				return err
			}
			return f.print(cmd.OutOrStdout(), "", entries.Overview())
		},
	}
}

func (f *logFlags) readEntries(cmd *cobra.Command, paths []string) (solvelog.Listing, error) {
	var entries solvelog.Listing
	for _, path := range paths {
		_, err := f.eachSolve(cmd, path, f.solve, func(s *solvelog.Solve) error {
			entries = append(entries, solvelog.NewEntry(s))
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return entries, nil
}
