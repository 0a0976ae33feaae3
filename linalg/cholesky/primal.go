package cholesky

import (
	"context"
	"fmt"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/frontal"
	"github.com/interior/interior/linalg/internal/kkt"
)

// borderThreshold is the pivot threshold where long rows border M. It is lax, as
// M's own pivots are stable and a delayed one would join the dense border.
const borderThreshold = 1e-8

// primal assembles and factors M = H + A'GA, with its border of long rows.
type primal struct {
	rows      *rows
	structure linalg.Structure // W lists the entries of H, and then those of A'GA by columns
	matrix    linalg.Matrix
	fromW     []int32 // the source of each entry of H
	fromA     []int32 // the source of each entry of the border

	// The entries of the short rows in column j are entry[start[j]:start[j+1]].
	start, entry []int32
	rowOf        []int32   // by entry
	sums         []float64 // one column of A'GA; zero between uses

	dense  denseFactor
	sparse *frontal.LDL // nil if M is dense
}

func newPrimal(ctx context.Context, s linalg.Structure, l *layout, rs *rows, threads int, maxBytes int64) (*primal, error) {
	order := l.variables
	if need := 8 * float64(order) * float64(order); l.dense && need > float64(maxBytes) {
		return nil, kkt.TooLarge(fmt.Sprintf("a dense Cholesky factor of %d rows", order), need, maxBytes)
	}
	p := &primal{rows: rs, sums: make([]float64, order)}
	p.structure.W = linalg.Pattern{Rows: order, Cols: order}
	p.structure.A = linalg.Pattern{Rows: len(l.inner) - order, Cols: order}
	p.listGivenEntries(s, l)
	if err := p.listProductEntries(ctx); err != nil {
		return nil, err
	}
	p.matrix.W, p.matrix.A = make([]float64, p.structure.W.Len()), make([]float64, len(p.fromA))
	if l.dense {
		p.dense.resize(order)
		return p, nil
	}
	p.sparse = frontal.New(p.structure, threads, maxBytes)
	return p, kkt.CheckStructure(p.structure)
}

// listGivenEntries adds the entries of H and of the border to the structure.
func (p *primal) listGivenEntries(s linalg.Structure, l *layout) {
	for e, i := range s.W.Row {
		if l.role[i] == inM {
			p.structure.W.Append(int(l.place[i]), int(l.place[s.W.Col[e]]))
			p.fromW = append(p.fromW, int32(e))
		}
	}
	for e, row := range s.A.Row {
		if i := s.W.Rows + int(row); l.role[i] == inM {
			p.structure.A.Append(int(l.place[i])-l.variables, int(l.place[s.A.Col[e]]))
			p.fromA = append(p.fromA, int32(e))
		}
	}
}

// listProductEntries adds the lower triangle of A'A to the structure.
func (p *primal) listProductEntries(ctx context.Context) error {
	rs := p.rows
	p.start, p.entry = groupBy(rs.col, len(p.sums))
	p.rowOf = make([]int32, len(rs.col))
	for i := range int32(len(rs.list)) {
		for e := rs.start[i]; e < rs.start[i+1]; e++ {
			p.rowOf[e] = i
		}
	}
	listedIn := slices.Repeat([]int32{none}, len(p.sums))
	for j := range int32(len(p.sums)) {
		if err := checkSometimes(ctx, j); err != nil {
			return err
		}
		for _, e := range p.entry[p.start[j]:p.start[j+1]] {
			for _, i := range rs.col[rs.start[p.rowOf[e]]:rs.start[p.rowOf[e]+1]] {
				if i >= j && listedIn[i] != j {
					listedIn[i] = j
					p.structure.W.Append(int(i), int(j))
				}
			}
		}
	}
	return nil
}

func checkSometimes(ctx context.Context, column int32) error {
	if column%16 != 15 {
		return nil
	}
	return ctx.Err()
}

// assemble computes the values of M for the rows' present weights.
func (p *primal) assemble(ctx context.Context, k linalg.Matrix) error {
	p.matrix.Shift, p.matrix.DualShift = k.Shift, k.DualShift
	for e, source := range p.fromW {
		p.matrix.W[e] = k.W[source]
	}
	for e, source := range p.fromA {
		p.matrix.A[e] = k.A[source]
	}
	w, at := p.structure.W, len(p.fromW)
	for j := range int32(len(p.sums)) {
		if err := checkSometimes(ctx, j); err != nil {
			return err
		}
		p.sumColumn(j)
		for ; at < w.Len() && w.Col[at] == j; at++ {
			p.matrix.W[at], p.sums[w.Row[at]] = p.sums[w.Row[at]], 0
		}
	}
	return nil
}

// sumColumn adds column j of A'GA, from the diagonal down, to sums.
func (p *primal) sumColumn(j int32) {
	rs := p.rows
	for _, e := range p.entry[p.start[j]:p.start[j+1]] {
		row := p.rowOf[e]
		alpha := rs.list[row].weight * rs.value[e]
		for f := rs.start[row]; f < rs.start[row+1]; f++ {
			if i := rs.col[f]; i >= j {
				p.sums[i] += alpha * rs.value[f]
			}
		}
	}
}

func (p *primal) factor(ctx context.Context, k linalg.Matrix) (verdict, error) {
	if err := p.assemble(ctx, k); err != nil {
		return singular, err
	}
	if !kkt.Finite(p.matrix.W) {
		return singular, nil
	}
	if p.sparse == nil {
		p.dense.load(p.structure.W, p.matrix)
		return p.dense.factor(ctx, kkt.Noise)
	}
	defer p.sparse.Rest()
	outcome, err := p.sparse.Factor(ctx, p.matrix, frontal.Threshold{Usual: borderThreshold, Crowded: borderThreshold})
	switch n, m := p.structure.Size(); {
	case outcome.Inertia.Right(n, m):
		return definite, err
	case outcome.Inertia.Negative > m:
		return indefinite, err
	default:
		return singular, err
	}
}

// solve overwrites x with its product with the inverse of M.
func (p *primal) solve(x []float64) {
	if p.sparse == nil {
		p.dense.solve(x)
		return
	}
	p.sparse.ApplyInverse(x)
	p.sparse.Rest()
}

func (p *primal) stats() linalg.Stats {
	if p.sparse != nil {
		return p.sparse.Stats()
	}
	n := len(p.sums)
	return linalg.Stats{Nonzeros: n * (n + 1) / 2, Flops: float64(n) * float64(n) * float64(n) / 3}
}
