package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/ampl"
	"github.com/interior/interior/nlp/textfile"
)

// amplCommand is interior STUB -AMPL. It succeeds whenever it has written the
// answer, whatever the status, because clients read no answer after a failure.
type amplCommand struct {
	job
	process
	amplLine
	output      amplOutput
	reading     amplReading
	warm        bool
	optionsPath string // as option_file_name gave it
}

// amplOutput holds the options that say what is printed, and where.
type amplOutput struct {
	printLevel, fileLevel int
	silent                bool // suppress_all_output
	path                  string
	appending             bool
}

func newAMPLCommand(p process, line amplLine, extras Extras) *amplCommand {
	return &amplCommand{
		job: newJob(extras), process: p, amplLine: line, optionsPath: defaultOptionFile,
		output:  amplOutput{printLevel: tableLevel, fileLevel: tableLevel},
		reading: amplReading{objectiveFactor: 1, lowerInfinity: math.Inf(-1), upperInfinity: math.Inf(1)},
	}
}

func runAMPL(ctx context.Context, p process, line amplLine, extras Extras) error {
	c := newAMPLCommand(p, line, extras)
	if calledIpopt(p.args[0]) {
		// A script that was written for Ipopt counts on its default, since the
		// strategy can decide which local optimum is found.
		c.solver.given.MuStrategy = barrier.MonotoneMu
	}
	echo, remarks, err := c.readOptions()
	if err != nil {
		return err
	}
	if c.output.silent {
		c.output.printLevel, c.stderr = 0, io.Discard
	}
	fmt.Fprint(c.stderr, remarks)
	if c.output.printLevel >= summaryLevel {
		// Pyomo's has_linear_solver looks for these words.
		fmt.Fprintf(c.stdout, "This is interior %s, running with linear solver %s.\n", version(), c.solver.backend().Name())
		if !c.noEcho {
			fmt.Fprint(c.stdout, echo)
		}
	}
	return c.finish(c.run(ctx))
}

func (c *amplCommand) run(ctx context.Context) error {
	nlPath, solPath, err := c.files()
	if err != nil {
		return err
	}
	if solPath = cmp.Or(c.solPath, solPath); !c.writeSol {
		solPath = ""
	}
	if err := c.start(append(modelFiles(nlPath), c.optionsPath), solPath, c.output.path); err != nil {
		return err
	}
	ctx, stop := interruptible(ctx)
	defer stop()
	problem, d, err := c.load(ctx, nlPath, c.stderr)
	if err != nil {
		return err
	}
	file := problem.(*ampl.File) // as the extension says
	result, err := c.solveFile(ctx, file, d)
	if err != nil {
		return err
	}
	if !c.writeSol {
		return verdictOf(result)
	}
	write := file.WriteSolutionAsAsked
	if c.fromClient {
		write = file.WriteSolution
	}
	return textfile.Replace(solPath, func(w io.Writer) error { return write(w, result) })
}

func (c *amplCommand) solveFile(ctx context.Context, file *ampl.File, d nlp.Description) (*nlp.Result, error) {
	if result, crossed := crossedBounds(d); crossed {
		warn(c.stderr, result.Message)
		return result, nil
	}
	if err := c.reading.checkBounds(d); err != nil {
		return nil, err
	}
	if c.reading.objectiveFactor < 0 {
		file.ReverseSense()
	}
	settings, err := c.settings(file)
	if err != nil {
		return nil, err
	}
	if c.warm {
		if settings.WarmStart, err = file.SentPoint(); err != nil {
			return nil, err
		}
	}
	report, err := c.openReport()
	if err != nil {
		return nil, err
	}
	result, err := c.solve(ctx, file, settings, report.cores...)
	if err == nil {
		report.close(file, result)
	}
	return result, err
}

func (c *amplCommand) openReport() (*amplReport, error) {
	var report amplReport
	report.addTerminal(c.stdout, c.output.printLevel)
	if c.output.path != "" {
		open := c.streams.create
		if c.output.appending {
			open = c.streams.extend
		}
		file, err := open(c.output.path)
		if err != nil {
			return nil, err
		}
		report.addFile(file, c.output.fileLevel)
	}
	return &report, nil
}
