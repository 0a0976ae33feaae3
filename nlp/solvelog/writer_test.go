package solvelog

import (
	"fmt"
	"io"
	"math"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"github.com/interior/interior/nlp"
)

// filledEvents returns one event of each kind, with a different value in every
// field. It finds the fields by reflection, so that it knows of any that the
// schema leaves out.
func filledEvents() []Event {
	n := 0
	var fill func(v reflect.Value)
	fill = func(v reflect.Value) {
		n++
		switch {
		case v.Type() == reflect.TypeFor[nlp.Status]():
			v.SetInt(int64(nlp.Stalled))
		case v.CanInt():
			v.SetInt(int64(n) * 1_000_003)
		case v.CanFloat():
			v.SetFloat(math.Pi * math.Pow10(n-50))
		case v.Kind() == reflect.String:
			v.SetString(fmt.Sprintf(`é "interior":{ \ %d`+"\n", n))
		case v.Kind() == reflect.Bool:
			v.SetBool(true)
		case v.Kind() == reflect.Slice:
			v.Set(reflect.MakeSlice(v.Type(), 2, 2))
			fill(v.Index(0))
			fill(v.Index(1))
		case v.Kind() == reflect.Array:
			for i := range v.Len() {
				fill(v.Index(i))
			}
		default:
			for _, field := range v.Fields() {
				fill(field)
			}
		}
	}
	events := []Event{&Start{}, &Scaling{}, &Subproblem{}, &Step{}, &Notice{}, &Undefined{}, &Mismatch{}, &End{}}
	for _, e := range events {
		fill(reflect.ValueOf(e).Elem())
	}
	return events
}

func TestEveryFieldSurvivesARoundTrip(t *testing.T) {
	want := filledEvents()
	got, err := readEvents(NewReader(strings.NewReader(logText("a", want...))))
	require.NoError(t, err)
	assert.Equal(t, want, got)
}

func TestNumbersThatJSONLacksSurviveARoundTrip(t *testing.T) {
	log := logText("a", &Step{Objective: math.NaN(), Violation: math.Inf(1), Error: math.Inf(-1)})
	step := readSolves(t, log)[0].Steps()[0]
	assert.True(t, math.IsNaN(step.Objective))
	assert.Equal(t, math.Inf(1), step.Violation)
	assert.Equal(t, math.Inf(-1), step.Error)
}

func TestSilentWriterIsNilAndAllocatesNothing(t *testing.T) {
	quiet := zap.New(NewJSONCore(io.Discard), zap.IncreaseLevel(zap.ErrorLevel))
	for _, logger := range []*zap.Logger{nil, zap.NewNop(), quiet} {
		assert.Nil(t, NewWriter(logger))
	}
	events := filledEvents()
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		for _, e := range events {
			send(nil, e)
		}
	}))
}

func TestStepMayBeReusedUnderACoreThatEncodesLater(t *testing.T) {
	core, logs := observer.New(zap.InfoLevel)
	step := Step{Iteration: 1}
	NewWriter(zap.New(core)).Step(&step)
	step.Iteration = 2
	assert.Subset(t, logs.All()[0].ContextMap()[rootKey], map[string]any{"event": "step", "iteration": 1})
}

func TestConcurrentSolvesShareALogger(t *testing.T) {
	var log strings.Builder
	logger := zap.New(NewJSONCore(&log))
	var group sync.WaitGroup
	for n := range 8 {
		group.Go(func() {
			w := NewWriter(logger)
			for _, e := range halving(10 + n) {
				send(w, e)
			}
		})
	}
	group.Wait()
	solves := readSolves(t, log.String())
	require.Len(t, solves, 8)
	for _, s := range solves {
		assert.Regexp(t, "^[0-9a-f]{12}$", s.ID)
		assert.Len(t, s.Steps(), s.End.Iterations+1)
	}
}
