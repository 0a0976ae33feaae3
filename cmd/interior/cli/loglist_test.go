package cli

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// serviceLog has a line for each of the solves a to d, an hour apart.
func serviceLog(t *testing.T) string {
	var log strings.Builder
	for k, status := range []string{"optimal", "infeasible", "stalled", "optimal"} {
		fmt.Fprintf(&log, `{"ts":"2020-03-01T0%d:30:00Z","tenant":%d,"interior":{"version":1,"solve":"%c","event":"end",`+
			`"status":%q,"iterations":%d,"seconds":{"total":%d},"violated_rows":[{"name":"demand","value":1}],`+
			`"digest":{"events":1,"start":{"problem":"p%d"},"findings":[{"code":"c%[1]d"}]}}}`+"\n",
			k, k%2, 'a'+k, status, 10*k%25, k+1, k/2)
	}
	return fileWith(t, "app.log", log.String())
}

func TestLogListFiltersAndSorts(t *testing.T) {
	path := serviceLog(t)
	for flags, want := range map[string]string{
		"":                                  "abcd",
		"--status failed":                   "bc",
		"--status optimal,stalled":          "acd",
		"--problem p1":                      "cd",
		"--finding c1":                      "b",
		"--field tenant=1":                  "bd",
		"--field tenant=1 --status optimal": "d",
		"--since 2020-03-01T01:00 --until 2020-03-01T04:00:00+01:00": "bc",
		"--since 1h":               "",
		"--sort steps":             "cbda",
		"--sort seconds --limit 2": "dc",
	} {
		out, got := interior(t, append([]string{"log", "list", "--json", path}, strings.Fields(flags)...)...), ""
		for line := range strings.Lines(out.stdout) {
			got += decode[struct{ Solve string }](t, line).Solve
		}
		assert.Equal(t, want, got, flags)
		assert.Equal(t, want == "", strings.Contains(out.stderr, "no solve passes"), flags)
	}
	assert.Regexp(t, `\n2020-03-01T01:29:58.000Z +b +p0 +infeasible +10 +2s +c1 +tenant=1\n`, interior(t, "log", "list", path).stdout)
}

func TestLogOverviewAndReportTakeFiltersAndManySolves(t *testing.T) {
	path, page := serviceLog(t), fileWith(t, "report.html", "")
	o := decode[struct{ Statuses map[string]int }](t, interior(t, "log", "overview", "--json", path, path, "--problem", "p0").stdout)
	assert.Equal(t, map[string]int{"optimal": 2, "infeasible": 2}, o.Statuses)

	out := interior(t, "log", "report", path, "-o", page, "--max-solves", "2", "--json")
	assert.Equal(t, []struct{ Solve string }{{"b"}, {"c"}}, decode[struct{ Solves []struct{ Solve string } }](t, out.stdout).Solves)
	assert.Contains(t, contents(t, page), "<h2>4 solves</h2>")
}
