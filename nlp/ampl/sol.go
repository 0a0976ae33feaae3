package ampl

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/interior/interior/nlp"
)

// WriteSolution writes r as the .sol file that answers f: the message, the row
// multipliers, x, the result code, and the bound multipliers as the suffixes
// ipopt_zU_out and ipopt_zL_out. Multipliers get AMPL's signs. Numbers are
// written so that they read back exactly.
func (f *File) WriteSolution(w io.Writer, r *nlp.Result) error { return f.writeSolution(w, r, true) }

// WriteSolutionAsAsked is [File.WriteSolution], but ends with x unless the header
// of f asks for the result code and suffixes. Pyomo, JuMP and AMPL ask for them.
// CasADi does not, and counts its lines from the end.
func (f *File) WriteSolutionAsAsked(w io.Writer, r *nlp.Result) error {
	return f.writeSolution(w, r, f.wantsSuffixes)
}

func (f *File) writeSolution(w io.Writer, r *nlp.Result, suffixes bool) error {
	n, m := f.variables, f.rows
	if len(r.X) != n || len(r.ZLower) != n || len(r.ZUpper) != n || len(r.Y) != m {
		return fmt.Errorf("the result does not fit a problem of %d variables and %d rows", n, m)
	}
	code, words := verdict(r.Status)
	out := solWriter{Writer: bufio.NewWriterSize(w, 64<<10), threads: f.threads}
	// Pyomo's appsi interface reads by position: two lines of message, with
	// Ipopt's words on the second, and both suffixes, the upper one first.
	out.line("interior: " + strings.Join(strings.Fields(r.Message), " "))
	out.line(words)
	out.line("")
	f.writeSizes(out)
	out.values(r.Y, -f.sense())
	out.values(r.X, 1)
	if suffixes {
		out.line("objno 0 " + strconv.Itoa(code))
		out.suffix("ipopt_zU_out", r.ZUpper, -f.sense())
		out.suffix("ipopt_zL_out", r.ZLower, f.sense())
	}
	return out.Flush()
}

// verdict returns the result code and the words that Ipopt has for a status.
func verdict(s nlp.Status) (code int, words string) {
	switch s {
	case nlp.Optimal:
		return 0, "Optimal Solution Found"
	case nlp.Acceptable:
		return 1, "Solved To Acceptable Level."
	case nlp.Infeasible:
		return 200, "Converged to a locally infeasible point. Problem may be infeasible."
	case nlp.Unbounded:
		return 300, "Iterates diverging; problem might be unbounded."
	case nlp.IterationLimit:
		return 400, "Maximum Number of Iterations Exceeded."
	case nlp.TimeLimit:
		return 401, "Maximum CPU Time Exceeded."
	case nlp.Canceled:
		return 403, "User requested stop."
	case nlp.EvaluationError:
		return 550, "Invalid number in NLP function or derivative detected."
	default:
		return 500, "No further progress."
	}
}

// writeSizes echoes the options of the .nl file's first line, and counts the
// values that follow.
func (f *File) writeSizes(out solWriter) {
	options := f.options
	if len(options) < 3 {
		options = []int{1, 1, 0} // clients reject a shorter list
	}
	count, hasTolerance := len(options), options[1] == 3
	if hasTolerance {
		count += 2
	}
	out.line("Options")
	for _, list := range [][]int{{count}, options, {f.rows, f.rows, f.variables, f.variables}} {
		for _, v := range list {
			out.line(strconv.Itoa(v))
		}
	}
	if hasTolerance {
		out.values([]float64{f.basisTolerance}, 1)
	}
}

// solWriter leaves errors to Flush, which reports the first.
type solWriter struct {
	*bufio.Writer
	threads int
}

func (w solWriter) line(text string) {
	_, _ = w.WriteString(text)
	_ = w.WriteByte('\n')
}

func (w solWriter) values(values []float64, sign float64) { w.column(column{values, sign, false}) }

// column is a list of numbers, each on a line.
type column struct {
	values []float64
	sign   float64
	sparse bool // zeros are left out, and the others are numbered
}

// appendLines appends the lines of a range of the values.
func (c column) appendLines(text []byte, from, to int) []byte {
	for j := from; j < min(to, len(c.values)); j++ {
		switch v := c.sign * c.values[j]; {
		case v != 0:
			if c.sparse {
				text = append(strconv.AppendInt(text, int64(j), 10), ' ')
			}
			text = append(strconv.AppendFloat(text, v, 'g', -1, 64), '\n')
		case !c.sparse:
			text = append(text, "0\n"...) // and not "-0"
		}
	}
	return text
}

// column formats a long list by turns on two goroutines, a piece on each.
func (w solWriter) column(c column) {
	const piece = 1 << 13
	var first, second []byte
	var helper sync.WaitGroup
	for from := 0; from < len(c.values); from += 2 * piece {
		help := func() { second = c.appendLines(second[:0], from+piece, from+2*piece) }
		if w.threads > 1 && from+piece < len(c.values) {
			helper.Go(help)
		} else {
			help()
		}
		first = c.appendLines(first[:0], from, from+piece)
		_, _ = w.Write(first)
		helper.Wait()
		_, _ = w.Write(second)
	}
}

// suffix writes a real suffix of the variables, without its zeros.
func (w solWriter) suffix(name string, values []float64, sign float64) {
	count := 0
	for _, v := range values {
		if v != 0 {
			count++
		}
	}
	w.line("suffix 4 " + strconv.Itoa(count) + " " + strconv.Itoa(len(name)+1) + " 0 0")
	w.line(name)
	w.column(column{values, sign, true})
}
