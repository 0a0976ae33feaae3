// Rocket solves Goddard's problem: how should a rocket, rising through air, burn
// its fuel to get highest? It plots the flight to a .png, .svg or .pdf file.
//
// The model is that of the COPS test set (Dolan, Moré and Munson), in units that
// make the Earth's radius, its gravity and the launch mass 1.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

const (
	mostThrust = 3.5
	emptyMass  = 0.6
	exhaust    = 0.5 // the speed of the gas
	dragAtSea  = 310
	thinning   = 500 // of the air, per unit of height
)

// rocket holds the model's variables, each at every moment.
type rocket struct {
	*model.Model
	height, speed, mass, thrust []model.Expr
	duration                    model.Expr
}

func newRocket(steps int) rocket {
	m := model.New()
	r := rocket{
		Model:    m,
		height:   m.Vars("height", steps+1, model.Lower(1), model.Start(1)),
		speed:    m.Vars("speed", steps+1, model.Lower(0), model.Start(0.1)),
		mass:     m.Vars("mass", steps+1, model.Bounds(emptyMass, 1), model.Start(0.8)),
		thrust:   m.Vars("thrust", steps+1, model.Bounds(0, mostThrust), model.Start(mostThrust/2)),
		duration: m.Var("duration", model.Lower(0), model.Start(1)),
	}
	m.SetBounds(r.height[0], 1, 1)
	m.SetBounds(r.speed[0], 0, 0)
	m.SetBounds(r.mass[0], 1, 1)
	m.Maximize(r.height[steps])

	acceleration, burn := make([]model.Expr, steps+1), make([]model.Expr, steps+1)
	for k, h := range r.height {
		drag := r.speed[k].Square().Mul(model.Exp(h.AddConst(-1).Scale(-thinning))).Scale(dragAtSea)
		acceleration[k] = r.thrust[k].Sub(drag).Div(r.mass[k]).Sub(h.PowConst(-2))
		burn[k] = r.thrust[k].Scale(-1 / exhaust)
	}
	r.integrate("height", r.height, r.speed)
	r.integrate("speed", r.speed, acceleration)
	r.integrate("mass", r.mass, burn)
	return r
}

// integrate ties a state to its rate by the trapezoidal rule.
func (r rocket) integrate(name string, state, rate []model.Expr) {
	steps := len(state) - 1
	for k := range steps {
		change := rate[k].Add(rate[k+1]).Mul(r.duration).Scale(0.5 / float64(steps))
		r.Equal(fmt.Sprintf("%s step %d", name, k), state[k+1].Sub(state[k]).Sub(change), 0)
	}
}

func main() {
	path := flag.String("o", "rocket.png", "the `file` to plot to")
	steps := flag.Int("steps", 400, "the `number` of time steps, each with four variables")
	flag.Parse()
	if *steps < 1 {
		log.Fatal("-steps must be at least 1")
	}

	r := newRocket(*steps)
	result, err := barrier.Solve(context.Background(), r, nil)
	if err != nil {
		log.Fatal(err)
	}
	if result.Status != nlp.Optimal {
		log.Fatal(result.Message)
	}
	if err := r.plot(result, *path); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("height %.5f at time %.4f: %d variables, %d iterations, %.2f s; see %s\n",
		result.Objective, r.duration.Value(result), len(result.X), result.Iterations, result.Times.Total.Seconds(), *path)
}
