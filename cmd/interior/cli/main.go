// Package cli is the interior command, for a program that adds inner solvers or
// KKT backends of its own to it.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/interior/interior/cmd/interior/internal/memory"
	"github.com/interior/interior/nlp/textfile"
)

const (
	exitSuccess  = 0
	exitNegative = 1
	exitBadInput = 2
)

// errNegative ends a command that has already printed its unwelcome answer.
var errNegative = errors.New("the answer is negative")

// process is all that the command takes from the operating system, but files.
type process struct {
	args           []string // the program's name first
	stdin          io.Reader
	stdout, stderr io.Writer
	getenv         func(string) string
}

// Main runs the command on the arguments of the process, and exits with its
// code. It must be the first thing that the program does: under a cap on the
// address space it starts the program again, to use less of it.
func Main(extras Extras) {
	memory.SaveAddressSpace()
	collectBeforeMemoryEnds()
	growStack(false)
	os.Exit(run(context.Background(), process{os.Args, os.Stdin, os.Stdout, os.Stderr, os.Getenv}, extras))
}

// run runs the command and returns its exit code.
func run(ctx context.Context, p process, extras Extras) int {
	err := dispatch(ctx, p, extras)
	switch {
	case err == nil:
		return exitSuccess
	case errors.Is(err, errNegative):
		return exitNegative
	}
	// A message may quote a file, and so hold anything.
	message := strings.ReplaceAll(strings.TrimSpace(err.Error())+howToRaise(err), "\t", "  ")
	for line := range strings.SplitSeq("interior: "+message, "\n") {
		fmt.Fprintln(p.stderr, textfile.Printable(line))
	}
	return exitBadInput
}

func warn(stderr io.Writer, message string) {
	fmt.Fprintln(stderr, "interior: warning:", textfile.Printable(message))
}

// dispatch keeps the AMPL protocol's arguments from cobra, which would take
// -AMPL for four flags.
func dispatch(ctx context.Context, p process, extras Extras) error {
	if err := extras.check(); err != nil {
		return err
	}
	root, args := newRootCommand(p, extras), p.args[1:]
	if line, ok := parseAMPLLine(args, func(name string) bool { return hasCommand(root, name) }); ok {
		return runAMPL(ctx, p, line, extras)
	}
	if len(args) > 0 {
		switch args[0] {
		case "-=":
			return listAMPLOptions(p.stdout, extras)
		case "-?":
			args = []string{"--help"}
		}
	}
	root.SetArgs(args)
	return root.ExecuteContext(ctx)
}

func hasCommand(root *cobra.Command, name string) bool {
	return name == "help" || slices.ContainsFunc(root.Commands(), func(c *cobra.Command) bool { return c.Name() == name })
}

func newRootCommand(p process, extras Extras) *cobra.Command {
	root := &cobra.Command{
		Use: "interior",
		Long: `An interior-point solver for nonlinear programs.

Pyomo and other clients of the AMPL protocol call it as

  interior STUB[.nl] -AMPL [key=value ...]

which writes STUB.sol. Before STUB, -s writes it without -AMPL, -oFILE writes it
to FILE, and -e stops the echo of options. interior -= lists the options.`,
		Example: `  interior solve HS71
  interior solve model.nl --log run.jsonl
  interior log diagnose run.jsonl`,
		Version:       versionLine(p.args[0]),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("{{.Version}}\n")
	root.SetIn(p.stdin)
	root.SetOut(p.stdout)
	root.SetErr(p.stderr)
	for _, command := range []*cobra.Command{
		newSolveCommand(extras),
		newEvalCommand(),
		newCheckCommand(),

		newLogCommand(),

		newBenchCommand(extras),
	} {
		root.AddCommand(command)
	}
	return root
}
