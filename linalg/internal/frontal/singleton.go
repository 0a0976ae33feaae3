package frontal

import (
	"math"

	"github.com/interior/interior/linalg/internal/kkt"
)

// condensed is the pivot of a singleton: the inverse of its diagonal entry, and
// its one entry in L. A singleton that is left to a front has the pivot {1, 0}.
type condensed struct{ inverse, multiplier float64 }

// singletonLeeway weakens the threshold for singletons. Their pivot changes only
// one diagonal entry, where growth harms nothing.
const singletonLeeway = 1e-5

// singleton returns the scaled diagonal entry and entry of A of singleton s, and
// whether the first will do as a pivot.
func (w *worker) singleton(s int32) (d, a float64, strong bool) {
	position := len(w.tree.Index) - len(w.tree.Singletons) + int(s)
	scale, entry := w.positionScale[position], w.tree.Singletons[s]
	d = w.diagonal[w.tree.Index[position]] * scale * scale
	a = w.pass.matrix.A[entry.Source] * scale * w.positionScale[entry.Row]
	return d, a, math.Abs(d) > singletonLeeway*w.pass.threshold.Crowded*math.Abs(a)
}

func (w *worker) weakSingletons(f int) (count int) {
	for s := w.tree.Fronts[f].Singleton; s < w.tree.Fronts[f+1].Singleton; s++ {
		if _, _, strong := w.singleton(s); !strong {
			count++
		}
	}
	return count
}

// addSingletons eliminates the singletons in the rows of front f. The weak ones
// become its first delayed rows instead, and their number is returned.
func (w *worker) addSingletons(front *frame, f, delayed int) (weak int) {
	this := &w.tree.Fronts[f]
	for s := this.Singleton; s < w.tree.Fronts[f+1].Singleton; s++ {
		row := delayed + int(w.tree.Singletons[s].Row-this.First)
		d, a, strong := w.singleton(s)
		if !strong {
			w.condensed[s] = condensed{inverse: 1}
			front.index[weak] = int32(len(w.tree.Index)-len(w.tree.Singletons)) + s
			front.Data[weak*front.Stride+weak] = d
			front.Data[weak*front.Stride+row], front.Data[row*front.Stride+weak] = a, a
			weak++
			continue
		}
		kkt.CountPivot(&w.part.inertia, d)
		inverse := 1 / d
		w.condensed[s] = condensed{inverse, a * inverse}
		front.Data[row*front.Stride+row] -= a * inverse * a
		front.subtracted[row] += math.Abs(a * inverse * a)
	}
	return weak
}
