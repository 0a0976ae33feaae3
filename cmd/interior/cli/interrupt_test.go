//go:build unix

package cli

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cmd/interior/internal/record"
	"github.com/interior/interior/nlp"
)

// signalled runs the real binary on a long solve, sends it a signal at the third
// step, and returns its exit code. The log must be complete.
func signalled(t *testing.T, signal os.Signal, dir string, args ...string) int {
	cmd := exec.CommandContext(t.Context(), binary(t), args...)
	cmd.Dir = dir
	stdout, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	for lines := bufio.NewScanner(stdout); !strings.HasPrefix(lines.Text(), "   3 "); {
		require.True(t, lines.Scan())
	}
	require.NoError(t, cmd.Process.Signal(signal))
	_, err = io.Copy(io.Discard, stdout)
	require.NoError(t, err)
	_ = cmd.Wait()

	summary := interior(t, "log", "summary", "--json", filepath.Join(dir, "run.jsonl"))
	assert.Equal(t, nlp.Canceled, decode[struct{ Status nlp.Status }](t, summary.stdout).Status)
	return cmd.ProcessState.ExitCode()
}

func TestASignalLeavesTheBestPointAndACompleteLog(t *testing.T) {
	const n = 20000
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		dir := filepath.Dir(fileWith(t, "m.nl", rosenbrockChain(n)))

		assert.Equal(t, exitSuccess, signalled(t, signal, dir, "m", "-AMPL", "log=run.jsonl"))
		assert.Contains(t, contents(t, filepath.Join(dir, "m.sol")), fmt.Sprintf("\n%d\n%[1]d\n", n))
		assert.Contains(t, contents(t, filepath.Join(dir, "m.sol")), "\nobjno 0 403\n")

		assert.Equal(t, exitNegative, signalled(t, signal, dir, "solve", "m.nl", "--log", "run.jsonl", "-o", "result.json"))
		result := decode[record.Result](t, contents(t, filepath.Join(dir, "result.json")))
		assert.Equal(t, nlp.Canceled, result.Status)
		assert.Less(t, float64(result.Objective), float64(n-1), "the objective at the start")
	}
}

func TestASignalEndsAReadThatNeverWill(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe.nl")
	require.NoError(t, exec.CommandContext(t.Context(), "mkfifo", path).Run())
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), binary(t), "solve", path)
	cmd.Stderr = &stderr
	require.NoError(t, cmd.Start())
	pipe, err := os.OpenFile(path, os.O_WRONLY, 0) // returns once the command is reading
	require.NoError(t, err)
	defer pipe.Close()
	require.NoError(t, cmd.Process.Signal(os.Interrupt))
	require.EqualError(t, cmd.Wait(), "exit status 1")
	assert.Equal(t, "interior: interrupted while reading the model\n", stderr.String())
}

// A limit on file size stands in for a disk that fills during the write.
func TestAWriteThatFailsLeavesTheOldAnswer(t *testing.T) {
	dir := filepath.Dir(fileWith(t, "m.nl", rosenbrockChain(20000)))
	sol := filepath.Join(dir, "m.sol")
	require.NoError(t, os.WriteFile(sol, []byte("old"), 0o644))
	cmd := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -f 16; exec "$0" m -AMPL max_iter=1 print_level=0`, binary(t))
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	require.EqualError(t, err, "exit status 2")
	assert.Equal(t, "interior: cannot write m.sol: file too large\n", string(out))
	assert.Equal(t, "old", contents(t, sol))
	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Len(t, left, 2)
}
