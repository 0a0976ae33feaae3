package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/interior/interior/cmd/interior/internal/options"
	"github.com/interior/interior/cmd/interior/internal/record"
	"github.com/interior/interior/cutest"
	"github.com/interior/interior/cutest/sif"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/ampl"
	"github.com/interior/interior/nlp/textfile"
)

const fileHelp = "FILE is a .nl or .SIF file, gzipped or not, or the name of a built-in problem\nsuch as HS71."

func oneFile(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one model, not %d; try: interior %[1]s HS71", cmd.Name(), len(args))
	}
	return nil
}

// problemFlags are the flags that say how files are read.
type problemFlags struct{ given cutest.LoadSettings }

func (f *problemFlags) register(flags *pflag.FlagSet) {
	f.registerLimits(flags)
	limits := &f.given.SIF.Limits
	flags.Func("param", "set a SIF file's $-PARAMETER: `NAME=VALUE`; may be repeated", f.setParameter)
	flags.Func("max-names", "read a SIF file with up to `N` variables, groups and elements", setCount(&limits.Names))
	flags.Func("max-terms", "read a SIF file with up to `N` coefficients, arguments and operations", setCount(&limits.Terms))
	flags.Func("max-loop-work", "let a SIF file's loops run up to `N` cards", setCount(&limits.LoopWork))
	flags.Func("max-line-length", "read SIF lines of up to `N` bytes", setCount(&limits.LineLength))
}

// registerLimits registers the flags that bear on .nl files too.
func (f *problemFlags) registerLimits(flags *pflag.FlagSet) {
	flags.Func("max-file-size", "read a file of up to `SIZE`, once decompressed (default 512M)", setSize(&f.given.SIF.Limits.FileSize))
	flags.Func("max-depth", "read expressions nested up to `N` deep", setCount(&f.given.SIF.Limits.Depth))
	flags.Func("max-entries", "let long sums and deep expressions add up to `N` entries to the derivatives",
		setCount(&f.given.SIF.Limits.Entries))
}

func (f *problemFlags) setParameter(text string) error {
	name, value, found := strings.Cut(text, "=")
	if !found {
		return errors.New("write NAME=VALUE, such as N=1000")
	}
	number, err := options.Number(value)
	if f.given.SIF.Parameters == nil {
		f.given.SIF.Parameters = map[string]float64{}
	}
	f.given.SIF.Parameters[name] = number
	return err
}

func (f *problemFlags) loadSettings() *cutest.LoadSettings {
	s := f.given
	limits := fitted(s.SIF.Limits)
	s.SIF.Limits = limits
	s.NL = ampl.Limits{FileSize: limits.FileSize, Depth: limits.Depth, Entries: limits.Entries, Threads: s.NL.Threads}
	return &s
}

// load builds a problem, and prints its reader's warnings.
func (f *problemFlags) load(source string, stderr io.Writer) (nlp.Problem, error) {
	problem, err := cutest.Load(source, f.loadSettings())
	var warnings []string
	switch p := problem.(type) {
	case *ampl.File:
		warnings = p.Warnings
	case *sif.Problem:
		warnings = p.Warnings
	}
	for _, warning := range warnings {
		warn(stderr, warning)
	}
	return problem, err
}

// readPoint reads a point of problem from a JSON file; an empty path gives nil.
func (f *problemFlags) readPoint(path string, problem nlp.Problem) (*nlp.Point, error) {
	if path == "" {
		return nil, nil
	}
	text, err := textfile.ReadFile(path, f.given.SIF.Limits.FileSize)
	if err != nil {
		return nil, err
	}
	d, err := problem.Describe()
	if err != nil {
		return nil, err
	}
	n, m := d.Size()
	point, err := record.ParsePoint(text, path, n, m)
	return &point, err
}

// modelFiles lists the files that reading source may open.
func modelFiles(source string) []string {
	if stub, isNL := cutExtension(source); isNL {
		return []string{source, stub + ".row", stub + ".col", stub + ".ROW", stub + ".COL"}
	}
	return []string{source}
}
