package report

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/interior/interior/nlp/solvelog"
)

// labels names each run by the first two traits that help to tell it from the
// others, or else by its id.
func labels(runs []Run) []string {
	const mostTraits = 2
	names, used := make([]string, len(runs)), 0
	for _, trait := range traits(runs) {
		longer := make([]string, len(runs))
		for i, run := range runs {
			longer[i] = strings.TrimSpace(names[i] + " " + trait(run))
		}
		if used < mostTraits && distinct(longer) > distinct(names) {
			names, used = longer, used+1
		}
	}
	for i, run := range runs {
		names[i] = cmp.Or(names[i], run.Solve.ID)
	}
	return names
}

func distinct(names []string) int { return len(slices.Compact(slices.Sorted(slices.Values(names)))) }

// traits lists what runs may differ in, the most telling first.
func traits(runs []Run) []func(Run) string {
	start := func(r Run) *solvelog.Start { return cmp.Or(r.Solve.Start, &solvelog.Start{}) }
	all := []func(Run) string{
		func(r Run) string { return filepath.Base(r.Name) },
		func(r Run) string { return start(r).Problem },
	}
	keys := map[string]string{}
	for _, run := range runs {
		maps.Copy(keys, run.Solve.Fields)
	}
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		all = append(all, func(r Run) string {
			if value, ok := r.Solve.Fields[key]; ok {
				return fmt.Sprintf("%s=%s", key, value)
			}
			return ""
		})
	}
	return append(all,
		func(r Run) string { return start(r).Settings.Inner },
		func(r Run) string { return start(r).Settings.KKT },
		func(r Run) string { return start(r).Settings.Hessian },
		func(r Run) string { return start(r).Settings.MuStrategy },
		func(r Run) string { return r.Name },
		func(r Run) string { return r.Solve.ID })
}

// legendName fits a run's number and label in a chart's legend. It cuts out the
// middle, since names tend to differ at their ends.
func legendName(number int, label string) string {
	const half = 19
	if runes := []rune(label); len(runes) > 2*half+1 {
		label = string(runes[:half]) + "…" + string(runes[len(runes)-half:])
	}
	return fmt.Sprintf("%d. %s", number, label)
}
