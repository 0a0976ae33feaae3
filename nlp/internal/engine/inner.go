package engine

import (
	"github.com/interior/interior/nlp/internal/expr"
	"github.com/interior/interior/nlp/internal/flat"
)

// orderInner numbers the cut nodes that the functions depend on, and returns
// them by level: each depends only on those of earlier levels.
func (l *lowering) orderInner() (levels [][]expr.Ref) {
	if l.graph.Cuts == 0 {
		return nil
	}
	depth := l.reachable()
	// From here on, depth is 1 more than the number of cuts on the longest path
	// down from a node, and still 0 for a node that is not needed.
	var pair [2]expr.Ref
	for i := range depth {
		if depth[i] == 0 {
			continue
		}
		n := &l.graph.Nodes[i]
		operands := l.graph.Operands(n, &pair)
		if !l.proceed(len(operands)) {
			return nil
		}
		for _, r := range operands {
			if r.Kind() == expr.Operation {
				depth[i] = max(depth[i], depth[r.Index()])
			}
		}
		if n.Cut() {
			level := int(depth[i]) - 1
			if level == len(levels) {
				levels = flat.Push(levels, nil)
			}
			levels[level] = append(levels[level], expr.NodeAt(i))
			depth[i]++
		}
	}
	l.innerIndex = depth
	for _, nodes := range levels {
		for _, r := range nodes {
			l.innerIndex[r.Index()] = int32(l.first() + l.inner)
			l.inner++
		}
	}
	return levels
}

// reachable returns 1 for each node that the functions depend on, else 0.
func (l *lowering) reachable() []int32 {
	reached := make([]int32, len(l.graph.Nodes))
	reach := func(refs ...expr.Ref) {
		for _, r := range refs {
			if r.Kind() == expr.Operation {
				reached[r.Index()] = 1
			}
			if r.Kind() == expr.Variable || r.Kind() == expr.Operation && l.graph.Nodes[r.Index()].Cut() {
				l.leafUses++
			}
		}
	}
	reach(l.objective)
	reach(l.rows...)
	var pair [2]expr.Ref
	for i := len(reached) - 1; i >= 0; i-- {
		if reached[i] != 0 {
			operands := l.graph.Operands(&l.graph.Nodes[i], &pair)
			if reach(operands...); !l.proceed(len(operands)) {
				break
			}
		}
	}
	return reached
}
