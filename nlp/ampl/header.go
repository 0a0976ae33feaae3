package ampl

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/interior/interior/nlp/internal/expr"
)

// header holds the counts of a .nl file that its [File] does not.
type header struct {
	jacobianEntries, gradientEntries int
	definedVariables                 int
}

// isBinary reports whether data starts as a binary .nl file does.
func isBinary(data []byte) bool {
	return len(data) > 1 && (data[0] == 'b' || data[0] == 'B') && data[1] != 0
}

// readHeader reads the ten lines of text that start every .nl file.
func (r *reader) readHeader() {
	f := r.file
	r.readOptions()

	sizes := r.headerLine(3)
	f.variables, f.rows, f.objectives = sizes[0], sizes[1], sizes[2]
	r.checkFits(f.variables, "variables")
	r.checkFits(f.rows, "rows")
	r.checkFits(f.objectives, "objectives")
	if sizes[5] > 0 {
		r.refuse("logical rows")
	}
	if nonlinear := r.headerLine(2); nonlinear[2]+nonlinear[3] > 0 {
		r.refuse("complementarity conditions")
	}
	r.headerLine(2) // network rows, which are rows like any other
	r.headerLine(2) // nonlinear variables

	misc := r.headerLine(2)
	if misc[1] > 0 {
		r.refuse("imported functions")
	}
	order := r.byteOrder(misc[2])
	f.wantsSuffixes = misc[3]&1 != 0

	if integers := total(r.headerLine(2)); integers > 0 {
		f.Warnings = append(f.Warnings, fmt.Sprintf("Integer variables (%d of them) are treated as continuous.", integers))
	}
	entries := r.headerLine(2)
	r.jacobianEntries, r.gradientEntries = entries[0], entries[1]
	r.checkFits(entries[0]+entries[1], "derivative entries")
	r.headerLine(2) // the longest names
	r.definedVariables = total(r.headerLine(3))
	r.checkFits(r.definedVariables, "defined variables")

	if r.skipLine(); order == nil {
		r.skipEmptyLines()
	}
	r.order = order
}

// readOptions reads the first line.
func (r *reader) readOptions() {
	const maxOptions, hasTolerance = 9, 3
	f := r.file
	r.skipEmptyLines()
	switch c := r.peek(); {
	case r.atEnd():
		r.failf("the file is empty")
		return
	case c == 'g' || c == 'G' || isBinary(r.data):
		r.pos++
	case (c == 'z' || c == 'h') && r.pos+1 < len(r.data) && r.data[r.pos+1]-'0' <= 9:
		r.refuse("the z and h forms of binary .nl files")
	default:
		r.expected("g or b, with which a .nl file starts")
	}
	if !r.moreOnLine() {
		return
	}
	f.options = make([]int, r.below(maxOptions+1, "the number of options"))
	for k := range f.options {
		f.options[k] = r.integer(4)
	}
	if len(f.options) > 1 && f.options[1] == hasTolerance {
		f.basisTolerance = r.number()
	}
}

// headerLine moves to the next line and returns its numbers, of which there
// must be at least required. Writers differ in how many more they give.
func (r *reader) headerLine(required int) (numbers [6]int) {
	r.skipLine()
	r.skipEmptyLines()
	for k := range numbers {
		if k < required || r.moreOnLine() {
			numbers[k] = r.below(math.MaxInt32, "a number in the header")
		}
	}
	return numbers
}

func total(numbers [6]int) (sum int) {
	for _, v := range numbers {
		sum += v
	}
	return sum
}

// checkFits refuses a count before any memory is spent on it.
func (r *reader) checkFits(count int, what string) {
	if count > min(len(r.data), expr.MaxIndex) {
		r.failf("the header counts %d %s, more than a file of %d bytes can hold: it is damaged or was cut short",
			count, what, len(r.data))
	}
}

// byteOrder returns that of the file, or nil if it is text.
func (r *reader) byteOrder(arithmetic int) binary.ByteOrder {
	switch {
	case !isBinary(r.data):
	case arithmetic == 0:
		return binary.NativeEndian
	case arithmetic == 1:
		return binary.LittleEndian
	case arithmetic == 2:
		return binary.BigEndian
	default:
		r.refuse("binary files whose numbers are not IEEE 754")
	}
	return nil
}
