package ampl

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
)

// checkNumber holds the scanner to the standard library, bit for bit.
func checkNumber(t *testing.T, text string) {
	t.Helper()
	want, err := strconv.ParseFloat(text, 64)
	got, length := parseDecimal([]byte(text + "\n"))
	if length > 0 && (err != nil || length != len(text) || math.Float64bits(got) != math.Float64bits(want)) {
		t.Fatalf("%q gives %v from %d bytes, want %v, %v", text, got, length, want, err)
	}
}

func TestDecimalsAreRoundedAsByTheStandardLibrary(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 200_000 {
		v := r.NormFloat64() * math.Pow(10, float64(r.IntN(50)-25))
		checkNumber(t, strconv.FormatFloat(v, "efg"[r.IntN(3)], r.IntN(22)-1, 64))
		// Halfway between two floats, and just to either side.
		tie := (1<<53 + 2*r.Uint64N(1<<52) + 1) * 125
		checkNumber(t, strconv.FormatUint(tie+r.Uint64N(3)-1, 10)+"e-3")
	}
}

func TestNumbersInAllSpellingsAreRead(t *testing.T) {
	for text, want := range map[string]float64{
		"0": 0, "0.0": 0, ".5": 0.5, "5.": 5, "+3": 3, "-1E+2": -100, "1e-320": 1e-320, "007": 7,
		"0.000000000000000000000000000000125": 1.25e-31, "123456789012345678901234567890": 123456789012345678901234567890,
		"Infinity": math.Inf(1), "-inf": math.Inf(-1), "1e999": math.Inf(1),
	} {
		s := scanner{data: []byte(text + "\n")}
		require.Equal(t, want, s.number(), text)
		require.Nil(t, s.err)
	}
}

func FuzzParseDecimal(f *testing.F) {
	for _, seed := range []string{"-0", "1.5e-7", "9007199254740993", "0.00120", "1e", "-.", "18446744073709551616"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, length := parseDecimal([]byte(text + "\n")); length > 0 {
			checkNumber(t, text[:length])
		}
	})
}
