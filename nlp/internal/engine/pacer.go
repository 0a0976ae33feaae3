package engine

import "context"

// pacer lets a context interrupt compiling. It looks at the context only after
// enough work to hide the cost of looking, which is well under a millisecond.
type pacer struct {
	ctx  context.Context
	work int
	// err is the context's error, once that has been seen.
	err error
}

// proceed notes some work, counted in nodes or entries, and reports whether
// compiling may go on. Once it may not, it never may again.
func (p *pacer) proceed(work int) bool {
	const stride = 1 << 12
	if p.work += work; p.work >= stride && p.err == nil {
		p.work, p.err = 0, p.ctx.Err()
	}
	return p.err == nil
}
