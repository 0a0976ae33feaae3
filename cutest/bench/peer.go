package bench

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/interior/interior/cutest"
	"github.com/interior/interior/cutest/bench/internal/sol"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/textfile"
)

// Peer enters another AMPL solver, for problems in .nl files. It is run as
//
//	executable STUB.nl -AMPL options...
//
// on a copy of the file in a temporary folder, and killed at the time limit.
// Its iterations are known if it prints Ipopt's "Number of Iterations" line.
func Peer(name, executable string, options ...string) Solver {
	p := peer{executable, options}
	return Solver{Name: name, Setup: strings.Join(options, " "), Solve: p.solve}
}

type peer struct {
	executable string
	options    []string
}

func (p peer) solve(ctx context.Context, problem cutest.Problem) (_ *nlp.Result, err error) {
	if cutest.FormatOf(problem.Path) != cutest.NL {
		return nil, errors.New("a peer solves only .nl files")
	}
	folder, err := os.MkdirTemp("", "interior-peer-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	stub := filepath.Join(folder, "problem")
	if err := copyModel(stub+".nl", problem.Path); err != nil {
		return nil, err
	}

	var output tail
	command := exec.CommandContext(ctx, p.executable, append([]string{stub + ".nl", "-AMPL"}, p.options...)...)
	command.Stdout, command.Stderr = &output, &output
	command.WaitDelay = time.Second // for children of the peer that hold its output open
	start := time.Now()
	runErr := command.Run()
	result := &nlp.Result{
		Iterations: output.iterations(), Counts: nlp.Counts{Values: UnknownCount}, Times: nlp.Times{Total: time.Since(start)},
	}
	if runErr != nil && ctx.Err() != nil {
		result.Status, result.Message = nlp.TimeLimit, "the peer was killed at the time limit"
		return result, nil
	}
	data, err := os.ReadFile(stub + ".sol")
	if err != nil {
		return nil, fmt.Errorf("the peer wrote no .sol file (%w); its last line was %q", cmp.Or(runErr, err), output.lastLine())
	}
	if err := takeSolution(result, data, problem); err != nil {
		return nil, err
	}
	return result, nil
}

// copyModel undoes gzip and any text encoding, which other solvers do not read.
func copyModel(to, from string) error {
	file, err := os.Open(from)
	if err != nil {
		return err
	}
	defer file.Close()
	data, err := textfile.Load(file, math.MaxInt32)
	if err != nil {
		return err
	}
	if isBinary := bytes.HasPrefix(data, []byte("b")); !isBinary {
		data = textfile.Decode(data)
	}
	return os.WriteFile(to, data, 0o600)
}

func takeSolution(result *nlp.Result, data []byte, problem cutest.Problem) error {
	s, err := sol.Parse(data)
	if err != nil {
		return fmt.Errorf("the peer's .sol file: %w", err)
	}
	// The signs of AMPL's duals depend on the objective's sense.
	r, err := newReferee(problem)
	if err != nil {
		return err
	}
	result.Status, result.Message = s.Status(), s.Message
	result.X, result.Y = s.Primals, s.Multipliers(r.description.Maximize)
	return nil
}

// tail keeps the end of what a peer prints.
type tail struct{ text []byte }

func (t *tail) Write(p []byte) (int, error) {
	const keep = 1 << 14
	if t.text = append(t.text, p...); len(t.text) > 2*keep {
		t.text = append(t.text[:0], t.text[len(t.text)-keep:]...)
	}
	return len(p), nil
}

func (t *tail) lastLine() []byte {
	text := bytes.TrimSpace(t.text)
	return text[bytes.LastIndexByte(text, '\n')+1:]
}

func (t *tail) iterations() int {
	_, rest, _ := strings.Cut(string(t.text), "Number of Iterations")
	line, _, _ := strings.Cut(rest, "\n")
	n, err := strconv.Atoi(strings.Trim(line, ".: \r"))
	if err != nil {
		return UnknownCount
	}
	return n
}
