package frontal

import (
	"math"

	"github.com/interior/interior/linalg/internal/kkt"
	"github.com/interior/interior/linalg/internal/symbolic"
)

// condensed is a singleton's one entry of A, and the inverse of its diagonal entry.
// That is 0 for a weak singleton, which is left to a front.
type condensed struct{ entry, inverse float64 }

// singletonLeeway weakens the threshold for singletons. Their pivot changes only
// one diagonal entry, where growth harms nothing.
const singletonLeeway = 1e-5

// core returns the position of the first singleton.
func (l *LDL) core() int { return len(l.tree.Index) - len(l.tree.Singletons) }

// singletons returns those in a span, which has only singletons or none.
func (l *LDL) singletons(s span) ([]symbolic.Singleton, []condensed) {
	if s.from < l.core() {
		return nil, nil
	}
	from, to := s.from-l.core(), s.to-l.core()
	return l.tree.Singletons[from:to], l.condensed[from:to]
}

// loadSingletons finds the pivots of the singletons in a span.
func (l *LDL) loadSingletons(s span) {
	singletons, pivots := l.singletons(s)
	threshold, scale, diagonal := singletonLeeway*l.pass.threshold.Crowded, s.of(l.scale), s.of(l.diagonal)
	for k, singleton := range singletons {
		c := condensed{entry: l.pass.matrix.A[singleton.Source] * scale[k] * l.scale[singleton.Row]}
		if math.Abs(diagonal[k]) > threshold*math.Abs(c.entry) {
			c.inverse = 1 / diagonal[k]
		}
		pivots[k] = c
	}
}

func (w *worker) weakSingletons(f int) (count int) {
	for _, c := range w.condensed[w.tree.Fronts[f].Singleton:w.tree.Fronts[f+1].Singleton] {
		if c.inverse == 0 {
			count++
		}
	}
	return count
}

// condense eliminates the singletons of front f from its diagonal. The weak ones
// become its first delayed rows instead, and their number is returned.
func (w *worker) condense(diagonal []float64, f, delayed int) (weak int) {
	this := &w.tree.Fronts[f]
	for s := this.Singleton; s < w.tree.Fronts[f+1].Singleton; s++ {
		c := w.condensed[s]
		if c.inverse == 0 {
			position := w.core() + int(s)
			w.rows[weak], diagonal[weak] = int32(position), w.diagonal[position]
			weak++
			continue
		}
		kkt.CountPivot(&w.part.inertia, c.inverse)
		diagonal[delayed+int(w.tree.Singletons[s].Row-this.First)] -= c.entry * c.inverse * c.entry
	}
	return weak
}

// addSingletons gives front f what condense could not: the sizes of the terms that
// it subtracted, and the entries of the weak singletons.
func (w *worker) addSingletons(front front, subtracted []float64, f, delayed int) {
	this, weak := &w.tree.Fronts[f], 0
	for s := this.Singleton; s < w.tree.Fronts[f+1].Singleton; s++ {
		c, row := w.condensed[s], delayed+int(w.tree.Singletons[s].Row-this.First)
		if c.inverse == 0 {
			front.addEntry(row, weak, c.entry)
			weak++
		}
		subtracted[row] += math.Abs(c.entry * c.inverse * c.entry)
	}
}

// forwardSingletons solves with the columns of L of the singletons in a span.
func (l *LDL) forwardSingletons(x []float64, s span) {
	singletons, pivots := l.singletons(s)
	own := s.of(x)
	for k, c := range pivots {
		x[singletons[k].Row] -= c.entry * c.inverse * own[k]
	}
}

// backwardSingletons solves for the singletons in a span that no front has taken.
func (l *LDL) backwardSingletons(x []float64, s span) {
	singletons, pivots := l.singletons(s)
	own := s.of(x)
	for k, c := range pivots {
		if c.inverse != 0 {
			own[k] = c.inverse * (own[k] - c.entry*x[singletons[k].Row])
		}
	}
}

// multiplySingletons subtracts from r the products of x with the singletons' entries in a span.
func (l *LDL) multiplySingletons(s span) {
	singletons, pivots := l.singletons(s)
	x, r := s.of(l.x), s.of(l.r)
	for k, c := range pivots {
		row := singletons[k].Row
		r[k] -= c.entry * l.x[row]
		l.r[row] -= c.entry * x[k]
	}
}
