package cli

import (
	"context"
	"errors"
	"io"
	"math"
	"runtime/pprof"
	"time"

	"github.com/spf13/pflag"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/ampl"
	"github.com/interior/interior/nlp/solvelog"
)

// job is one solve, as the flags of solve or the options of -AMPL describe it.
type job struct {
	source problemFlags
	solver solverFlags

	logPath     string
	profilePath string

	began     time.Time // before the file was read
	compiling time.Duration
	streams   streams
}

func newJob(extras Extras) job { return job{solver: solverFlags{extras: extras}} }

// register registers the flags that are AMPL options too.
func (j *job) register(flags *pflag.FlagSet) {
	j.solver.register(flags)
	flags.StringVar(&j.logPath, "log", "", "write the solve's events to `RUN.jsonl`, for interior log")
}

// start finds bad output paths before any work is done, and opens the profile.
// finish must follow it, whatever it returns.
func (j *job) start(inputs []string, outputs ...string) error {
	j.began = time.Now()
	if err := checkOutputs(inputs, append(outputs, j.logPath, j.profilePath)...); err != nil || j.profilePath == "" {
		return err
	}
	profile, err := j.streams.create(j.profilePath)
	if err != nil {
		return err
	}
	return pprof.StartCPUProfile(profile)
}

// finish returns err, unless a stream could not be written: that is the worse news.
func (j *job) finish(err error) error {
	if j.profilePath != "" {
		pprof.StopCPUProfile()
	}
	if lost := j.streams.close(); lost != nil {
		return lost
	}
	return err
}

// load reads the model and compiles it, which is what describing it does.
func (j *job) load(ctx context.Context, source string, stderr io.Writer) (nlp.Problem, nlp.Description, error) {
	defer exitIfKeptWaiting(ctx, stderr)()
	j.source.given.NL.Threads = j.solver.given.Threads
	problem, err := j.source.load(source, stderr)
	if err != nil {
		return nil, nlp.Description{}, err
	}
	hessian := j.solver.given.Hessian
	if p, ok := problem.(interface{ OmitHessian() }); ok && (hessian == barrier.BFGS || hessian == barrier.LBFGS) {
		p.OmitHessian()
	}
	began := time.Now()
	ctx, cancel := j.limited(ctx, j.solver.given.TimeLimit)
	defer cancel()
	d, err := nlp.DescribeContext(ctx, problem)
	j.compiling = time.Since(began)
	if errors.Is(err, ctx.Err()) {
		err = nil // The solve ends at once, with its status and the start.
	}
	return problem, d, err
}

// limited ends ctx at the time limit, if there is one. Reading counts, because a
// client that sets a limit soon kills the process.
func (j *job) limited(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit <= 0 {
		return ctx, func() {}
	}
	return context.WithDeadline(ctx, j.began.Add(limit))
}

// solve solves problem, and sends its events to the log and to the printers.
// The result's times include compiling the model.
func (j *job) solve(ctx context.Context, problem nlp.Problem, settings barrier.Settings, printers ...zapcore.Core) (*nlp.Result, error) {
	var err error
	if settings.Logger, err = j.logger(printers); err != nil {
		return nil, err
	}
	began := time.Now()
	ctx, cancel := j.limited(ctx, settings.TimeLimit)
	defer cancel()
	result, err := barrier.Solve(ctx, problem, &settings)
	if err != nil {
		return nil, err
	}
	result.Times.Total = j.compiling + time.Since(began)
	result.Times.Setup += j.compiling
	return result, nil
}

func (j *job) settings(problem nlp.Problem) (barrier.Settings, error) {
	settings, err := j.solver.settings()
	if err == nil && j.solver.scaling == userScaling {
		settings.Scaling, err = takeUserScaling(problem)
	}
	return settings, err
}

// takeUserScaling reads the suffix scaling_factor as Ipopt does. A negative factor
// of the objective turns problem round; of the others only the size counts.
func takeUserScaling(problem nlp.Problem) (*barrier.Scaling, error) {
	file, ok := problem.(*ampl.File)
	if !ok {
		return nil, errors.New("user scaling comes from the suffix scaling_factor, which only .nl files have")
	}
	objective, variables, rows := file.Scaling()
	if objective < 0 {
		file.ReverseSense()
	}
	for _, factors := range [][]float64{variables, rows} {
		for i, factor := range factors {
			factors[i] = math.Abs(factor)
		}
	}
	return &barrier.Scaling{Objective: math.Abs(objective), Variables: variables, Rows: rows}, nil
}

// logger returns nil if nothing is to be written, so that the solver gathers nothing.
func (j *job) logger(cores []zapcore.Core) (*zap.Logger, error) {
	if j.logPath != "" {
		log, err := j.streams.create(j.logPath)
		if err != nil {
			return nil, err
		}
		cores = append(cores, solvelog.NewJSONCore(log))
	}
	if len(cores) == 0 {
		return nil, nil
	}
	// Left to itself, zap would complain of a full disk at every step.
	return zap.New(zapcore.NewTee(cores...), zap.ErrorOutput(zapcore.AddSync(io.Discard))), nil
}
