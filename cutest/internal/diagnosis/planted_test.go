package diagnosis

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

var (
	seed   = flag.Uint64("seed", 1, "the seed of the planted faults")
	rounds = flag.Int("rounds", 1, "how often each fault is planted in each model")
)

// tally counts the faults of one kind.
type tally struct{ planted, harmless, named int }

func (c *tally) share() float64 { return float64(c.named) / float64(c.planted-c.harmless) }

func blamesAFault(d solvelog.Diagnosis) bool {
	return slices.ContainsFunc(d.Findings, func(f solvelog.Finding) bool {
		return slices.Contains([]solvelog.Code{
			solvelog.LocalInfeasibility, solvelog.Divergence, solvelog.DependentRows, solvelog.SuspectDerivatives,
			solvelog.RoughFunctions, solvelog.NoisyFunctions, solvelog.EvaluationErrors,
		}, f.Code)
	})
}

// TestFirstFindingNamesAPlantedFault breaks working models, each in one way. A
// fault that the solver rides over leaves nothing to explain, and is counted
// apart: the solve is optimal in at most three times the steps, plus 20. A wrong
// derivative or a duplicate row must be named even then.
func TestFirstFindingNamesAPlantedFault(t *testing.T) {
	if testing.Short() {
		t.Skip("hundreds of solves, all on one goroutine")
	}
	kinds := []struct {
		name   string
		plant  fault
		always bool
		tally
	}{
		{name: "conflict", plant: conflict},
		{name: "lost bound", plant: lostBound},
		{name: "duplicate row", plant: duplicateRow, always: true},
		{name: "wrong derivative", plant: wrongDerivative, always: true},
		{name: "kink", plant: kink},
		{name: "noise", plant: noise},
		{name: "NaN", plant: notANumber},
	}
	var working tally // those with a finding count as named
	settings := barrier.Settings{MaxIterations: 300, Threads: 1}
	for index, model := range workingModels(rand.New(rand.NewPCG(*seed, 0))) {
		p := must(model.Build())
		solution := must(barrier.Solve(t.Context(), p, &settings))
		if solution.Status == nlp.Optimal {
			working.planted++
			if d := diagnose(t, newPatient(p, solution, nil).problem(), settings); blamesAFault(d) {
				working.named++
				t.Logf("false alarm in %s:\n%s", model.Name, d)
			}
		}
		for k := 0; k < *rounds*len(kinds) && solution.Status == nlp.Optimal; k++ {
			kind := &kinds[k%len(kinds)]
			s := newPatient(p, solution, rand.New(rand.NewPCG(*seed, uint64(index<<16+k+1))))
			right := kind.plant(s)
			if right == nil {
				continue
			}
			kind.planted++
			switch d := diagnose(t, s.problem(), settings); {
			case !kind.always && d.Status == nlp.Optimal && d.Iterations <= 3*solution.Iterations+20:
				kind.harmless++
			case len(d.Findings) > 0 && right(d.Findings[0]):
				kind.named++
			default:
				t.Logf("missed %s in %s, round %d:\n%s", kind.name, model.Name, k/len(kinds), d)
			}
		}
	}
	t.Logf("%d of %d working models are blamed for a fault", working.named, working.planted)
	assert.LessOrEqual(t, working.share(), 0.05)
	var all tally
	for _, kind := range kinds {
		t.Logf("%-16s %+v: %.0f%%", kind.name, kind.tally, 100*kind.share())
		assert.Greater(t, 2*kind.named, kind.planted-kind.harmless, kind.name)
		all = tally{all.planted + kind.planted, all.harmless + kind.harmless, all.named + kind.named}
	}
	t.Logf("%-16s %+v: %.0f%%", "all", all, 100*all.share())
	assert.GreaterOrEqual(t, all.share(), 0.9)
}
