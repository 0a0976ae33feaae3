package frontal

import (
	"math"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/internal/kernel"
	"github.com/interior/interior/linalg/internal/symbolic"
)

const (
	// panelWidth is the number of pivots that are applied at once to the other
	// candidates. Until then, a column is brought up to date only when it is tried.
	panelWidth = 32
	// slabWidth is the number of pivots that are applied at once to the border.
	slabWidth = 256
	// leastSharedFlops is the size from which threads share an update.
	leastSharedFlops = 8e6
)

// front is the dense matrix being eliminated. Only its lower triangle counts.
//
//	columns of L | candidates for pivots | border
//	0            pivots                  summed   size
type front struct {
	kernel.Block
	pivots, summed, size int

	index      []int32   // the positions of the first summed rows
	subtracted []float64 // see kkt.Negligible

	// The inverse of D. coupling[k] is nonzero where a block of two starts at k.
	diagonal, coupling []float64

	// scaled holds the columns of L D from slab on. The border lacks the updates
	// of the pivots from slab on, and the candidates those from panel on.
	scaled      kernel.Block
	slab, panel int

	inertia  linalg.Inertia
	doubtful bool

	owner     *LDL
	definite  bool
	shared    bool // whether the team is free to help
	storage   []float64
	kernels   kernel.Workspace
	update    update
	updateJob job
}

// prepare readies the front for a factorization.
func (f *front) prepare(owner *LDL, shared bool) {
	f.owner, f.shared, f.definite = owner, shared && owner.team.size > 1, owner.structure.A.Rows == 0
	if f.updateJob == nil {
		f.updateJob = f.updateShare
	}
}

// reset makes the front a zero matrix.
func (f *front) reset(summed, size int) {
	const smallFront = 48
	f.pivots, f.summed, f.size, f.slab, f.panel = 0, summed, size, 0, 0
	f.inertia, f.doubtful = linalg.Inertia{}, false
	resize(&f.index, summed)

	stride := size
	if size > smallFront {
		stride = (size+7)&^7 | 8 // an odd number of cache lines spreads a row over the cache
	}
	matrix, scaled := stride*size, stride*(min(summed, slabWidth+panelWidth)+1)
	s := resize(&f.storage, matrix+size+2*summed+scaled)
	f.Block, f.scaled = kernel.Block{Data: s[:matrix], Stride: stride}, kernel.Block{Data: s[matrix : matrix+scaled], Stride: stride}
	vectors := s[matrix+scaled:]
	f.subtracted, f.diagonal, f.coupling = vectors[:size], vectors[size:size+summed], vectors[size+summed:]
	clear(vectors)
	if size <= smallFront {
		clear(f.Data)
		return
	}
	for j := range size {
		clear(f.Col(j, j, size))
	}
}

// eliminate takes as many pivots as it can, and leaves their Schur complement in
// the other columns.
func (f *front) eliminate() reason {
	next := 0 // candidates are tried in turn, until all have failed in a row
	for failed := 0; f.pivots+failed < f.summed; next++ {
		if next < f.pivots || next >= f.summed {
			next = f.pivots
		}
		before := f.pivots
		if stop := f.try(next); stop != running {
			return stop
		}
		if failed++; f.pivots > before {
			failed = 0
		}
		if f.pivots-f.panel >= panelWidth {
			if f.owner.pass.ctx.Err() != nil {
				return canceled
			}
			f.applyPanel()
		}
	}
	if f.pivots < f.summed && f.summed == f.size {
		return singular
	}
	if f.pivots < f.summed {
		f.applyPanel()
	}
	f.applySlab()
	return running
}

func (f *front) applyPanel() {
	f.apply(update{from: f.pivots, to: f.summed, first: f.panel})
	f.panel = f.pivots
	if f.pivots-f.slab >= slabWidth {
		f.applySlab()
	}
}

func (f *front) applySlab() {
	f.apply(update{from: f.summed, to: f.size, first: f.slab})
	f.slab = f.pivots
}

// update is the application of the pivots from first on to a range of columns.
type update struct{ from, to, first int }

func (f *front) apply(u update) {
	if u.from == u.to || u.first == f.pivots {
		return
	}
	if f.shared && 2*f.area(u)*float64(f.pivots-u.first) >= leastSharedFlops {
		f.update = u
		f.owner.team.run(f.owner.team.size, f.updateJob)
		return
	}
	f.applyWith(&f.kernels, u)
}

func (f *front) applyWith(w *kernel.Workspace, u update) {
	w.UpdateLower(f.size-u.from, u.to-u.from, f.pivots-u.first,
		f.From(u.from, u.from), f.From(u.from, u.first), f.scaled.From(u.from, u.first-f.slab))
}

func (f *front) area(u update) float64 {
	return float64(symbolic.Trapezoid(u.to-u.from, f.size-u.to))
}

// updateShare applies one of several equal shares of f.update.
func (f *front) updateShare(member, item int) {
	u := f.update
	u.from, u.to = f.shareStart(item), f.shareStart(item+1)
	if u.from < u.to {
		f.applyWith(&f.owner.workers[member].front.kernels, u)
	}
}

func (f *front) shareStart(item int) int {
	u, shares := f.update, f.owner.team.size
	if item == shares {
		return u.to
	}
	height := float64(f.size - u.from)
	width := height - math.Sqrt(max(0, height*height-2*f.area(u)*float64(item)/float64(shares)))
	return min(u.from+int(width)&^7, u.to)
}

// factorLen returns the length of what packFactor writes.
func factorLen(pivots, size int) int { return pivots + symbolic.Trapezoid(pivots, size-pivots) }

// packFactor writes the inverse of D, and then the columns of L below the diagonal.
func (f *front) packFactor(dst []float64) {
	dst = dst[copy(dst, f.diagonal[:f.pivots]):]
	dst = dst[copy(dst, f.coupling[:f.pivots]):]
	for j := range f.pivots {
		dst = dst[copy(dst, f.Col(j, j+1, f.size)):]
	}
}

// blockLen returns the length of what packBlock writes.
func blockLen(rows int) int { return rows + symbolic.Triangle(rows) }

// packBlock writes the contribution block: what has been subtracted from its
// diagonal, and then its columns from the diagonal down.
func (f *front) packBlock(dst []float64) {
	dst = dst[copy(dst, f.subtracted[f.pivots:]):]
	for j := f.pivots; j < f.size; j++ {
		dst = dst[copy(dst, f.Col(j, j, f.size)):]
	}
}
