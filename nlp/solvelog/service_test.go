package solvelog

import (
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/interior/interior/nlp"
)

// jammed returns the events of a solve whose cause only its steps show.
func jammed() []Event {
	events := []Event{&Start{Problem: "plant", Variables: 3}}
	for k := range 41 {
		events = append(events, &Step{Iteration: k, Phase: Main, MaxStepLength: 1e-3, Blocking: "valve", Error: 1})
	}
	return append(events, &End{Status: nlp.Stalled, Iterations: 40})
}

// production samples as zap.NewProduction does, with a tick that no test outlasts.
func production(log *strings.Builder) *zap.Logger {
	return zap.New(zapcore.NewSamplerWithOptions(NewJSONCore(log), time.Hour, 100, 100))
}

func TestNoFailureIsLostAndEachKeepsItsDiagnosis(t *testing.T) {
	want := Diagnose(solveOf(jammed()...)).Findings
	require.Equal(t, Jamming, want[0].Code)
	for name, build := range map[string]func(*strings.Builder) *zap.Logger{
		"sampled": production,
		"warnings alone": func(log *strings.Builder) *zap.Logger {
			return production(log).WithOptions(zap.IncreaseLevel(zap.WarnLevel))
		},
		"brief": func(log *strings.Builder) *zap.Logger { return zap.New(NewBriefCore(NewJSONCore(log))) },
	} {
		var log strings.Builder
		logger := build(&log)
		for k := range 150 {
			logTo(logger, "good"+strconv.Itoa(k), halving(3)...)
		}
		for k := range 150 {
			logTo(logger, "bad"+strconv.Itoa(k), jammed()...)
		}
		failures := 0
		for _, s := range readSolves(t, log.String()) {
			if d := Diagnose(s); d.Status == nlp.Stalled {
				failures++
				require.Equal(t, "plant", d.Problem, name)
				require.Equal(t, want, d.Findings, name)
			}
		}
		assert.Equal(t, 150, failures, name)
		assert.Equal(t, 150, strings.Count(log.String(), `"level":"warn"`), name)
	}
}

func TestFailureGetsPastACounterThatAnotherMessageFilled(t *testing.T) {
	var log strings.Builder
	logger := production(&log)
	for range 100 {
		logger.Warn("solve a failed: stalled")
	}
	logTo(logger, "a", &End{Status: nlp.Stalled})
	assert.Len(t, readSolves(t, log.String()), 1)
}

func TestSolveThatAnErrorEndsIsAFailure(t *testing.T) {
	var log strings.Builder
	logTo(zap.New(NewJSONCore(&log), zap.IncreaseLevel(zap.WarnLevel)), "a",
		&Start{Problem: "plant"}, &Notice{Kind: Aborted, Message: "the factor is too large"})
	s := readSolves(t, log.String())[0]
	assert.Contains(t, Diagnose(s).String(), "the factor is too large")
	assert.True(t, NewEntry(s).Failed())
	assert.Equal(t, "plant", NewEntry(s).Problem)
}

func TestBriefCoreKeepsOneLineASolveAndTheApplicationsOwn(t *testing.T) {
	var log strings.Builder
	logger := zap.New(NewJSONCore(&log), zap.WrapCore(NewBriefCore)).With(zap.String("request", "r1"))
	logger.Info("solve requested")
	logTo(logger, "a", halving(12)...)
	assert.Equal(t, 2, strings.Count(log.String(), "\n"))
	s := Summarize(readSolves(t, log.String())[0])
	assert.Equal(t, 2, s.Sizes.Variables)
	assert.Empty(t, s.Warnings)
}

func TestWholeLogIsDiagnosedAfresh(t *testing.T) {
	log := strings.ReplaceAll(logText("a", jammed()...), `"code":"jamming"`, `"code":"outdated"`)
	assert.Equal(t, Jamming, Diagnose(readSolves(t, log)[0]).Findings[0].Code)
}

