package cli

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/interior/interior/cutest"
	"github.com/interior/interior/cutest/bench"
)

// benchEntries are the flags that enter solvers in a benchmark.
type benchEntries struct {
	extras Extras

	inner, configs, peers, peerOptions []string
}

func (e *benchEntries) register(flags *pflag.FlagSet) {
	flags.StringSliceVar(&e.inner, "inner", nil, "enter the inner solvers `A,B,...`")
	flags.StringArrayVar(&e.configs, "config", nil,
		"enter the solver with solve's `FLAGS`, as in \"name=mine kkt=dense\"; may be repeated")
	flags.StringArrayVar(&e.peers, "peer", nil, "enter the AMPL solver `EXE`, for .nl files; may be repeated")
	flags.StringArrayVar(&e.peerOptions, "peer-option", nil, "give each peer `KEY=VALUE`; may be repeated")
}

// solvers returns the entries. SIF parameters become part of every setup, as a
// problem's name does not show them.
func (e *benchEntries) solvers(problems []cutest.Problem, parameters map[string]float64) ([]bench.Solver, error) {
	var configs []string
	for _, name := range e.inner {
		configs = append(configs, "name="+name+" inner="+name)
	}
	if configs = append(configs, e.configs...); len(configs) == 0 {
		configs = []string{""}
	}
	solvers, err := e.peerSolvers(problems)
	if err != nil {
		return nil, err
	}
	for _, config := range configs {
		s, err := e.configure(config)
		if err != nil {
			return nil, fmt.Errorf("in the configuration %q: %w", config, err)
		}
		for _, name := range slices.Sorted(maps.Keys(parameters)) {
			s.Setup += fmt.Sprintf(" param=%s=%v", name, parameters[name])
		}
		solvers = append(solvers, s)
	}
	return solvers, nil
}

// configure makes a solver of words such as "name=mine inner=filter kkt=dense".
func (e *benchEntries) configure(config string) (bench.Solver, error) {
	solver := solverFlags{extras: e.extras}
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	solver.register(flags)
	var name string
	var words []string
	for word := range strings.FieldsSeq(config) {
		word = strings.TrimLeft(word, "-")
		key, value, found := strings.Cut(word, "=")
		switch {
		case !found:
			return bench.Solver{}, fmt.Errorf("%q is not FLAG=VALUE", word)
		case key == "name":
			name = value
			continue
		}
		if err := flags.Set(key, value); err != nil {
			return bench.Solver{}, err
		}
		words = append(words, word)
	}
	if solver.scaling == userScaling {
		return bench.Solver{}, errors.New("a benchmark cannot use scaling=user")
	}
	settings, err := solver.settings()
	setup := strings.Join(words, " ")
	s := bench.Interior(cmp.Or(name, setup, "interior"), settings)
	s.Setup = setup
	return s, err
}

func (e *benchEntries) peerSolvers(problems []cutest.Problem) (solvers []bench.Solver, err error) {
	if len(e.peers) == 0 && len(e.peerOptions) > 0 {
		return nil, errors.New("--peer-option needs a --peer")
	}
	other := slices.IndexFunc(problems, func(p cutest.Problem) bool { return cutest.FormatOf(p.Path) != cutest.NL })
	for _, peer := range e.peers {
		if other >= 0 {
			return nil, fmt.Errorf("a peer solves only .nl files, and %s is not one", problems[other].Name)
		}
		executable, err := exec.LookPath(peer)
		if err != nil {
			return nil, fmt.Errorf("--peer: %w", err)
		}
		name := strings.TrimSuffix(filepath.Base(peer), ".exe")
		solvers = append(solvers, bench.Peer(name+" (peer)", executable, e.peerOptions...))
	}
	return solvers, nil
}
