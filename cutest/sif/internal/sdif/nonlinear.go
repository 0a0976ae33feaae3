package sdif

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/interior/interior/cutest/sif/internal/card"
)

// noVariable marks a variable that has not been given, as NaN does a parameter.
const noVariable = -1

func firstMissing(parameters []float64) int { return slices.IndexFunc(parameters, math.IsNaN) }

func missingParameters(t *Type) []float64 {
	return slices.Repeat([]float64{math.NaN()}, len(t.Parameters))
}

func compileElementType(d *decoder, s *statement, _ string) error {
	t := d.ElementTypes.declare(s)
	switch s.Code {
	case "EV":
		return t.addArguments(t.Variables, s)
	case "IV":
		return t.addArguments(t.Internal, s)
	case "EP":
		return t.addArguments(t.Parameters, s)
	}
	return errCode
}

func compileGroupType(d *decoder, s *statement, _ string) error {
	t := d.GroupTypes.declare(s)
	switch {
	case s.Code == "GV" && len(t.Variables) == 0 && s.F5 == "":
		return t.addArguments(t.Variables, s)
	case s.Code == "GV":
		return fmt.Errorf("the group type %q can have only one variable", t.Name)
	case s.Code == "GP":
		return t.addArguments(t.Parameters, s)
	}
	return errCode
}

func (types Types) declare(s *statement) *Type {
	t := types[s.F2]
	if t == nil {
		t = &Type{Name: s.F2, Line: s.Line, Variables: Arguments{}, Internal: Arguments{}, Parameters: Arguments{}}
		types[s.F2] = t
	}
	return t
}

// use returns a type, whose arguments are fixed from then on.
func (types Types) use(name, what string) (*Type, error) {
	t := types[name]
	if t == nil {
		return nil, fmt.Errorf("there is no %s type named %q", what, name)
	}
	if len(t.Variables) == 0 {
		return nil, fmt.Errorf("the %s type %q has no variable", what, name)
	}
	t.used = true
	return t, nil
}

func (t *Type) addArguments(to Arguments, s *statement) error {
	if t.used {
		return fmt.Errorf("the type %q gains an argument after its first use", t.Name)
	}
	for _, field := range [...]string{s.F3, s.F5} {
		name := strings.ToUpper(field)
		if _, twice := to[name]; twice {
			return fmt.Errorf("the type %q has two arguments named %s", t.Name, name)
		}
		if name != "" {
			to[name] = len(to)
		}
	}
	return nil
}

// Position finds an argument of t among a, which holds those of one sort.
func (t *Type) Position(a Arguments, name, what string) (int, error) {
	k, ok := a[name]
	if !ok {
		k, ok = a[strings.ToUpper(name)]
	}
	if !ok {
		return 0, fmt.Errorf("the type %q has no %s named %q", t.Name, what, name)
	}
	return k, nil
}

func compileElementUse(d *decoder, s *statement, code string) (err error) {
	switch code {
	case "T":
		s.run = runElementType
	case "V":
		s.run = runElementVariable
		if s.operands[0], err = d.parseName(s, s.F5); err != nil {
			return err
		}
	case "P":
		s.run, s.apply = runElementParameters, applyElementParameter
		return d.parseEntries(s, "0")
	default:
		return errCode
	}
	s.subject, err = d.parseName(s, s.F2)
	return err
}

// element returns the number of the statement's element. A new one gets type t.
func (d *decoder) element(s *statement, t *Type) (int, error) {
	e, added, err := d.declare(d.elementIndex, &s.subject)
	if err != nil || added == "" {
		return e, err
	}
	if t == nil {
		return 0, fmt.Errorf("the element %q has no type, and there is no default", added)
	}
	d.Elements = append(d.Elements, &Element{
		Type: t, name: added, line: s.Line,
		Variables: slices.Repeat([]int{noVariable}, len(t.Variables)), Parameters: missingParameters(t),
	})
	return e, d.budget.AddTerms(len(t.Variables) + len(t.Parameters))
}

