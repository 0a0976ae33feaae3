package solvelog

import (
	"io"
	"math/rand/v2"
	"strconv"
	"time"

	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/interior/interior/nlp"
)

// Record is one line of a log: an event, and the solve that it belongs to.
type Record struct {
	Solve string
	Event Event
}

// Writer logs the events of one solve at zap's info level, under an id of its
// own. A nil Writer logs nothing and allocates nothing.
type Writer struct {
	logger *zap.Logger
	solve  string
}

// NewWriter returns a writer for one solve, or nil if logger is nil or drops
// the info level.
func NewWriter(logger *zap.Logger) *Writer {
	if logger == nil || !logger.Core().Enabled(zapcore.InfoLevel) {
		return nil
	}
	// A random id needs no counter, and stays unique when processes share a file.
	// It begins with a letter, so that no spreadsheet takes it for a number.
	const firstOf12Digits = 1 << 44
	id := 0xa*firstOf12Digits + rand.Uint64N(6*firstOf12Digits)
	return &Writer{logger: logger, solve: strconv.FormatUint(id, 16)}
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
	w.logger.Info("solve "+e.kind(), zap.Object(rootKey, entry{w.solve, e}))
}

// NewJSONCore returns a zap core that writes each event to w as one JSON line,
// in one call of Write, and drops none. Solves may share it.
func NewJSONCore(w io.Writer) zapcore.Core {
	encoder := zapcore.NewJSONEncoder(zap.NewProductionEncoderConfig())
	return zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(w)), zapcore.InfoLevel)
}

// entry is a record as zap sees it.
type entry Record

func (e entry) MarshalLogObject(to zapcore.ObjectEncoder) error {
	to.AddInt("version", formatVersion)
	to.AddString("solve", e.Solve)
	to.AddString("event", e.Event.kind())
	return marshaler{e.Event}.MarshalLogObject(to)
}

// marshaler hands an object's fields to zap.
type marshaler struct{ object }

func (m marshaler) MarshalLogObject(to zapcore.ObjectEncoder) error {
	v := encoder{to: to}
	m.fields(&v)
	return v.err
}

// encoder is the visitor that writes. zap spells the numbers that JSON lacks
// as the strings "NaN", "+Inf" and "-Inf".
type encoder struct {
	to  zapcore.ObjectEncoder
	err error
}

func (e *encoder) integer(key string, p *int)       { e.to.AddInt(key, *p) }
func (e *encoder) number(key string, p *float64)    { e.to.AddFloat64(key, *p) }
func (e *encoder) text(key string, p *string)       { e.to.AddString(key, *p) }
func (e *encoder) flag(key string, p *bool)         { e.to.AddBool(key, *p) }
func (e *encoder) status(key string, p *nlp.Status) { e.to.AddString(key, p.String()) }

// seconds does not use AddDuration, whose form the logger's owner chooses.
func (e *encoder) seconds(key string, p *time.Duration) {
	e.to.AddFloat64(key, min(float64(*p)/1e9, mostSeconds))
}

func (e *encoder) object(key string, o object) {
	if e.err == nil {
		e.err = e.to.AddObject(key, marshaler{o})
	}
}

func (e *encoder) list(key string, p *[]Named) {
	if e.err == nil {
		e.err = e.to.AddArray(key, namedList(*p))
	}
}

// slots writes nothing if all are unused, as they are in most solves.
func (e *encoder) slots(key string, p []Named) {
	for len(p) > 0 && p[len(p)-1].Name == "" {
		p = p[:len(p)-1]
	}
	if len(p) > 0 && e.err == nil {
		e.err = e.to.AddArray(key, namedList(p))
	}
}

type namedList []Named

func (l namedList) MarshalLogArray(to zapcore.ArrayEncoder) error {
	for i := range l {
		if err := to.AppendObject(marshaler{&l[i]}); err != nil {
			return err
		}
	}
	return nil
}
