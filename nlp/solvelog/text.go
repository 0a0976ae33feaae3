package solvelog

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/interior/interior/nlp/textfile"
)

// Number is a figure in the result of an analysis. It is NaN where the log does
// not say, and in JSON it is null unless it is finite.
type Number float64

func unknown() Number { return Number(math.NaN()) }

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// MarshalJSON implements [json.Marshaler].
func (n Number) MarshalJSON() ([]byte, error) {
	if !finite(float64(n)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// UnmarshalJSON implements [json.Unmarshaler].
func (n *Number) UnmarshalJSON(data []byte) error {
	*n = unknown() // which null leaves as it is
	return json.Unmarshal(data, (*float64)(n))
}

// format prints n by a verb of package fmt, or a dash if it is unknown.
func (n Number) format(verb string) string {
	if math.IsNaN(float64(n)) {
		return "-"
	}
	return fmt.Sprintf(verb, float64(n))
}

// brief returns a duration to about three digits, in ASCII.
func brief(d time.Duration) string {
	switch {
	case d >= 100*time.Second:
		return d.Round(time.Second).String()
	case d >= 999500*time.Microsecond:
		return fmt.Sprintf("%.3gs", d.Seconds())
	}
	return fmt.Sprintf("%.3gms", d.Round(time.Microsecond).Seconds()*1e3)
}

func briefSeconds(seconds Number) string { return brief(time.Duration(seconds * 1e9)) }

// plural returns "1 step" or "2 steps".
func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// page is text for a terminal: labelled paragraphs, and tables.
type page struct{ strings.Builder }

const (
	labelWidth = 12
	pageWidth  = 100
)

// item adds a paragraph beside a label.
func (p *page) item(label, format string, args ...any) {
	line := fmt.Sprintf("%-*s", labelWidth-1, label)
	for word := range strings.FieldsSeq(textfile.Printable(fmt.Sprintf(format, args...))) {
		// A number stays on the line before it: see NewTableCore.
		if len(line) > labelWidth && len(line)+1+len(word) > pageWidth && !unicode.IsDigit(rune(word[0])) {
			p.WriteString(line + "\n")
			line = strings.Repeat(" ", labelWidth-1)
		}
		line += " " + word
	}
	p.WriteString(strings.TrimRight(line, " ") + "\n")
}

// table adds rows of equally many cells, after a blank line. The first column
// is set to the left and the others to the right.
func (p *page) table(rows [][]string) {
	p.WriteString("\n")
	p.columns(rows, "l"+strings.Repeat("r", len(rows[0])-1))
}

// columns adds rows of equally many cells. sides has an l for each column that
// is set to the left, and an r for each that is set to the right.
func (p *page) columns(rows [][]string, sides string) {
	const widest = 100 // one long name does not widen every line
	widths := make([]int, len(sides))
	for _, row := range rows {
		for j, cell := range row {
			widths[j] = max(widths[j], min(widest, len([]rune(textfile.Printable(cell)))))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for j, cell := range row {
			width := widths[j]
			if sides[j] == 'l' {
				width = -width
			}
			fmt.Fprintf(&line, "%*s  ", width, textfile.Printable(cell))
		}
		p.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	}
}
