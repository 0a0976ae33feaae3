package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// An inequality is sign * terms'u <= slack for a move u, with terms of length 1.
// It stands for one bound of a row or variable.
type inequality struct {
	terms       []term
	sign, slack float64
	row         bool
	index       int
}

type term struct {
	variable int
	value    float64
}

// farkas looks for inequalities in n variables that cannot all hold. It stops when
// its combination of them is good enough, or gets no better.
//
// By Farkas's lemma, some weights t >= 0 then combine their terms to 0 and their
// slacks to -1. Lawson and Hanson's nonnegative least squares finds such weights,
// adding one inequality at a time. It keeps those that have weight linearly
// independent, which makes the set irreducible: Gleeson and Ryan, ORSA J. Comput. 2 (1990).
func farkas(stopped func() error, n int, all []inequality, enough func(*combination) bool) *combination {
	const mostMembers, mostRounds = 200, 600
	c := &combination{residual: make([]float64, n+1), work: make([]float64, n+1)}
	for _, e := range all {
		c.unit = max(c.unit, -e.slack)
	}
	c.update()
	for range mostRounds {
		if c.unit == 0 || len(c.members) == mostMembers || stopped() != nil || enough(c) {
			break
		}
		if e := c.mostHelpful(all); e == nil || !c.add(*e) {
			break
		}
	}
	return c
}

// A combination is a weighted sum of inequalities, each as a column of its terms
// and then its violation. It seeks the column (0, ..., 0, 1).
type combination struct {
	unit     float64 // of violations: the greatest
	members  []inequality
	weights  []float64
	products [][]float64 // of the members' columns, with those up to each
	residual []float64
	work     []float64
}

func (c *combination) dot(e *inequality, v []float64) float64 {
	var sum float64
	for _, t := range e.terms {
		sum += t.value * v[t.variable]
	}
	return e.sign*sum - e.slack/c.unit*v[len(v)-1]
}

func (c *combination) addTo(v []float64, weight float64, e *inequality) {
	for _, t := range e.terms {
		v[t.variable] += weight * e.sign * t.value
	}
	v[len(v)-1] -= weight * e.slack / c.unit
}

func (c *combination) update() {
	clear(c.residual)
	c.residual[len(c.residual)-1] = 1
	for k := range c.members {
		c.addTo(c.residual, -c.weights[k], &c.members[k])
	}
}

// cancels reports whether the terms sum to nothing, within a tolerance.
func (c *combination) cancels(tolerance float64) bool {
	n := len(c.residual) - 1
	return c.residual[n] < 0.5 && floats.Norm(c.residual, 2) <= tolerance*floats.Sum(c.weights)
}

// leastMove returns the length of the shortest move that meets the weighted sum.
func (c *combination) leastMove() float64 {
	n := len(c.residual) - 1
	return c.unit * (1 - c.residual[n]) / floats.Norm(c.residual[:n], 2)
}

// mostHelpful returns the inequality that lowers the residual fastest, or nil.
func (c *combination) mostHelpful(all []inequality) (best *inequality) {
	most := 1e-6 * floats.Norm(c.residual, 2)
	for k := range all {
		e := &all[k]
		if gain := c.dot(e, c.residual); gain > most {
			if gain /= math.Hypot(1, e.slack/c.unit); gain > most {
				most, best = gain, e
			}
		}
	}
	return best
}

// add takes in an inequality, and lets go of those whose weight then falls to 0.
// It returns false if rounding allows no progress.
func (c *combination) add(e inequality) bool {
	clear(c.work)
	c.addTo(c.work, 1, &e)
	c.members, c.weights = append(c.members, e), append(c.weights, 0)
	products := make([]float64, len(c.members))
	for k := range c.members {
		products[k] = c.dot(&c.members[k], c.work)
	}
	c.products = append(c.products, products)
	for {
		step := c.leastSquaresStep()
		if step == nil {
			return false
		}
		length, blocking := 1.0, -1
		for k, s := range step {
			if s < 0 && c.weights[k] <= -length*s {
				length, blocking = -c.weights[k]/s, k
			}
		}
		floats.AddScaled(c.weights, length, step)
		if c.update(); blocking < 0 || length == 0 {
			return length > 0
		}
		c.remove(blocking)
	}
}

// leastSquaresStep returns the change of weights that leaves the least residual.
func (c *combination) leastSquaresStep() []float64 {
	size := len(c.members)
	gram, rhs := mat.NewSymDense(size, nil), mat.NewVecDense(size, nil)
	for k, products := range c.products {
		for l, v := range products {
			gram.SetSym(l, k, v)
		}
		rhs.SetVec(k, c.dot(&c.members[k], c.residual))
	}
	var factor mat.Cholesky
	if !factor.Factorize(gram) || factor.SolveVecTo(rhs, rhs) != nil {
		return nil
	}
	return rhs.RawVector().Data
}

func (c *combination) remove(k int) {
	c.members, c.weights = slices.Delete(c.members, k, k+1), slices.Delete(c.weights, k, k+1)
	c.products = slices.Delete(c.products, k, k+1)
	for l := k; l < len(c.products); l++ {
		c.products[l] = slices.Delete(c.products[l], k, k+1)
	}
}

// heavierThan returns the members with more than a share of the greatest weight,
// and their weights.
func (c *combination) heavierThan(share float64) (set []inequality, weights []float64) {
	least := share * floats.Max(c.weights)
	for k, e := range c.members {
		if c.weights[k] > least {
			set, weights = append(set, e), append(weights, c.weights[k])
		}
	}
	return set, weights
}

// proof returns members whose terms cancel to rounding in each variable, or nil.
// A small sum over all variables proves nothing where the weights differ widely.
func (c *combination) proof() []inequality {
	const nearly, rounding = 1e-7, 1e-9
	if !c.cancels(nearly) {
		return nil
	}
	if step := c.leastSquaresStep(); step != nil { // iterative refinement
		for k, s := range step {
			c.weights[k] = max(0, c.weights[k]+s)
		}
		c.update()
	}
	for share := nearly; share > 1e-15; share /= 100 {
		set, weights := c.heavierThan(share)
		net, gross := map[int]float64{}, map[int]float64{}
		var slack float64
		for k, e := range set {
			slack += weights[k] * e.slack
			for _, t := range e.terms {
				net[t.variable] += weights[k] * e.sign * t.value
				gross[t.variable] += weights[k] * math.Abs(t.value)
			}
		}
		proven := slack < 0
		for j, v := range net {
			proven = proven && math.Abs(v) <= rounding*gross[j]
		}
		if proven {
			return set
		}
	}
	return nil
}
