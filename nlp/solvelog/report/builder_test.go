package report

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// service returns the report on a thousand solves of two steps. The 300th took
// the most, and the 700th failed.
func service(t *testing.T) *Builder {
	var b Builder
	for k := 1; k <= 1000; k++ {
		end := solvelog.End{Status: nlp.Optimal, Iterations: 2, Times: nlp.Times{Total: time.Millisecond}}
		switch k {
		case 300:
			end.Iterations = 90
		case 700:
			end.Status = nlp.Stalled
		}
		r := run(t, "app.log", func(w *solvelog.Writer) { w.End(end) })
		r.Solve.Time, r.Solve.Fields = time.Unix(1.8e9+int64(k), 0), map[string]string{"request": strconv.Itoa(k), "host": hostile}
		b.Add(r)
		require.LessOrEqual(t, len(b.kept), DefaultMaxRuns)
	}
	return &b
}

func TestManySolvesGetAnOverviewAndTheWorst(t *testing.T) {
	var page strings.Builder
	require.NoError(t, service(t).Write(&page))
	for _, want := range []string{"<h2>1000 solves</h2>", `<td class="number">999`, ">1. request=700</a>", ">2. request=300</a>", "minutes after"} {
		assert.Contains(t, page.String(), want)
	}
	assert.Less(t, page.Len(), 100_000)
	assert.NotContains(t, page.String(), "<script")
}

func TestLabelsSayHowRunsDiffer(t *testing.T) {
	a, b := infeasible(t, "plant", "filter"), infeasible(t, "plant", "algorithm-a")
	assert.Equal(t, []string{"filter", "algorithm-a"}, labels([]Run{a, b}))
	b.Name = "logs/new.jsonl"
	assert.Equal(t, []string{"plant", "new.jsonl"}, labels([]Run{a, b}))
	c := infeasible(t, "plant", "filter")
	assert.Equal(t, []string{a.Solve.ID, c.Solve.ID}, labels([]Run{a, c}))
}

func TestRetriesAndRestorationsAreMarked(t *testing.T) {
	r := run(t, "r", func(w *solvelog.Writer) {
		for k, phase := range []solvelog.Phase{solvelog.Main, solvelog.Main, solvelog.Restoration, solvelog.Main} {
			w.Step(&solvelog.Step{Iteration: k, Phase: phase, Violation: 1, Error: 1, Extra: [4]solvelog.Named{{Name: "radius", Value: 1}}})
		}
		w.Notice(solvelog.Notice{Iteration: 2, Kind: solvelog.Retry})
	})
	text := page(t, r, r)
	assert.Contains(t, text, `stroke-dasharray="3 2"`)
	for _, name := range []string{"retry", "restoration begins", "radius"} {
		assert.Contains(t, text, fmt.Sprintf(">%s</text>", name))
	}
}

func TestALongSolveLeavesRoomForAShortOne(t *testing.T) {
	steps := func(n int) Run {
		return run(t, "r", func(w *solvelog.Writer) {
			for k := range n + 1 {
				w.Step(&solvelog.Step{Iteration: k, Error: 0.5})
			}
		})
	}
	ticks := func(a, b int) string { return string(togetherCharts([]Run{steps(a), steps(b)}, []string{"a", "b"})[0]) }
	assert.Contains(t, ticks(8, 1000), `"middle">10</text>`)
	assert.NotContains(t, ticks(800, 1000), `"middle">10</text>`)
}
