package sdif

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// parameter is a named number. Integers are held as whole reals, which are
// exact over the 32 bits that the format's integers have.
type parameter struct {
	name  string
	value float64
	set   bool
}

// slot returns the table's parameter of that name, made without a value if new.
func slot(table map[string]*parameter, name string) *parameter {
	p := table[name]
	if p == nil {
		p = &parameter{name: name}
		table[name] = p
	}
	return p
}

func (d *decoder) integer(field string) name { return name{slot: slot(d.integers, field)} }

// value returns a number, or the present value of a parameter.
func (d *decoder) value(n *name) (float64, error) {
	if n.isNumber {
		return n.number, nil
	}
	p := n.slot
	if p == nil {
		text, err := d.expand(n)
		if err != nil {
			return 0, err
		}
		if p = d.reals[string(text)]; p == nil {
			p = &parameter{name: string(text)}
		}
	}
	if !p.set {
		return 0, fmt.Errorf("the parameter %q has no value", p.name)
	}
	return p.value, nil
}

func isArithmetic(code string) bool {
	if len(code) != 2 {
		return false
	}
	switch code[0] {
	case 'I':
		return strings.IndexByte("ERASMD=+-*/", code[1]) >= 0
	case 'R', 'A':
		return strings.IndexByte("EIASMDF=+-*/(", code[1]) >= 0
	}
	return false
}

// compileArithmetic prepares field 2 = operate(a, b), where a is from field 3
// and b from field 4 or 5.
func (d *decoder) compileArithmetic(s *statement) error {
	var errs [4]error
	parse := func(field string) (name, error) { return d.parseReal(s, field) }
	if s.Code[0] == 'I' {
		parse = func(field string) (name, error) { return d.integer(field), nil }
	}
	a, b := &s.operands[0], &s.operands[1]
	a.isNumber, b.isNumber = true, true
	s.subject, errs[0] = parse(s.F2)
	switch op := s.Code[1]; op {
	case 'I':
		*a = d.integer(s.F3)
	case 'R':
		*a, errs[1] = d.parseReal(s, s.F3)
	case 'E', 'F', '(':
	default:
		*a, errs[1] = parse(s.F3)
	}
	switch op := s.Code[1]; op {
	case '+', '-', '*', '/', '(':
		*b, errs[2] = parse(s.F5)
	case 'E', 'A', 'S', 'M', 'D', 'F':
		*b, errs[2] = d.parseConstant(s)
	}
	s.operate, errs[3] = operation(s.Code[1], s.F3)
	s.run = runArithmetic
	return errors.Join(errs[:]...)
}

// parseConstant compiles field 4, or the user's setting in its place.
func (d *decoder) parseConstant(s *statement) (name, error) {
	n, err := parseNumber(s.F4)
	if s.Settable && s.Code[1] == 'E' {
		d.settable = append(d.settable, s.F2)
		if v, ok := d.settings[s.F2]; ok {
			n.number = v
		}
	}
	if err == nil && s.Code[0] == 'I' && n.number != math.Trunc(n.number) {
		err = fmt.Errorf("%s is an integer parameter, and %v is not whole", s.F2, n.number)
	}
	return n, err
}

// checkSettings refuses a setting that no card took.
func (d *decoder) checkSettings() error {
	slices.Sort(d.settable)
	known := slices.Compact(d.settable)
	for _, name := range slices.Sorted(maps.Keys(d.settings)) {
		switch {
		case len(known) == 0:
			return fmt.Errorf("cannot set %q: the file marks no parameter with $-PARAMETER", name)
		case !slices.Contains(known, name):
			return fmt.Errorf("cannot set %q: the file's parameters are %s", name, strings.Join(known, ", "))
		}
	}
	return nil
}

func operation(op byte, function string) (func(a, b float64) float64, error) {
	switch op {
	case 'S':
		return func(a, b float64) float64 { return b - a }, nil
	case '-':
		return func(a, b float64) float64 { return a - b }, nil
	case 'M', '*':
		return func(a, b float64) float64 { return a * b }, nil
	case 'D':
		return func(a, b float64) float64 { return b / a }, nil
	case '/':
		return func(a, b float64) float64 { return a / b }, nil
	case 'F', '(':
		for _, f := range &functions {
			if f.name == function {
				return func(_, b float64) float64 { return f.of(b) }, nil
			}
		}
		return nil, fmt.Errorf("%q is not a function that parameters can use", function)
	}
	// Copies are sums too, since an operand that a card lacks is 0.
	return func(a, b float64) float64 { return a + b }, nil
}

var functions = [...]struct {
	name string
	of   func(float64) float64
}{
	{"ABS", math.Abs}, {"SQRT", math.Sqrt}, {"EXP", math.Exp}, {"LOG", math.Log}, {"LOG10", math.Log10},
	{"SIN", math.Sin}, {"COS", math.Cos}, {"TAN", math.Tan},
	{"ARCSIN", math.Asin}, {"ARCCOS", math.Acos}, {"ARCTAN", math.Atan},
	{"HYPSIN", math.Sinh}, {"HYPCOS", math.Cosh}, {"HYPTAN", math.Tanh},
}

func runArithmetic(d *decoder, s *statement) error {
	a, err := d.value(&s.operands[0])
	if err != nil {
		return err
	}
	b, err := d.value(&s.operands[1])
	if err != nil {
		return err
	}
	p, err := d.target(&s.subject)
	if err != nil {
		return err
	}
	p.value, p.set = s.operate(a, b), true
	if s.Code[0] == 'I' {
		if p.value = math.Trunc(p.value); !(math.Abs(p.value) <= math.MaxInt32) {
			return fmt.Errorf("the integer parameter %q would be %v", p.name, p.value)
		}
	}
	return nil
}

// target returns the parameter that a statement assigns to.
func (d *decoder) target(n *name) (*parameter, error) {
	if n.slot != nil {
		return n.slot, nil
	}
	text, err := d.expand(n)
	if err != nil {
		return nil, err
	}
	if p := d.reals[string(text)]; p != nil {
		return p, nil
	}
	return slot(d.reals, string(text)), d.checkNames()
}
