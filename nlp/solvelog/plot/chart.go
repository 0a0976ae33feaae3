package plot

import (
	"cmp"
	"fmt"
	"html"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Chart is a set of lines on one pair of axes.
type Chart struct {
	Title string
	X, Y  Axis
	Lines []Line
	// Shaded has ranges of X, each from and to, to set on a tinted ground.
	Shaded [][2]float64
	// Marks has values of X at which to draw an upright line.
	Marks []float64
	// Width and Height are in pixels, without the legend; 0 means 420 by 260.
	Width, Height int
}

// Line joins the points (X[i], Y[i]). A point that an axis cannot show, such
// as NaN, or 0 on a logarithmic axis, leaves a gap.
type Line struct {
	Name  string // for the legend, which leaves out a line with no name or no point
	X, Y  []float64
	Steps bool // hold each Y until the next X
	Dots  bool // draw a symbol at each point, and join none
}

// Measures in pixels.
const (
	marginLeft   = 64 // at the least: long labels widen it
	marginRight  = 18 // likewise
	marginTop    = 34
	marginBottom = 42
	letterWidth  = 7   // a generous mean for 12-pixel type
	digitWidth   = 7.7 // in the widest of the usual fonts
	labelGap     = 6
	legendRow    = 18
	legendKey    = 28
)

// SVG returns the chart as one svg element, which serves as a file or inside
// an HTML page. All names and labels are escaped.
func (c Chart) SVG() string {
	d := drawing{width: float64(cmp.Or(c.Width, 420)), height: float64(cmp.Or(c.Height, 260))}
	xs, ys := c.visible()
	d.x, d.y = c.X.fit(xs, 0, 0), c.Y.fit(ys, d.height-marginBottom, marginTop)
	d.setMargins()

	d.printf(`<text x="8" y="19" font-size="14" font-weight="600">%s</text>`, escape(c.Title))
	if len(xs) == 0 {
		d.label(d.width/2, d.height/2, "middle", "nothing to show")
	} else {
		d.shade(c.Shaded)
		d.axes(c.X.Label, c.Y.Label)
		d.mark(c.Marks)
	}
	for i, l := range c.Lines {
		d.printf(`<path d="%s" %s/>`, d.trace(l, i), stroke(l, i))
	}
	height := d.legend(c.Lines)

	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="%s" `+
		`width="%g" height="%g" viewBox="0 0 %[2]g %[3]g" font-family="sans-serif" font-size="12" fill="#24292f">`+"\n"+
		`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n%s</svg>\n",
		escape(c.Title), d.width, height, d.body.String())
}

// visible returns the coordinates of the points that both axes can show.
func (c Chart) visible() (xs, ys []float64) {
	for _, l := range c.Lines {
		for i := range min(len(l.X), len(l.Y)) {
			if c.X.shows(l.X[i]) && c.Y.shows(l.Y[i]) {
				xs, ys = append(xs, l.X[i]), append(ys, l.Y[i])
			}
		}
	}
	return xs, ys
}

type drawing struct {
	width, height float64
	x, y          scale
	body          strings.Builder
}

func (d *drawing) printf(format string, args ...any) {
	fmt.Fprintf(&d.body, format+"\n", args...)
}

func (d *drawing) label(x, y float64, anchor, text string) {
	d.printf(`<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`, x, y, anchor, escape(text))
}

// setMargins places the ends of the x axis so that every tick's label has room.
func (d *drawing) setMargins() {
	left := d.y.widestLabel() + labelGap + 1
	if d.y.Label != "" {
		left += legendRow + labelGap
	}
	overhang := d.x.widestLabel()/2 + 1
	d.x.from, d.x.to = math.Ceil(max(marginLeft, left, overhang)), d.width-math.Ceil(max(marginRight, overhang))
}

func (d *drawing) mark(xs []float64) {
	for _, x := range xs {
		if d.x.shows(x) {
			d.printf(`<path d="M%.1f %gV%g" stroke="#57606a" stroke-dasharray="3 2"/>`, d.x.pixel(x), d.y.from, d.y.to-4)
		}
	}
}

func (d *drawing) shade(ranges [][2]float64) {
	for _, r := range ranges {
		if d.x.shows(r[0]) && d.x.shows(r[1]) {
			d.printf(`<path d="M%.1f %gV%gH%.1fV%[2]gZ" fill="#fdf0dc"/>`, d.x.pixel(r[0]), d.y.from, d.y.to, d.x.pixel(r[1]))
		}
	}
}

