package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cmd/interior/internal/options"
)

// inFolderWith moves the test into a new folder that has HS71 under this name.
func inFolderWith(t *testing.T, name string) {
	t.Chdir(filepath.Dir(fileWith(t, name, contents(t, "testdata/hs71.nl"))))
}

func TestEveryFormOfTheStub(t *testing.T) {
	for _, c := range []struct{ file, line, sol string }{
		{"m.nl", "m -AMPL", "m.sol"},
		{"m.nl", "m.nl -AMPLls", "m.sol"},
		{"m.NL", "m.NL -AMPL", "m.sol"},
		{"m.NL", "m -AMPL", "m.sol"},
		{"m.1.nl.gz", "m.1.nl.gz -AMPL", "m.1.sol"},
		{"m.Nl.Gz", "m -AMPL", "m.sol"},
		{"solve.nl", "solve -AMPL", "solve.sol"},
		{"m.nl", "-s -e m", "m.sol"},
		{"m.nl", "-oout.sol m.nl", "out.sol"},
		{"m.nl", "-e -o out m -AMPL", "out"},
		{"m.nl", "m wantsol=1", "m.sol"},
	} {
		t.Run(c.line, func(t *testing.T) {
			inFolderWith(t, c.file)
			o := interior(t, strings.Fields(c.line)...)
			require.Equal(t, exitSuccess, o.code, o.stderr)
			assert.Contains(t, contents(t, c.sol), "\nobjno 0 0\n")
		})
	}
}

func TestWithoutAMPLNoAnswerIsWritten(t *testing.T) {
	inFolderWith(t, "m.nl")
	assert.Contains(t, interior(t, "m.nl").stdout, "optimal")
	assert.Equal(t, exitNegative, interior(t, "m", "max_iter=1").code)
	interior(t, "other", "-AMPL").refused(t, "there is no file other.nl")
	assert.NoFileExists(t, "m.sol")
}

func TestLaterSourcesOfOptionsWin(t *testing.T) {
	inFolderWith(t, "m.nl")
	env := map[string]string{}
	stopsAfter := func(iterations string, args ...string) {
		o := runAs(t, "mine", env, append([]string{"m", "-AMPL"}, args...)...)
		assert.Equal(t, exitSuccess, o.code)
		assert.Contains(t, o.stdout, "Number of Iterations....: "+iterations+"\n")
		assert.Contains(t, contents(t, "m.sol"), "\nobjno 0 400\n")
	}
	env["ipopt_options"] = "tol=1e-9 max_iter 0"
	stopsAfter("0")
	env["interior_options"] = "MAXIT=1"
	stopsAfter("1")
	env["mine_options"] = "max_iter='2'"
	stopsAfter("2")
	stopsAfter("3", "max_iter=3")
	require.NoError(t, os.WriteFile("ipopt.opt", []byte("\xef\xbb\xbf# r\xe9glages\r\nmax_iter 4 \r\n"), 0o644))
	stopsAfter("4", "max_iter=3")
	stopsAfter("3", "max_iter=3", "option_file_name")
	stopsAfter("1", `option_file_name="`+fileWith(t, "my options", "max_iter 1")+`"`)
}

func TestBadOptionsStopBeforeTheSolve(t *testing.T) {
	inFolderWith(t, "m.nl")
	for option, words := range map[string]string{
		"max_itre=5":                 `command line: unknown option "max_itre"; the nearest is max_iter`,
		"bound_psh=1":                "the nearest is bound_push",
		"tol":                        "option tol: a number is needed",
		"mu_strategy=fast":           `"fast" is not one of adaptive, monotone`,
		"warm_start_init_point=true": `"true" is not one of yes, no`,
		"hessian_approximation=bfgs": `"bfgs" is not one of exact, limited-memory`,
		"linear_solver=lu":           `"lu" is not one of auto`,
		"obj_scaling_factor=0":       "cannot be 0",
		"bound_frac=0.6":             "option bound_frac: 0.6 is above 0.5",
		"mu_target=1e-4":             "always drives mu to 0",
		"log=m.nl":                   "would overwrite the input",
		"output_file=m.sol":          "two outputs",

		"option_file_name=" + fileWith(t, "o.opt", "\nmu_init 0,1\n"): `o.opt:2: option mu_init: "0,1" has a decimal comma`,
	} {
		interior(t, "m", "-AMPL", option).refused(t, words)
		assert.NoFileExists(t, "m.sol")
	}
}

