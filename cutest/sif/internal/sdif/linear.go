package sdif

import (
	"errors"
	"slices"
)

// variable returns the number of the variable, which is added if it is new.
func (d *decoder) variable(n *name) (int, error) {
	j, added, err := d.declare(d.variableIndex, n)
	if added != "" {
		d.Variables = append(d.Variables, Variable{Name: added})
	}
	return j, err
}

func (d *decoder) findVariable(n *name) (int, error) { return d.find(d.variableIndex, n, "variable") }

func (d *decoder) findGroup(n *name) (int, error) { return d.find(d.groupIndex, n, "group") }

func (d *decoder) addLinear(i, j int, weight float64) error {
	d.Groups[i].Linear = append(d.Groups[i].Linear, Term{j, weight})
	return d.budget.AddTerms(1)
}

func compileVariable(d *decoder, s *statement, code string) error {
	if code != "" {
		return errCode
	}
	if d.isIntegerMark(s.F3) {
		if !d.hasIntegers {
			d.scanner.Warn(s.Line, "integer variables are read as continuous ones")
		}
		d.hasIntegers = true
		if s.F3 == "'MARKER'" { // field 2 names the mark, not a variable
			return nil
		}
		s.F3 = ""
	}
	s.run, s.apply = runVariable, applyColumnEntry
	return d.parseEntries(s, "0")
}

// isIntegerMark allows for files that leave out the quotes.
func (d *decoder) isIntegerMark(field string) bool {
	switch field {
	case "'INTEGER'", "'ZERO-ONE'", "'MARKER'":
		return true
	case "INTEGER", "ZERO-ONE":
		_, isGroup := d.groupIndex[field]
		return !isGroup
	}
	return false
}

func runVariable(d *decoder, s *statement) error {
	j, err := d.variable(&s.subject)
	if err != nil {
		return err
	}
	return d.applyEntries(s, j)
}

func applyColumnEntry(d *decoder, j int, e *entry, value float64) error {
	if e.name.text == scaleName {
		return nil // advice to a solver, which leaves the problem as it is
	}
	i, err := d.findGroup(&e.name)
	if err != nil {
		return err
	}
	return d.addLinear(i, j, value)
}

func compileGroup(d *decoder, s *statement, code string) error {
	s.run, s.apply = runGroup, applyRowEntry
	if len(code) == 2 && code[0] == 'D' {
		code, s.apply = code[1:], applyCombination
	}
	if len(code) != 1 || !slices.Contains([]Kind{Objective, Equal, AtLeast, AtMost}, Kind(code[0])) {
		return errCode
	}
	return d.parseEntries(s, "0")
}

func runGroup(d *decoder, s *statement) error {
	i, added, err := d.declare(d.groupIndex, &s.subject)
	if err != nil {
		return err
	}
	if added != "" {
		d.Groups = append(d.Groups, &Group{Name: added, Kind: Kind(s.Code[len(s.Code)-1]), Scale: 1})
	}
	return d.applyEntries(s, i)
}

func applyRowEntry(d *decoder, i int, e *entry, value float64) error {
	if e.name.text == scaleName {
		if value == 0 {
			return errors.New("a group's scale divides it, and cannot be 0")
		}
		d.Groups[i].Scale = value
		return nil
	}
	j, err := d.findVariable(&e.name)
	if err != nil {
		return err
	}
	return d.addLinear(i, j, value)
}

// combination is the request that a group take in a multiple of another's
// coefficients. It waits for the end, as they may come in a later section.
type combination struct {
	to, from int
	weight   float64
}

func applyCombination(d *decoder, i int, e *entry, value float64) error {
	from, err := d.findGroup(&e.name)
	if err != nil {
		return err
	}
	d.combinations = append(d.combinations, combination{i, from, value})
	return d.budget.AddTerms(1)
}

func (d *decoder) combineGroups() error {
	for _, c := range d.combinations {
		for _, t := range d.Groups[c.from].Linear {
			if err := d.addLinear(c.to, t.Index, c.weight*t.Weight); err != nil {
				return err
			}
		}
	}
	return nil
}

func compileQuadratic(d *decoder, s *statement, code string) error {
	if code != "" {
		return errCode
	}
	s.run, s.apply = runQuadratic, applyProduct
	return d.parseEntries(s, "0")
}

func runQuadratic(d *decoder, s *statement) error {
	i, err := d.findVariable(&s.subject)
	if err != nil {
		return err
	}
	return d.applyEntries(s, i)
}

// applyProduct takes an entry of Q in x'Qx / 2. One off the diagonal stands for
// its mirror image too.
func applyProduct(d *decoder, i int, e *entry, value float64) error {
	j, err := d.findVariable(&e.name)
	if err != nil {
		return err
	}
	if i == j {
		value /= 2
	}
	d.Quadratic = append(d.Quadratic, Product{int32(i), int32(j), value})
	return d.budget.AddTerms(1)
}