func (d *drawing) axes(xLabel, yLabel string) {
	const grid = `stroke="#e3e6ea"`
	free := 0.0 // where the last label ends
	for _, t := range d.x.ticks {
		x := d.x.pixel(t.value)
		d.printf(`<path d="M%.1f %gV%g" %s/>`, x, d.y.from, d.y.to, grid)
		if x-t.width()/2 >= free {
			d.label(x, d.y.from+16, "middle", t.label)
			free = x + t.width()/2 + labelGap
		}
	}
	for _, t := range d.y.ticks {
		d.printf(`<path d="M%g %.1fH%g" %s/>`, d.x.from, d.y.pixel(t.value), d.x.to, grid)
		d.label(d.x.from-labelGap, d.y.pixel(t.value)+4, "end", t.label)
	}
	d.printf(`<path d="M%g %gV%gH%g" fill="none" stroke="#8c959f"/>`, d.x.from, d.y.to, d.y.from, d.x.to)
	d.label((d.x.from+d.x.to)/2, d.height-8, "middle", xLabel)
	if yLabel != "" {
		d.printf(`<text transform="translate(16 %g) rotate(-90)" text-anchor="middle">%s</text>`,
			(d.y.from+d.y.to)/2, escape(yLabel))
	}
}

// trace returns the path data of a line, which is the chart's index-th.
func (d *drawing) trace(l Line, index int) string {
	n := min(len(l.X), len(l.Y))
	shown := func(i int) bool { return 0 <= i && i < n && d.x.shows(l.X[i]) && d.y.shows(l.Y[i]) }
	var path strings.Builder
	for i := range n {
		if !shown(i) {
			continue
		}
		x, y := d.x.pixel(l.X[i]), d.y.pixel(l.Y[i])
		switch {
		case l.Dots:
			path.WriteString(symbol(x, y, index))
		case !shown(i-1) && !shown(i+1): // a lone point, as a ring
			fmt.Fprintf(&path, "M%.1f %.1fm-1 0a1 1 0 0 0 2 0a1 1 0 0 0 -2 0", x, y)
		case !shown(i - 1):
			fmt.Fprintf(&path, "M%.1f %.1f", x, y)
		case l.Steps:
			fmt.Fprintf(&path, "H%.1fV%.1f", x, y)
		default:
			fmt.Fprintf(&path, "L%.1f %.1f", x, y)
		}
	}
	return path.String()
}

// legend sets the lines' names in rows below the plot, and returns the height
// of the whole.
func (d *drawing) legend(lines []Line) float64 {
	const left = 10
	x, bottom := d.width, d.height
	for i, l := range lines {
		if l.Name == "" || d.trace(l, i) == "" {
			continue
		}
		name := shorten(l.Name, int(d.width-left-legendKey)/letterWidth)
		width := float64(legendKey + letterWidth*utf8.RuneCountInString(name))
		if x+width > d.width {
			x, bottom = left, bottom+legendRow
		}
		key := fmt.Sprintf("M%g %gh%d", x, bottom-11, legendKey-labelGap)
		if l.Dots {
			key = symbol(x+legendKey/2, bottom-11, i)
		}
		d.printf(`<path d="%s" %s/>`, key, stroke(l, i))
		d.label(x+legendKey, bottom-7, "start", name)
		x += width + left
	}
	return bottom
}

// stroke returns the attributes of the i-th line. The colours are those of
// Okabe and Ito, which the colour-blind tell apart; dashes keep a line visible
// where it lies on another.
func stroke(l Line, i int) string {
	colours := [...]string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}
	dashes := [...]string{"none", "7 4", "2 4", "9 4 2 4"}
	if l.Dots {
		return fmt.Sprintf(`fill="none" stroke="%s" stroke-width="1.5"`, colours[i%len(colours)])
	}
	return fmt.Sprintf(`fill="none" stroke="%s" stroke-dasharray="%s" stroke-width="2" stroke-linejoin="round" stroke-linecap="round"`,
		colours[i%len(colours)], dashes[i%len(dashes)])
}

// symbol returns the path data of the i-th line's dot: a ring, a cross, a
// triangle or a square.
func symbol(x, y float64, i int) string {
	shapes := [...]string{"m-3 0a3 3 0 0 0 6 0a3 3 0 0 0 -6 0", "m-4 -4l8 8m0 -8l-8 8", "m0 -4l4 7h-8z", "m-3 -3h6v6h-6z"}
	return fmt.Sprintf("M%.1f %.1f%s", x, y, shapes[i%len(shapes)])
}

// shorten keeps the end of a name, where paths differ.
func shorten(name string, letters int) string {
	runes := []rune(name)
	if len(runes) <= letters || letters < 2 {
		return name
	}
	return "…" + string(runes[len(runes)-letters+1:])
}

// escape also replaces the control characters, which XML cannot hold at all.
func escape(s string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return unicode.ReplacementChar
		}
		return r
	}, s))
}
