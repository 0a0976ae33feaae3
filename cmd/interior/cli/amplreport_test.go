package cli

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const tableRow = `(?m)^\s*\d`

// figure returns the unscaled number on a line of the closing block.
func figure(t *testing.T, printed, label string) float64 {
	t.Helper()
	match := regexp.MustCompile(`(?m)^` + label + `\.*: +\S+ +(\S+)$`).FindStringSubmatch(printed)
	require.NotNil(t, match, printed)
	v, err := strconv.ParseFloat(match[1], 64)
	require.NoError(t, err)
	return v
}

func TestOnlyRowsAndABlankLineComeBeforeTheCount(t *testing.T) {
	for _, model := range []string{contents(t, "testdata/hs71.nl"), rowOutsideBounds} {
		path, table := fileWith(t, "m.nl", model), fileWith(t, "table.txt", "old")
		interior(t, path, "-AMPL", "output_file="+table)
		text := contents(t, table)
		assert.Regexp(t, `(?m)^(iter .*\n| *\d+r? +\S+( +\S+){8}\n)+\nNumber of Iterations\.{4}: \d+\n`, text)
		_, rows, _ := strings.Cut(text, "\niter ")
		rows, _, _ = strings.Cut(rows, "\n\nNumber of Iterations")
		for _, line := range strings.Split(rows, "\n")[1:] {
			assert.Regexp(t, `^(iter | *\d)`, line)
		}
		assert.Equal(t, 1, strings.Count(text, "\nStatus "))
		assert.NotContains(t, text, "old")
	}
}

func TestTheClosingBlockHasTheFiguresOfTheAnswer(t *testing.T) {
	model := fileWith(t, "m.nl", rowOutsideBounds)
	assert.InDelta(t, 1, figure(t, interior(t, model).stdout, "Constraint violation"), 1e-4)

	printed := interior(t, "testdata/hs71.nl").stdout
	assert.InDelta(t, hs71Optimum, figure(t, printed, "Objective"), 1e-6)
	var worst float64
	for _, label := range []string{"Dual infeasibility", "Constraint violation", "Variable bound violation", "Complementarity"} {
		worst = max(worst, figure(t, printed, label))
	}
	assert.InDelta(t, worst, figure(t, printed, "Overall NLP error"), 0)
	assert.Less(t, worst, 1e-6)
}

func TestPrintLevels(t *testing.T) {
	inFolderWith(t, "m.nl")
	assert.Equal(t, outcome{}, interior(t, "m", "-AMPL", "print_level=0", "output_file=table.txt"))
	assert.Regexp(t, tableRow, contents(t, "table.txt"))
	assert.Equal(t, outcome{}, interior(t, "m", "-AMPL", "soc_method=1", "suppress_all_output=yes"))

	printed := interior(t, "m", "-AMPL", "print_level=3", "output_file=table.txt", "file_print_level=3").stdout
	for _, summary := range []string{printed, contents(t, "table.txt")} {
		assert.Contains(t, summary, "optimal")
		assert.NotRegexp(t, tableRow, summary)
	}
	interior(t, "m", "-AMPL", "output_file=table.txt", "file_append=yes")
	assert.Equal(t, 2, strings.Count(contents(t, "table.txt"), "Number of Iterations"))
}
