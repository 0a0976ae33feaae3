package linalg

import "fmt"

// Pattern lists where a sparse matrix may be nonzero. Entry k lies at
// (Row[k], Col[k]), counted from 0, and its value is element k of a slice that
// is kept apart. Entries come in any order, and those at one position add up.
// A symmetric matrix lists its lower triangle only.
type Pattern struct {
	Rows, Cols int
	Row, Col   []int32
}

// Len returns the number of entries.
func (p Pattern) Len() int { return len(p.Row) }

// Append adds an entry at (row, col).
func (p *Pattern) Append(row, col int) {
	p.Row = append(p.Row, int32(row))
	p.Col = append(p.Col, int32(col))
}

// Check reports the first entry that lies outside the matrix.
func (p Pattern) Check() error {
	if p.Rows < 0 || p.Cols < 0 {
		return fmt.Errorf("a matrix cannot be %d by %d", p.Rows, p.Cols)
	}
	if len(p.Row) != len(p.Col) {
		return fmt.Errorf("%d row indices but %d column indices", len(p.Row), len(p.Col))
	}
	for k, i := range p.Row {
		if j := p.Col[k]; i < 0 || int(i) >= p.Rows || j < 0 || int(j) >= p.Cols {
			return fmt.Errorf("entry %d at (%d, %d) is outside a %d by %d matrix", k, i, j, p.Rows, p.Cols)
		}
	}
	return nil
}

// CheckLower is [Pattern.Check] for a symmetric matrix: it also reports an
// entry above the diagonal.
func (p Pattern) CheckLower() error {
	if err := p.Check(); err != nil {
		return err
	}
	if p.Rows != p.Cols {
		return fmt.Errorf("a symmetric matrix cannot be %d by %d", p.Rows, p.Cols)
	}
	for k, i := range p.Row {
		if j := p.Col[k]; j > i {
			return fmt.Errorf("entry %d at (%d, %d) is above the diagonal; give the lower triangle only", k, i, j)
		}
	}
	return nil
}

// AddMul adds M x to dst, where M has this pattern and the given values.
func (p Pattern) AddMul(dst, values, x []float64) {
	addMul(dst, p.Row, p.Col, values, x)
}

// AddMulTrans adds M' x to dst, where M has this pattern and the given values.
func (p Pattern) AddMulTrans(dst, values, x []float64) {
	addMul(dst, p.Col, p.Row, values, x)
}

// AddMulSym adds M x to dst, where the symmetric M has this pattern and the
// given values as its lower triangle.
func (p Pattern) AddMulSym(dst, values, x []float64) {
	col, values := p.Col[:len(p.Row)], values[:len(p.Row)]
	for k, i := range p.Row {
		j, v := col[k], values[k]
		dst[i] += v * x[j]
		if i != j {
			dst[j] += v * x[i]
		}
	}
}

func addMul(dst []float64, row, col []int32, values, x []float64) {
	col, values = col[:len(row)], values[:len(row)]
	for k, i := range row {
		dst[i] += values[k] * x[col[k]]
	}
}
