// Package shape differentiates a small expression symbolically, once, and runs
// the resulting code over many instances of the expression at a time.
//
// A shape is written as a key: its symbols in prefix order, with constants left
// out and inputs numbered as they first appear. Terms with equal keys are
// instances of one shape.
package shape

import (
	"github.com/interior/interior/nlp/internal/expr"
	"github.com/interior/interior/nlp/internal/flat"
)

// The symbols of a key that are not operations. An [expr.Sum] is followed by
// its length, and takes one constant before each operand.
const (
	// Const stands for the next constant of the instance.
	Const = byte(expr.OpCount) + iota
	// Input is followed by the number of an input.
	Input
	// Passive is like Input, but nothing is differentiated by it.
	Passive
	// Power is followed by a signed exponent, and then by the base.
	Power
)

// MaxPower is the largest exponent, in size, that follows [Power].
const MaxPower = 8

// Stage is an order of derivative.
type Stage uint8

// The stages, each of which relies on what the earlier ones saved.
const (
	Value Stage = iota
	Gradient
	Hessian
	stages
)

// Constant says where one of a shape's constants comes from.
type Constant struct {
	// Column is the column of [Batch.Columns] that holds it, or -1 if it is
	// Value in every instance.
	Column int
	Value  float64
}

// Output is a result that is not always zero: Scale times a register.
type Output struct {
	Scale    float64
	Register int32
	// I and J are the inputs by which it is a derivative, as far as the stage
	// has any. Each pair of inputs appears once.
	I, J uint8
}

// Code computes one stage.
type Code struct {
	Outputs []Output
	steps   []step
}

// Cost estimates the work of running the code for one instance and adding up
// its outputs, in simple steps.
func (c *Code) Cost() int { return len(c.steps) + 3*len(c.Outputs) }

// Shape is the code for an expression and its first two derivatives.
type Shape struct {
	Stages [stages]Code
	// Registers and Saved count the numbers that an instance needs while a
	// stage runs, and from one stage to the next.
	Registers, Saved int
	// Square is nil unless the expression is a multiple of a square.
	Square *Square
}

// Compiler makes shapes, and reuses its memory from one to the next. Its zero
// value is ready for use. It must not be copied.
type Compiler struct {
	algebra
	key       []byte     // what is left to parse
	constants []Constant // likewise

	adjoints []term
	heads    []int32 // for each node, its first pair, counted from 1
	pairs    []pair

	results []result
	marks   []mark
	free    []int32
	steps   []step

	// The memory of the shapes' code.
	allSteps   flat.Arena[step]
	allOutputs flat.Arena[Output]

	// room is where the arrays above start out, so that small shapes allocate nothing.
	room struct {
		nodes    [smallShape]node
		table    [2 * smallShape]int32
		adjoints [smallShape / 2]term
		heads    [smallShape / 2]int32
		pairs    [smallShape / 2]pair
		results  [smallShape / 2]result
		marks    [smallShape]mark
		free     [smallShape / 2]int32
		outputs  [smallShape]Output
		steps    [2 * smallShape]step
	}
}

// smallShape is a number of nodes that few shapes pass.
const smallShape = 32

func (c *Compiler) moveIn() {
	r := &c.room
	c.nodes, c.table, c.adjoints, c.heads = r.nodes[:], r.table[:], r.adjoints[:], r.heads[:]
	c.pairs, c.results, c.marks, c.free = r.pairs[:], r.results[:], r.marks[:], r.free[:]
	c.allSteps.Free, c.allOutputs.Free = r.steps[:], r.outputs[:]
}

// Compile differentiates the first constant times the expression that key
// spells, which has the given number of inputs.
func (c *Compiler) Compile(key []byte, inputs int, constants []Constant) Shape {
	root := c.parseTerm(key, inputs, constants)
	c.differentiate(root, inputs)
	s := c.generate()
	s.Square = c.square(root, key, inputs, constants)
	return s
}

// parseTerm starts afresh from the first constant times what key spells.
func (c *Compiler) parseTerm(key []byte, inputs int, constants []Constant) term {
	if c.nodes == nil {
		c.moveIn()
	}
	c.reset(inputs)
	c.key, c.constants = key, constants
	weight := c.nextConstant()
	return c.mul(weight, c.parse())
}

func (c *Compiler) nextByte() byte {
	b := c.key[0]
	c.key = c.key[1:]
	return b
}

func (c *Compiler) nextConstant() term {
	k := c.constants[0]
	c.constants = c.constants[1:]
	if k.Column < 0 {
		return number(k.Value)
	}
	return c.intern(node{op: opColumn, index: int32(k.Column)})
}

// parse consumes one expression. It recurses at most [expr.MaxSize] deep.
func (c *Compiler) parse() term {
	symbol := c.nextByte()
	switch op := expr.Op(symbol); {
	case symbol == Const:
		return c.nextConstant()
	case symbol == Input || symbol == Passive:
		n := firstInput + int32(c.nextByte())
		c.nodes[n].active = symbol == Input
		return term{1, n}
	case symbol == Power:
		exponent := int(int8(c.nextByte()))
		return c.integerPower(c.parse(), exponent)
	case op == expr.Sum:
		var sum term
		for range c.nextByte() {
			weight := c.nextConstant()
			sum = c.add(sum, c.mul(weight, c.parse()))
		}
		return sum
	case op == expr.If:
		return c.choose(c.parse(), c.parse(), c.parse())
	case op.Unary():
		return c.unary(op, c.parse())
	default:
		return c.binary(op, c.parse(), c.parse())
	}
}
