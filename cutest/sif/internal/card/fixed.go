package card

import (
	"math"
	"strings"
	"unicode/utf8"
)

// Where the fields of a fixed-format card begin and end, counted from 0.
const (
	start1, end1 = 1, 3
	start2, end2 = 4, 14
	start3, end3 = 14, 24
	start4, end4 = 24, 36
	start5, end5 = 39, 49
	start6, end6 = 49, 61
	start7, end7 = 24, 65
)

// columns is a line that is cut by characters, not bytes.
type columns struct {
	text  string
	runes []rune // nil when the two are the same
}

func newColumns(text string) columns {
	if utf8.RuneCountInString(text) == len(text) {
		return columns{text: text}
	}
	return columns{runes: []rune(text)}
}

func (l columns) cut(from, to int) string {
	if l.runes != nil {
		return string(l.runes[min(from, len(l.runes)):min(to, len(l.runes))])
	}
	return l.text[min(from, len(l.text)):min(to, len(l.text))]
}

func (l columns) field(from, to int) string { return strings.Trim(l.cut(from, to), " ") }

func (s *Scanner) scanFixed(c *Card, line string) (found bool, err error) {
	if line[0] != ' ' && line[0] != '\t' {
		if !c.setIndicator(line) {
			return false, Errorf(c.Line, "%.40q is not a section's name; a data card begins with a blank and a comment with *", line)
		}
		return true, nil
	}
	line, c.Settable = cutComment(line)
	l := newColumns(line)
	c.Code, c.F2, c.F3 = l.field(start1, end1), l.field(start2, end2), l.field(start3, end3)
	if tab := strings.IndexByte(line, '\t'); tab >= 0 && (tab < start7 || !s.hasExpression(c.Code)) {
		return false, Errorf(c.Line, "a tab leaves the columns of this fixed-format card in doubt; use spaces, or FREE FORMAT")
	}
	if s.hasExpression(c.Code) {
		c.Expression = l.field(start7, end7)
		s.warnIfLost(c, l.field(end7, math.MaxInt), "an expression")
		return true, nil
	}
	c.F4, c.F5, c.F6 = l.field(start4, end4), l.field(start5, end5), l.field(start6, end6)
	s.checkNumber(c, c.F4, l, start4, end4, start5)
	s.checkNumber(c, c.F6, l, start6, end6, math.MaxInt)
	return line != "", nil
}

// cutComment removes a comment. By the format it begins with a $ at the start
// of field 3 or 5; files in use also put it after any other blank.
func cutComment(line string) (data string, settable bool) {
	for i := 1; i < len(line); i++ {
		next := strings.IndexByte(line[i:], '$')
		if next < 0 {
			break
		}
		i += next
		if line[i-1] == ' ' || line[i-1] == '\t' || i == start3 {
			return strings.TrimRight(line[:i], " \t"), strings.HasPrefix(line[i:], settableMark)
		}
	}
	return line, false
}

// checkNumber warns of a number that crosses an edge of its field, unless that
// costs it no more than trailing digits. The field alone counts, as it does for
// every other reader of the format.
func (s *Scanner) checkNumber(c *Card, field string, l columns, from, to, next int) {
	if field == "" {
		s.warnIfLost(c, l.field(to, next), "a number")
		return
	}
	whole := field
	if after := l.cut(to, next); after != "" && after[0] != ' ' {
		after, _, _ = strings.Cut(after, " ")
		whole += after
	}
	if edge := l.cut(from-1, from+1); !strings.Contains(edge, " ") {
		if before := l.cut(from-10, from); strings.Contains(before, " ") {
			whole = before[strings.LastIndexByte(before, ' ')+1:] + whole
		}
	}
	if whole == field {
		return
	}
	read, readErr := Number(field)
	meant, meantErr := Number(whole)
	if readErr == nil && meantErr == nil && math.Abs(read-meant) > 1e-4*math.Abs(meant) {
		s.Warn(c.Line, "%s does not lie within columns %d to %d and is read as %s", whole, from+1, to, field)
	}
}

func (s *Scanner) warnIfLost(c *Card, text, field string) {
	if text != "" {
		s.Warn(c.Line, "%q lies past the columns of %s and is ignored", text, field)
	}
}
