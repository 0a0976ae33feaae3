package diagnosis

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// A patient is a working model as plain functions that a fault may change, with
// its solution. Function 0 is the objective, and function i is row i-1.
type patient struct {
	nlp.Funcs
	solution *nlp.Result
	random   *rand.Rand

	values    func(x []float64) []float64
	gradients func(x []float64) [][]float64
	hessian   func(h *mat.SymDense, x, weights []float64)
}

func newPatient(p nlp.Problem, solution *nlp.Result, random *rand.Rand) *patient {
	d := must(p.Describe())
	e := must(p.NewEvaluator(1)).(nlp.HessianEvaluator)
	n, m := d.Size()
	s := &patient{solution: solution, random: random}
	s.Funcs = nlp.Funcs{Maximize: d.Maximize, Start: d.Start, Lower: slices.Clone(d.Lower), Upper: slices.Clone(d.Upper)}
	for j := range n {
		s.VariableNames = append(s.VariableNames, d.VariableName(j))
	}
	for i := range m {
		s.Rows = append(s.Rows, nlp.Row{Name: d.RowName(i), Lower: d.RowLower[i], Upper: d.RowUpper[i]})
	}
	s.values = func(x []float64) []float64 {
		v := make([]float64, 1+m)
		v[0] = must(e.Values(v[1:], x))
		return v
	}
	s.gradients = func(x []float64) [][]float64 {
		g, entries := make([][]float64, 1+m), make([]float64, d.Jacobian.Len())
		for i := range g {
			g[i] = make([]float64, n)
		}
		must(0, e.Derivatives(g[0], entries, x))
		for k, v := range entries {
			g[1+d.Jacobian.Row[k]][d.Jacobian.Col[k]] += v
		}
		return g
	}
	s.hessian = func(h *mat.SymDense, x, weights []float64) {
		entries := make([]float64, d.Hessian.Len())
		must(0, e.Hessian(entries, x, weights[0], weights[1:]))
		for k, v := range entries {
			i, j := int(d.Hessian.Row[k]), int(d.Hessian.Col[k])
			h.SetSym(i, j, h.At(i, j)+v)
		}
	}
	return s
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func (s *patient) problem() *nlp.Funcs {
	p := s.Funcs
	p.Values = func(c, x []float64) (float64, error) {
		v := s.values(x)
		copy(c, v[1:])
		return v[0], nil
	}
	if s.gradients == nil {
		return &p
	}
	p.Gradient = func(g, x []float64) { copy(g, s.gradients(x)[0]) }
	p.Jacobian = func(jac *mat.Dense, x []float64) {
		for i, g := range s.gradients(x)[1:] {
			jac.SetRow(i, g)
		}
	}
	p.Hessian = func(h *mat.SymDense, x []float64, sigma float64, y []float64) {
		s.hessian(h, x, slices.Concat([]float64{sigma}, y))
	}
	return &p
}

// change lets a fault edit the values or the gradients. Either edit may be nil.
func (s *patient) change(values func(v, x []float64), gradients func(g [][]float64, x []float64)) {
	if old := s.values; values != nil {
		s.values = func(x []float64) []float64 { v := old(x); values(v, x); return v }
	}
	if old := s.gradients; gradients != nil {
		s.gradients = func(x []float64) [][]float64 { g := old(x); gradients(g, x); return g }
	}
}

// addRow adds the row "planted": a weighted sum of the functions and the variables.
func (s *patient) addRow(functions, variables []float64, lower, upper float64) {
	values, gradients, hessian := s.values, s.gradients, s.hessian
	s.Rows = append(s.Rows, nlp.Row{Name: "planted", Lower: lower, Upper: upper})
	s.values = func(x []float64) []float64 {
		v := values(x)
		return append(v, floats.Dot(functions, v)+floats.Dot(variables, x))
	}
	s.gradients = func(x []float64) [][]float64 {
		g, sum := gradients(x), slices.Clone(variables)
		for i, w := range functions {
			floats.AddScaled(sum, w, g[i])
		}
		return append(g, sum)
	}
	s.hessian = func(h *mat.SymDense, x, weights []float64) {
		last := len(weights) - 1
		floats.AddScaled(weights[:last], weights[last], functions)
		hessian(h, x, weights[:last])
	}
}

func (s *patient) zeroWeights() (functions, variables []float64) {
	return make([]float64, 1+len(s.Rows)), make([]float64, len(s.Start))
}

// pick returns a random one of the numbers under n that suit, or -1.
func (s *patient) pick(n int, suits func(int) bool) int {
	order := s.random.Perm(n)
	if k := slices.IndexFunc(order, suits); k >= 0 {
		return order[k]
	}
	return -1
}

// between draws a number whose logarithm is uniform.
func (s *patient) between(low, high float64) float64 {
	return low * math.Pow(high/low, s.random.Float64())
}

func (s *patient) isEquality(i int) bool { return s.Rows[i].Lower == s.Rows[i].Upper }

// function picks the objective, or as often a row that matters at the solution.
func (s *patient) function() int {
	if s.random.IntN(2) == 0 {
		return 0
	}
	return 1 + s.pick(len(s.Rows), func(i int) bool { return math.Abs(s.solution.Y[i]) > 1e-4 })
}

// size is that of a function's terms at the solution.
func (s *patient) size(i int) float64 {
	size := 1 + math.Abs(s.values(s.solution.X)[i])
	for j, g := range s.gradients(s.solution.X)[i] {
		size += math.Abs(g * s.solution.X[j])
	}
	return size
}

func (s *patient) inside(j int) bool {
	x := s.solution.X[j]
	return min(x-s.Lower[j], s.Upper[j]-x) > 1e-3*max(1, math.Abs(x))
}

// A fault breaks a patient in one way, and returns what tells whether a finding
// names that cause and its place, or nil if the model gives it no hold.
type fault func(*patient) func(solvelog.Finding) bool

// names checks a finding's code, its function and its variable. -1 checks none.
func (s *patient) names(code solvelog.Code, function, variable int) func(solvelog.Finding) bool {
	return func(f solvelog.Finding) bool {
		return f.Code == code &&
			(function != 0 || strings.Contains(f.Message, "objective")) &&
			(function <= 0 || slices.Contains(f.Evidence.Rows, s.Rows[function-1].Name)) &&
			(variable < 0 || slices.Contains(f.Evidence.Variables, s.VariableNames[variable]))
	}
}

// conflict asks for more than some rows and bounds allow, or than the optimum.
func conflict(s *patient) func(solvelog.Finding) bool {
	functions, variables := s.zeroWeights()
	var most float64
	add := func(weight *float64, lower, upper float64) {
		if w := s.between(0.3, 3); *weight == 0 && !math.IsInf(upper, 0) {
			*weight, most = w, most+w*upper
		} else if *weight == 0 && !math.IsInf(lower, 0) {
			*weight, most = -w, most-w*lower
		}
	}
	if s.random.IntN(4) == 0 {
		functions[0] = map[bool]float64{true: 1, false: -1}[s.Maximize]
		most = functions[0] * s.solution.Objective
	}
	for k := 0; k < 3 && functions[0] == 0; k++ {
		if i := s.random.IntN(len(s.Rows) + len(s.Start)); i < len(s.Rows) {
			add(&functions[1+i], s.Rows[i].Lower, s.Rows[i].Upper)
		} else {
			j := i - len(s.Rows)
			add(&variables[j], s.Lower[j], s.Upper[j])
		}
	}
	if floats.Norm(functions, 1)+floats.Norm(variables, 1) == 0 {
		return nil
	}
	s.addRow(functions, variables, most+s.between(0.01, 1)*(1+math.Abs(most)), math.Inf(1))
	return s.names(solvelog.LocalInfeasibility, len(s.Rows), -1)
}

// lostBound drops the bounds of a variable that ends on one. The solve may then
// run away, or leave the functions' domain.
func lostBound(s *patient) func(solvelog.Finding) bool {
	j := s.pick(len(s.Start), func(j int) bool { return !s.inside(j) })
	if j < 0 {
		return nil
	}
	s.Lower[j], s.Upper[j] = math.Inf(-1), math.Inf(1)
	return func(f solvelog.Finding) bool {
		return s.names(solvelog.Divergence, -1, j)(f) || s.names(solvelog.EvaluationErrors, -1, j)(f)
	}
}

// duplicateRow adds a multiple of an equality, or the sum of two.
func duplicateRow(s *patient) func(solvelog.Finding) bool {
	functions, variables := s.zeroWeights()
	var value float64
	for range 1 + s.random.IntN(2) {
		i, w := s.pick(len(s.Rows), s.isEquality), s.between(0.1, 10)
		if i < 0 {
			return nil
		}
		functions[1+i], value = functions[1+i]+w, value+w*s.Rows[i].Lower
	}
	s.addRow(functions, variables, value, value)
	return s.names(solvelog.DependentRows, len(s.Rows), -1)
}

// wrongDerivative gives one first derivative the wrong sign or factor, or leaves it out.
func wrongDerivative(s *patient) func(solvelog.Finding) bool {
	i := s.function()
	j := s.pick(len(s.Start), func(j int) bool { return math.Abs(s.gradients(s.solution.X)[i][j]) > 1e-4 })
	if j < 0 {
		return nil
	}
	factor := []float64{-1, 0, 0.5, 1.1, 2}[s.random.IntN(5)]
	s.change(nil, func(g [][]float64, _ []float64) { g[i][j] *= factor })
	return s.names(solvelog.SuspectDerivatives, i, j)
}

// kink charges for a variable's distance from a value near its best, in the
// objective or in a row.
func kink(s *patient) func(solvelog.Finding) bool {
	i, j := s.function(), s.pick(len(s.Start), s.inside)
	if j < 0 {
		return nil
	}
	x := s.solution.X[j]
	at, weight := x+s.between(1e-3, 0.1)*min(1+math.Abs(x), s.Upper[j]-x), s.between(0.1, 3)*s.size(i)/(1+math.Abs(x))
	if i == 0 && s.Maximize || i > 0 && s.solution.Y[i-1] < 0 {
		weight = -weight
	}
	s.change(func(v, x []float64) { v[i] += weight * math.Abs(x[j]-at) },
		func(g [][]float64, x []float64) { g[i][j] += weight * math.Copysign(1, x[j]-at) })
	return s.names(solvelog.RoughFunctions, i, j)
}

// noise adds to one function a random error, a fast ripple, or rounding. Two
// times in three, no derivatives are given.
func noise(s *patient) func(solvelog.Finding) bool {
	i, kind := s.function(), s.random.IntN(3)
	level := s.between(1e-9, 1e-4) * s.size(i)
	s.change(func(v, x []float64) {
		var seed uint64
		for _, e := range x {
			seed = seed*31 + math.Float64bits(e)
		}
		v[i] = [...]float64{
			v[i] + level*rand.New(rand.NewPCG(seed, 1)).NormFloat64(),
			v[i] + level*math.Sin(1e8*floats.Norm(x, 2)),
			level * math.Round(v[i]/level),
		}[kind]
	}, nil)
	if s.random.IntN(3) > 0 {
		s.gradients = nil
	}
	return s.names(solvelog.NoisyFunctions, i, -1)
}

// notANumber makes a function NaN once a variable is part of the way from its
// start to its best value.
func notANumber(s *patient) func(solvelog.Finding) bool {
	way := func(j int) float64 { return s.solution.X[j] - min(max(s.Start[j], s.Lower[j]), s.Upper[j]) }
	i, j := s.function(), s.pick(len(s.Start), func(j int) bool { return math.Abs(way(j)) > 0.1 })
	if j < 0 {
		return nil
	}
	edge := s.solution.X[j] - s.between(0.05, 0.7)*way(j)
	s.change(func(v, x []float64) {
		if (x[j]-edge)*way(j) > 0 {
			v[i] = math.NaN()
		}
	}, nil)
	return s.names(solvelog.EvaluationErrors, i, j)
}
