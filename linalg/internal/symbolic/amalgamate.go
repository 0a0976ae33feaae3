package symbolic

// Costs in nanoseconds of one factorization and two solves. Only their ratios
// matter.
const (
	frontCost = 150  // of a front, however small
	pivotCost = 60   // of choosing a pivot
	blockCost = 1.0  // of passing one entry of a contribution block to the parent
	entryCost = 3.0  // of storing one entry of L and using it in the solves
	flopCost  = 0.02 // of one operation in an update

	// freeSize is the size up to which a front skips its zeros at no cost.
	freeSize = 32
)

// Cost estimates the time that front f takes, in nanoseconds.
func (t *Tree) Cost(f int) float64 {
	pivots, border := t.Size(f)
	return frontCost + pivotCost*float64(pivots) + blockCost*float64(Triangle(border)) +
		entryCost*float64(t.Fronts[f].Nonzeros) + flopCost*Flops(pivots, border)
}

// shape is the size of a front and its place in the tree. The border may be an
// upper bound.
type shape struct{ pivots, border, nonzeros, parent int32 }

// cluster is a set of nodes that will share a front.
type cluster struct {
	pivots, border int32
	nonzeros       float32 // in its columns of L, of which merging makes a dense block
}

// amalgamator merges nodes wherever a front saved outweighs the zeros stored.
type amalgamator struct {
	clusters []cluster
	into     []int32 // the later node that each was merged into, or None
}

// amalgamate returns the fronts in postorder, and the front of each node.
func amalgamate(f forest) (shapes []shape, frontOf []int32) {
	n := len(f.parent)
	a := amalgamator{make([]cluster, n+1), filled(n, None)}
	// Node n stands for the parent of all roots.
	child, sibling := filled(n+1, None), make([]int32, n)
	for j := n - 1; j >= 0; j-- {
		p := f.parent[j]
		if p == None {
			p = int32(n)
		}
		sibling[j], child[p] = child[p], int32(j)
		a.clusters[j] = cluster{f.weight[j], f.border[j], float32(Trapezoid(int(f.weight[j]), int(f.border[j])))}
	}
	for p := range int32(n) {
		if child[p] != None {
			a.adopt(p, child[p], sibling)
		}
	}
	open := int32(None)
	for c := child[n]; c != None; c = sibling[c] {
		a.joinSiblings(open, c, 0, 0)
		open = c
	}
	return a.fronts(f.parent)
}

// adopt merges the children of p into p, or else with each other. The one with
// the widest border goes first, since it may fit without any zero.
func (a *amalgamator) adopt(p, first int32, sibling []int32) {
	own := a.clusters[p]
	widest := first
	for c := sibling[first]; c != None; c = sibling[c] {
		if a.clusters[c].border > a.clusters[widest].border {
			widest = c
		}
	}
	a.joinParent(widest, p)
	open := int32(None)
	for c := first; c != None; c = sibling[c] {
		if a.into[c] != None || a.joinParent(c, p) {
			continue
		}
		a.joinSiblings(open, c, own.pivots, own.pivots+own.border)
		open = c
	}
}

func (a *amalgamator) joinParent(c, p int32) bool {
	child, parent := a.clusters[c], a.clusters[p]
	merged := cluster{child.pivots + parent.pivots, parent.border, child.nonzeros + parent.nonzeros}
	if child.border < parent.pivots+parent.border && !merged.worth(Triangle(int(child.border))) {
		return false
	}
	a.clusters[p], a.into[c] = merged, p
	return true
}

// joinSiblings merges c into d if that pays, as it does for the many variables
// under a few dense rows. Their borders share at least shared rows, and lie
// within most.
func (a *amalgamator) joinSiblings(c, d, shared, most int32) {
	if c == None {
		return
	}
	x, y := a.clusters[c], a.clusters[d]
	border := min(x.border+y.border-shared, most)
	merged := cluster{x.pivots + y.pivots, border, x.nonzeros + y.nonzeros}
	saved := Triangle(int(x.border)) + Triangle(int(y.border)) - Triangle(int(border))
	if frontCost+blockCost*float64(saved) > 0 && merged.worth(saved) {
		a.clusters[d], a.into[c] = merged, d
	}
}

// worth reports whether c's zeros cost less than one more front would, with so
// many more entries in contribution blocks.
func (c cluster) worth(blockEntries int) bool {
	if c.pivots+c.border <= freeSize {
		return true
	}
	zeroCost := entryCost + flopCost*float64(c.pivots+2*c.border)
	zeros := float64(Trapezoid(int(c.pivots), int(c.border))) - float64(c.nonzeros)
	return zeros*zeroCost <= frontCost+blockCost*float64(blockEntries)
}

// fronts numbers the clusters that are left.
func (a *amalgamator) fronts(parent []int32) (shapes []shape, frontOf []int32) {
	count := int32(0)
	for _, into := range a.into {
		if into == None {
			count++
		}
	}
	frontOf = a.into
	heads, frontParent := make([]int32, count), filled(int(count), None)
	for j := len(frontOf) - 1; j >= 0; j-- {
		if into := frontOf[j]; into != None {
			frontOf[j] = frontOf[into]
			continue
		}
		count--
		frontOf[j], heads[count] = count, int32(j)
		if p := parent[j]; p != None {
			frontParent[count] = frontOf[p]
		}
	}
	rank := postorder(frontParent)
	shapes = make([]shape, len(heads))
	for f, j := range heads {
		s := shape{a.clusters[j].pivots, a.clusters[j].border, int32(min(a.clusters[j].nonzeros, 1<<30)), None}
		if p := frontParent[f]; p != None {
			s.parent = rank[p]
		}
		shapes[rank[f]] = s
	}
	for j, f := range frontOf {
		frontOf[j] = rank[f]
	}
	return shapes, frontOf
}
