package report

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/interior/interior/nlp/solvelog"
)

// DefaultMaxRuns is the limit that a MaxRuns of 0 stands for.
const DefaultMaxRuns = 200

// Builder makes the report on any number of runs. It keeps an entry for each,
// but the steps of only those that the page may show.
type Builder struct {
	// MaxRuns limits the runs that get a section; 0 means [DefaultMaxRuns]. Of
	// more, the page has an overview and the worst.
	MaxRuns int
	// Warnings are shown at the top: see [solvelog.Reader.Warnings].
	Warnings []string

	all  solvelog.Listing
	kept []entered
}

// entered is a run with its entry.
type entered struct {
	Run
	entry solvelog.Entry
}

// Add adds a run.
func (b *Builder) Add(run Run) {
	entry := solvelog.NewEntry(run.Solve)
	b.all, b.kept = append(b.all, entry), append(b.kept, entered{run, entry})
	if len(b.kept) > max(b.limit(), DefaultMaxRuns) {
		b.kept = worst(b.kept)
	}
}

func (b *Builder) limit() int { return cmp.Or(max(b.MaxRuns, 0), DefaultMaxRuns) }

// Runs returns the runs that get a section, in the page's order.
func (b *Builder) Runs() []Run {
	var runs []Run
	for _, e := range b.shown() {
		runs = append(runs, e.Run)
	}
	return runs
}

func (b *Builder) shown() []entered {
	if len(b.all) <= b.limit() {
		return b.kept
	}
	runs := worst(b.kept)
	return runs[:min(len(runs), b.limit())]
}

// worst returns the runs that an overview of them names, failures first.
func worst(runs []entered) []entered {
	entries := make(solvelog.Listing, len(runs))
	for i, run := range runs {
		entries[i] = run.entry
		entries[i].Solve = strconv.Itoa(i) // ids need not differ: a log may be given twice
	}
	o := entries.Overview()
	var found []entered
	taken := make([]bool, len(runs))
	for _, e := range slices.Concat(o.Failures, o.Longest, o.Slowest) {
		if i, _ := strconv.Atoi(e.Solve); !taken[i] {
			found, taken[i] = append(found, runs[i]), true
		}
	}
	return found
}

// Write writes the report on the runs added so far.
func (b *Builder) Write(w io.Writer) error {
	if len(b.all) == 0 {
		return errors.New("report: there is no solve to report on")
	}
	v := newView(b.Runs(), b.all)
	v.Warnings = b.Warnings
	return v.write(w)
}
