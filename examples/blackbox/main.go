// Blackbox optimizes over a simulation that gives values and no derivatives. It
// finds the gentlest kick that sends a ball over a wall and onto a target.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
)

const (
	gravity    = 9.81 // m/s^2
	wallAt     = 25.0 // m
	wallHeight = 6.0
	targetAt   = 30.0
)

// height simulates a ball with air drag, and returns its height at a distance.
// It takes a fixed number of steps, which keeps it a smooth function.
func height(speed, angle, drag, distance float64) float64 {
	const steps = 200
	dx := distance / steps
	rates := func(vx, vy float64) (dy, dvx, dvy float64) { // per metre of distance
		loss := drag * math.Hypot(vx, vy) / vx
		return vy / vx, -loss * vx, -loss*vy - gravity/vx
	}
	y, vx, vy := 0.0, speed*math.Cos(angle), speed*math.Sin(angle)
	for range steps {
		_, dvx, dvy := rates(vx, vy)
		dy, dvx, dvy := rates(vx+dx/2*dvx, vy+dx/2*dvy)
		y, vx, vy = y+dx*dy, vx+dx*dvx, vy+dx*dvy
		if vx < 1 {
			return math.NaN() // it never gets there; the solver shortens its step
		}
	}
	return y
}

func kick(ctx context.Context, drag float64) (*nlp.Result, error) {
	problem := &nlp.Funcs{
		VariableNames: []string{"speed", "angle"},
		Start:         []float64{30, 0.5},
		Lower:         []float64{5, 0},
		Upper:         []float64{50, 1.4},
		Objective:     func(x []float64) float64 { return x[0] },
		Rows: []nlp.Row{
			nlp.AtLeast("wall", func(x []float64) float64 { return height(x[0], x[1], drag, wallAt) }, wallHeight),
			nlp.Equal("target", func(x []float64) float64 { return height(x[0], x[1], drag, targetAt) }, 0),
		},
	}
	return barrier.Solve(ctx, problem, nil)
}

func main() {
	result, err := kick(context.Background(), 0.013)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: kick at %.2f m/s and %.1f degrees\n", result.Status, result.X[0], result.X[1]*180/math.Pi)
	fmt.Printf("each metre more of wall costs %.2f m/s\n", -result.Y[0])
}
