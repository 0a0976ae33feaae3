package solvelog

import (
	"io"
	"strings"

	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
)

// NewJSONCore returns a zap core that writes each event to w as one JSON line,
// in one call of Write, and drops none. Solves may share it.
func NewJSONCore(w io.Writer) zapcore.Core {
	encoder := zapcore.NewJSONEncoder(zap.NewProductionEncoderConfig())
	return zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(w)), zapcore.InfoLevel)
}

// NewBriefCore returns a core that passes on one line for each solve: the last,
// which has the sizes, the settings, the outcome and the findings. The
// application's own entries pass too. It suits [zap.WrapCore].
func NewBriefCore(core zapcore.Core) zapcore.Core { return briefCore{core} }

type briefCore struct{ zapcore.Core }

func (b briefCore) With(fields []zapcore.Field) zapcore.Core { return briefCore{b.Core.With(fields)} }

func (b briefCore) Check(e zapcore.Entry, checked *zapcore.CheckedEntry) *zapcore.CheckedEntry {
	if kind, ours := strings.CutPrefix(e.Message, messagePrefix); ours && kind != "end" && newEvent(kind) != nil {
		return checked
	}
	return b.Core.Check(e, checked)
}
