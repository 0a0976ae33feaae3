package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// interruptible returns a context that Ctrl-C or SIGTERM cancels. It is for
// work that winds itself up; outside it, and at a second signal, the process
// ends at once.
func interruptible(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

// exitIfKeptWaiting guards work that cannot be canceled, such as reading a file,
// until done is called. Once ctx is canceled the work has a short grace, so that
// there may yet be an answer to write; after that the process ends without one.
func exitIfKeptWaiting(ctx context.Context, stderr io.Writer) (done func()) {
	const grace = 600 * time.Millisecond
	finished := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		select {
		case <-finished:
		case <-time.After(grace):
			fmt.Fprintln(stderr, "interior: interrupted while reading the model")
			os.Exit(exitNegative)
		}
	})
	return func() {
		stop()
		close(finished)
	}
}
