package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/interior/interior/cutest"
	"github.com/interior/interior/cutest/bench"
)

// benchFlags are the flags of interior bench.
type benchFlags struct {
	source    problemFlags
	selection cutest.Selection
	entries   benchEntries
	report    benchReport
	timeLimit time.Duration
	jobs      int
}

func newBenchCommand(extras Extras) *cobra.Command {
	f := benchFlags{entries: benchEntries{extras: extras}}
	cmd := &cobra.Command{
		Use:   "bench [SET...]",
		Short: "Compare solvers on a set of problems",
		Long: `Run each solver on each problem, check every answer from its x and y, and print
a table.

A SET is a folder of .SIF and .nl files, one such file, a built-in problem such
as HS71, "builtin" for all of those (the default), or "paper" for the 22 on
which Algorithm A was published.`,
		Example: `  interior bench --inner algorithm-a,filter --profile profile.svg
  interior bench sif/ --max-size 1000 --config "" --config "hessian=lbfgs" --results r.jsonl
  interior bench models/ --peer ipopt --metric seconds --csv runs.csv`,
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, sets []string) error {
			ctx, stop := interruptible(cmd.Context())
			defer stop()
			err := f.run(ctx, sets, cmd.OutOrStdout(), cmd.ErrOrStderr())
			if errors.Is(err, context.Canceled) {
				fmt.Fprintln(cmd.ErrOrStderr(), "interior: interrupted; with --results, the same command resumes")
				return errNegative
			}
			return err
		},
	}
	f.register(cmd.Flags())
	cmd.AddCommand(newBenchMergeCommand())
	return cmd
}

func (f *benchFlags) register(flags *pflag.FlagSet) {
	flags.SortFlags = false
	s := &f.selection
	flags.Func("name", "take the problems whose names match `REGEX`", setPattern(&s.Name))
	flags.Func("class", "take the problems whose CUTEst classifications match `REGEX`", setPattern(&s.Class))
	flags.Func("min-size", "take the problems with at least `N` variables plus rows", setCount(&s.MinSize))
	flags.Func("max-size", "take the problems with at most `N` variables plus rows", setCount(&s.MaxSize))
	flags.Func("shard", "take part `I/N` of the problems, I from 1 to N", f.setShard)
	f.entries.register(flags)
	flags.Func("time-limit", "stop each run after `TIME` (default 1m)", setDuration(&f.timeLimit))
	flags.Func("jobs", "make `N` runs at a time (default one for each core)", setCount(&f.jobs))
	f.report.register(flags, "add each result to `FILE.jsonl` as it comes, and skip the runs that it has")
	f.source.register(flags)
}

func setPattern(v **regexp.Regexp) func(string) error {
	return func(text string) (err error) {
		*v, err = regexp.Compile(text)
		return err
	}
}

func (f *benchFlags) setShard(text string) error {
	part, parts, _ := strings.Cut(text, "/")
	i, errI := strconv.Atoi(part)
	n, errN := strconv.Atoi(parts)
	if errI != nil || errN != nil || i < 1 || i > n {
		return errors.New("write I/N with I from 1 to N, such as 2/8")
	}
	f.selection.Shard, f.selection.Shards = i, n
	return nil
}

func (f *benchFlags) run(ctx context.Context, sets []string, stdout, stderr io.Writer) error {
	problems, err := f.list(sets)
	if err != nil {
		return err
	}
	var inputs []string
	for _, p := range problems {
		if p.Path != "" {
			inputs = append(inputs, modelFiles(p.Path)...)
		}
	}
	if err := f.report.check(inputs); err != nil {
		return err
	}
	if problems, err = f.selection.Select(ctx, problems); err != nil {
		return err
	}
	if len(problems) == 0 && f.selection.Shards == 0 { // a shard may well be empty
		return errors.New("no problem fits --name, --class and the sizes")
	}
	solvers, err := f.entries.solvers(problems, f.source.loadSettings().SIF.Parameters)
	if err != nil {
		return err
	}
	bar := newProgressBar(stderr)
	records, err := bench.Benchmark{
		Problems: problems, Solvers: solvers,
		TimeLimit: f.timeLimit, Jobs: f.jobs, File: f.report.results, Progress: bar.show,
	}.Run(ctx)
	bar.erase()
	if err != nil {
		return err
	}
	return f.report.write(stdout, records)
}

func (f *benchFlags) list(sets []string) (problems []cutest.Problem, err error) {
	if len(sets) == 0 {
		sets = []string{"builtin"}
	}
	settings := f.source.loadSettings()
	for _, set := range sets {
		var more []cutest.Problem
		switch {
		case set != "builtin" && set != "paper":
			more, err = cutest.List(set, settings)
		case len(settings.SIF.Parameters) > 0:
			err = errors.New("the built-in problems have no parameters to set: only SIF files do")
		case set == "paper":
			more = cutest.Paper()
		default:
			more = cutest.Builtin()
		}
		if err != nil {
			return nil, err
		}
		problems = append(problems, more...)
	}
	return problems, nil
}
