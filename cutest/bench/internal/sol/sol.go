// Package sol reads the .sol file in which an AMPL solver gives its answer.
package sol

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/textfile"
)

// Solution is a .sol file without its suffixes.
type Solution struct {
	Message        string
	Duals, Primals []float64
	// Code is AMPL's result code, or -1 if the file has none.
	Code int
}

// Status returns the status that stands nearest to the result code's band.
// Without a code the solver has made no claim, and only a check of its point
// can tell.
func (s *Solution) Status() nlp.Status {
	switch {
	case s.Code == 0:
		return nlp.Optimal
	case s.Code < 200:
		return nlp.Acceptable
	case s.Code < 300:
		return nlp.Infeasible
	case s.Code < 400:
		return nlp.Unbounded
	case s.Code < 500:
		return nlp.IterationLimit
	}
	return nlp.Stalled
}

// Multipliers returns the duals in the signs of [nlp.Point].
func (s *Solution) Multipliers(maximize bool) []float64 {
	y := make([]float64, len(s.Duals))
	for i, dual := range s.Duals {
		if y[i] = -dual; maximize {
			y[i] = dual
		}
	}
	return y
}

// Parse reads a text or binary .sol file.
func Parse(data []byte) (*Solution, error) {
	if isBinary(data) {
		return parseBinary(data)
	}
	r := reader{rest: string(textfile.Decode(data))}
	s := &Solution{Message: r.message(), Code: -1}
	hasTolerance := r.options()
	r.count() // of rows
	duals := r.count()
	r.count() // of variables
	primals := r.count()
	if hasTolerance {
		r.number()
	}
	s.Duals, s.Primals = r.numbers(duals), r.numbers(primals)
	if r.err == nil && strings.TrimSpace(r.rest) != "" {
		var objective int
		if _, err := fmt.Sscanf(r.next(), "objno %d %d", &objective, &s.Code); err != nil {
			r.fail("an objno line")
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	return s, nil
}

// reader yields lines until its first error, and empty ones after.
type reader struct {
	rest string
	line int
	err  error
}

func (r *reader) next() (line string) {
	if r.err == nil && r.rest == "" {
		r.err = fmt.Errorf("the file ends too soon, after line %d", r.line)
	}
	if r.err != nil {
		return ""
	}
	line, r.rest, _ = strings.Cut(r.rest, "\n")
	r.line++
	return strings.TrimSpace(line)
}

func (r *reader) fail(wanted string) {
	if r.err == nil {
		r.err = fmt.Errorf("line %d is not %s", r.line, wanted)
	}
}

// message reads up to the line "Options".
func (r *reader) message() string {
	var lines []string
	for line := r.next(); line != "Options" && r.err == nil; line = r.next() {
		if line = strings.Trim(line, "\b"); line != "" {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, " ")
}

// options skips the echo of the .nl file's options. If the second is 3, their
// count is 2 too high and a tolerance follows the sizes.
func (r *reader) options() (hasTolerance bool) {
	for i, n := 0, r.count(); i < n && r.err == nil; i++ {
		if r.number() == 3 && i == 1 {
			n, hasTolerance = n-2, true
		}
	}
	return hasTolerance
}

func (r *reader) count() int {
	n, err := strconv.Atoi(r.next())
	if err != nil || n < 0 {
		r.fail("a count")
	}
	return n
}

func (r *reader) number() float64 {
	v, err := strconv.ParseFloat(r.next(), 64)
	if err != nil {
		r.fail("a number")
	}
	return v
}

// numbers grows its result as it goes, so a false count allocates nothing.
func (r *reader) numbers(n int) (values []float64) {
	for len(values) < n && r.err == nil {
		values = append(values, r.number())
	}
	return values
}
