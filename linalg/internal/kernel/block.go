package kernel

// Block is a view of a matrix stored by columns: entry (i, j) is
// Data[i+j*Stride]. Its size is given to each function that uses it.
type Block struct {
	Data   []float64
	Stride int
}

// From returns the view whose first entry is (i, j).
func (b Block) From(i, j int) Block {
	return Block{b.Data[i+j*b.Stride:], b.Stride}
}

// Col returns the rows from <= i < to of column j.
func (b Block) Col(j, from, to int) []float64 {
	return b.Data[from+j*b.Stride : to+j*b.Stride]
}

// mustHold panics unless b has room for rows by cols entries, both positive.
// It stands in for the bounds checks that assembly lacks.
func (b Block) mustHold(rows, cols int) {
	_ = b.Data[(cols-1)*b.Stride:][rows-1]
}
