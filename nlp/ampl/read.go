package ampl

import (
	"bytes"
	"fmt"
	"math"

	"github.com/interior/interior/nlp/internal/expr"
)

// reader fills in a File. After the header, a .nl file is a list of segments in
// almost any order, each starting with a letter.
type reader struct {
	scanner
	header
	file     *File
	graph    *expr.Graph
	maxDepth int

	rows, objectives, defined []function
	rowBounds, varBounds      bool // whether they were read
	hasStart                  bool
	jacobianRead              int
	gradientRead              int

	// The operations whose operands are still being read, and the operands so far.
	open     []operation
	operands []expr.Ref
}

// function is the sum of two parts, which come in different segments.
type function struct {
	body, linear       expr.Ref
	hasBody, hasLinear bool
}

func newReader(data []byte, limits *Limits) *reader {
	f := &File{threads: limits.threads()}
	f.problem.Entries, f.problem.Threads, f.problem.Final = limits.Entries, f.threads, true
	r := &reader{scanner: scanner{data: data}, file: f, graph: &f.problem.Graph, maxDepth: defaultDepth}
	if limits.Depth > 0 {
		r.maxDepth = limits.Depth
	}
	return r
}

func (r *reader) read() {
	if r.readHeader(); r.err != nil {
		return
	}
	r.allocate()
	r.readSegments()
	r.conclude()
}

func (r *reader) readSegments() {
	for !r.atEnd() {
		r.readSegment()
	}
}

func (r *reader) conclude() {
	if r.checkComplete(); r.err == nil {
		r.finish()
	}
}

func (r *reader) allocate() {
	f, d := r.file, &r.file.problem.Data
	n, m := f.variables, f.rows
	d.Start, d.Lower, d.Upper = make([]float64, n), make([]float64, n), make([]float64, n)
	d.RowLower, d.RowUpper = make([]float64, m), make([]float64, m)
	r.rows, r.objectives = make([]function, m), make([]function, f.objectives)
	r.defined = make([]function, r.definedVariables)
	f.problem.ExpectedEntries = r.jacobianEntries + r.gradientEntries
	// Every operation starts with an o, and a function adds two for its linear part.
	nodes := bytes.Count(r.data[r.pos:], []byte{'o'}) + 2*(m+f.objectives+r.definedVariables)
	r.graph.Reserve(nodes, f.problem.ExpectedEntries)
}

func (r *reader) readSegment() {
	f, d := r.file, &r.file.problem.Data
	letter := r.data[r.pos]
	r.pos++
	switch letter {
	case 'C':
		r.readBody(r.choose(r.rows, "the row"))
	case 'O':
		r.readObjective()
	case 'V':
		r.readDefined()
	case 'J':
		r.jacobianRead += r.readLinearPart(r.choose(r.rows, "the row"))
	case 'G':
		r.gradientRead += r.readLinearPart(r.choose(r.objectives, "the objective"))
	case 'r':
		r.readBounds(d.RowLower, d.RowUpper, &r.rowBounds)
	case 'b':
		r.readBounds(d.Lower, d.Upper, &r.varBounds)
	case 'x':
		r.hasStart = true
		r.readStart(d.Start, "the variable")
	case 'd':
		if f.duals == nil {
			f.duals = make([]float64, f.rows)
		}
		r.readStart(f.duals, "the row")
	case 'k', 'K':
		r.skipColumnCounts()
	case 'S':
		r.readSuffix()
	case 'F':
		r.refuse("imported functions")
	case 'L':
		r.refuse("logical rows")
	default:
		r.pos--
		r.expected("the letter that starts a segment")
	}
}

// choose reads the number of a function.
func (r *reader) choose(functions []function, what string) *function {
	if k := r.below(len(functions), what); r.err == nil {
		return &functions[k]
	}
	return new(function)
}

// once notes that a segment is being read, which must not come twice.
func (r *reader) once(read *bool) {
	if *read {
		r.failf("this segment repeats an earlier one")
	}
	*read = true
}

func (r *reader) readBody(f *function) {
	r.once(&f.hasBody)
	r.endLine()
	f.body = r.readExpression()
}

func (r *reader) readObjective() {
	f := r.choose(r.objectives, "the objective")
	maximize := r.below(2, "the sense") == 1
	if r.err == nil && f == &r.objectives[0] {
		r.file.problem.Data.Maximize = maximize
	}
	r.readBody(f)
}

func (r *reader) readDefined() {
	n := r.file.variables
	k := r.below(n+len(r.defined), "the defined variable") - n
	if k < 0 {
		r.failf("defined variables are numbered from %d, after the variables", n)
	}
	if r.err != nil {
		return
	}
	f := &r.defined[k]
	r.once(&f.hasLinear)
	terms := r.count()
	r.integer(4) // where it is used
	r.endLine()
	linear := r.readTerms(terms, n+len(r.defined))
	f.body, f.hasBody = r.graph.Binary(expr.Add, linear, r.readExpression()), true
}

