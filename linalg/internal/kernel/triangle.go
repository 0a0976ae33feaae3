package kernel

// SolveLower solves with the first columns of a unit lower triangle of len(x) rows.
// They lie one after the other in l, from below the diagonal down.
func SolveLower(x, l []float64, columns int) {
	if n := packedLen(len(x), columns); n > 0 {
		best.solveLower(x, l[:n], columns)
	}
}

// SolveUpper is [SolveLower] for the transpose.
func SolveUpper(x, l []float64, columns int) {
	if n := packedLen(len(x), columns); n > 0 {
		best.solveUpper(x, l[:n], columns)
	}
}

func packedLen(rows, columns int) int {
	if columns > rows {
		panic("kernel: more columns than rows")
	}
	return columns*rows - columns*(columns+1)/2
}

func solveLowerPlain(x, l []float64, columns int) {
	for k := range columns {
		below := x[k+1:]
		axpyPlain(below, -x[k], l)
		l = l[len(below):]
	}
}

func solveUpperPlain(x, l []float64, columns int) {
	for k := columns - 1; k >= 0; k-- {
		below := x[k+1:]
		x[k] -= dotPlain(below, l[len(l)-len(below):])
		l = l[:len(l)-len(below)]
	}
}
