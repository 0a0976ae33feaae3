package trial

import "math"

// All returns the problems that every method must solve.
func All() []*Problem {
	return []*Problem{Quadratic(), Valley(), Circle(), Hilltop(), Overshoot(), Barrier(0.01), Cliff()}
}

func line(x, y float64) Function { return Function{Value: x + y - 1, X: 1, Y: 1} }

func circle(x, y float64) Function {
	return Function{Value: x*x + y*y - 1, X: 2 * x, Y: 2 * y, XX: 2, YY: 2}
}

// Quadratic is solved by one Newton step.
func Quadratic() *Problem {
	return &Problem{
		Name: "a quadratic on a line", Start: [2]float64{3, 4}, Solution: [2]float64{0.75, 0.25}, Row: line,
		Objective: func(x, y float64) Function {
			return Function{Value: x*x + 3*y*y, X: 2 * x, Y: 6 * y, XX: 2, YY: 6}
		},
	}
}

// Valley is Rosenbrock's function.
func Valley() *Problem {
	return &Problem{
		Name: "a curved valley without rows", Start: [2]float64{-1.2, 1}, Solution: [2]float64{1, 1},
		Objective: func(x, y float64) Function {
			off := y - x*x
			return Function{
				Value: 100*off*off + (1-x)*(1-x), X: -400*x*off - 2*(1-x), Y: 200 * off,
				XX: 800*x*x - 400*off + 2, XY: -400 * x, YY: 200,
			}
		},
	}
}

// Circle is Powell's example of the Maratos effect: from a point on the circle,
// the Newton step raises both the objective and the violation.
func Circle() *Problem {
	return &Problem{
		Name: "a minimum on a circle", Start: [2]float64{math.Cos(0.5), math.Sin(0.5)}, Solution: [2]float64{1, 0}, Row: circle,
		Objective: func(x, y float64) Function {
			return Function{Value: 2*(x*x+y*y-1) - x, X: 4*x - 1, Y: 4 * y, XX: 4, YY: 4}
		},
	}
}

// Hilltop starts near a maximum, to which plain Newton steps would lead.
func Hilltop() *Problem {
	return &Problem{
		Name: "a start near a maximum", Start: [2]float64{0.1, 0.9}, Solution: [2]float64{1, 0}, Row: line,
		Objective: func(x, _ float64) Function {
			return Function{Value: (x*x - 1) * (x*x - 1), X: 4 * x * (x*x - 1), XX: 12*x*x - 4}
		},
	}
}

// Overshoot is convex, yet full Newton steps diverge on it.
func Overshoot() *Problem {
	return &Problem{
		Name: "full steps that overshoot", Start: [2]float64{3, -2}, Solution: [2]float64{0, 1}, Row: line,
		Objective: func(x, _ float64) Function {
			root := math.Sqrt(1 + x*x)
			return Function{Value: root, X: x / root, XX: 1 / (root * root * root)}
		},
	}
}

// Barrier is a barrier subproblem: its objective is +Inf unless x is positive.
func Barrier(mu float64) *Problem {
	return &Problem{
		Name: "an objective that is +Inf past a bound", Start: [2]float64{0.5, 0.5}, Solution: [2]float64{mu, 1 - mu}, Row: line,
		Objective: func(x, _ float64) Function {
			if x <= 0 {
				return Function{Value: math.Inf(1)}
			}
			return Function{Value: x - mu*math.Log(x), X: 1 - mu/x, XX: mu / (x * x)}
		},
	}
}

// Cliff is Barrier with the edge of the domain reported as an error.
func Cliff() *Problem {
	p := Barrier(0.01)
	p.Name, p.Defined = "functions that return ErrUndefined", func(x, _ float64) bool { return x > 0 }
	return p
}

// Infeasible has no solution.
func Infeasible() *Problem {
	p := Quadratic()
	p.Name = "a row that cannot hold"
	p.Row = func(x, y float64) Function {
		c := circle(x, y)
		c.Value += 2
		return c
	}
	return p
}
