package scaling

import (
	"math"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/nlp"
)

// wild is the ratio to 1 from which a size shows that a model's variables are not in
// units that suit it.
//
// Short of that they are better than any fit. A start of 600 may be the position of a
// link of length 1, and a control's coefficient may be small only because a time step is.
const wild = 2e4

// keepWritten fits the functions' units to the variables' own, and reports whether
// those will do.
func (u *Units) keepWritten(d *nlp.Description, x []float64, probe Probe) (kept bool, err error) {
	vector.Fill(u.fit.variables, 1)
	for j := range x {
		if d.Lower[j] == d.Upper[j] {
			u.fit.variables[j] = nothing
		}
	}
	if defined, err := u.measure(d, x, probe); !defined || !u.fit.tame(d, x) {
		return false, err
	}
	u.reviseFunctions()
	return true, nil
}

// tame reports whether no variable must be huge or tiny, by its start, its bounds, or
// the size at which it would matter. Single starts and bounds may be tiny just to stay
// clear of 0, but not all of them may be small: the push from the bounds would undo the start.
func (f *fit) tame(d *nlp.Description, x []float64) bool {
	var largest float64
	for j := range x {
		if d.Lower[j] == d.Upper[j] {
			continue
		}
		least, most := sizeRange(d.Lower[j], d.Upper[j])
		size := max(least, startSize(d, x, j))
		if size > wild || most < 1/wild || min(most, f.matters[j]) > wild && !math.IsInf(f.matters[j], 1) {
			return false
		}
		if largest = max(largest, size); most < wild {
			largest = max(largest, most)
		}
	}
	for i, size := range f.rows {
		if least, _ := sizeRange(d.RowLower[i], d.RowUpper[i]); size > 0 {
			largest = max(largest, least/size)
		}
	}
	return largest == 0 || largest > 1.0/leeway
}
