package solvelog

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/interior/interior/nlp"
)

// Overview sums up many solves.
type Overview struct {
	Solves int `json:"solves"`
	// From and To are when the first and the last began, if the log says.
	From time.Time `json:"from,omitzero"`
	To   time.Time `json:"to,omitzero"`

	Statuses map[nlp.Status]int `json:"statuses"`
	Findings map[Code]int       `json:"findings"` // the solves that have each
	// Iterations and Seconds are of the solves whose end is in the log.
	Iterations Percentiles `json:"iterations"`
	Seconds    Percentiles `json:"seconds"`

	// Failures has up to ten solves that failed: the first of each status
	// and first finding, then the second of each, and so on.
	Failures Listing `json:"failures"`
	// Longest and Slowest have the five with the most iterations and seconds.
	Longest Listing `json:"longest"`
	Slowest Listing `json:"slowest"`
}

// Percentiles are by nearest rank, so each is the figure of some solve.
type Percentiles struct {
	P50 Number `json:"p50"`
	P90 Number `json:"p90"`
	P99 Number `json:"p99"`
	Max Number `json:"max"`
}

// Overview sums up the solves.
func (l Listing) Overview() Overview {
	o := Overview{Solves: len(l), Statuses: map[nlp.Status]int{}, Findings: map[Code]int{}, Failures: l.failures()}
	for _, e := range l {
		o.Statuses[e.Status]++
		for _, code := range e.Findings {
			o.Findings[code]++
		}
		if !e.Time.IsZero() && (o.From.IsZero() || e.Time.Before(o.From)) {
			o.From = e.Time
		}
		if e.Time.After(o.To) {
			o.To = e.Time
		}
	}
	o.Iterations, o.Longest = l.rank(func(e Entry) Number { return Number(e.Iterations) })
	o.Seconds, o.Slowest = l.rank(func(e Entry) Number { return e.Seconds })
	return o
}

// rank returns the percentiles of a figure, and the solves in which it is
// greatest. One that never ended may be among those: it may be what hangs.
func (l Listing) rank(figure func(Entry) Number) (Percentiles, Listing) {
	const worst = 5
	sorted := slices.Clone(l)
	slices.SortStableFunc(sorted, func(a, b Entry) int { return cmp.Compare(figure(b), figure(a)) })
	greatest := append(Listing{}, sorted[:min(len(sorted), worst)]...)
	sorted = slices.DeleteFunc(sorted, func(e Entry) bool { return e.Status == 0 })
	at := func(percent float64) Number {
		if len(sorted) == 0 {
			return unknown()
		}
		return figure(sorted[len(sorted)-int(math.Ceil(percent*float64(len(sorted))/100))])
	}
	return Percentiles{at(50), at(90), at(99), at(100)}, greatest
}

// failures takes the kinds of failure in turn, so that a common one hides no rare one.
func (l Listing) failures() Listing {
	const most = 10
	type kind struct {
		status nlp.Status
		cause  Code
	}
	seen := map[kind]int{}
	var turns [most]Listing
	for _, e := range l {
		if k := (kind{e.Status, e.cause()}); e.Failed() && seen[k] < most {
			turns[seen[k]] = append(turns[seen[k]], e)
			seen[k]++
		}
	}
	all := slices.Concat(turns[:]...)
	return append(Listing{}, all[:min(len(all), most)]...)
}

// String lays the overview out for a terminal.
func (o Overview) String() string {
	var p page
	period := ""
	if !o.From.IsZero() {
		period = fmt.Sprintf(", begun from %s to %s", o.From.Format(time.RFC3339), o.To.Format(time.RFC3339))
	}
	p.item("Solves", "%d%s", o.Solves, period)
	p.item("Statuses", "%s", byCount(o.Statuses))
	p.item("Findings", "%s", byCount(o.Findings))
	if !math.IsNaN(float64(o.Iterations.Max)) {
		p.table([][]string{
			{"", "50%", "90%", "99%", "most"},
			o.Iterations.row("steps", func(n Number) string { return n.format("%.0f") }),
			o.Seconds.row("time", briefSeconds),
		})
	}
	for i, worst := range []Listing{o.Failures, o.Longest, o.Slowest} {
		if len(worst) > 0 {
			fmt.Fprintf(&p, "\n%s\n%s", [...]string{"Failures", "Most steps", "Most time"}[i], worst)
		}
	}
	return p.String()
}

func (p Percentiles) row(name string, format func(Number) string) []string {
	return []string{name, format(p.P50), format(p.P90), format(p.P99), format(p.Max)}
}

// byCount lists counts, the greatest first.
func byCount[K cmp.Ordered](counts map[K]int) string {
	keys := slices.SortedFunc(maps.Keys(counts), func(a, b K) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	var parts []string
	for _, key := range keys {
		parts = append(parts, fmt.Sprintf("%v %d", key, counts[key]))
	}
	return cmp.Or(strings.Join(parts, ", "), "none")
}
