package main

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// plot draws each quantity as a share of its range over the flight.
func (r rocket) plot(result *nlp.Result, path string) error {
	p := plot.New()
	p.Title.Text = "Goddard's rocket: full thrust, a cruise held back by drag, then a coast"
	p.X.Label.Text, p.Y.Label.Text = "time", "share of range"
	p.Legend.Top, p.Legend.YOffs = true, -3*vg.Centimeter
	for i, curve := range []struct {
		name   string
		values []model.Expr
	}{{"thrust", r.thrust}, {"height", r.height}, {"speed", r.speed}, {"mass", r.mass}} {
		line, err := plotter.NewLine(shares(model.Values(curve.values, result), r.duration.Value(result)))
		if err != nil {
			return err
		}
		line.Color, line.Width = plotutil.DarkColors[i], vg.Points(1.5)
		p.Add(line)
		p.Legend.Add(curve.name, line)
	}
	return p.Save(18*vg.Centimeter, 10*vg.Centimeter, path)
}

func shares(values []float64, duration float64) plotter.XYs {
	low, high := plotter.Range(plotter.Values(values))
	points := make(plotter.XYs, len(values))
	for k, v := range values {
		points[k] = plotter.XY{X: duration * float64(k) / float64(len(values)-1), Y: (v - low) / (high - low)}
	}
	return points
}
