package engine

import (
	"context"
	"math"

	"github.com/interior/interior/nlp/internal/expr"
	"github.com/interior/interior/nlp/internal/flat"
	"github.com/interior/interior/nlp/internal/shape"
)

// lowering turns expressions into functions, one at a time.
type lowering struct {
	program
	scratch
	compiler shape.Compiler

	// room is where the arrays start out, so that a small model is compiled in
	// one allocation. Each further one would cost a new process a page fault.
	room struct {
		blocks    [fewShapes]block
		shapes    [fewShapes]shape.Shape
		groups    [fewShapes]group
		raw       [fewShapes]rawBlock
		parts     [fewShapes]part
		levels    [1]level
		stack     [8]summand
		constants [8]shape.Constant
		key       [64]byte
		keys      [128]byte
		reals     [128]float64
		ints      [384]int32
	}
}

const fewShapes = 6

// scratch is what lowering needs and the program does not.
type scratch struct {
	graph *expr.Graph
	pacer
	// innerIndex gives each cut node's index in z.
	innerIndex []int32
	// leafUses counts the uses of variables and cut nodes, if there are cuts. It is a
	// guess at the number of partials.
	leafUses int
	// place gives, for each element of z, 1 more than its last index in col.
	place []int32
	stack []summand

	// The term being read.
	key       []byte
	inputs    []int32
	partials  []int32
	constants []float64

	groups

	calleeOf map[signature]int
	lastCall int // the first node of the last site
}

// summand is a multiple of an expression, less the operands already done.
type summand struct {
	weight float64
	ref    expr.Ref
	done   int32
}

func newLowering(g *expr.Graph, s source, active int) *lowering {
	l := new(lowering)
	l.source, l.active, l.m, l.graph = s, active, len(s.rows), g
	r := &l.room
	l.blocks, l.parts, l.levels, l.all, l.raw = r.blocks[:0], r.parts[:0], r.levels[:0], r.groups[:0], r.raw[:0]
	l.stack, l.key, l.keys, l.ints.Free, l.reals.Free = r.stack[:0], r.key[:0], r.keys[:0], r.ints[:], r.reals[:]
	l.inputs, l.partials, l.constants = l.ints.Take(8), l.ints.Take(8), l.reals.Take(8)
	return l
}

// lower compiles the functions of s, but for their patterns. If ctx ends first,
// it returns that error, and has changed nothing.
func lower(ctx context.Context, g *expr.Graph, s source, active int) (*program, error) {
	l := newLowering(g, s, active)
	l.ctx = ctx
	p := &l.program
	levels := l.orderInner()
	if l.err != nil {
		return nil, l.err
	}
	entries := max(s.entries, l.leafUses, 16)
	l.col, l.linear = l.ints.Take(entries)[:0], l.reals.Take(entries)[:0]
	l.place = p.ints.Take(p.first() + p.inner)
	p.start = p.ints.Take(p.functions() + 1)[:1]
	p.offsets = l.reals.Take(p.functions())[:0]

	for _, nodes := range levels {
		for _, r := range nodes {
			l.expand(1, r, l.beginFunction())
			if !l.endFunction() {
				return nil, l.err
			}
		}
		l.endLevel()
	}
	p.quadratic = g.Degree(s.objective) <= expr.Quadratic
	for _, r := range s.rows {
		p.quadratic = p.quadratic && g.Degree(r) <= expr.Linear
		l.add(1, r, l.beginFunction())
		if !l.endFunction() {
			return nil, l.err
		}
	}
	l.add(1, s.objective, l.beginFunction())
	l.endFunction()
	l.endLevel()
	if l.compileShapes(); l.err != nil {
		return nil, l.err
	}
	l.scratch, l.room.groups, l.room.raw = scratch{}, [fewShapes]group{}, [fewShapes]rawBlock{}
	return p, nil
}

func (l *lowering) beginFunction() (f int) {
	l.offsets = append(l.offsets, 0)
	return len(l.offsets) - 1
}

// endFunction adds the summands that are left to the current function, and
// reports whether compiling may go on.
func (l *lowering) endFunction() bool {
	f := len(l.offsets) - 1
	for len(l.stack) > 0 && l.proceed(1) {
		top := &l.stack[len(l.stack)-1]
		weight, r := top.weight, top.ref
		if top.done < 0 {
			l.stack = l.stack[:len(l.stack)-1]
			l.expand(weight, r, f)
			continue
		}
		operands, weights := l.graph.List(&l.graph.Nodes[r.Index()])
		k := int(top.done)
		k += l.addVariables(weight, operands[k:len(operands)-1], weights[k:])
		if top.done = int32(k + 1); k+1 == len(operands) {
			l.stack = l.stack[:len(l.stack)-1]
		}
		l.add(weight*weights[k], operands[k], f)
	}
	l.start = append(l.start, int32(len(l.col)))
	if f < l.inner {
		l.dense = flat.Push(l.dense, isDense(l.inputsOf(f)))
	}
	if len(l.blocks) == 0 && len(l.sites) == 0 {
		l.affine = f + 1
	}
	return l.proceed(1)
}

