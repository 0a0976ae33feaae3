package linalgtest

import (
	"math"

	"github.com/interior/interior/linalg"
)

// system is a KKT matrix with a name for error messages.
type system struct {
	name string
	linalg.Structure
	values linalg.Matrix
	// small lists the variables that a large barrier term holds near zero, with
	// their sizes. The other unknowns are near 1.
	small map[int]float64
}

type entry struct {
	row, col int
	value    float64
}

func newSystem(name string, n, m int, w, a []entry) *system {
	s := &system{name: name}
	s.W, s.A = linalg.Pattern{Rows: n, Cols: n}, linalg.Pattern{Rows: m, Cols: n}
	for _, e := range w {
		s.W.Append(e.row, e.col)
		s.values.W = append(s.values.W, e.value)
	}
	for _, e := range a {
		s.A.Append(e.row, e.col)
		s.values.A = append(s.values.A, e.value)
	}
	return s
}

func (s *system) shifted(dw, dc float64) *system {
	s.values.Shift, s.values.DualShift = dw, dc
	return s
}

// regularSystems have the right inertia.
func regularSystems() []*system {
	identity, saddle := []entry{{0, 0, 1}, {1, 1, 1}}, []entry{{0, 0, 2}, {1, 1, -1}}
	line := []entry{{0, 0, 1}, {0, 1, 2}}
	return []*system{
		newSystem("an empty system", 0, 0, nil, nil),
		newSystem("no variables", 0, 2, nil, nil).shifted(0, 0.5),
		newSystem("no rows", 2, 0, []entry{{0, 0, 2}, {1, 0, -1}, {1, 1, 3}}, nil),
		newSystem("one row", 2, 1, identity, line),
		newSystem("repeated entries in any order", 3, 1,
			[]entry{{2, 1, 0.5}, {1, 1, 5}, {0, 0, 2}, {2, 2, 3}, {1, 1, -1}, {2, 1, 0.25}},
			[]entry{{0, 2, 1}, {0, 0, 3}, {0, 2, -3}}),
		newSystem("stored zeros", 2, 1, []entry{{0, 0, 1}, {1, 0, 0}, {1, 1, 2}}, []entry{{0, 0, 0}, {0, 1, 1}}),
		newSystem("W definite only on the null space", 2, 1, saddle, line),
		newSystem("W with an empty diagonal", 2, 1, []entry{{1, 0, -1}}, line),
		newSystem("an empty W and a square A", 2, 2, nil, []entry{{0, 1, 2}, {1, 0, 1}, {1, 1, 1}}),
		newSystem("a shift on an unlisted diagonal", 2, 0, []entry{{1, 0, 1}}, nil).shifted(3, 0),
		newSystem("a shift that removes negative curvature", 2, 1, saddle, line[:1]).shifted(2, 0),
		newSystem("a dual shift on equal rows", 2, 2, identity, []entry{{0, 0, 1}, {1, 0, 1}}).shifted(0, 1e-4),
		newSystem("a dual shift on more rows than variables", 1, 3, identity[:1], []entry{{0, 0, 1}, {2, 0, -2}}).shifted(0, 0.1),
		barrierTerms(),
		chain(1),
		longRow(),
	}
}

// curvedSystems are regular, with negative curvature on the null space of A.
func curvedSystems() []*system {
	return []*system{
		newSystem("a negative number", 1, 0, []entry{{0, 0, -1}}, nil),
		newSystem("negative curvature off the diagonal", 2, 0, []entry{{0, 0, 1}, {1, 0, 2}, {1, 1, 1}}, nil),
		newSystem("negative curvature along a row", 2, 1, []entry{{0, 0, 2}, {1, 1, -1}}, []entry{{0, 0, 2}, {0, 1, 1}}),
		newSystem("too small a shift", 2, 1, []entry{{0, 0, 2}, {1, 1, -1}}, []entry{{0, 0, 1}}).shifted(0.999, 0),
		chain(-1),
	}
}

// singularSystems have no negative curvature.
func singularSystems() []*system {
	identity := []entry{{0, 0, 1}, {1, 1, 1}}
	return []*system{
		newSystem("a zero matrix", 1, 0, nil, nil),
		newSystem("a flat direction", 2, 1, []entry{{0, 0, 1}}, []entry{{0, 0, 1}}),
		newSystem("an empty row", 2, 1, identity, nil),
		newSystem("dependent rows", 2, 2, identity, []entry{{0, 0, 1}, {0, 1, 1}, {1, 0, 2}, {1, 1, 2}}),
		newSystem("more rows than variables", 1, 2, identity[:1], []entry{{0, 0, 1}, {1, 0, 1}}),
	}
}

// barrierTerms is the end of a barrier method: some inequalities and bounds are
// tight, and the others hardly count.
func barrierTerms() *system {
	const n = 4
	terms := []float64{1e-20, 1e16, 1e-9, 1, 1e9}
	w := []entry{{0, 0, 2}, {1, 0, 1}, {1, 1, 3}, {2, 2, 1}, {3, 2, -1}, {3, 3, 2}, {2, 2, 1e-14}, {3, 3, 1e14}}
	small := map[int]float64{3: 1e-14}
	var a []entry
	for i, term := range terms {
		w = append(w, entry{n + i, n + i, term})
		a = append(a, entry{i, i % n, 1}, entry{i, (i + 1) % n, 0.5}, entry{i, n + i, -1})
		small[n+i] = 1 / max(1, term)
	}
	s := newSystem("slacks and barrier terms from 1e-20 to 1e16", n+len(terms), len(terms), w, a)
	s.small = small
	return s
}

// chain steers a state by controls, the last of which has the given curvature.
func chain(last float64) *system {
	const steps = 66
	var w, a []entry
	for k := range steps {
		state, control, curvature := 2*k, 2*k+1, 1.0
		if k == steps-1 {
			curvature = last
		}
		w = append(w, entry{state, state, 0.5}, entry{control, state, 0.1}, entry{control, control, curvature})
		a = append(a, entry{k, state, 1}, entry{k, control, -0.2})
		if k > 0 {
			a = append(a, entry{k, state - 2, -0.9})
		}
	}
	if last < 0 {
		return newSystem("negative curvature at the end of a chain", 2*steps, steps, w, a)
	}
	return newSystem("a chain of states and controls", 2*steps, steps, w, a)
}

func longRow() *system {
	const n = 150
	var w, a []entry
	for j := range n {
		w, a = append(w, entry{j, j, 1 + float64(j%7)}), append(a, entry{0, j, 1})
	}
	return newSystem("a row with every variable", n, 1, w, a)
}

func (s *system) unit(i int) float64 {
	if size, ok := s.small[i]; ok {
		return size
	}
	return 1
}

// solution returns an arbitrary vector of unknowns, another for each seed.
func (s *system) solution(seed int) []float64 {
	x := make([]float64, s.W.Rows+s.A.Rows)
	for i := range x {
		x[i] = math.Sin(float64((i+1)*(i+2+seed))) * s.unit(i)
	}
	return x
}

// times returns the product of the matrix with x.
func (s *system) times(x []float64) []float64 {
	n, _ := s.Size()
	b := make([]float64, len(x))
	for i, v := range x {
		if b[i] = s.values.Shift * v; i >= n {
			b[i] = -s.values.DualShift * v
		}
	}
	s.W.AddMulSym(b[:n], s.values.W, x[:n])
	s.A.AddMulTrans(b[:n], s.values.A, x[n:])
	s.A.AddMul(b[n:], s.values.A, x[:n])
	return b
}
