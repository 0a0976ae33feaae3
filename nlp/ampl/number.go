package ampl

import (
	"bytes"
	"errors"
	"math"
	"math/bits"
	"strconv"
)

// number reads a real number, which may be infinite but not NaN.
func (s *scanner) number() float64 {
	if s.order != nil {
		v := math.Float64frombits(s.order.Uint64(s.take(8)))
		if math.IsNaN(v) {
			s.failAt(s.pos-8, errors.New("expected a number, but found NaN"))
		}
		return v
	}
	s.skipBlanks()
	if v, length := parseDecimal(s.data[s.pos:]); length > 0 {
		s.pos += length
		return v
	}
	start := s.pos
	for !endsItem(s.peek()) {
		s.pos++
	}
	text := s.data[start:s.pos]
	v, err := strconv.ParseFloat(string(text), 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) || math.IsNaN(v) {
		s.pos = start
		if bytes.ContainsRune(text, ',') {
			s.expected("a number with a decimal point and no comma")
		}
		s.expected("a number")
		return 0
	}
	return v
}

// parseDecimal converts the plain decimal that text starts with, rounding as
// [strconv.ParseFloat] does but in a fraction of its time. It returns length 0
// for anything else, and for numbers with many digits or a large exponent.
func parseDecimal(text []byte) (v float64, length int) {
	const maxDigits = 19 // all such numbers fit in 64 bits
	start := 0
	if len(text) > 0 && text[0] == '-' {
		start = 1
	}
	mantissa, p := appendDigits(0, text, start)
	digits, exponent := p-start, 0
	if p < len(text) && text[p] == '.' {
		point := p + 1
		for p = point; mantissa == 0 && p < len(text) && text[p] == '0'; p++ {
			digits--
		}
		mantissa, p = appendDigits(mantissa, text, p)
		digits, exponent = digits+p-point, point-p
	}
	if p < len(text) && text[p]|('a'-'A') == 'e' {
		var power int
		power, p = parseExponent(text, p+1)
		exponent += power
	}
	if digits == 0 || digits > maxDigits || p >= len(text) || !endsItem(text[p]) {
		return 0, 0
	}
	v, ok := scaleDecimal(mantissa, exponent)
	if !ok {
		return 0, 0
	}
	if start == 1 {
		v = -v
	}
	return v, p
}

func appendDigits(v uint64, text []byte, p int) (uint64, int) {
	for ; p < len(text) && text[p]-'0' <= 9; p++ {
		v = 10*v + uint64(text[p]-'0')
	}
	return v, p
}

// parseExponent reads a sign and up to three digits. If they are not there, end
// is the end of the text.
func parseExponent(text []byte, p int) (exponent, end int) {
	sign := 1
	if p < len(text) && (text[p] == '-' || text[p] == '+') {
		if text[p] == '-' {
			sign = -1
		}
		p++
	}
	v, end := appendDigits(0, text, p)
	if end == p || end > p+3 {
		return 0, len(text)
	}
	return sign * int(v), end
}

// powersOf5 holds those that fit in 63 bits.
var powersOf5 = [...]uint64{
	1, 5, 25, 125, 625, 3125, 15625, 78125, 390625, 1953125, 9765625, 48828125, 244140625,
	1220703125, 6103515625, 30517578125, 152587890625, 762939453125, 3814697265625,
	19073486328125, 95367431640625, 476837158203125, 2384185791015625, 11920928955078125,
	59604644775390625, 298023223876953125, 1490116119384765625, 7450580596923828125,
}

// scaleDecimal returns mantissa * 10^exponent, rounded once. It works on the
// factor 5^exponent in integers, and leaves 2^exponent to the float's exponent.
func scaleDecimal(mantissa uint64, exponent int) (v float64, ok bool) {
	switch {
	case exponent == 0 || mantissa == 0:
		return float64(mantissa), true
	case max(exponent, -exponent) >= len(powersOf5):
		return 0, false
	case exponent > 0:
		high, low := bits.Mul64(mantissa, powersOf5[exponent])
		return float64(low) * powerOf2(exponent), high == 0
	}
	// The quotient has at least 63 bits. Its last stands for any remainder, which
	// is all that rounding to 53 bits needs to know of it.
	divisor := powersOf5[-exponent]
	up, down := bits.LeadingZeros64(mantissa), bits.LeadingZeros64(divisor)
	mantissa <<= up
	quotient, remainder := bits.Div64(mantissa>>1, mantissa<<63, divisor<<down)
	quotient = quotient>>1 | quotient&1 | min(remainder, 1)
	return float64(int64(quotient)) * powerOf2(exponent+down-up-62), true
}

func powerOf2(exponent int) float64 { return math.Float64frombits(uint64(1023+exponent) << 52) }
