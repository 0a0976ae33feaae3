package kernel

// Step is a pivot of a [Small] matrix: its rows, which are the same for
// a pivot of one, and the number of rows in its columns of L.
type Step struct{ First, Second, Count uint8 }

// Steps is the factor of a small matrix. Each step takes its data from the other
// two lists in turn.
//
//	pivot of   values                          rows
//	one row    1/d, the column of L            those of its nonzeros
//	two rows   the inverse of D, two columns   those that they share
type Steps struct {
	List   []Step
	Values []float64
	Rows   []uint8
}

// Local is a vector that any row of [Steps] may index.
type Local = [256]float64

// Ahead is how many bytes before its use a solve asks for the factor.
type Ahead int

// AheadOf returns the distance for a whole factor of so many values. One that stays
// in the cache needs none. It would even lose: beyond its ends lie pages that were
// never touched, and each request for those walks the page tables in vain.
func AheadOf(values int) Ahead {
	const cached, distance = 1 << 15, 2048
	if values <= cached {
		return 0
	}
	return distance
}

// Forward solves with L and D.
func (s *Steps) Forward(x *Local, ahead Ahead) { best.forward(s, x, ahead) }

// Backward solves with the transpose of L.
func (s *Steps) Backward(x *Local, ahead Ahead) { best.backward(s, x, ahead) }

func (s *Steps) forwardPlain(x *Local) {
	values, rows := s.Values, s.Rows
	for _, step := range s.List {
		count, u := int(step.Count), x[step.First]
		if step.First == step.Second {
			x[step.First] = u * values[0]
			l := values[1:][:count]
			for k, i := range rows[:count] {
				x[i] -= l[k] * u
			}
			values, rows = values[1+count:], rows[count:]
			continue
		}
		v, l1, l2 := x[step.Second], values[3:][:count], values[3+count:][:count]
		x[step.First], x[step.Second] = values[0]*u+values[1]*v, values[1]*u+values[2]*v
		for k, i := range rows[:count] {
			x[i] -= l1[k]*u + l2[k]*v
		}
		values, rows = values[3+2*count:], rows[count:]
	}
}

func (s *Steps) backwardPlain(x *Local) {
	values, all := s.Values, s.Rows
	for at := len(s.List) - 1; at >= 0; at-- {
		step := s.List[at]
		count, u := int(step.Count), x[step.First]
		rows := all[len(all)-count:][:count]
		all = all[:len(all)-count]
		if step.First == step.Second {
			l := values[len(values)-count:][:count]
			for k := count - 1; k >= 0; k-- { // the entry just solved for comes last
				u -= l[k] * x[rows[k]]
			}
			x[step.First], values = u, values[:len(values)-1-count]
			continue
		}
		v, l1, l2 := x[step.Second], values[len(values)-2*count:][:count], values[len(values)-count:][:count]
		for k := count - 1; k >= 0; k-- {
			u, v = u-l1[k]*x[rows[k]], v-l2[k]*x[rows[k]]
		}
		x[step.First], x[step.Second], values = u, v, values[:len(values)-3-2*count]
	}
}