func (r *reader) readLinearPart(f *function) (terms int) {
	r.once(&f.hasLinear)
	terms = r.count()
	r.endLine()
	f.linear = r.readTerms(terms, r.file.variables)
	return terms
}

// readTerms reads a linear combination of variables numbered below limit.
func (r *reader) readTerms(terms, limit int) expr.Ref {
	start := r.graph.BeginSum()
	for ; terms > 0 && r.err == nil; terms-- {
		v, weight := r.readVariable(limit), r.number()
		r.endLine()
		if weight != 0 {
			r.graph.AddTerm(weight, v)
		}
	}
	return r.graph.EndSum(start)
}

func (r *reader) readBounds(lower, upper []float64, read *bool) {
	r.once(read)
	r.endLine()
	for k := 0; k < len(lower) && r.err == nil; k++ {
		lower[k], upper[k] = r.readBound()
		r.endLine()
	}
}

func (r *reader) readBound() (lower, upper float64) {
	kind := r.peek()
	if kind < '0' || kind > '5' {
		r.expected("a kind of bound, from 0 to 4")
		return 0, 0
	}
	if r.pos++; r.order == nil && !endsItem(r.peek()) {
		r.pos--
		r.expected("a kind of bound, from 0 to 4")
	}
	lower, upper = math.Inf(-1), math.Inf(1)
	switch kind {
	case '0':
		lower, upper = r.number(), r.number()
	case '1':
		upper = r.number()
	case '2':
		lower = r.number()
	case '4':
		lower = r.number()
		upper = lower
	case '5':
		r.refuse("complementarity conditions")
	}
	return lower, upper
}

func (r *reader) readStart(start []float64, what string) {
	count := r.count()
	r.endLine()
	for ; count > 0; count-- {
		k, v := r.below(len(start), what), r.number()
		if r.endLine(); r.err != nil {
			return
		}
		start[k] = v
	}
}

// skipColumnCounts passes the Jacobian's column counts, which say nothing that
// its entries do not.
func (r *reader) skipColumnCounts() {
	count := r.count()
	for r.endLine(); count > 0 && r.err == nil; count-- {
		r.below(math.MaxInt32, "a count")
		r.endLine()
	}
}

func (r *reader) readSuffix() {
	const kindMask, isReal = 3, 4
	f := r.file
	flags, count := r.below(math.MaxInt32, "the kind of suffix"), r.count()
	s := suffix{name: r.name(), kind: suffixKind(flags & kindMask)}
	limit := [...]int{f.variables, f.rows, f.objectives, 1}[s.kind]
	for r.endLine(); count > 0 && r.err == nil; count-- {
		s.index = append(s.index, int32(r.below(limit, "the suffix's index")))
		if flags&isReal != 0 || r.order == nil {
			s.value = append(s.value, r.number())
		} else {
			s.value = append(s.value, float64(r.integer(4)))
		}
		r.endLine()
	}
	f.suffixes = append(f.suffixes, s)
}

// checkComplete makes sure that the file has all that its header promises, so
// that one cut between two segments is not taken for a smaller problem.
func (r *reader) checkComplete() {
	missing := func(format string, args ...any) {
		r.failf("the file ends without %s: it was probably cut short", fmt.Sprintf(format, args...))
	}
	for i := 0; i < len(r.rows) && r.err == nil; i++ {
		if !r.rows[i].hasBody {
			missing("segment C%d", i)
		}
	}
	for i := 0; i < len(r.objectives) && r.err == nil; i++ {
		if !r.objectives[i].hasBody {
			missing("segment O%d", i)
		}
	}
	switch {
	case !r.rowBounds && len(r.rows) > 0:
		missing("the rows' bounds, segment r")
	case !r.varBounds && r.file.variables > 0:
		missing("the variables' bounds, segment b")
	case r.jacobianRead < r.jacobianEntries:
		missing("%d of the %d entries of its J segments", r.jacobianEntries-r.jacobianRead, r.jacobianEntries)
	case r.gradientRead < r.gradientEntries:
		missing("%d of the %d entries of its G segments", r.gradientEntries-r.gradientRead, r.gradientEntries)
	}
}

// finish joins the parts of each function.
func (r *reader) finish() {
	f, p := r.file, &r.file.problem
	join := func(parts function) expr.Ref {
		sum := r.graph.Binary(expr.Add, parts.linear, parts.body)
		r.graph.Keep(sum)
		return sum
	}
	p.Rows = make([]expr.Ref, len(r.rows))
	for i, parts := range r.rows {
		p.Rows[i] = join(parts)
	}
	if f.objectives > 0 {
		p.Objective = join(r.objectives[0])
	}
	if f.objectives > 1 {
		f.Warnings = append(f.Warnings, fmt.Sprintf("Only the first of the %d objectives is used.", f.objectives))
	}
}
