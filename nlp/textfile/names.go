package textfile

import (
	"strconv"
	"strings"
	"unicode"
)

// Printable returns a name from a file as it is safe to print. It spells out, as
// Go would, the characters that could steer a terminal, break a line or reverse
// the text around them.
func Printable(name string) string {
	var b strings.Builder
	for _, r := range name {
		if unicode.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return b.String()
}

// Cell returns a name as it is safe to put in a CSV file: [Printable], and with
// an apostrophe before what a spreadsheet would run as a formula. Where the list
// separator is a semicolon, one inside a name begins a cell too.
func Cell(name string) string {
	parts := strings.Split(Printable(name), ";")
	for i, part := range parts {
		if strings.IndexAny(strings.TrimLeft(part, ` "`), "=+-@") == 0 {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}
