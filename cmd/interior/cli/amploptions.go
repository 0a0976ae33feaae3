package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/pflag"

	"github.com/interior/interior/cmd/interior/internal/options"
	"github.com/interior/interior/nlp/textfile"
)

const defaultOptionFile = "ipopt.opt"

// errIgnored is what a setter returns for a request that is valid in Ipopt and
// has no meaning here.
var errIgnored = errors.New("is for Ipopt, and ignored")

// amplOption is an option of -AMPL.
type amplOption struct {
	usage string
	set   setter
}

// amplOptions holds them by name.
type amplOptions map[string]amplOption

// amplOptions returns the flags of solve that apply, spelt with underscores, and
// Ipopt's names for them.
func (c *amplCommand) amplOptions() amplOptions {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	c.register(flags)
	c.source.registerLimits(flags)
	all := amplOptions{}
	flags.VisitAll(func(f *pflag.Flag) {
		_, usage := pflag.UnquoteUsage(f)
		all[strings.ReplaceAll(f.Name, "-", "_")] = amplOption{usage, f.Value.Set}
	})
	maps.Copy(all, amplOptions{
		"maxit":         {"max_iter", all["max_iter"].set},
		"max_cpu_time":  {"time_limit; the time is by the clock", all["time_limit"].set},
		"max_wall_time": {"time_limit", all["time_limit"].set},
		"linear_solver": {"kkt; the names of Ipopt's linear solvers are ignored", setLinearSolver(all["kkt"].set)},
		"hessian_approximation": {"exact or limited-memory", translate(all["hessian"].set,
			map[string]string{"exact": "exact", "limited-memory": "lbfgs"})},
		"nlp_scaling_method": {"gradient-based, none or user-scaling", translate(all["scaling"].set,
			map[string]string{"gradient-based": "auto", "equilibration-based": "auto", "none": "none", "user-scaling": "user"})},
		"obj_scaling_factor":    {"a negative one turns the objective round; its size is ignored", c.reading.setObjectiveFactor},
		"nlp_lower_bound_inf":   {"refuse a model with a finite lower bound of this or less", setNumber(&c.reading.lowerInfinity)},
		"nlp_upper_bound_inf":   {"refuse a model with a finite upper bound of this or more", setNumber(&c.reading.upperInfinity)},
		"mu_target":             {"only 0 is taken", setMuTarget},
		"warm_start_init_point": {"yes to start from the duals and the suffixes ipopt_zL_in and ipopt_zU_in", setYes(&c.warm)},
		"print_level":           {"0 prints nothing, 1 to 4 the summary, 5 the table too (default 5)", setCount(&c.output.printLevel)},
		"outlev":                {"print_level", setCount(&c.output.printLevel)},
		"suppress_all_output":   {"yes to print nothing but errors", setYes(&c.output.silent)},
		"output_file":           {"write the table and summary to this file too", setText(&c.output.path)},
		"file_print_level":      {"print_level for that file (default 5)", setCount(&c.output.fileLevel)},
		"file_append":           {"yes to add to that file", setYes(&c.output.appending)},
		"option_file_name":      {"read this option file, or if empty none (default " + defaultOptionFile + ")", setText(&c.optionsPath)},
		"wantsol":               {"an odd number writes STUB.sol without -AMPL", c.setWantSol},
	})
	return all
}

func (all amplOptions) known(name string) bool {
	_, ours := all[name]
	return ours || options.IpoptOnly(name)
}

// readOptions applies the options in Ipopt's order, in which later ones win:
// the environment, the arguments, the option file. It returns their echo, and
// what is to be said of them on standard error.
func (c *amplCommand) readOptions() (echo, remarks string, err error) {
	all := c.amplOptions()
	reader := optionReader{all: all, seen: map[string]bool{}}
	for _, variable := range optionVariables(c.args[0]) {
		if err := reader.apply(options.FromVariable(c.getenv(variable), variable, all.known)); err != nil {
			return "", "", err
		}
	}
	if err := reader.apply(options.FromArguments(c.options, all.known)); err != nil {
		return "", "", err
	}
	if err := reader.applyFile(c.optionsPath, c.source.given.SIF.Limits.FileSize); err != nil {
		return "", "", err
	}
	return reader.echo.String(), reader.remarks.String(), nil
}

// optionVariables includes Ipopt's, so that a script need change only the solver.
func optionVariables(program string) []string {
	variables := []string{"ipopt_options", "interior_options"}
	if own := programName(program) + "_options"; !slices.Contains(variables, own) {
		variables = append(variables, own)
	}
	return variables
}

// optionReader applies options, and mentions each once though it be sent twice.
type optionReader struct {
	all           amplOptions
	seen          map[string]bool
	echo, remarks strings.Builder
}

func (r *optionReader) applyFile(path string, maxSize int64) error {
	if path == "" {
		return nil
	}
	text, err := textfile.ReadFile(path, maxSize)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if path != defaultOptionFile {
			warn(&r.remarks, "there is no option file "+path)
		}
		return nil
	case err != nil:
		return err
	}
	list, err := options.FromFile(string(text), path, r.all.known)
	return r.apply(r.withoutRepeats(list), err)
}

// withoutRepeats keeps the first of each name, as Ipopt does in a file.
func (r *optionReader) withoutRepeats(list []options.Option) (kept []options.Option) {
	first := map[string]options.Option{}
	for _, o := range list {
		switch earlier, repeated := first[o.Name]; {
		case !repeated:
			first[o.Name], kept = o, append(kept, o)
		case o.Value != earlier.Value:
			warn(&r.remarks, fmt.Sprintf("%s: %s is set again; the value at %s stands", o.Place, o.Name, earlier.Place))
		}
	}
	return kept
}

// apply takes what a parser returns.
func (r *optionReader) apply(list []options.Option, err error) error {
	if err != nil {
		return err
	}
	for _, o := range list {
		err := r.all.set(o)
		if err != nil && !errors.Is(err, errIgnored) {
			return fmt.Errorf("%s: %w", o.Place, err)
		}
		setting := textfile.Printable(o.Name + "=" + o.Value)
		switch {
		case r.seen[setting]:
		case err != nil:
			fmt.Fprintln(&r.remarks, "interior: note:", setting, errIgnored)
		default:
			r.echo.WriteString(setting + "\n")
		}
		r.seen[setting] = true
	}
	return nil
}

func (all amplOptions) set(o options.Option) error {
	option, ours := all[o.Name]
	switch {
	case ours:
		if err := option.set(o.Value); err != nil {
			return fmt.Errorf("option %s: %w", o.Name, err)
		}
		return nil
	case options.IpoptOnly(o.Name):
		return errIgnored
	}
	names := append(slices.Sorted(maps.Keys(all)), options.IpoptOnlyNames()...)
	return fmt.Errorf("unknown option %.80q; the nearest is %s, and interior -= lists them", o.Name, options.Nearest(o.Name, names))
}

func listAMPLOptions(w io.Writer, extras Extras) error {
	all := newAMPLCommand(process{}, amplLine{}, extras).amplOptions()
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		fmt.Fprintf(table, "%s\t%s\n", name, all[name].usage)
	}
	fmt.Fprintln(table, "\nIpopt's other options are noted and ignored.")
	return table.Flush()
}
