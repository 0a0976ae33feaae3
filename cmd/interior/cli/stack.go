package cli

// growStack takes at once the stack that a solve needs. Growing it on the way copies
// a deep stack several times and pages in the tables that describe its frames, which
// costs as much as compiling a small model. use must be false.
//
//go:noinline
func growStack(use bool) (last byte) {
	if use { // The frame holds the array, but its pages stay untouched.
		var room [48 << 10]byte
		for k := range room {
			last += room[k]
			room[len(room)-1-k] = last + 1
		}
	}
	return last
}
