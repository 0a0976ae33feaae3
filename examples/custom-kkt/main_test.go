package main

import (
	"testing"

	"github.com/interior/interior/linalg/linalgtest"
)

// At the optimum the length is twice the height h, and 4 h^2 + 6 h = 12.
func Example() {
	main()
	// Output: optimal: volume 3.8814 with sides [1.5000 2.2749 1.1375]
}

func TestSpectralConforms(t *testing.T) {
	if err := linalgtest.Check(Spectral{}); err != nil {
		t.Fatal(err)
	}
}
