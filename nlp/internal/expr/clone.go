package expr

import "slices"

// Clone returns a graph with the same expressions under the same references.
// Operations may be added to either without the other's seeing them.
func (g *Graph) Clone() Graph {
	c := *g
	c.Nodes = slices.Clone(g.Nodes) // A new use of a node may cut it.
	c.reals, c.operands, c.weights = slices.Clip(g.reals), slices.Clip(g.operands), slices.Clip(g.weights)
	return c
}