func TestEvidenceIsWantedOnlyForAnEndThatIsLogged(t *testing.T) {
	logger := zap.New(NewJSONCore(new(strings.Builder)))
	quiet := NewWriter(logger.WithOptions(zap.IncreaseLevel(zap.WarnLevel)))
	assert.True(t, NewWriter(logger).Wants(nlp.Optimal))
	assert.True(t, quiet.Wants(nlp.Stalled))
	assert.False(t, quiet.Wants(nlp.Optimal))
	assert.False(t, NewWriter(nil).Wants(nlp.Stalled))
}

type fixedClock struct {
	zapcore.Clock
	now time.Time
}

func (c fixedClock) Now() time.Time { return c.now }

func TestSolveHasItsTimeAndTheLoggersFields(t *testing.T) {
	now := time.Date(2026, 3, 1, 14, 0, 5, 250e6, time.FixedZone("", 3600))
	with := func(encode zapcore.TimeEncoder) zapcore.Encoder {
		config := zap.NewProductionEncoderConfig()
		config.EncodeTime = encode
		return zapcore.NewJSONEncoder(config)
	}
	for name, encoder := range map[string]zapcore.Encoder{
		"seconds": with(zapcore.EpochTimeEncoder), "milliseconds": with(zapcore.EpochMillisTimeEncoder),
		"nanoseconds": with(zapcore.EpochNanosTimeEncoder), "RFC 3339": with(zapcore.RFC3339NanoTimeEncoder),
		"development": zapcore.NewJSONEncoder(zap.NewDevelopmentEncoderConfig()),
		"console":     zapcore.NewConsoleEncoder(zap.NewDevelopmentEncoderConfig()),
	} {
		var log strings.Builder
		logger := zap.New(zapcore.NewCore(encoder, zapcore.AddSync(&log), zap.InfoLevel), zap.AddCaller(), zap.WithClock(fixedClock{now: now}))
		logTo(logger.With(zap.String("request", `é "{1}"`), zap.Namespace("job"), zap.Int("size", 7)), "a",
			&End{Times: nlp.Times{Total: 5 * time.Second}})
		s := readSolves(t, "{pod} "+log.String())[0]
		assert.Equal(t, time.Date(2026, 3, 1, 13, 0, 0, 250e6, time.UTC), s.Time, name)
		assert.Equal(t, map[string]string{"request": `é "{1}"`, "job.size": "7"}, s.Fields, name)
	}
}

func TestOverviewCountsRanksAndKeepsARareFailure(t *testing.T) {
	var all Listing
	for k := 1; k <= 200; k++ {
		e := Entry{Solve: strconv.Itoa(k), Status: nlp.Optimal, Iterations: k, Seconds: Number(201 - k), Time: time.Unix(int64(k), 0)}
		if k <= 50 {
			e.Status, e.Findings = nlp.Infeasible, []Code{LocalInfeasibility}
		}
		all = append(all, e)
	}
	all[99].Status = nlp.Stalled
	o := append(all, Entry{Solve: "running", Iterations: 1000}).Overview()
	assert.Equal(t, map[nlp.Status]int{0: 1, nlp.Optimal: 149, nlp.Infeasible: 50, nlp.Stalled: 1}, o.Statuses)
	assert.Equal(t, map[Code]int{LocalInfeasibility: 50}, o.Findings)
	assert.Equal(t, Percentiles{100, 180, 198, 200}, o.Iterations)
	assert.Equal(t, 199*time.Second, o.To.Sub(o.From))
	assert.Len(t, o.Failures, 10)
	assert.Equal(t, []string{"100", "running", "1"}, []string{o.Failures[1].Solve, o.Longest[0].Solve, o.Slowest[0].Solve})
	assert.Contains(t, o.String(), "optimal 149, infeasible 50, unknown 1, stalled 1")
	assert.Contains(t, Listing{}.Overview().String(), "Solves      0\n")
}
