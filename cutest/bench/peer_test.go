package bench_test

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cutest"
	"github.com/interior/interior/cutest/bench"
)

// TestMain lets the test binary stand in for a peer, whose option is its answer.
func TestMain(m *testing.M) {
	if len(os.Args) != 4 || os.Args[2] != "-AMPL" {
		os.Exit(m.Run())
	}
	switch option := os.Args[3]; option {
	case "hang":
		time.Sleep(time.Minute)
	case "die":
		fmt.Println("banner\nno license")
		os.Exit(3)
	default:
		fmt.Println(strings.Repeat("a long log\n", 10_000), "Number of Iterations....: 12")
		text := "done\n\nOptions\n3\n1\n1\n0\n1\n1\n1\n1\n" + strings.ReplaceAll(option, ",", "\n")
		if os.WriteFile(strings.TrimSuffix(os.Args[1], ".nl")+".sol", []byte(text), 0o600) != nil {
			os.Exit(1)
		}
	}
}

func runPeer(t *testing.T, source, option string, limit time.Duration) bench.Record {
	t.Helper()
	problems, err := cutest.List(source, nil)
	require.NoError(t, err)
	self, err := os.Executable()
	require.NoError(t, err)
	peer := bench.Peer("peer", self, option)
	records, err := bench.Benchmark{Problems: problems, Solvers: []bench.Solver{peer}, TimeLimit: limit}.Run(t.Context())
	require.NoError(t, err)
	return records[0]
}

// line is: maximize -x^2 subject to x >= 1. AMPL's dual at x = 1 is -2.
const line = "../testdata/line.nl"

func TestAPeersAnswerIsChecked(t *testing.T) {
	r := runPeer(t, line, "-2,1,objno 0 0", 0)
	assert.Equal(t, bench.Solved, r.Outcome)
	assert.Equal(t, &bench.Check{Objective: -1}, r.Check)
	assert.Equal(t, 12, r.Iterations)
	assert.Equal(t, bench.UnknownCount, r.Evaluations)
	assert.NoFileExists(t, "../testdata/line.sol")

	assert.Equal(t, bench.Unconfirmed, runPeer(t, line, "2,1,objno 0 0", 0).Outcome)
	assert.Equal(t, "infeasible", runPeer(t, line, "0,0,objno 0 200", 0).Status)
}

func TestAPeerThatGivesNoAnswerCostsOneRun(t *testing.T) {
	assert.Equal(t, "time_limit", runPeer(t, line, "hang", 50*time.Millisecond).Status)
	assert.Equal(t, `the peer wrote no .sol file (exit status 3); its last line was "no license"`, runPeer(t, line, "die", 0).Message)
	assert.Equal(t, "the peer's .sol file: the file ends too soon, after line 12", runPeer(t, line, "-2", 0).Message)
	assert.Equal(t, "a peer solves only .nl files", runPeer(t, "HS71", "die", 0).Message)
}
