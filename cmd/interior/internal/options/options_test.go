package options

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func known(name string) bool {
	return slices.Contains([]string{"tol", "max_iter", "log", "output_file", "sb"}, name)
}

func pairs(list []Option) []string {
	var out []string
	for _, o := range list {
		out = append(out, o.Name+"|"+o.Value)
	}
	return out
}

func TestArgumentsAsEachClientSendsThem(t *testing.T) {
	for name, c := range map[string]struct{ args, want []string }{
		"plain":                 {[]string{"tol=1e-6", "MAX_ITER=5"}, []string{"tol|1e-6", "max_iter|5"}},
		"name and value apart":  {[]string{"tol", "1e-6", "max_iter", "=", "5"}, []string{"tol|1e-6", "max_iter|5"}},
		"several in one":        {[]string{"tol=1e-6 max_iter 5"}, []string{"tol|1e-6", "max_iter|5"}},
		"double quotes":         {[]string{`log="a b.jsonl"`}, []string{"log|a b.jsonl"}},
		"single quotes":         {[]string{`log='a"b'`}, []string{`log|a"b`}},
		"unquoted spaces":       {[]string{"log=my run log"}, []string{"log|my run log"}},
		"an apostrophe":         {[]string{"log=the '90s.jsonl"}, []string{"log|the '90s.jsonl"}},
		"# and = in a path":     {[]string{"log=run#1", "output_file=n=3.txt"}, []string{"log|run#1", "output_file|n=3.txt"}},
		"a bare name":           {[]string{"output_file", "tol=1"}, []string{"output_file|", "tol|1"}},
		"two bare names":        {[]string{"output_file", "sb"}, []string{"output_file|", "sb|"}},
		"an empty value":        {[]string{"log=", "tol", "1"}, []string{"log|", "tol|1"}},
		"a value like a name":   {[]string{"log=tol"}, []string{"log|tol"}},
		"a Windows path as is":  {[]string{`log="C:\temp\new.jsonl"`}, []string{`log|C:\temp\new.jsonl`}},
		"an unknown name stays": {[]string{"tole=1"}, []string{"tole|1"}},
	} {
		list, err := FromArguments(c.args, known)
		require.NoError(t, err, name)
		assert.Equal(t, c.want, pairs(list), name)
	}
}

func TestFileHasCommentsQuotesAndLineNumbers(t *testing.T) {
	list, err := FromFile("# settings\n\nTol 1d-8# tight\n  log \"a #b\"  \nmax_iter=7", "ipopt.opt", known)
	require.NoError(t, err)
	assert.Equal(t, []Option{
		{"tol", "1d-8", "ipopt.opt:3"}, {"log", "a #b", "ipopt.opt:4"}, {"max_iter", "7", "ipopt.opt:5"},
	}, list)
}

func TestVariableHoldsManyOptions(t *testing.T) {
	list, err := FromVariable(`tol=1e-6 max_iter 5 log="a b" sb`, "interior_options", known)
	require.NoError(t, err)
	assert.Equal(t, []string{"tol|1e-6", "max_iter|5", "log|a b", "sb|"}, pairs(list))
}

func TestBrokenSyntaxNamesThePlace(t *testing.T) {
	_, err := FromFile("tol 1\nlog \"cut", "a.opt", known)
	require.EqualError(t, err, `a.opt:2: the quote " is never closed`)
	_, err = FromVariable("= 3", "ipopt_options", known)
	require.EqualError(t, err, "ipopt_options: an equals sign has no option name before it")
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]float64{"1d-8": 1e-8, "2.5D+1": 25, "+.5": 0.5, "1E3": 1000} {
		got, err := Number(text)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for text, want := range map[string]string{
		"0,001": "decimal comma", "1,5e-3": "decimal comma", "": "is needed",
		"NaN": "not a finite", "1e999": "not a finite", "0x1dp0": "not a finite", "yes": "not a finite",
	} {
		_, err := Number(text)
		require.ErrorContains(t, err, want, text)
	}
}

func TestCounts(t *testing.T) {
	for text, want := range map[string]int{"0": 0, "1e3": 1000, "50.0": 50, "1e20": 1<<31 - 1} {
		got, err := Count(text)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for _, text := range []string{"-1", "2.5"} {
		_, err := Count(text)
		require.ErrorContains(t, err, "whole number")
	}
}

func TestNearestName(t *testing.T) {
	assert.Equal(t, "max_soc", Nearest("mx_sco", IpoptOnlyNames()))
	assert.Equal(t, "max_iter", Nearest("maxiter", []string{"tol", "max_cpu_time", "max_iter"}))
	assert.Equal(t, 3, editDistance("kitten", "sitting"))
}

func TestIpoptsOwnOptionsAreRecognized(t *testing.T) {
	for _, name := range []string{"max_soc", "ma57_pivtol", "mumps_mem_percent", "resto.tol", "sb"} {
		assert.True(t, IpoptOnly(name), name)
	}
	for _, name := range []string{"bound", "ma57", "", "tol"} {
		assert.False(t, IpoptOnly(name), name)
	}
}

// Whatever is parsed can be written out and parsed to the same options.
func FuzzParse(f *testing.F) {
	f.Add("tol 1d-8 # tight\nlog=\"a b\" sb\nmax_iter = 5")
	f.Add("log='it\"s' = x")
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = FromArguments(strings.Split(text, "\n"), known)
		list, err := FromFile(text, "f", known)
		if err != nil {
			return
		}
		var again strings.Builder
		for _, o := range list {
			if strings.Contains(o.Name+o.Value, `"`) {
				return
			}
			_, _ = Count(o.Value)
			again.WriteString(`"` + o.Name + `"="` + o.Value + "\"\n")
		}
		reread, err := FromFile(again.String(), "f", known)
		require.NoError(t, err)
		require.Equal(t, pairs(list), pairs(reread))
	})
}
