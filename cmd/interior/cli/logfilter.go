package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// logFilter chooses solves. Each of its flags adds a test, and a solve must pass
// them all.
type logFilter struct{ tests []func(*solvelog.Solve) bool }

func (f *logFilter) addFlags(flags *pflag.FlagSet) {
	add := func(name, usage string, parse func(string) (func(*solvelog.Solve) bool, error)) {
		flags.Func(name, usage, func(value string) error {
			test, err := parse(value)
			f.tests = append(f.tests, test)
			return err
		})
	}
	add("status", "take only solves with one of these `statuses`, with commas between; failed is any bad end", statusTest)
	add("problem", "take only solves of the problem with this `name`", problemTest)
	add("finding", "take only solves with a finding that has this `code`", findingTest)
	add("field", "take only solves whose logger had this `key=value`; may be repeated", fieldTest)
	add("since", "take only solves that began at this `time` or later, such as 2026-03-01T14:00:00Z, or 2h for two hours ago",
		timeTest(func(began, since time.Time) bool { return !began.Before(since) }))
	add("until", "take only solves that began before this `time`", timeTest(time.Time.Before))
}

func (f *logFilter) passes(s *solvelog.Solve) bool {
	return !slices.ContainsFunc(f.tests, func(test func(*solvelog.Solve) bool) bool { return !test(s) })
}

func statusTest(list string) (func(*solvelog.Solve) bool, error) {
	var wanted []nlp.Status
	failed := false
	for name := range strings.SplitSeq(list, ",") {
		var status nlp.Status
		if name == "failed" {
			failed = true
		} else if err := status.UnmarshalText([]byte(name)); err != nil {
			return nil, fmt.Errorf("%w; interior log overview lists those of a log", err)
		} else {
			wanted = append(wanted, status)
		}
	}
	return func(s *solvelog.Solve) bool {
		e := solvelog.NewEntry(s)
		return failed && e.Failed() || slices.Contains(wanted, e.Status)
	}, nil
}

func problemTest(name string) (func(*solvelog.Solve) bool, error) {
	return func(s *solvelog.Solve) bool { return s.Start != nil && s.Start.Problem == name }, nil
}

func findingTest(code string) (func(*solvelog.Solve) bool, error) {
	return func(s *solvelog.Solve) bool {
		return slices.Contains(solvelog.NewEntry(s).Findings, solvelog.Code(code))
	}, nil
}

func fieldTest(pair string) (func(*solvelog.Solve) bool, error) {
	key, want, ok := strings.Cut(pair, "=")
	if !ok {
		return nil, errors.New("it must be key=value")
	}
	return func(s *solvelog.Solve) bool {
		value, found := s.Fields[key]
		return found && value == want
	}, nil
}

func timeTest(holds func(began, limit time.Time) bool) func(string) (func(*solvelog.Solve) bool, error) {
	return func(text string) (func(*solvelog.Solve) bool, error) {
		limit, err := parseMoment(text)
		return func(s *solvelog.Solve) bool { return !s.Time.IsZero() && holds(s.Time, limit) }, err
	}
}

// parseMoment reads a time, in UTC unless it says otherwise, or a time ago.
func parseMoment(text string) (time.Time, error) {
	if ago, err := time.ParseDuration(text); err == nil {
		return time.Now().Add(-ago.Abs()), nil
	}
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04", time.DateTime, time.DateOnly} {
		if t, err := time.Parse(layout, text); err == nil {
			return t, nil
		}
	}
	return time.Time{}, errors.New("it must be a time such as 2026-03-01T14:00:00Z, a date, or a time ago such as 90m")
}