func TestIpoptsOwnOptionsAreNotedOnce(t *testing.T) {
	inFolderWith(t, "m.nl")
	env := map[string]string{"interior_options": "linear_solver=ma57 tol=1e-7"}
	o := runAs(t, "interior", env, "m", "-AMPL", "linear_solver=ma57", "tol=1e-7", "ma57_pivtol=0.1", "option_file_name=absent")
	assert.Equal(t, exitSuccess, o.code)
	assert.Equal(t, `interior: note: linear_solver=ma57 is for Ipopt, and ignored
interior: note: ma57_pivtol=0.1 is for Ipopt, and ignored
interior: warning: there is no option file absent
`, o.stderr)
	assert.Equal(t, 1, strings.Count(o.stdout, "\ntol=1e-7\n"))
	assert.NotContains(t, interior(t, "-e", "m", "tol=1e-7").stdout, "tol=")
}

func TestIpoptsNamesReachTheSolver(t *testing.T) {
	inFolderWith(t, "m.nl")
	o := interior(t, "m", "-AMPL", "log=run.jsonl", "linear_solver=sparse", "hessian_approximation=limited-memory",
		"nlp_scaling_method=none", "max_cpu_time=55")
	assert.Contains(t, o.stdout, "running with linear solver sparse")
	start, _, _ := strings.Cut(contents(t, "run.jsonl"), "\n")
	for _, setting := range []string{`"sparse"`, `"lbfgs"`, `"none"`, ":55"} {
		assert.Contains(t, start, setting)
	}
}

func TestUnderIpoptsNameMuFallsAsInIpoptUnlessToldOtherwise(t *testing.T) {
	inFolderWith(t, "m.nl")
	for line, want := range map[string]string{
		"interior": "adaptive", "ipopt": "monotone", "ipopt mu_strategy=adaptive": "adaptive",
	} {
		words := strings.Fields(line)
		runAs(t, words[0], nil, append([]string{"m", "-AMPL", "log=run.jsonl"}, words[1:]...)...)
		assert.Contains(t, contents(t, "run.jsonl"), `"mu_strategy":"`+want+`"`, line)
	}
}

func TestAnOptionFileKeepsTheFirstOfARepeatedOption(t *testing.T) {
	inFolderWith(t, "m.nl")
	o := interior(t, "m", "-AMPL", "option_file_name="+fileWith(t, "o.opt", "max_iter 1\nmax_iter 2\n"))
	assert.Contains(t, o.stdout, "Number of Iterations....: 1\n")
	assert.Regexp(t, `o.opt:2: max_iter is set again; the value at \S*o.opt:1 stands`, o.stderr)
}

func TestNoOptionIsBothHonouredAndIgnored(t *testing.T) {
	for name := range new(amplCommand).amplOptions() {
		assert.False(t, options.IpoptOnly(name), name)
	}
}

func TestCrossedBoundsAreInfeasible(t *testing.T) {
	for from, to := range map[string]string{"b\n1 1": "b\n0 2 1", "r\n2 4": "r\n0 2 1"} {
		model := fileWith(t, "m.nl", strings.Replace(cubic, from, to, 1))
		assert.Equal(t, exitSuccess, interior(t, model, "-AMPL").code)
		sol := contents(t, strings.TrimSuffix(model, "nl")+"sol")
		assert.Contains(t, sol, "is above its upper bound 1")
		assert.Contains(t, sol, "\nobjno 0 200\n")
	}
}

func TestTheManualListsEveryOptionAndFlag(t *testing.T) {
	listed, page := interior(t, "-=").stdout, contents(t, "../../../docs/ampl.md")
	for name := range new(amplCommand).amplOptions() {
		assert.Regexp(t, "(?m)^"+name+" ", listed)
		assert.Contains(t, page, "`"+name+"`")
	}
	page = contents(t, "../../../docs/command.md") + contents(t, "../../../docs/files.md")
	newSolveCommand(Extras{}).Flags().VisitAll(func(f *pflag.Flag) {
		assert.Contains(t, page, "`--"+f.Name)
	})
}
