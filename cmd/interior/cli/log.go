package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/interior/interior/nlp/solvelog"
)

// logFlags are those that all the log commands share.
type logFlags struct {
	json    bool
	solve   string
	maxLine int
	filter  logFilter
}

func newLogCommand() *cobra.Command {
	var f logFlags
	cmd := &cobra.Command{
		Use:   "log",
		Short: "Explain the log of one solve or of many",
		Long: "Explain a log that solve --log or a Go program wrote. It may be gzipped and may hold\n" +
			"several solves and other lines. The name - stands for standard input.",
		Example: "  interior solve HS71 --log run.jsonl\n  interior log diagnose run.jsonl",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("log needs a command: list, overview, summary, diagnose, compare, export or report")
		},
	}
	cmd.PersistentFlags().BoolVar(&f.json, "json", false, "print JSON, one object on a line")
	cmd.PersistentFlags().IntVar(&f.maxLine, "max-line", solvelog.DefaultMaxLine, "refuse a line longer than this many `bytes`")
	export := f.exportCommand()
	for _, sub := range []*cobra.Command{
		f.listCommand(),
		f.overviewCommand(),
		f.perSolveCommand("summary", "Say what each solve did and where its time went",
			func(s *solvelog.Solve) fmt.Stringer { return solvelog.Summarize(s) }),
		f.perSolveCommand("diagnose", "Say why a solve failed or was slow, and what to try",
			func(s *solvelog.Solve) fmt.Stringer { return solvelog.Diagnose(s) }),
		export,
		f.reportCommand(),
	} {
		sub.Flags().StringVar(&f.solve, "solve", "", "take only the solve with this `id`")
		if sub != export { // which prints a solve's steps before it knows the end
			f.filter.addFlags(sub.Flags())
		}
		cmd.AddCommand(sub)
	}
	cmd.AddCommand(f.compareCommand())
	return cmd
}

// perSolveCommand prints an analysis of each solve as soon as it has been read.
func (f *logFlags) perSolveCommand(name, short string, analyze func(*solvelog.Solve) fmt.Stringer) *cobra.Command {
	return &cobra.Command{
		Use:   name + " RUN.jsonl",
		Short: short,
		Args:  logArgs(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			separator := ""
			_, err := f.eachSolve(cmd, args[0], f.solve, func(s *solvelog.Solve) error {
				err := f.print(cmd.OutOrStdout(), separator, analyze(s))
				separator = "\n"
				return err
			})
			return err
		},
	}
}

func (f *logFlags) exportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "export RUN.jsonl",
		Short: "Print a row for each step, as CSV",
		Args:  logArgs(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			export := solvelog.ExportCSV
			if f.json {
				export = solvelog.ExportJSON
			}
			_, err := f.read(cmd, args[0], f.solve, func(r *solvelog.Reader) error { return export(cmd.OutOrStdout(), r) })
			return err
		},
	}
}

func (f *logFlags) compareCommand() *cobra.Command {
	var ids [2]string
	cmd := &cobra.Command{
		Use:   "compare A.jsonl B.jsonl",
		Short: "Set two solves side by side, and find the step at which they part",
		Args:  logArgs(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			var solves [2]*solvelog.Solve
			for i, path := range args {
				_, err := f.eachSolve(cmd, path, ids[i], func(s *solvelog.Solve) error {
					if first := solves[i]; first != nil {
						return fmt.Errorf("there are several solves (%q, %q, ...); choose one with --solve-%c", first.ID, s.ID, "ab"[i])
					}
					solves[i] = s
					return nil
				})
				if err != nil {
					return err
				}
			}
			return f.print(cmd.OutOrStdout(), "", solvelog.Compare(solves[0], solves[1]))
		},
	}
	cmd.Flags().StringVar(&ids[0], "solve-a", "", "the `id` of the solve in A, if it has several")
	cmd.Flags().StringVar(&ids[1], "solve-b", "", "the `id` of the solve in B, if it has several")
	return cmd
}

// logArgs accepts from least to most logs, and answers any other number with
// the command's usage.
func logArgs(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("wrong number of logs (%d); usage: %s", len(args), cmd.UseLine())
		}
		return nil
	}
}

func (f *logFlags) print(w io.Writer, separator string, result fmt.Stringer) error {
	if f.json {
		return json.NewEncoder(w).Encode(result)
	}
	_, err := io.WriteString(w, separator+result.String())
	return err
}

// eachSolve calls use for the solves of a log that pass the filter, or for the
// one with an id.
func (f *logFlags) eachSolve(cmd *cobra.Command, path, id string, use func(*solvelog.Solve) error) (warnings []string, err error) {
	return f.read(cmd, path, id, func(r *solvelog.Reader) error {
		passed := false
		for s, err := range r.Solves() {
			if err == nil && f.filter.passes(s) {
				passed, err = true, use(s)
			}
			if err != nil {
				return err
			}
		}
		if !passed {
			fmt.Fprintf(cmd.ErrOrStderr(), "interior: %s: no solve passes the filters\n", logName(path))
		}
		return nil
	})
}

// read opens a log for use, and then prints and returns its warnings.
func (f *logFlags) read(cmd *cobra.Command, path, id string, use func(*solvelog.Reader) error) (warnings []string, err error) {
	if f.maxLine <= 0 {
		return nil, fmt.Errorf("--max-line is %d, and must be positive", f.maxLine)
	}
	source := cmd.InOrStdin()
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		source = file
	}
	r := solvelog.NewReader(source)
	r.MaxLine, r.Only = f.maxLine, id
	err = use(r)
	for _, warning := range r.Warnings() {
		fmt.Fprintf(cmd.ErrOrStderr(), "interior: warning: %s: %s\n", logName(path), warning)
	}
	if errors.Is(err, solvelog.ErrLineTooLong) {
		err = fmt.Errorf("%w; raise it with --max-line", err)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", logName(path), err)
	}
	return r.Warnings(), nil
}

func logName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}
