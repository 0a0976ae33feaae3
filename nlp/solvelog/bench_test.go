package solvelog

import (
	"encoding/json"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// repeated reads a text over and over, and notes the live heap now and then.
type repeated struct {
	text        string
	read, total int
	peak        uint64
}

func (r *repeated) Read(p []byte) (int, error) {
	if r.read == r.total {
		return 0, io.EOF
	}
	n := copy(p, r.text[r.read%len(r.text):])
	if every := r.total / 8; (r.read+n)/every > r.read/every {
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		r.peak = max(r.peak, m.HeapAlloc)
	}
	r.read += n
	return n, nil
}

// BenchmarkSummary summarizes logs made from the lines of real solves. The live
// heap should not depend on their length. The last case only decodes the lines,
// with encoding/json, for comparison.
func BenchmarkSummary(b *testing.B) {
	solves := fileText(b, fixture)
	var steps strings.Builder
	for line := range strings.Lines(solves) {
		if strings.Contains(line, `"solve":"407452089612","event":"step"`) {
			steps.WriteString(line)
		}
	}
	log := func(text string, lines int) *repeated {
		return &repeated{text: text, total: len(text) * (lines/strings.Count(text, "\n") + 1)}
	}
	summarize := func(text string, lines int) func(*testing.B) {
		return func(b *testing.B) {
			for b.Loop() {
				source := log(text, lines)
				for s, err := range NewReader(source).Solves() {
					require.NoError(b, err)
					Summarize(s)
				}
				b.SetBytes(int64(source.total))
				b.ReportMetric(float64(source.peak)/1e6, "MB-live")
			}
		}
	}
	b.Run("many-solves/lines=1e6", summarize(solves, 1e6))
	b.Run("one-solve/lines=1e6", summarize(steps.String(), 1e6))
	b.Run("one-solve/lines=1e5", summarize(steps.String(), 1e5))
	b.Run("encoding-json/lines=1e5", func(b *testing.B) {
		for b.Loop() {
			for d := json.NewDecoder(log(steps.String(), 1e5)); d.More(); {
				var line struct{ Interior Step }
				require.NoError(b, d.Decode(&line))
			}
		}
	})
}
