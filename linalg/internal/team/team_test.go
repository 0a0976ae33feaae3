package team

import (
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestEveryItemIsDoneOnceByAMemberThatDoesNothingElse(t *testing.T) {
	for _, size := range []int{1, 2, 5} {
		team, busy := New(size), make([]atomic.Bool, size)
		var clashes atomic.Int32
		for round := range 300 {
			done := make([]int, round%9)
			team.Run(len(done), func(member, item int) {
				if busy[member].Swap(true) {
					clashes.Add(1)
				}
				if round%50 == item {
					time.Sleep(2 * patience) // the others stop polling
				}
				done[item]++
				busy[member].Store(false)
			})
			require.Equal(t, slices.Repeat([]int{1}, len(done)), done)
			if round%7 == 0 {
				team.Dismiss()
			}
		}
		team.Dismiss()
		require.Zero(t, clashes.Load())
	}
}

func TestNoHelperOutstaysItsDismissal(t *testing.T) {
	team := New(3)
	for range 100 {
		team.Call()
		team.Dismiss()
		for i := range team.helpers {
			require.False(t, team.helpers[i].called.Load())
		}
	}
}
