package sdif

import (
	"math"

	"github.com/interior/interior/cutest/sif/internal/card"
)

// infinity is the size from which a bound or range counts as absent.
const infinity = 1e20

// vector is a value for each variable or group, with a default.
type vector struct {
	fallback float64
	values   []float64 // NaN where none was given
}

func (v *vector) set(i int, value float64) {
	for len(v.values) <= i {
		v.values = append(v.values, math.NaN())
	}
	v.values[i] = value
}

func (v *vector) given(i int) bool { return i < len(v.values) && !math.IsNaN(v.values[i]) }

func (v *vector) at(i int) float64 {
	if v.given(i) {
		return v.values[i]
	}
	return v.fallback
}

// choice picks the first of the named vectors that a section offers. The others
// are alternatives to it, such as a known solution beside the start.
type choice struct {
	name string
	made bool
}

// compile prepares a card of the chosen vector and drops any other.
func (c *choice) compile(d *decoder, s *statement, apply func(*decoder, int, *entry, float64) error) error {
	if !c.made {
		c.name, c.made = s.F2, true
	}
	if c.name != s.F2 {
		return nil
	}
	s.run, s.apply = func(d *decoder, s *statement) error { return d.applyEntries(s, 0) }, apply
	s.F2 = ""
	return d.parseEntries(s, "0")
}

// assign sets the entry of v that n names in the index, or v's default.
func (d *decoder) assign(v *vector, find func(*name) (int, error), n *name, value float64) error {
	if n.text == defaultName {
		v.fallback = value
		return nil
	}
	i, err := find(n)
	if err == nil {
		v.set(i, value)
	}
	return err
}

// isGroupCode accepts the group's kind after X or Z, as files in use have it.
func isGroupCode(s *statement, code string) bool {
	return code == "" || s.indexed() && (code == "N" || code == "E" || code == "G" || code == "L")
}

func compileConstant(d *decoder, s *statement, code string) error {
	if !isGroupCode(s, code) {
		return errCode
	}
	return d.constantSet.compile(d, s, func(d *decoder, _ int, e *entry, value float64) error {
		return d.assign(&d.constants, d.findGroup, &e.name, value)
	})
}

func compileRange(d *decoder, s *statement, code string) error {
	if !isGroupCode(s, code) {
		return errCode
	}
	return d.rangeSet.compile(d, s, func(d *decoder, _ int, e *entry, value float64) error {
		return d.assign(&d.ranges, d.findGroup, &e.name, value)
	})
}

func compileStart(d *decoder, s *statement, code string) error {
	switch code {
	case "":
		return d.startSet.compile(d, s, applyMixedStart)
	case "V":
		return d.startSet.compile(d, s, applyStart)
	case "M": // estimates of multipliers, which an interior-point method makes for itself
		return d.startSet.compile(d, s, func(*decoder, int, *entry, float64) error { return nil })
	case "FR":
		d.ignore(s)
		return nil
	}
	return errCode
}

func applyStart(d *decoder, _ int, e *entry, value float64) error {
	return d.assign(&d.start, d.findVariable, &e.name, value)
}

// applyMixedStart takes an entry that is a variable's start or a row's multiplier.
func applyMixedStart(d *decoder, _ int, e *entry, value float64) error {
	err := applyStart(d, 0, e, value)
	if err != nil {
		if _, groupErr := d.findGroup(&e.name); groupErr == nil {
			return nil
		}
	}
	return err
}

func compileBound(d *decoder, s *statement, _ string) error {
	var apply func(*decoder, int, *entry, float64) error
	switch s.Code {
	case "LO", "XL", "ZL":
		apply = applyLower
	case "UP", "XU", "ZU":
		apply = applyUpper
	case "FX", "XX", "ZX":
		apply = func(d *decoder, _ int, e *entry, v float64) error { return d.setBounds(&e.name, v, v) }
	case "FR", "XR":
		apply = func(d *decoder, _ int, e *entry, _ float64) error { return d.setBounds(&e.name, -infinity, infinity) }
	case "MI", "XM":
		apply = applyNoLower
	case "PL", "XP":
		apply = func(d *decoder, _ int, e *entry, _ float64) error { return applyUpper(d, 0, e, infinity) }
	default:
		return errCode
	}
	if !s.byParameter() {
		s.F5 = "" // a card has one bound
	}
	return d.boundSet.compile(d, s, apply)
}

func applyLower(d *decoder, _ int, e *entry, value float64) error {
	return d.assign(&d.lower, d.findVariable, &e.name, value)
}

// applyUpper keeps a rule of MPS: where the bounds are still 0 and infinity, an
// upper bound of 0 makes the variable nonpositive.
func applyUpper(d *decoder, _ int, e *entry, value float64) error {
	if value == 0 && d.hasInitialBounds(&e.name) {
		return d.setBounds(&e.name, -infinity, 0)
	}
	return d.assign(&d.upper, d.findVariable, &e.name, value)
}

// applyNoLower keeps the same rule for the removal of a lower bound. As in
// SIFDecode, the default becomes nonpositive whatever it was.
func applyNoLower(d *decoder, _ int, e *entry, _ float64) error {
	if e.name.text == defaultName || d.hasInitialBounds(&e.name) {
		return d.setBounds(&e.name, -infinity, 0)
	}
	return applyLower(d, 0, e, -infinity)
}

func (d *decoder) hasInitialBounds(n *name) bool {
	if n.text == defaultName {
		return d.lower.fallback == 0 && d.upper.fallback >= infinity
	}
	j, err := d.findVariable(n)
	return err == nil && d.lower.at(j) == 0 && d.upper.at(j) >= infinity
}

func (d *decoder) setBounds(n *name, lower, upper float64) error {
	if err := d.assign(&d.lower, d.findVariable, n, lower); err != nil {
		return err
	}
	return d.assign(&d.upper, d.findVariable, n, upper)
}

// widen makes a bound that the format counts as absent infinite.
func widen(bound float64) float64 {
	if math.Abs(bound) >= infinity {
		return math.Copysign(math.Inf(1), bound)
	}
	return bound
}

func (d *decoder) finishVariables() {
	for j := range d.Variables {
		v := &d.Variables[j]
		v.Lower, v.Upper, v.Start = widen(d.lower.at(j)), widen(d.upper.at(j)), d.start.at(j)
	}
}

// rowBounds returns the bounds on the value of group i.
func (d *decoder) rowBounds(i int) (lower, upper float64) {
	width := widen(math.Abs(d.ranges.at(i)))
	switch d.Groups[i].Kind {
	case AtLeast:
		return 0, width
	case AtMost:
		return -width, 0
	}
	if d.ranges.given(i) { // as in MPS, the sign says on which side an equality opens
		r := widen(d.ranges.at(i))
		return min(r, 0), max(r, 0)
	}
	return 0, 0
}

func (d *decoder) finishGroups() error {
	for i, g := range d.Groups {
		g.Constant = d.constants.at(i)
		g.Lower, g.Upper = d.rowBounds(i)
		if err := d.typeGroup(g, d.defaultGroupType); err != nil {
			return err
		}
		if k := firstMissing(g.Parameters); k >= 0 {
			return card.Errorf(g.Type.Line, "the group %q has no value for its parameter %s", g.Name, g.Type.Parameters.name(k))
		}
	}
	return d.combineGroups()
}
