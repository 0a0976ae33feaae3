package card

import (
	"fmt"
	"io"
	"strings"
)

// maxWarnings keeps a file with one fault on every line from burying the user.
const maxWarnings = 10

// Scanner yields the cards of a text whose lines end in "\n".
type Scanner struct {
	// Fortran says that the cards to come define functions, so that those with
	// an expression's code have a field 7.
	Fortran bool
	// Warnings tells of text that the format's columns cut off.
	Warnings []string

	text      string // after the current line
	rest      string // of the current free-format line
	line      int
	maxLength int
	free      bool
}

// NewScanner returns a scanner that refuses data lines longer than maxLength.
func NewScanner(text string, maxLength int) *Scanner {
	return &Scanner{text: text, maxLength: maxLength}
}

// Line returns the number of the line last read.
func (s *Scanner) Line() int { return s.line }

// Next sets c to the next card. It returns [io.EOF] after the last.
func (s *Scanner) Next(c *Card) error {
	for {
		found, err := s.scan(c)
		if err != nil {
			return err
		}
		switch c.Indicator {
		case "FREE FORMAT":
			s.free = true
		case "FIXED FORMAT":
			s.free = false
		case "ENDATA":
			s.free = false
			return nil
		default:
			if found {
				return nil
			}
		}
	}
}

// scan reads one line, or one card of a free-format line, which may be empty.
func (s *Scanner) scan(c *Card) (found bool, err error) {
	*c = Card{Line: s.line}
	if s.rest != "" {
		return s.scanFree(c)
	}
	if s.text == "" {
		return false, io.EOF
	}
	var line string
	line, s.text, _ = strings.Cut(s.text, "\n")
	s.line++
	c.Line = s.line
	line = strings.TrimRight(line, " \t")
	switch {
	case line == "" || line[0] == '*':
		return false, nil
	case len(line) > s.maxLength:
		return false, &Error{s.line, OverLimit("LineLength", s.maxLength, "characters in a line")}
	case s.free:
		s.rest = line
		return s.scanFree(c)
	}
	return s.scanFixed(c, line)
}

// Warn notes a doubt about a line.
func (s *Scanner) Warn(line int, format string, args ...any) {
	switch {
	case len(s.Warnings) < maxWarnings:
		s.Warnings = append(s.Warnings, Errorf(line, format, args...).Error())
	case len(s.Warnings) == maxWarnings:
		s.Warnings = append(s.Warnings, fmt.Sprintf("more warnings from line %d on are left out", line))
	}
}

// hasExpression reports whether a card with this code has a field 7.
func (s *Scanner) hasExpression(code string) bool {
	return s.Fortran && code != "" && strings.IndexByte("AIEFGH", code[0]) >= 0 &&
		(len(code) == 1 || code[1] == '+')
}

// keywords lists the indicators, each before any that it begins with.
var keywords = [...]string{
	"NAME", "GROUPS", "ROWS", "CONSTRAINTS", "VARIABLES", "COLUMNS", "CONSTANTS", "RHS'", "RHS",
	"RANGES", "BOUNDS", "START POINT", "QUADRATIC", "HESSIAN", "QUADS", "QUADOBJ", "QSECTION",
	"QMATRIX", "ELEMENT TYPE", "ELEMENT USES", "GROUP TYPE", "GROUP USES",
	"OBJECT BOUND", "ENDATA", "ELEMENTS", "TEMPORARIES", "GLOBALS", "INDIVIDUALS",
	"FREE FORMAT", "FIXED FORMAT",
}

// setIndicator fills in c if text begins with a keyword. The format looks at 12
// columns only, so OBJECT BOUNDS is OBJECT BOUND.
func (c *Card) setIndicator(text string) bool {
	for _, keyword := range &keywords {
		rest, ok := strings.CutPrefix(text, keyword)
		if ok && (len(keyword) >= 12 || rest == "" || rest[0] == ' ' || rest[0] == '\t' || rest[0] == '$') {
			rest, _, _ = strings.Cut(rest, "$")
			c.Indicator, c.F3 = keyword, strings.TrimSpace(rest)
			return true
		}
	}
	return false
}

const settableMark = "$-PARAMETER"
