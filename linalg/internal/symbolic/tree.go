// Package symbolic plans the multifrontal factorization of a KKT matrix: the
// order of its pivots, their grouping into fronts, and where each entry goes.
//
// An index counts the variables and then the rows of A, as the caller does. A
// position is a place in the order of elimination.
package symbolic

import (
	"context"
	"fmt"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/order"
)

// None marks a missing parent, child, sibling or partner.
const None = -1

// Tree is an assembly tree (Duff and Reid, 1983).
type Tree struct {
	// Index is the index at each position. The singletons come last, in order.
	Index []int32
	// Position is the inverse of Index.
	Position []int32
	// Fronts is in postorder. A last, empty element ends the ranges of the others.
	Fronts []Front
	// Border lists the later positions that each front's pivots touch, rising.
	// Place gives their rows in the parent front.
	Border, Place []int32
	// Entries are the places of the entries off the diagonal, by front and column.
	// Sources says where their values are: at Sources[k]/2 of W if that is even,
	// and else of A.
	Entries, Sources []int32
	// Singletons are the variables that appear only in one entry of A, such as
	// slacks. They are in no front, and are sorted by the position of their row.
	Singletons []Singleton
}

// Front is a dense symmetric matrix whose rows are a run of pivots and then
// their border. Its ranges in the [Tree] end where those of the next front start.
type Front struct {
	Border                  int
	First, Entry, Singleton int32

	Parent, Child, Sibling int32
	// Rows counts the rows of A that are pivots in the subtree or in this border.
	Rows int32
	// Nonzeros counts those in the columns of L, diagonal included.
	Nonzeros int32
}

// mostRows is the size of the largest front whose entries have a place. It would
// take 32 GiB.
const mostRows = 1 << 16

// Entry returns the element of [Tree.Entries] for a row and column of a front.
func Entry(row, col int32) int32 { return row | col<<16 }

// RowAndCol undoes [Entry].
func RowAndCol(entry int32) (row, col int) { return int(uint16(entry)), int(uint32(entry) >> 16) }

// Singleton gives a variable's only value in A, and the position of that row.
type Singleton struct{ Source, Row int32 }

// Len returns the number of fronts.
func (t *Tree) Len() int { return len(t.Fronts) - 1 }

// Size returns the numbers of pivots and of border rows in front f.
func (t *Tree) Size(f int) (pivots, border int) {
	this, next := &t.Fronts[f], &t.Fronts[f+1]
	return int(next.First - this.First), next.Border - this.Border
}

// Analyze plans for matrices of structure s. The values a of a typical A guide
// it. Before it allocates anything that grows with the fill, it calls admit with
// the bytes that a factorization will need, and stops if that returns an error.
func Analyze(ctx context.Context, s linalg.Structure, a []float64, threads int, admit func(bytes float64) error) (*Tree, error) {
	vertices := groupVertices(s, a)
	graph := vertices.graph(s)
	perm, err := order.Find(ctx, graph, threads)
	if err != nil {
		return nil, err
	}
	forest := eliminate(&graph, perm)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	shapes, frontOf := amalgamate(forest)
	if err := admit(bytesNeeded(shapes)); err != nil {
		return nil, err
	}
	if err := checkRows(shapes); err != nil {
		return nil, err
	}
	b := newBuilder(s, shapes)
	b.placePivots(vertices, forest.vertex, frontOf)
	b.placeSingletons(vertices)
	b.sortEntries(graph.Adj)
	return b.Tree, b.findBorders(ctx)
}

// Triangle returns the number of entries in a triangle with sides of n.
func Triangle(n int) int { return n * (n + 1) / 2 }

// Trapezoid returns the number of entries, diagonal included, in the columns of
// L that a front yields.
func Trapezoid(pivots, border int) int { return Triangle(pivots) + pivots*border }

// Flops returns the operations that eliminate the pivots of a front.
func Flops(pivots, border int) float64 {
	p, b := float64(pivots), float64(border)
	return p * (p*p/3 + p*b + b*b)
}

func checkRows(shapes []shape) error {
	for _, s := range shapes {
		if rows := s.pivots + s.border; rows > mostRows {
			return fmt.Errorf("%w: its factor has a dense block of %d rows, and the most is %d", linalg.ErrTooLarge, rows, mostRows)
		}
	}
	return nil
}

// bytesNeeded returns the memory for the factor, the largest front and the stack
// of contribution blocks, if no pivot is delayed.
func bytesNeeded(shapes []shape) float64 {
	var factor, largest, stack, peak float64
	waiting := make([]float64, len(shapes))
	for f, s := range shapes {
		p, b := float64(s.pivots), float64(s.border)
		factor += p*(p/2+b) + b
		largest = max(largest, (p+b)*(p+b))
		stack += b*b/2 - waiting[f]
		peak = max(peak, stack)
		if s.parent != None {
			waiting[s.parent] += b * b / 2
		}
	}
	return 8 * (factor + largest + peak)
}

func filled(n int, v int32) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = v
	}
	return s
}
