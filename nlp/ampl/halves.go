package ampl

import (
	"strings"
	"sync"

	"github.com/interior/interior/nlp/internal/expr"
)

// parseInHalves reads a large text file on two goroutines, into just what one would
// have made. It returns nil if that does not pay, or if anything is unusual or wrong,
// which is left for one reader to sort out and to name.
func parseInHalves(data []byte, limits *Limits) *File {
	const shortest = 1 << 18 // bytes that repay a goroutine and a second header
	if len(data) < shortest || isBinary(data) || limits.threads() < 2 {
		return nil
	}
	first := newReader(data, limits)
	if first.readHeader(); first.err != nil {
		return nil
	}
	if split := first.findSplit(); split > 0 && first.readBeside(newReader(data, limits), split) {
		return first.file
	}
	return nil
}

// findSplit returns the start of a segment near the middle, or 0 if there is none. No
// other line starts with such a letter.
func (r *reader) findSplit() int {
	letters := "COxdrbkJG"
	if r.definedVariables > 0 { // which the expressions of the second half would need
		letters = "kJG"
	}
	starts := func(p int) bool { return r.data[p-1] == '\n' && strings.IndexByte(letters, r.data[p]) >= 0 }
	middle := (r.pos + len(r.data)) / 2
	for d := range (len(r.data) - r.pos) / 3 {
		if starts(middle + d) {
			return middle + d
		}
		if starts(middle - d) {
			return middle - d
		}
	}
	return 0
}

// readBeside reads up to split while second reads the rest, and reports whether r's
// file is then complete. r has read its header, and second nothing.
func (r *reader) readBeside(second *reader, split int) bool {
	var done sync.WaitGroup
	done.Go(func() {
		second.readHeader()
		second.pos = split
		second.allocate()
		second.readSegments()
	})
	r.allocate()
	r.data = r.data[:split]
	r.readSegments()
	done.Wait()
	if r.err != nil || second.err != nil || !r.takeData(second) || !r.takeFunctions(second) {
		return false
	}
	r.conclude()
	return r.err == nil
}

// takeData takes the numbers that second has read, unless r has the same kind.
func (r *reader) takeData(second *reader) bool {
	f, from := r.file, second.file
	if r.rowBounds && second.rowBounds || r.varBounds && second.varBounds ||
		r.hasStart && second.hasStart || f.duals != nil && from.duals != nil {
		return false
	}
	d, given := &f.problem.Data, &from.problem.Data
	if second.rowBounds {
		r.rowBounds, d.RowLower, d.RowUpper = true, given.RowLower, given.RowUpper
	}
	if second.varBounds {
		r.varBounds, d.Lower, d.Upper = true, given.Lower, given.Upper
	}
	if second.hasStart {
		d.Start = given.Start
	}
	if from.duals != nil {
		f.duals = from.duals
	}
	d.Maximize = d.Maximize || given.Maximize
	f.suffixes = append(f.suffixes, from.suffixes...)
	r.jacobianRead, r.gradientRead = r.jacobianRead+second.jacobianRead, r.gradientRead+second.gradientRead
	return true
}

// takeFunctions takes the expressions that second has read, unless one repeats.
func (r *reader) takeFunctions(second *reader) bool {
	shift := r.graph.Append(second.graph)
	return merge(r.rows, second.rows, &shift) && merge(r.objectives, second.objectives, &shift) && merge(r.defined, second.defined, &shift)
}

func merge(functions, others []function, shift *expr.Shift) bool {
	for i, other := range others {
		f := &functions[i]
		if f.hasBody && other.hasBody || f.hasLinear && other.hasLinear {
			return false
		}
		if other.hasBody {
			f.body, f.hasBody = shift.Of(other.body), true
		}
		if other.hasLinear {
			f.linear, f.hasLinear = shift.Of(other.linear), true
		}
	}
	return true
}
