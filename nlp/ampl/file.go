package ampl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/internal/engine"
	"github.com/interior/interior/nlp/textfile"
)

// File is the contents of a .nl file, and the [nlp.Problem] that it states. Its
// variables and rows keep the file's order, and its objective is the file's
// first, or 0 if there is none.
type File struct {
	// Warnings says in sentences where the problem is not quite the file's, as
	// when integer variables are relaxed. They should be shown to the user.
	Warnings []string

	variables, rows, objectives int

	// options holds the numbers on the first line, but for their count, and
	// basisTolerance the real number that follows if the second of them is 3.
	// A .sol file repeats them.
	options        []int
	basisTolerance float64
	// wantsSuffixes is the header's flag that asks for more than values in a .sol file.
	wantsSuffixes bool

	// duals holds a start for each row's multiplier, in AMPL's signs and 0 where
	// none is given. It is nil if the file gives none at all.
	duals    []float64
	suffixes []suffix

	threads int
	problem engine.Problem
}

// Limits bounds what a file may ask for. A field that is 0 has its default.
// Counts need no limit: one that the file is too short to honour is refused.
type Limits struct {
	// Depth is how deep an expression may nest. The default is 10,000,000.
	Depth int
	// Entries is how many entries long sums and defined variables may add to the
	// Jacobian or the Hessian. The default is 2^26: about 1 GB, or a dense
	// Hessian of 11,000 variables. [File.Describe] checks it.
	Entries int
	// FileSize bounds the bytes of a file, once it is decompressed. The default
	// is [textfile.DefaultMaxSize].
	FileSize int64
	// Threads bounds the goroutines that read and compile a large file and write its
	// solution, which can use two. The default is GOMAXPROCS. The results are the
	// same for any number.
	Threads int
}

func (l *Limits) threads() int { return cmp.Or(l.Threads, runtime.GOMAXPROCS(0)) }

const defaultDepth = 10_000_000

var (
	// ErrUnsupported is wrapped by the error for a sound file that needs imported
	// functions, complementarity or logical rows.
	ErrUnsupported = errors.New("not supported")
	// ErrLimit is wrapped by the error for a file that passes [Limits.Depth] or
	// [Limits.Entries].
	ErrLimit = errors.New("over the limit")
)

// ParseError says what is wrong in a .nl file, and where.
type ParseError struct {
	// Line counts from 1. It is 0 past the header of a binary file, which has no
	// lines; Offset then counts bytes from 0.
	Line, Offset int
	Err          error
}

func (e *ParseError) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("byte %d: %v", e.Offset, e.Err)
	}
	return fmt.Sprintf("line %d: %v", e.Line, e.Err)
}

func (e *ParseError) Unwrap() error { return e.Err }

// ReadFile reads a text or binary .nl file, which may be compressed with gzip,
// and the names in the .col and .row files beside it if there are any. limits
// may be nil.
func ReadFile(path string, limits *Limits) (*File, error) {
	limits = cmp.Or(limits, new(Limits))
	in, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	data, err := textfile.Load(in, limits.FileSize)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	f, err := Parse(data, limits)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	f.readNames(path, limits.FileSize)
	return f, nil
}

// Parse reads the contents of a text or binary .nl file. Text may have any of
// the encodings and line ends that [textfile.Decode] knows. limits may be nil.
// An error is a [*ParseError].
func Parse(data []byte, limits *Limits) (*File, error) {
	limits = cmp.Or(limits, new(Limits))
	if !isBinary(data) {
		data = textfile.Decode(data)
	}
	if f := parseInHalves(data, limits); f != nil {
		return f, nil
	}
	r := newReader(data, limits)
	if r.read(); r.err != nil {
		return nil, r.err
	}
	return r.file, nil
}

// OmitHessian leaves out second derivatives, which a quasi-Newton method has no
// use for. The file's evaluators are then plain [nlp.Evaluator]s.
func (f *File) OmitHessian() { f.problem.FirstOrder = true }

// Describe implements [nlp.Problem]. The first call compiles the functions.
func (f *File) Describe() (nlp.Description, error) { return f.DescribeContext(context.Background()) }

// DescribeContext is [File.Describe] as [nlp.DescribeContext] calls it.
func (f *File) DescribeContext(ctx context.Context) (nlp.Description, error) {
	d, err := f.problem.Describe(ctx)
	return d, asLimit(err)
}

// NewEvaluator implements [nlp.Problem].
func (f *File) NewEvaluator(threads int) (nlp.Evaluator, error) {
	e, err := f.problem.NewEvaluator(threads)
	return e, asLimit(err)
}

// limitError is an error that also counts as ErrLimit.
type limitError struct{ error }

func (e limitError) Unwrap() []error { return []error{e.error, ErrLimit} }

// asLimit marks an error from compiling, which fails for size unless it is cut short.
func asLimit(err error) error {
	if err == nil || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return limitError{err}
}
