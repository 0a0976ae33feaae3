package frontal

import "slices"

// arena hands out memory until it is reset. It grows by chunks, so nothing moves.
type arena[T any] struct {
	chunks [][]T
	next   int // the first chunk that is not in use
	free   []T // the rest of the one before
	size   int // of all chunks
}

func (a *arena[T]) reset() { a.next, a.free = 0, nil }

// find makes at least n elements free, and reports whether the chunks allow that.
// It drops those that it has to skip.
func (a *arena[T]) find(n int) bool {
	for len(a.free) < n {
		switch {
		case a.next == len(a.chunks):
			return false
		case len(a.chunks[a.next]) >= n:
			a.free = a.chunks[a.next]
			a.next++
		default:
			a.size -= len(a.chunks[a.next])
			a.chunks = slices.Delete(a.chunks, a.next, a.next+1)
		}
	}
	return true
}

// nextSize returns the size of a new chunk that is to hold n elements.
func (a *arena[T]) nextSize(n int) int { return withDelays(n) + a.size/4 }

// add starts a new chunk of n elements, once all others are in use.
func (a *arena[T]) add(n int) {
	a.free = make([]T, n)
	a.chunks, a.next, a.size = append(a.chunks, a.free), a.next+1, a.size+n
}

// room returns an empty slice with room for n elements, and takes none.
func (a *arena[T]) room(n int) []T {
	if len(a.free) < n && !a.find(n) {
		a.add(a.nextSize(n))
	}
	return a.free[:0]
}

// take returns the next n elements, which have any values.
func (a *arena[T]) take(n int) []T {
	taken := a.room(n)[:n:n]
	a.free = a.free[n:]
	return taken
}

// keep returns a copy of s.
func (a *arena[T]) keep(s []T) []T { return append(a.take(len(s))[:0], s...) }
