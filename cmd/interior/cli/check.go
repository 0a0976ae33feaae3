package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/interior/interior/cmd/interior/internal/record"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/textfile"
)

// checkCommand is interior check.
type checkCommand struct {
	source    problemFlags
	pointPath string
	asJSON    bool
}

func newCheckCommand() *cobra.Command {
	var c checkCommand
	cmd := &cobra.Command{
		Use:   "check FILE",
		Short: "Hold a model's derivatives against finite differences",
		Long: `Hold a model's gradient, Jacobian and Hessian against finite differences, near
its start point or at the x of a JSON file, and name each entry that differs.
The exit code is 1 if one does.

` + fileHelp,
		Args: oneFile,
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	cmd.Flags().StringVar(&c.pointPath, "at", "", "check at the x in `POINT.json`, such as a result of solve")
	cmd.Flags().BoolVar(&c.asJSON, "json", false, "print one JSON object")
	c.source.register(cmd.Flags())
	return cmd
}

func (c *checkCommand) run(cmd *cobra.Command, source string) error {
	problem, err := c.source.load(source, cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	point, err := c.source.readPoint(c.pointPath, problem)
	if err != nil {
		return err
	}
	var x []float64
	if point != nil {
		x = point.X
	}
	report, err := nlp.CheckDerivatives(cmd.Context(), problem, x)
	if err != nil {
		return err
	}
	if c.asJSON {
		err = writeJSON(cmd.OutOrStdout(), record.NewCheck(report))
	} else {
		err = printCheck(cmd.OutOrStdout(), report)
	}
	if err == nil && len(report.Mismatches) > 0 {
		return errNegative
	}
	return err
}

func printCheck(w io.Writer, report nlp.DerivativeReport) error {
	for _, mismatch := range report.Mismatches {
		fmt.Fprintln(w, textfile.Printable(mismatch.String()))
	}
	summary := fmt.Sprintf("Derivatives that differ from finite differences: %d.", len(report.Mismatches))
	switch {
	case report.Truncated:
		summary += " The check stopped there."
	case len(report.Mismatches) == 0:
		summary = "The derivatives agree with finite differences."
	}
	_, err := fmt.Fprintln(w, summary)
	return err
}
