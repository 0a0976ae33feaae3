package engine

import (
	"math"
	"math/bits"
	"slices"

	"github.com/interior/interior/nlp/internal/flat"
	"github.com/interior/interior/nlp/internal/shape"
	"github.com/interior/interior/nlp/internal/vec"
)

// gram is the sum of w d d' over inner variables whose partials d are by much the
// same variables, as are the samples of a regression. It is the dense product A'WA,
// which the chain would store and compute row by row at many times the cost.
type gram struct {
	leaves    []leaf
	variables []int32 // sorted
	// The entries of its lower triangle that can be nonzero lie in the chain's array.
	// Those in the row of variables[k] are from starts[k] to before starts[k+1].
	starts []int32
}

// leaf is an inner variable, and where the chain has its w.
type leaf struct{ u, diagonal int32 }

// gramRow is row i of a Gram matrix.
type gramRow struct {
	i int32
	segment
}

// gather takes leaves, one at least, for as long as their partials fill enough of A.
func (b *chainBuilder) gather(leaves []leaf) (g gram) {
	const sparsest = 3 // elements of A for each partial
	b.unions++
	partials := 0
	for k, l := range leaves {
		inputs, before := b.p.inputsOf(int(l.u)), len(g.variables)
		for _, j := range inputs {
			if b.seen[j] != b.unions {
				b.seen[j], g.variables = b.unions, append(g.variables, j)
			}
		}
		if partials += len(inputs); (k+1)*len(g.variables) > sparsest*partials {
			g.variables = g.variables[:before]
			break
		}
		if g.leaves = leaves[:k+1]; !b.proceed(len(inputs)) {
			break
		}
	}
	return g
}

// pays reports whether the products are long enough to be fast, and the matrix is not
// much larger than A.
func (g *gram) pays() bool {
	const fewest, widest = 16, 8
	return len(g.leaves) >= fewest && len(g.variables) <= widest*len(g.leaves)
}

// addGram makes room in the chain's array for g, and appends its rows to rows.
func (b *chainBuilder) addGram(g gram, rows []gramRow) []gramRow {
	slices.Sort(g.variables)
	meet, words := b.meetings(&g)
	g.starts = append(g.starts, int32(len(b.col)))
	for k, i := range g.variables {
		for w, word := range meet[k*words:][:k/64+1] {
			for ; word != 0 && 64*w+bits.TrailingZeros64(word) <= k; word &= word - 1 {
				b.col = flat.Push(b.col, g.variables[64*w+bits.TrailingZeros64(word)])
			}
		}
		rows = append(rows, gramRow{i, b.tail(int(g.starts[k]))})
		g.starts = append(g.starts, int32(len(b.col)))
	}
	b.allow(len(b.col) - int(g.starts[0]))
	b.grams = append(b.grams, g)
	return rows
}

// meetings returns, for each of g's variables, a set of bits of that many words. It
// holds the variables that some leaf has together with that one.
func (b *chainBuilder) meetings(g *gram) (meet []uint64, words int) {
	words = (len(g.variables) + 63) / 64
	meet = make([]uint64, len(g.variables)*words)
	var previous []int32
	var places []int
	set := make([]uint64, words)
	for _, l := range g.leaves {
		inputs := b.p.inputsOf(int(l.u))
		if slices.Equal(inputs, previous) || !b.proceed(len(inputs)*words) {
			continue
		}
		previous, places = inputs, places[:0]
		clear(set)
		for _, j := range inputs {
			k, _ := slices.BinarySearch(g.variables, j)
			set[k/64] |= 1 << (k % 64)
			places = append(places, k)
		}
		for _, k := range places {
			for w, word := range set {
				meet[k*words+w] |= word
			}
		}
	}
	return meet, words
}

// panel holds some rows of A, transposed, and their w.
type panel struct {
	place             []int32 // of each variable among those of the Gram matrix at hand
	columns           []float64
	weights, weighted []float64
}

// panelLen keeps a panel in the cache. A power of two would crowd it into a few sets.
const panelLen = 120

// runGram computes g in the chain's array.
func (e *evaluator) runGram(g *gram, c *chain, values []float64) {
	p := &e.panel
	if p.place == nil {
		p.place = make([]int32, e.active)
	}
	for k, j := range g.variables {
		p.place[j] = int32(k)
	}
	clear(values[g.starts[0]:g.starts[len(g.variables)]])
	for leaves := range slices.Chunk(g.leaves, panelLen) {
		n := (len(leaves) + 3) &^ 3
		p.weights, p.weighted = flat.Zeroed(p.weights, n), flat.Zeroed(p.weighted, n)
		p.columns = flat.Zeroed(p.columns, len(g.variables)*n)
		for t, l := range leaves {
			p.weights[t] = values[l.diagonal]
			p.setRow(t, e.inputsOf(int(l.u)), e.partialsOf(int(l.u)), e.isDense(int(l.u)))
		}
		for k := range g.variables {
			p.addRow(values[g.starts[k]:g.starts[k+1]], c.col[g.starts[k]:], k)
		}
	}
}

func (p *panel) setRow(t int, variables []int32, partials []float64, dense bool) {
	columns, place, n := p.columns[t:], p.place, len(p.weights)
	if dense {
		columns = columns[int(place[variables[0]])*n:]
		for k, v := range partials {
			columns[k*n] = v
		}
		return
	}
	for k, v := range partials[:len(variables)] {
		columns[int(place[variables[k]])*n] = v
	}
}

// addRow adds the weighted products of column k with the given variables' to row.
func (p *panel) addRow(row []float64, variables []int32, k int) {
	vec.Mul(p.weighted, p.weights, p.column(k))
	var columns [4][]float64
	for first := 0; first < len(row); first += len(columns) {
		for c := range columns {
			columns[c] = p.column(int(p.place[variables[min(first+c, len(row)-1)]]))
		}
		sums := vec.Dots(p.weighted, &columns)
		for c, sum := range sums[:min(len(sums), len(row)-first)] {
			if math.IsNaN(sum) {
				sum = p.dotWhereZeroWins(p.column(k), columns[c])
			}
			row[first+c] += sum
		}
	}
}

func (p *panel) column(k int) []float64 { return p.columns[k*len(p.weights):][:len(p.weights)] }

func (p *panel) dotWhereZeroWins(a, b []float64) (sum float64) {
	for t, w := range p.weights {
		sum += shape.MulZero(shape.MulZero(w, a[t]), b[t])
	}
	return sum
}
