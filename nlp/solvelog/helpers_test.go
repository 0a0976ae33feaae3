package solvelog

import (
	"bytes"
	"errors"
	"io"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"go.uber.org/zap"

	"github.com/interior/interior/nlp"
)

// send passes an event to the writer's method for its kind.
func send(w *Writer, event Event) {
	switch e := event.(type) {
	case *Start:
		w.Start(*e)
	case *Scaling:
		w.Scaling(*e)
	case *Subproblem:
		w.Subproblem(*e)
	case *Step:
		w.Step(e)
	case *Notice:
		w.Notice(*e)
	case *Undefined:
		w.Undefined(*e)
	case *Mismatch:
		w.Mismatch(*e)
	case *End:
		w.End(*e)
	}
}

// logTo logs the events of one solve under a known id.
func logTo(logger *zap.Logger, id string, events ...Event) {
	w := NewWriter(logger)
	w.solve.ID = id
	for _, e := range events {
		send(w, e)
	}
}

func logText(id string, events ...Event) string {
	var b strings.Builder
	logTo(zap.New(NewJSONCore(&b)), id, events...)
	return b.String()
}

// halving returns the events of a solve whose error halves in each of n steps.
// Each takes a millisecond, and five make a subproblem.
func halving(n int) []Event {
	events := []Event{&Start{Problem: "halving", Variables: 2, Rows: 1, Settings: Settings{Inner: "algorithm-a", Tolerance: 1e-8}}}
	for k := range n + 1 {
		index := (k + 4) / 5
		if k%5 == 1 {
			events = append(events, &Subproblem{Index: index, Iteration: k - 1, Phase: Main, Mu: 1 / float64(index)})
		}
		events = append(events, &Step{
			Iteration: k, Subproblem: index, Phase: Main, Objective: 100 - float64(k), Error: math.Ldexp(1, -k),
			Mu: 1 / float64(max(index, 1)), StepLength: 1, MaxStepLength: 1, WorstRow: "débit", Times: nlp.Times{Total: time.Duration(k) * time.Millisecond},
		})
	}
	total := time.Duration(n) * time.Millisecond
	return append(events, &End{
		Status: nlp.Optimal, Iterations: n, Objective: 100 - float64(n), Times: nlp.Times{Total: total, Factor: total / 4},
	})
}

func readEvents(r *Reader) ([]Event, error) {
	var events []Event
	for {
		record, err := r.Read()
		if errors.Is(err, io.EOF) {
			return events, nil
		}
		if err != nil {
			return events, err
		}
		events = append(events, record.Event)
	}
}

func readSolves(t *testing.T, log string) []*Solve {
	t.Helper()
	var solves []*Solve
	for s, err := range NewReader(bytes.NewBufferString(log)).Solves() {
		require.NoError(t, err)
		solves = append(solves, s)
	}
	return solves
}

// solveOf returns what is kept of events, without going through text.
func solveOf(events ...Event) *Solve {
	s := &Solve{ID: "a"}
	for _, e := range events {
		s.add(e)
	}
	return s
}
