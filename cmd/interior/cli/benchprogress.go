package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"
)

// progressBar redraws one line on a terminal. Anywhere else, as in a scheduler's
// log, it prints a line for each tenth of the work.
type progressBar struct {
	w        io.Writer
	terminal bool
	start    time.Time
	width    int // of the line on the terminal
	tenths   int // printed so far
}

func newProgressBar(w io.Writer) *progressBar {
	bar := &progressBar{w: w, start: time.Now()}
	if file, ok := w.(*os.File); ok {
		info, err := file.Stat()
		bar.terminal = err == nil && info.Mode()&os.ModeCharDevice != 0
	}
	return bar
}

func (b *progressBar) show(done, total int) {
	if total == 0 {
		return
	}
	const cells = 30
	line := fmt.Sprintf("[%-*s] %d/%d runs, %v", cells, strings.Repeat("#", cells*done/total),
		done, total, time.Since(b.start).Round(time.Second))
	if b.terminal {
		b.width = max(b.width, len(line))
		fmt.Fprintf(b.w, "\r%-*s", b.width, line)
	} else if tenths := 10 * done / total; tenths > b.tenths {
		b.tenths = tenths
		fmt.Fprintln(b.w, line)
	}
}

func (b *progressBar) erase() {
	if b.width > 0 {
		fmt.Fprintf(b.w, "\r%*s\r", b.width, "")
	}
}