func runElementType(d *decoder, s *statement) error {
	t, err := d.ElementTypes.use(s.F3, "element")
	if err != nil {
		return err
	}
	if s.F2 == defaultName {
		d.defaultElementType = t
		return nil
	}
	e, err := d.element(s, t)
	if err == nil && d.Elements[e].Type != t {
		return fmt.Errorf("the element %q already has the type %q", d.Elements[e].name, d.Elements[e].Type.Name)
	}
	return err
}

func runElementVariable(d *decoder, s *statement) error {
	at, err := d.element(s, d.defaultElementType)
	if err != nil {
		return err
	}
	e := d.Elements[at]
	k, err := e.Type.Position(e.Type.Variables, s.F3, "variable")
	if err != nil {
		return err
	}
	e.Variables[k], err = d.variable(&s.operands[0])
	return err
}

func runElementParameters(d *decoder, s *statement) error {
	at, err := d.element(s, d.defaultElementType)
	if err != nil {
		return err
	}
	return d.applyEntries(s, at)
}

func applyElementParameter(d *decoder, at int, e *entry, value float64) error {
	return setParameter(d.Elements[at].Type, d.Elements[at].Parameters, e, value)
}

func setParameter(t *Type, parameters []float64, e *entry, value float64) error {
	k, err := t.Position(t.Parameters, e.name.text, "parameter")
	if err == nil {
		parameters[k] = value
	}
	return err
}

func (d *decoder) finishElements() error {
	for _, e := range d.Elements {
		if k := slices.Index(e.Variables, noVariable); k >= 0 {
			return card.Errorf(e.line, "the element %q is given no variable for %s", e.name, e.Type.Variables.name(k))
		}
		if k := firstMissing(e.Parameters); k >= 0 {
			return card.Errorf(e.line, "the element %q has no value for its parameter %s", e.name, e.Type.Parameters.name(k))
		}
	}
	return nil
}

func compileGroupUse(d *decoder, s *statement, code string) (err error) {
	if code == "" && s.F2 == defaultName { // as some files in use have it
		code = "T"
	}
	switch code {
	case "T":
		s.run = runGroupType
		s.subject, err = d.parseName(s, s.F2)
		return err
	case "E":
		s.run, s.apply = runGroupEntries, applyGroupElement
		return d.parseEntries(s, "1")
	case "P":
		s.run, s.apply = runGroupEntries, applyGroupParameter
		return d.parseEntries(s, "0")
	}
	return errCode
}

// typeGroup gives g the type t, unless it has one.
func (d *decoder) typeGroup(g *Group, t *Type) error {
	if g.Type != nil || t == nil {
		return nil
	}
	g.Type, g.Parameters = t, missingParameters(t)
	return d.budget.AddTerms(len(t.Parameters))
}

func runGroupType(d *decoder, s *statement) error {
	t, err := d.GroupTypes.use(s.F3, "group")
	if err != nil {
		return err
	}
	if s.F2 == defaultName {
		d.defaultGroupType = t
		return nil
	}
	i, err := d.findGroup(&s.subject)
	if err != nil {
		return err
	}
	if g := d.Groups[i]; g.Type != t {
		g.Type = nil
		return d.typeGroup(g, t)
	}
	return nil
}

func runGroupEntries(d *decoder, s *statement) error {
	i, err := d.findGroup(&s.subject)
	if err != nil {
		return err
	}
	return d.applyEntries(s, i)
}

func applyGroupElement(d *decoder, i int, e *entry, weight float64) error {
	at, err := d.find(d.elementIndex, &e.name, "element")
	if err != nil {
		return err
	}
	d.Groups[i].Elements = append(d.Groups[i].Elements, Term{at, weight})
	return d.budget.AddTerms(1)
}

func applyGroupParameter(d *decoder, i int, e *entry, value float64) error {
	g := d.Groups[i]
	if err := d.typeGroup(g, d.defaultGroupType); err != nil {
		return err
	}
	if g.Type == nil {
		return errors.New("a group with no type has no parameters")
	}
	return setParameter(g.Type, g.Parameters, e, value)
}
