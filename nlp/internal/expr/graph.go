// Package expr stores expressions as a graph in flat arrays. Go models, .nl
// files and SIF files all become such a graph, which package engine compiles.
//
// As it grows, the graph marks some nodes as cut. A cut node is computed once,
// as an inner variable, and is a leaf to the expressions that use it. What lies
// between cuts is a sum of terms of at most [MaxSize] symbols each, however
// wide, deep or shared the expression is.
package expr

import (
	"math"

	"github.com/interior/interior/nlp/internal/flat"
)

// Ref refers to a constant, variable, parameter or node. Its zero value is the
// constant 0.
type Ref uint32

// Kind is what a [Ref] refers to.
type Kind uint8

// The kinds of [Ref].
const (
	Integer   Kind = iota // a small whole number, held in the Ref itself
	Real                  // any other constant
	Variable              // an element of x
	Parameter             // a number that may change between solves
	Operation             // a Node
)

const kindBits = 3

// MaxIndex bounds the number of variables, parameters, constants and nodes.
const MaxIndex = 1<<(32-kindBits) - 1

// Var refers to variable j.
func Var(j int) Ref { return makeRef(Variable, j) }

// Param refers to parameter j.
func Param(j int) Ref { return makeRef(Parameter, j) }

// NodeAt refers to node i.
func NodeAt(i int) Ref { return makeRef(Operation, i) }

func makeRef(kind Kind, index int) Ref { return Ref(index)<<kindBits | Ref(kind) }

// Kind returns what r refers to.
func (r Ref) Kind() Kind { return Kind(r & (1<<kindBits - 1)) }

// Index tells r from the others of its kind.
func (r Ref) Index() int { return int(r >> kindBits) }

// IsConst reports whether r is a constant.
func (r Ref) IsConst() bool { return r.Kind() <= Real }

// Degree is an expression's degree as a polynomial in the variables.
type Degree uint8

// The degrees that are told apart.
const (
	Constant Degree = iota
	Linear
	Quadratic
	General
)

// Node is one operation. Its operands were made before it.
type Node struct {
	// A and B are the operands, or delimit those of an If, a Sum or a Call.
	A, B Ref
	Op   Op

	size  uint8 // symbols down to the leaves and cuts, written out as a tree
	width uint8 // summands that the node splits into
	flags uint8
}

const (
	degreeMask = 3
	usedFlag   = 1 << 2
	cutFlag    = 1 << 3
)

// Cut reports whether the node is computed as an inner variable.
func (n *Node) Cut() bool { return n.flags&cutFlag != 0 }

// Degree returns the node's degree.
func (n *Node) Degree() Degree { return Degree(n.flags & degreeMask) }

// Graph is a set of expressions. Its zero value is empty.
type Graph struct {
	Nodes []Node
	// Cuts counts the nodes that are cut.
	Cuts int

	reals    []float64
	operands []Ref     // of every If, Sum and Call
	weights  []float64 // parallel to operands

	sites  []site
	siteOf map[siteKey]Ref
}

// Reserve makes room for that many more nodes and operands of sums.
func (g *Graph) Reserve(nodes, operands int) {
	g.Nodes = flat.Grow(g.Nodes, nodes)
	g.operands, g.weights = flat.Grow(g.operands, operands), flat.Grow(g.weights, operands)
}

// Full reports whether the graph has outgrown what a [Ref] can address.
func (g *Graph) Full() bool { return max(len(g.Nodes), len(g.reals), len(g.operands)) > MaxIndex }

// Const refers to the number v.
func (g *Graph) Const(v float64) Ref {
	r := Ref(int32(v) << kindBits)
	if math.Float64bits(float64(int32(r)>>kindBits)) == math.Float64bits(v) {
		return r
	}
	g.reals = flat.Push(g.reals, v)
	return makeRef(Real, len(g.reals)-1)
}

// ConstValue returns the value of a constant.
func (g *Graph) ConstValue(r Ref) float64 {
	if r.Kind() == Integer {
		return float64(int32(r) >> kindBits)
	}
	return g.reals[r.Index()]
}

// List returns the operands of an If, a Sum or a Call, and the coefficients of a Sum.
func (g *Graph) List(n *Node) ([]Ref, []float64) {
	return g.operands[n.A:n.B], g.weights[n.A:n.B]
}

// Operands returns the operands of any node, using pair as room for them.
func (g *Graph) Operands(n *Node, pair *[2]Ref) []Ref {
	if n.Op >= If {
		return g.operands[n.A:n.B]
	}
	pair[0], pair[1] = n.A, n.B
	if n.Op.Unary() {
		return pair[:1]
	}
	return pair[:]
}

// Degree returns the degree of r.
func (g *Graph) Degree(r Ref) Degree {
	switch r.Kind() {
	case Operation:
		return g.Nodes[r.Index()].Degree()
	case Variable:
		return Linear
	default:
		return Constant
	}
}
