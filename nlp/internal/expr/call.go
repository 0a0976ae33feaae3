package expr

import (
	"encoding/binary"
	"math"
	"sort"

	"gonum.org/v1/gonum/mat"
)

// Func is a function that a graph calls, and cannot see into. Implementations
// are comparable, and any number of goroutines may call their methods.
type Func interface {
	Traits() Traits
	// Evaluate sets the zeroed y to the results at x.
	Evaluate(y, x []float64) error
	// Differentiate sets the zeroed jac to their derivatives, a row for each.
	Differentiate(jac *mat.Dense, x []float64) error
	// Curve sets the zeroed h to the second derivative of their weighted sum.
	Curve(h *mat.SymDense, x, weights []float64) error
}

// Traits is what there is to know of a [Func] without calling it.
type Traits struct {
	Name    string
	Results int
	// Jacobian and Hessian say whether Differentiate and Curve may be called.
	Jacobian, Hessian bool
	// Noise is the relative error in the results, or 0 if it is only rounding.
	Noise float64
	// Builtin says that the function is the library's own: cheap, and of no
	// account among the calls of the user's functions.
	Builtin bool
}

// site is one call of a function. It has a node for each result, side by side.
type site struct {
	f     Func
	first int
}

// siteKey tells a site from those of other functions or arguments.
type siteKey struct {
	f    Func
	args string
}

// Call returns the first result of f, of one or more arguments; the others are
// the nodes that follow it. The results and the arguments are all cut, so that f
// is a function of inner variables. The same call gives the same nodes.
func (g *Graph) Call(f Func, args []Ref) Ref {
	key := siteKey{f, g.spell(args)}
	if first, known := g.siteOf[key]; known {
		return first
	}
	start, degree := g.BeginSum(), Constant
	for _, r := range args {
		if r.Kind() == Operation {
			g.cut(&g.Nodes[r.Index()])
		}
		degree = max(degree, g.Degree(r))
		g.AddTerm(1, r)
	}
	first := len(g.Nodes)
	for range f.Traits().Results {
		r := g.add(Call, Ref(start), Ref(len(g.operands)), extent{degree: general(degree)})
		g.cut(&g.Nodes[r.Index()])
	}
	if g.siteOf == nil {
		g.siteOf = make(map[siteKey]Ref)
	}
	g.sites, g.siteOf[key] = append(g.sites, site{f, first}), NodeAt(first)
	return NodeAt(first)
}

// spell returns a string that is the same for the same arguments.
func (g *Graph) spell(args []Ref) string {
	text := make([]byte, 0, 64)
	for _, r := range args {
		if text = append(text, byte(r.Kind())); r.Kind() == Real {
			text = binary.LittleEndian.AppendUint64(text, math.Float64bits(g.ConstValue(r)))
		} else {
			text = binary.LittleEndian.AppendUint32(text, uint32(r))
		}
	}
	return string(text)
}

// Callee returns the function of a [Call] node, and which of its results it is.
func (g *Graph) Callee(r Ref) (f Func, result int) {
	s := g.sites[sort.Search(len(g.sites), func(k int) bool { return g.sites[k].first > r.Index() })-1]
	return s.f, r.Index() - s.first
}

// HasCalls reports whether any node is a [Call].
func (g *Graph) HasCalls() bool { return len(g.sites) > 0 }
