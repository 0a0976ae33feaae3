package solvelog

import (
	"math/rand/v2"
	"strconv"
	"sync"

	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/interior/interior/nlp"
)

// Record is one line of a log: an event, and the solve that it belongs to.
type Record struct {
	Solve string
	Event Event
}

// messagePrefix begins the zap message of every event.
const messagePrefix = "solve "

// Writer logs the events of one solve at zap's info level, under an id of its
// own. The last line also has the solve's start and its findings, and is a
// warning unless the problem was solved.
//
// A nil Writer logs nothing and allocates nothing.
type Writer struct {
	logger *zap.Logger

	mu    sync.Mutex // guards solve
	solve *Solve     // what is kept for the findings
}

// NewWriter returns a writer for one solve, or nil if logger is nil or drops
// both the info level and warnings.
func NewWriter(logger *zap.Logger) *Writer {
	if logger == nil || !logger.Core().Enabled(zapcore.WarnLevel) && !logger.Core().Enabled(zapcore.InfoLevel) {
		return nil
	}
	// A random id needs no counter, and stays unique when processes share a file.
	// It begins with a letter, so that no spreadsheet takes it for a number.
	const firstOf12Digits = 1 << 44
	id := 0xa*firstOf12Digits + rand.Uint64N(6*firstOf12Digits)
	return &Writer{logger: logger, solve: &Solve{ID: strconv.FormatUint(id, 16)}}
}

// Wants reports whether an end with this status would be logged, and so whether
// evidence for it is worth gathering.
func (w *Writer) Wants(status nlp.Status) bool {
	return w != nil && (!status.Solved() || w.logger.Core().Enabled(zapcore.InfoLevel))
}

// Start logs the start of the solve.
func (w *Writer) Start(e Start) {
	if w != nil {
		w.write(new(e))
	}
}

// Scaling logs how the problem was scaled.
func (w *Writer) Scaling(e Scaling) {
	if w != nil {
		w.write(new(e))
	}
}

// Subproblem logs the start of a subproblem.
func (w *Writer) Subproblem(e Subproblem) {
	if w != nil {
		w.write(new(e))
	}
}

// Step logs a copy of e, which the caller may then reuse.
func (w *Writer) Step(e *Step) {
	if w != nil {
		w.write(new(*e))
	}
}

// Notice logs a decision between steps.
func (w *Writer) Notice(e Notice) {
	if w != nil {
		w.write(new(e))
	}
}

// Undefined logs a trial point at which a function had no finite value.
func (w *Writer) Undefined(e Undefined) {
	if w != nil {
		w.write(new(e))
	}
}

// Mismatch logs a wrong derivative.
func (w *Writer) Mismatch(e Mismatch) {
	if w != nil {
		w.write(new(e))
	}
}

// End logs the end of the solve.
func (w *Writer) End(e End) {
	if w != nil {
		w.write(new(e))
	}
}

func (w *Writer) write(e Event) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.solve.add(e)
	var line *zapcore.CheckedEntry
	failure := failureOf(e)
	if failure != "" {
		line = w.warning(failure)
	}
	if line == nil {
		line = w.logger.Check(zapcore.InfoLevel, messagePrefix+e.kind())
	}
	if line == nil {
		return
	}
	record := entry{Record: Record{w.solve.ID, e}}
	if _, end := e.(*End); end || failure != "" {
		record.digest = w.solve.newDigest()
	}
	line.Write(zap.Object(rootKey, record))
}

// failureOf says how e ends a solve badly, or is empty.
func failureOf(event Event) string {
	switch e := event.(type) {
	case *End:
		if !e.Status.Solved() {
			return e.Status.String()
		}
	case *Notice:
		if e.Kind == Aborted {
			return string(Aborted)
		}
	}
	return ""
}

// warning gets a line past zap's sampler, which counts lines by a hash of their
// message. So the message has the solve's id, and changes if its hash should be
// that of a frequent one.
func (w *Writer) warning(failure string) *zapcore.CheckedEntry {
	message := messagePrefix + w.solve.ID + " failed: " + failure
	if line := w.logger.Check(zapcore.WarnLevel, message); line != nil {
		return line
	}
	return w.logger.Check(zapcore.WarnLevel, message+".")
}
