//go:build !linux

package memory

import "math"

// Room returns how many more bytes the process can hope to get.
func Room() int64 { return math.MaxInt64 }

// SaveAddressSpace may start the program again, so it must be called first.
func SaveAddressSpace() {}
