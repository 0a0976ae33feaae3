package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/ampl"
	"github.com/interior/interior/nlp/textfile"
)

// The print levels from which Ipopt prints its summary, and its table.
const (
	summaryLevel = 1
	tableLevel   = 5
)

// amplCommand is interior STUB -AMPL. It succeeds whenever it has written the
// answer, whatever the status, because clients read no answer after a failure.
type amplCommand struct {
	job
	process
	amplLine
	printLevel  int
	warm        bool
	optionsPath string // as option_file_name gave it
}

func runAMPL(ctx context.Context, p process, line amplLine, extras Extras) error {
	c := &amplCommand{job: newJob(extras), process: p, amplLine: line, printLevel: tableLevel, optionsPath: defaultOptionFile}
	echo, err := c.readOptions()
	if err != nil {
		return err
	}
	var terminal io.Writer
	if c.printLevel >= summaryLevel {
		terminal, c.printSteps = c.stdout, c.printLevel >= tableLevel
		// Pyomo's has_linear_solver looks for these words.
		fmt.Fprintf(terminal, "This is interior %s, running with linear solver %s.\n", version(), c.solver.backend().Name())
		if !c.noEcho {
			fmt.Fprint(terminal, echo)
		}
	}
	return c.finish(c.run(ctx, terminal))
}

func (c *amplCommand) run(ctx context.Context, terminal io.Writer) error {
	nlPath, solPath, err := c.files()
	if err != nil {
		return err
	}
	if !c.writeSol {
		solPath = ""
	}
	if err := c.start(append(modelFiles(nlPath), c.optionsPath), solPath); err != nil {
		return err
	}
	ctx, stop := interruptible(ctx)
	defer stop()
	problem, d, err := c.load(ctx, nlPath, c.stderr)
	if err != nil {
		return err
	}
	file := problem.(*ampl.File) // as the extension says
	result, err := c.solveFile(ctx, file, d, terminal)
	if err != nil {
		return err
	}
	if !c.writeSol {
		return verdictOf(result)
	}
	return textfile.Replace(solPath, func(w io.Writer) error { return file.WriteSolution(w, result) })
}

func (c *amplCommand) solveFile(ctx context.Context, file *ampl.File, d nlp.Description, terminal io.Writer) (*nlp.Result, error) {
	if result, crossed := crossedBounds(d); crossed {
		warn(c.stderr, result.Message)
		return result, nil
	}
	var err error
	if c.warm {
		if c.warmStart, err = file.WarmStart(); err != nil {
			return nil, err
		}
	}
	result, err := c.solve(ctx, file, terminal)
	if err == nil && terminal != nil {
		// Pyomo takes its figures from these lines.
		fmt.Fprintf(terminal, "\nNumber of Iterations....: %d\nTotal seconds in interior = %.3f\n",
			result.Iterations, result.Times.Total.Seconds())
	}
	return result, err
}

// crossedBounds answers a model with a lower bound above its upper one. To the
// library that is a mistake, but a client's branching or presolve makes such
// models on purpose, and expects to hear that they are infeasible.
func crossedBounds(d nlp.Description) (result *nlp.Result, crossed bool) {
	n, m := d.Size()
	message := firstCrossed(d.Lower, d.Upper, d.VariableName)
	if message == "" {
		message = firstCrossed(d.RowLower, d.RowUpper, d.RowName)
	}
	if message == "" {
		return nil, false
	}
	z := make([]float64, n)
	point := nlp.Point{X: d.Start, Y: make([]float64, m), ZLower: z, ZUpper: z}
	return &nlp.Result{Status: nlp.Infeasible, Message: message, Point: point}, true
}

func firstCrossed(lower, upper []float64, name func(int) string) string {
	for i := range lower {
		if lower[i] > upper[i] {
			return fmt.Sprintf("The lower bound %g of %s is above its upper bound %g.", lower[i], name(i), upper[i])
		}
	}
	return ""
}
