package cli

import (
	"errors"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"go.uber.org/zap/zapcore"

	"github.com/interior/interior/cmd/interior/internal/record"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
	"github.com/interior/interior/nlp/textfile"
)

// solveCommand is interior solve.
type solveCommand struct {
	job
	asJSON, quiet        bool
	outputPath, warmPath string
}

func newSolveCommand(extras Extras) *cobra.Command {
	c := solveCommand{job: newJob(extras)}
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve a model",
		Long: "Solve a model.\n\n" + fileHelp + `

The exit code is 0 if the status is optimal or acceptable, 1 for another status
and 2 for bad input. Ctrl-C ends the solve with the best point so far.`,
		Example: `  interior solve HS71
  interior solve model.nl --tol 1e-6 --output result.json --log run.jsonl
  interior solve CHAIN.SIF --param NH=1000 --json`,
		Args: oneFile,
		RunE: func(cmd *cobra.Command, args []string) error { return c.finish(c.run(cmd, args[0])) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&c.asJSON, "json", false, "print the result as one JSON object, and nothing else")
	flags.StringVarP(&c.outputPath, "output", "o", "", "write that object to `RESULT.json`")
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "print the summary without the table of steps")
	flags.StringVar(&c.warmPath, "warm-start", "", "start from the point and multipliers in `RESULT.json`")
	c.register(flags)
	c.source.register(flags)
	flags.StringVar(&c.profilePath, "cpuprofile", "", "write a CPU profile of reading and solving to `FILE`")
	return cmd
}

func (c *solveCommand) run(cmd *cobra.Command, source string) error {
	if err := c.start(append(modelFiles(source), c.warmPath), c.outputPath); err != nil {
		return err
	}
	ctx, stop := interruptible(cmd.Context())
	defer stop()
	problem, d, err := c.load(ctx, source, cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	settings, err := c.settings(problem)
	if err != nil {
		return err
	}
	if settings.WarmStart, err = c.source.readPoint(c.warmPath, problem); err != nil {
		return err
	}
	var printers []zapcore.Core
	if !c.asJSON {
		printers = append(printers, solvelog.NewTableCore(cmd.OutOrStdout(), !c.quiet))
	}
	result, err := c.solve(ctx, problem, settings, printers...)
	if err != nil {
		return err
	}
	if err := c.report(cmd.OutOrStdout(), d, record.NewResult(d.Name, result)); err != nil {
		return err
	}
	return verdictOf(result)
}

func verdictOf(result *nlp.Result) error {
	if !result.Status.Solved() {
		return errNegative
	}
	return nil
}

// report prints the result even if it cannot be stored, so that it is not lost.
func (c *solveCommand) report(stdout io.Writer, d nlp.Description, result record.Result) error {
	var stored error
	if c.outputPath != "" {
		stored = textfile.Replace(c.outputPath, func(w io.Writer) error { return writeJSON(w, result) })
	}
	if c.asJSON {
		return errors.Join(stored, writeJSON(stdout, result))
	}
	return errors.Join(stored, printVariables(stdout, d, result.X))
}

// printVariables prints the variables, as far as they fit a screen.
func printVariables(w io.Writer, d nlp.Description, x []float64) error {
	const screen = 20
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table)
	for j, v := range x[:min(len(x), screen)] {
		fmt.Fprintf(table, "%s\t% .10g\n", textfile.Printable(d.VariableName(j)), v)
	}
	if len(x) > screen {
		fmt.Fprintf(table, "... and %d more; --json and --output give all, with the multipliers\n", len(x)-screen)
	}
	return table.Flush()
}
