package cli

import (
	"cmp"
	"errors"
	"runtime/debug"
	"strings"
	"sync"

	"github.com/interior/interior/cmd/interior/internal/memory"
	"github.com/interior/interior/cutest/sif"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp/ampl"
	"github.com/interior/interior/nlp/textfile"
)

// howToRaise names the flag that lifts the limit which err reports, if any. A
// reader has one error for all its limits, and says in words which was passed.
func howToRaise(err error) string {
	for _, limit := range []struct {
		kind        error
		words, flag string
	}{
		{textfile.ErrTooLarge, "", "--max-file-size"},
		{sif.ErrLimit, "Names limit", "--max-names"},
		{sif.ErrLimit, "Terms limit", "--max-terms"},
		{sif.ErrLimit, "LoopWork limit", "--max-loop-work"},
		{sif.ErrLimit, "LineLength limit", "--max-line-length"},
		{sif.ErrLimit, "Depth limit", "--max-depth"},
		{ampl.ErrLimit, "the depth of", "--max-depth"},
		{linalg.ErrTooLarge, "entries:", "--max-entries"},
		{linalg.ErrTooLarge, "MiB", "--max-factor-memory"},
	} {
		if errors.Is(err, limit.kind) && strings.Contains(err.Error(), limit.words) {
			return " (" + limit.flag + " raises it)"
		}
	}
	return ""
}

// room is asked for once, before the model takes its share.
var room = sync.OnceValue(memory.Room)

// fitting lowers the usual limit on a count of items, each of so many bytes, to
// what three quarters of the memory can hold, so that under a cap there comes a
// refusal and not a crash.
func fitting(usual, bytes int64) int64 {
	return max(1, min(usual, room()/4*3/bytes))
}

// fitted lowers the default limits on counts that memory cannot honour. The bytes
// are what one item takes, from reading to the factorization.
func fitted(l sif.Limits) sif.Limits {
	l.Names = cmp.Or(l.Names, int(fitting(3_000_000, 600)))
	l.Terms = cmp.Or(l.Terms, int(fitting(15_000_000, 80)))
	l.Entries = cmp.Or(l.Entries, int(fitting(1<<26, 48)))
	return l
}

// collectBeforeMemoryEnds keeps garbage from filling the room: by default the
// heap grows to twice what is in use. A lower GOMEMLIMIT stands.
func collectBeforeMemoryEnds() {
	debug.SetMemoryLimit(fitting(debug.SetMemoryLimit(-1), 1))
}
