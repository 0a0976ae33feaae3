// Package flat manages flat arrays so as to touch little fresh memory, whose
// page faults cost more than the work of compiling a model does.
package flat

// Push is append for arrays that get long: it doubles the capacity, where
// append adds a quarter and so leaves four times the final size as garbage.
func Push[T any](s []T, v T) []T {
	if len(s) == cap(s) {
		s = Grow(s, 16)
	}
	return append(s, v)
}

// Grow returns s with room for n more elements. Unlike slices.Grow, it leaves
// the new room untouched.
func Grow[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(make([]T, 0, max(2*len(s), len(s)+n)), s...)
}

// Zeroed returns n zeros, in the memory of s if they fit.
func Zeroed[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, max(n, 2*cap(s)))
	}
	clear(s[:n])
	return s[:n]
}

// Arena hands out zeroed arrays, side by side in a few large allocations. Its
// zero value is ready for use.
type Arena[T any] struct {
	// Free is zeroed memory that is handed out next.
	Free  []T
	chunk int
}

// Take returns n zeros.
func (a *Arena[T]) Take(n int) []T {
	const smallest, largest = 256, 1 << 16
	if n > len(a.Free) {
		a.chunk = min(max(4*a.chunk, smallest), largest)
		if 2*n > a.chunk {
			return make([]T, n)
		}
		a.Free = make([]T, a.chunk)
	}
	s := a.Free[:n:n]
	a.Free = a.Free[n:]
	return s
}

// Grow returns s with room for n more elements.
func (a *Arena[T]) Grow(s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(a.Take(max(2*len(s), len(s)+n))[:0], s...)
}
