package plot

import (
	"encoding/xml"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// document is what the tests read back from a chart.
type document struct {
	Height float64  `xml:"height,attr"`
	Texts  []string `xml:"text"`
	Paths  []struct {
		Data  string `xml:"d,attr"`
		Width string `xml:"stroke-width,attr"`
	} `xml:"path"`
}

func parse(t require.TestingT, c Chart) document {
	var d document
	require.NoError(t, xml.Unmarshal([]byte(c.SVG()), &d))
	return d
}

func (d document) firstLine() string {
	for _, p := range d.Paths {
		if p.Width != "" {
			return p.Data
		}
	}
	return ""
}

func TestPointsLandWhereTheAxesSay(t *testing.T) {
	// The plot area is x from 64 to 164 and y from 134 up to 34.
	c := Chart{Width: 182, Height: 176, X: Axis{Min: 0, Max: 4}, Y: Axis{Log: true, Min: 1, Max: 100}}
	for name, test := range map[string]struct {
		line Line
		want string
	}{
		"straight":        {Line{X: []float64{0, 2, 4}, Y: []float64{1, 10, 100}}, "M64.0 134.0L114.0 84.0L164.0 34.0"},
		"steps":           {Line{X: []float64{0, 4}, Y: []float64{1, 10}, Steps: true}, "M64.0 134.0H164.0V84.0"},
		"beyond the edge": {Line{X: []float64{0, 9}, Y: []float64{1e-3, 1e9}}, "M64.0 134.0L164.0 34.0"},
		"gap at zero": {
			Line{X: []float64{0, 1, 2, 3, 4}, Y: []float64{1, 1, 0, 10, 10}},
			"M64.0 134.0L89.0 134.0M139.0 84.0L164.0 84.0",
		},
		"lone point": {
			Line{X: []float64{0, 2}, Y: []float64{math.NaN(), 10}},
			"M114.0 84.0m-1 0a1 1 0 0 0 2 0a1 1 0 0 0 -2 0",
		},
	} {
		c.Lines = []Line{test.line}
		assert.Equal(t, test.want, parse(t, c).firstLine(), name)
	}
}

func TestTicksAreRound(t *testing.T) {
	for _, test := range []struct {
		axis   Axis
		values []float64
		want   []string
	}{
		{Axis{}, []float64{0, 17}, []string{"0", "5", "10", "15", "20"}},
		{Axis{}, []float64{0, 1, 2}, []string{"0", "1", "2"}},
		{Axis{}, []float64{-0.25, 0.1}, []string{"-0.3", "-0.2", "-0.1", "0", "0.1"}},
		{Axis{Min: 0, Max: 1}, []float64{0, 1}, []string{"0", "0.2", "0.4", "0.6", "0.8", "1"}},
		{Axis{Log: true}, []float64{3e-9, 20}, []string{"1e-10", "1e-8", "1e-6", "0.0001", "0.01", "1", "100"}},
		{Axis{Log: true}, []float64{1, 1}, []string{"0.1", "0.2", "0.5", "1"}},
		{Axis{Log: true, Min: 1, Max: 32}, nil, []string{"1", "2", "5", "10", "20"}},
	} {
		var got []string
		for _, tick := range test.axis.fit(test.values, 0, 1).ticks {
			got = append(got, tick.label)
		}
		assert.Equal(t, test.want, got)
	}
}

func TestNamesStayText(t *testing.T) {
	const name = `</text><script>"&`
	d := parse(t, Chart{Title: name + "\x00", Lines: []Line{{Name: name, X: []float64{1}, Y: []float64{1}}}})
	assert.Subset(t, d.Texts, []string{name + "\uFFFD", name})
}

func TestLegendWrapsAndMakesRoom(t *testing.T) {
	long := Line{Name: "a name that takes more than half of a row", X: []float64{1}, Y: []float64{1}}
	assert.InDelta(t, 260+2*legendRow, parse(t, Chart{Lines: []Line{long, long}}).Height, 0)
}

func TestAnyValuesGiveAFiniteDrawing(t *testing.T) {
	value := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), 0, 5e-324, 1e-300, 1e300, -1e300}))
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(value, 0, 4)
		c := Chart{
			X: Axis{Log: rapid.Bool().Draw(t, "log x")}, Y: Axis{Log: rapid.Bool().Draw(t, "log y")},
			Lines: []Line{{X: values.Draw(t, "x"), Y: values.Draw(t, "y")}},
		}
		assert.NotRegexp(t, "NaN|Inf", c.SVG())
		assert.Less(t, len(parse(t, c).Texts), 30)
		assertLabelsFit(t, c)
	})
}

// assertLabelsFit checks that no tick's label leaves the chart or touches another.
func assertLabelsFit(t require.TestingT, c Chart) {
	var d struct {
		Width float64 `xml:"width,attr"`
		Texts []struct {
			X      float64 `xml:"x,attr"`
			Y      float64 `xml:"y,attr"`
			Anchor string  `xml:"text-anchor,attr"`
			Text   string  `xml:",chardata"`
		} `xml:"text"`
	}
	require.NoError(t, xml.Unmarshal([]byte(c.SVG()), &d))
	taken := map[float64]float64{} // how far each row of labels is filled
	for _, label := range d.Texts {
		width := digitWidth * float64(len(label.Text))
		left := label.X - width*map[string]float64{"middle": 0.5, "end": 1}[label.Anchor]
		assert.GreaterOrEqual(t, left, taken[label.Y], label.Text)
		assert.LessOrEqual(t, left+width, d.Width, label.Text)
		taken[label.Y] = left + width
	}
}

func TestLongLabelsGetRoom(t *testing.T) {
	values := []float64{-1.2345e-148, -1.2346e-148}
	assertLabelsFit(t, Chart{Lines: []Line{{X: values, Y: values}}})
}

func TestDotsAndMarksLandWhereTheAxesSay(t *testing.T) {
	c := Chart{
		Width: 182, Height: 176, X: Axis{Max: 4}, Y: Axis{Max: 1}, Marks: []float64{1},
		Lines: []Line{{X: []float64{0, 2}, Y: []float64{0, 1}, Dots: true}},
	}
	assert.Equal(t, symbol(64, 134, 0)+symbol(114, 34, 0), parse(t, c).firstLine())
	assert.Contains(t, c.SVG(), `"M89.0 134V30"`)
}