// isDense reports whether inputs are neighbours in order, and enough for vector code.
func isDense(inputs []int32) bool {
	const fewest = 16
	for k, j := range inputs {
		if j != inputs[0]+int32(k) {
			return false
		}
	}
	return len(inputs) >= fewest
}

// addVariables adds the leading operands of a sum that are variables, as most are, and
// counts them.
func (l *lowering) addVariables(weight float64, operands []expr.Ref, weights []float64) (count int) {
	for ; count < len(operands) && operands[count].Kind() == expr.Variable; count++ {
		if w := weight * weights[count]; w != 0 {
			k := l.partial(int32(operands[count].Index()))
			l.linear[k] += w
		}
	}
	l.proceed(count)
	return count
}

// add adds weight times r to function f, at once if r is a leaf.
func (l *lowering) add(weight float64, r expr.Ref, f int) {
	switch {
	case weight == 0:
	case r.IsConst():
		l.offsets[f] += weight * l.graph.ConstValue(r)
	case r.Kind() == expr.Operation && !l.graph.Nodes[r.Index()].Cut():
		l.stack = flat.Push(l.stack, summand{weight, r, -1})
	default:
		if j, active := l.locate(r); active {
			k := l.partial(j)
			l.linear[k] += weight
		} else {
			l.beginTerm(weight)
			l.read(r)
			l.addTerm(f)
		}
	}
}

// expand splits a node into its summands, or else adds it as a term.
func (l *lowering) expand(weight float64, r expr.Ref, f int) {
	switch n := &l.graph.Nodes[r.Index()]; {
	case n.Op == expr.Sum:
		l.stack = flat.Push(l.stack, summand{weight, r, 0})
	case n.Op == expr.Call:
		l.addResult(r, n, f)
	case n.Op == expr.Add:
		l.add(weight, n.B, f)
		l.add(weight, n.A, f)
	case n.Op == expr.Sub:
		l.add(-weight, n.B, f)
		l.add(weight, n.A, f)
	case n.Op == expr.Neg:
		l.add(-weight, n.A, f)
	case n.Op == expr.Mul && n.A.IsConst():
		l.add(weight*l.graph.ConstValue(n.A), n.B, f)
	case n.Op == expr.Div && n.B.IsConst():
		l.add(weight/l.graph.ConstValue(n.B), n.A, f)
	default:
		l.beginTerm(weight)
		l.readNode(n)
		l.addTerm(f)
	}
}

// locate returns the index in z of a variable, parameter or cut node, and
// whether derivatives are taken by it.
func (l *lowering) locate(r expr.Ref) (j int32, active bool) {
	switch i := r.Index(); r.Kind() {
	case expr.Variable:
		return int32(i), true
	case expr.Parameter:
		return int32(l.variables + i), l.active > l.variables
	default:
		return l.innerIndex[i], l.active > l.variables || l.graph.Degree(r) != expr.Constant
	}
}

// partial returns the index in col of the current function's partial by z[j].
func (l *lowering) partial(j int32) int32 {
	if l.place[j] <= l.start[len(l.start)-1] {
		l.col, l.linear = flat.Push(l.col, j), flat.Push(l.linear, 0)
		l.place[j] = int32(len(l.col))
	}
	return l.place[j] - 1
}

func (l *lowering) beginTerm(weight float64) {
	l.key, l.inputs, l.partials = l.key[:0], l.inputs[:0], l.partials[:0]
	l.constants = append(l.constants[:0], weight)
}

// read adds r to the term. It recurses at most [expr.MaxSize] deep.
func (l *lowering) read(r expr.Ref) {
	if r.IsConst() {
		l.key = append(l.key, shape.Const)
		l.constants = append(l.constants, l.graph.ConstValue(r))
		return
	}
	if r.Kind() == expr.Operation {
		if n := &l.graph.Nodes[r.Index()]; !n.Cut() {
			l.readNode(n)
			return
		}
	}
	j, active := l.locate(r)
	i := 0
	for i < len(l.inputs) && l.inputs[i] != j {
		i++
	}
	if i == len(l.inputs) {
		l.inputs, l.partials = append(l.inputs, j), append(l.partials, -1)
		if active {
			l.partials[i] = l.partial(j) - l.start[l.affine]
		}
	}
	if active {
		l.key = append(l.key, shape.Input, byte(i))
	} else {
		l.key = append(l.key, shape.Passive, byte(i))
	}
}

func (l *lowering) readNode(n *expr.Node) {
	if n.Op == expr.Pow && n.B.Kind() == expr.Integer {
		if exponent := l.graph.ConstValue(n.B); math.Abs(exponent) <= shape.MaxPower {
			l.key = append(l.key, shape.Power, byte(int8(exponent)))
			l.read(n.A)
			return
		}
	}
	l.key = append(l.key, byte(n.Op))
	if n.Op < expr.If {
		l.read(n.A)
		if !n.Op.Unary() {
			l.read(n.B)
		}
		return
	}
	operands, weights := l.graph.List(n)
	if n.Op == expr.Sum {
		l.key = append(l.key, byte(len(operands)))
	}
	for k, r := range operands {
		if n.Op == expr.Sum {
			l.constants = append(l.constants, weights[k])
		}
		l.read(r)
	}
}
