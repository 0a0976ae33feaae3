package diagnosis

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/interior/interior/cutest"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// workingModels returns the built-in problems, and five of each kind below with
// random data.
func workingModels(random *rand.Rand) []cutest.Problem {
	all := cutest.Builtin()
	for k := range 5 {
		for _, build := range []func(*model.Model, func() float64) string{production, transport, portfolio, equilibrium, tank} {
			m := model.New()
			name := build(m, func() float64 { return 1 + 4*random.Float64() })
			all = append(all, cutest.Problem{Name: fmt.Sprint(name, k), Build: func() (nlp.Problem, error) { return m, nil }})
		}
	}
	return all
}

func weighted(x []model.Expr, draw func() float64) model.Expr {
	weights := make([]float64, len(x))
	for j := range weights {
		weights[j] = draw()
	}
	return model.Dot(weights, x)
}

// production is a linear program: buy materials, and sell what the market takes.
func production(m *model.Model, draw func() float64) string {
	sold, bought := m.Vars("sold", 6, model.Bounds(0, 100*draw())), m.Vars("bought", 3, model.Lower(0))
	for k, b := range bought {
		m.Equal(fmt.Sprint("material", k), weighted(sold, draw).Sub(b), 0)
	}
	m.AtLeast("contract", model.Sum(sold[:3]...), 20)
	m.Maximize(weighted(sold, draw).Scale(10).Sub(weighted(bought, draw)))
	return "production"
}

func transport(m *model.Model, draw func() float64) string {
	const plants, shops = 3, 5
	ship := m.Vars("ship", plants*shops, model.Lower(0))
	for p := range plants {
		m.AtMost(fmt.Sprint("supply", p), model.Sum(ship[p*shops:(p+1)*shops]...), 80+10*draw())
	}
	for s := range shops {
		m.Equal(fmt.Sprint("demand", s), model.Sum(ship[s], ship[shops+s], ship[2*shops+s]), 10*draw())
	}
	m.Minimize(weighted(ship, draw))
	return "transport"
}

func portfolio(m *model.Model, draw func() float64) string {
	share := m.Vars("share", 12, model.Bounds(0, 0.3), model.Start(0.1))
	var risks []model.Expr
	for _, s := range share {
		risks = append(risks, s.Scale(draw()/5))
	}
	m.Equal("budget", model.Sum(share...), 1)
	m.AtLeast("return", weighted(share, draw), 2.5)
	m.Minimize(model.SumSquares(risks...).Add(weighted(share, draw).Square()))
	return "portfolio"
}

// equilibrium minimizes the free energy of a mixture.
func equilibrium(m *model.Model, draw func() float64) string {
	moles := m.Vars("moles", 8, model.Lower(1e-9), model.Start(1))
	energy := weighted(moles, draw)
	for _, n := range moles {
		energy = energy.Add(n.Mul(model.Log(n.Div(model.Sum(moles...)))))
	}
	for k := range 3 {
		m.Equal(fmt.Sprint("element", k), weighted(moles, draw), 24)
	}
	m.Minimize(energy)
	return "equilibrium"
}

// tank steers the level of a draining tank, in pascals, by its inflow.
func tank(m *model.Model, draw func() float64) string {
	const periods = 10
	level, inflow := m.Vars("level", periods, model.Bounds(1e3, 1e5), model.Start(2e4)), m.Vars("inflow", periods, model.Bounds(0, 0.02))
	before, cost := model.Const(1e4*draw()), model.Const(0)
	for k, p := range level {
		outflow := model.Sqrt(p).Scale(1e-2 / math.Sqrt(3e4))
		m.Equal(fmt.Sprint("balance", k), p.Sub(before).Sub(inflow[k].Sub(outflow).Scale(5e5)), 0)
		before, cost = p, cost.Add(model.SumSquares(p.Scale(1e-4).AddConst(-draw()), inflow[k].Scale(30)))
	}
	m.Minimize(cost)
	return "tank"
}
