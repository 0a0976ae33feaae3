package bench

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"text/tabwriter"

	"github.com/interior/interior/nlp/textfile"
)

// WriteTable writes each solver's [Summary] as a row of a table for a terminal,
// and under it the first runs that went wrong in a way other than being unsolved.
func WriteTable(w io.Writer, records []Record) error {
	var text bytes.Buffer
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "solver\truns\tsolved\tunconfirmed\tunsolved\tfailed\titerations\tevaluations\tseconds")
	common := 0
	for _, s := range Summarize(records) {
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%d\t%d\t%s\t%s\t%s\n", textfile.Printable(s.Solver), s.Runs,
			s.Outcomes[Solved], s.Outcomes[Unconfirmed], s.Outcomes[Unsolved],
			s.Outcomes[Failed]+s.Outcomes[Crashed]+s.Outcomes[Hung],
			formatMean("%.1f", s.Iterations), formatMean("%.1f", s.Evaluations), formatMean("%.3g", s.Seconds))
		common = s.Common
	}
	if err := table.Flush(); err != nil {
		return err
	}
	fmt.Fprintf(&text, "\nCosts are geometric means over the problems that every solver solved: %d.\n", common)
	listFaults(&text, records)
	_, err := text.WriteTo(w)
	return err
}

func listFaults(text *bytes.Buffer, records []Record) {
	const most = 20
	faults := 0
	for _, r := range records {
		if r.Outcome == Solved || r.Outcome == Unsolved {
			continue
		}
		if faults++; faults <= most {
			fmt.Fprintln(text, textfile.Printable(fmt.Sprintf("%s, %s: %s: %s", r.Problem, r.Solver, r.Outcome, r.Message)))
		}
	}
	if faults > most {
		fmt.Fprintf(text, "... and %d more; the CSV has them all\n", faults-most)
	}
}

func formatMean(format string, mean float64) string {
	if math.IsNaN(mean) {
		return "-"
	}
	return fmt.Sprintf(format, mean)
}

// WriteCSV writes a header and a row for each record. What is unknown is an empty
// cell, and text that a spreadsheet would run as a formula follows an apostrophe.
func WriteCSV(w io.Writer, records []Record) error {
	rows := [][]string{{
		"problem", "solver", "class", "variables", "rows", "outcome", "status",
		"objective", "violation", "kkt_error", "iterations", "evaluations", "seconds", "message",
	}}
	number := func(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
	count := func(n int) string {
		if n == UnknownCount {
			return ""
		}
		return strconv.Itoa(n)
	}
	for _, r := range records {
		var check [3]string
		if c := r.Check; c != nil {
			check = [3]string{number(c.Objective), number(c.Violation), number(c.KKTError)}
		}
		rows = append(rows, []string{
			textfile.Cell(r.Problem), textfile.Cell(r.Solver), textfile.Cell(r.Class),
			count(r.Variables), count(r.Rows), string(r.Outcome), textfile.Cell(r.Status),
			check[0], check[1], check[2], count(r.Iterations), count(r.Evaluations), number(r.Seconds),
			textfile.Cell(r.Message),
		})
	}
	return csv.NewWriter(w).WriteAll(rows)
}
