package vec

// These loops are bound by their branches, so they take four elements a turn.

// Gather sets each dst[l] to src[index[l]].
func Gather(dst, src []float64, index []int32) {
	index = index[:len(dst)]
	l := 0
	for ; l+4 <= len(dst); l += 4 {
		d, at := dst[l:l+4:l+4], index[l:l+4:l+4]
		d[0], d[1], d[2], d[3] = src[at[0]], src[at[1]], src[at[2]], src[at[3]]
	}
	for ; l < len(dst); l++ {
		dst[l] = src[index[l]]
	}
}

// Scatter adds each scale*src[l] to dst[index[l]], in order.
func Scatter(dst []float64, index []int32, scale float64, src []float64) {
	index = index[:len(src)]
	l := 0
	for ; l+4 <= len(src); l += 4 {
		s, at := src[l:l+4:l+4], index[l:l+4:l+4]
		dst[at[0]] += scale * s[0]
		dst[at[1]] += scale * s[1]
		dst[at[2]] += scale * s[2]
		dst[at[3]] += scale * s[3]
	}
	for ; l < len(src); l++ {
		dst[index[l]] += scale * src[l]
	}
}

// Sum returns the sum of x.
func Sum(x []float64) float64 {
	var a, b, c, d float64
	for ; len(x) >= 4; x = x[4:] {
		a, b, c, d = a+x[0], b+x[1], c+x[2], d+x[3]
	}
	for _, v := range x {
		a += v
	}
	return (a + b) + (c + d)
}
