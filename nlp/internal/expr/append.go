package expr

import "github.com/interior/interior/nlp/internal/flat"

// Shift says where the references of an appended graph have gone.
type Shift struct{ by [1 << kindBits]Ref }

// Of returns what r has become.
func (s *Shift) Of(r Ref) Ref { return r + s.by[r.Kind()] }

// Append adds all of other, which has no calls, as if it had been built in g. The two
// have the same variables and parameters.
func (g *Graph) Append(other *Graph) (s Shift) {
	s.by[Real], s.by[Operation] = Ref(len(g.reals))<<kindBits, Ref(len(g.Nodes))<<kindBits
	first, lists := len(g.Nodes), Ref(len(g.operands))
	g.Reserve(len(other.Nodes), len(other.operands))
	g.Nodes = append(g.Nodes, other.Nodes...)
	for i := range g.Nodes[first:] {
		if n := &g.Nodes[first+i]; n.Op >= If {
			n.A, n.B = n.A+lists, n.B+lists
		} else {
			n.A, n.B = s.Of(n.A), s.Of(n.B)
		}
	}
	for _, r := range other.operands {
		g.operands = append(g.operands, s.Of(r))
	}
	g.weights = append(g.weights, other.weights...)
	g.reals = append(flat.Grow(g.reals, len(other.reals)), other.reals...)
	g.Cuts += other.Cuts
	return s
}
