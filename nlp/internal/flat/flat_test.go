package flat

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestArraysFromAnArenaAreZeroAndApart(t *testing.T) {
	a := Arena[int]{Free: make([]int, 3)}
	var taken [][]int
	for k, n := range []int{2, 0, 2, 100, 300, 70_000, 5} {
		s := a.Take(n)
		require.Equal(t, make([]int, n), s)
		require.Equal(t, n, cap(s))
		for i := range s {
			s[i] = k + 1
		}
		taken = append(taken, s)
	}
	assert.Equal(t, []int{1, 1, 9}, append(a.Grow(taken[0], 1), 9))
	assert.Equal(t, []int{3, 3}, taken[2])
}

func TestPushDoublesAndZeroedReuses(t *testing.T) {
	var s []int
	for i := range 1025 {
		s = Push(s, i)
	}
	assert.Equal(t, []int{0, 1024, 2048}, []int{s[0], s[1024], cap(s)})
	zeros := Zeroed(s, 3)
	assert.Equal(t, []int{0, 0, 0}, zeros)
	assert.Same(t, &s[0], &zeros[0])
}
