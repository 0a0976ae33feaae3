// Mpc swings a pendulum upright, with a motor too weak to lift it directly, by
// model-predictive control. At each tick it plans some seconds ahead from the
// measured state, and applies the plan's first torque. One model and one solver
// serve throughout, and each solve starts from the plan before.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

const (
	horizon    = 100  // ticks in a plan
	tick       = 0.05 // s
	gravity    = 9.81 // per metre of pendulum
	mostTorque = 5
	friction   = 0.02 // which the real pendulum has and the model lacks
)

// state is the pendulum's angle from upright and its rate of turn.
type state struct{ angle, rate float64 }

func (s state) next(torque float64) state {
	rate := s.rate + tick*(gravity*math.Sin(s.angle)+torque-friction*s.rate)
	return state{s.angle + tick*rate, rate}
}

type controller struct {
	angle, rate model.Param // the measured state
	first       model.Expr  // the torque to apply
	solver      *barrier.Solver
	plan        *nlp.Result
}

func newController() (*controller, error) {
	m := model.New()
	c := &controller{angle: m.Param("angle", 0), rate: m.Param("rate", 0)}
	angle, rate, cost := c.angle.Expr, c.rate.Expr, model.Const(0)
	for k := range horizon {
		torque := m.Var("torque", model.Bounds(-mostTorque, mostTorque))
		nextAngle, nextRate := m.Var("angle"), m.Var("rate")
		m.Equal("turn", nextAngle.Sub(angle).Sub(nextRate.Scale(tick)), 0)
		m.Equal("speed up", nextRate.Sub(rate).Sub(model.Sin(angle).Scale(gravity).Add(torque).Scale(tick)), 0)
		angle, rate = nextAngle, nextRate
		cost = cost.Add(model.SumSquares(angle, rate.Scale(0.3), torque.Scale(0.1)))
		if k == 0 {
			c.first = torque
		}
	}
	m.Minimize(cost)
	var err error
	c.solver, err = barrier.NewSolver(m, nil)
	return c, err
}

// torque plans from s, and returns the plan's first move.
func (c *controller) torque(ctx context.Context, s state) (torque float64, err error) {
	c.angle.Set(s.angle)
	c.rate.Set(s.rate)
	if c.plan == nil {
		c.plan, err = c.solver.Solve(ctx)
	} else {
		c.plan, err = c.solver.SolveFrom(ctx, advance(c.plan.Point))
	}
	if err != nil {
		return 0, err
	}
	if !c.plan.Status.Solved() {
		return 0, fmt.Errorf("no plan: %s", c.plan.Message)
	}
	return c.first.Value(c.plan), nil
}

// advance moves a plan one tick on, in place. Its last tick is repeated.
func advance(p nlp.Point) nlp.Point {
	for _, v := range [][]float64{p.X, p.Y, p.ZLower, p.ZUpper} {
		copy(v, v[len(v)/horizon:])
	}
	return p
}

func main() {
	c, err := newController()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("time   angle  torque  iterations")
	s := state{angle: math.Pi}
	for k := range 121 {
		torque, err := c.torque(context.Background(), s)
		if err != nil {
			log.Fatal(err)
		}
		if k%10 == 0 {
			fmt.Printf("%4.1f %7.3f %7.3f %11d\n", float64(k)*tick, s.angle, torque, c.plan.Iterations)
		}
		s = s.next(torque)
	}
}
