package solvelog

import (
	"time"

	"go.uber.org/zap/zapcore"

	"github.com/interior/interior/nlp"
)

// entry is a record as zap sees it.
type entry struct {
	Record
	digest *digest // on the last line of a solve
}

func (e entry) MarshalLogObject(to zapcore.ObjectEncoder) error {
	to.AddInt("version", formatVersion)
	to.AddString("solve", e.Solve)
	to.AddString("event", e.Event.kind())
	v := encoder{to: to}
	if e.Event.fields(&v); e.digest != nil {
		v.object("digest", e.digest)
	}
	return v.err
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

func (e *encoder) list(key string, l list) {
	if e.err == nil {
		e.err = e.to.AddArray(key, arrayMarshaler{l})
	}
}

// slots writes nothing if all are unused, as they are in most solves.
func (e *encoder) slots(key string, p []Named) {
	for len(p) > 0 && p[len(p)-1].Name == "" {
		p = p[:len(p)-1]
	}
	if len(p) > 0 {
		e.list(key, listOf(new(p)))
	}
}

func (e *encoder) findings(key string, p *[]Finding) {
	if e.err == nil {
		e.err = e.to.AddReflected(key, *p)
	}
}

type arrayMarshaler struct{ list }

func (l arrayMarshaler) MarshalLogArray(to zapcore.ArrayEncoder) error {
	for i := range l.length() {
		if err := to.AppendObject(marshaler{l.at(i)}); err != nil {
			return err
		}
	}
	return nil
}
