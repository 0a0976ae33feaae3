package sdif

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/interior/interior/cutest/sif/internal/card"
)

// decoder is the state of the program that a data part is.
type decoder struct {
	Problem
	scanner *card.Scanner
	budget  *Budget

	section *section
	loops   []*statement // those open, outermost first
	buffer  []byte       // for expanding names

	integers, reals                         map[string]*parameter
	settings                                map[string]float64
	settable                                []string
	variableIndex, groupIndex, elementIndex map[string]int

	constants, ranges, lower, upper, start    vector
	constantSet, rangeSet, boundSet, startSet choice

	defaultElementType, defaultGroupType *Type
	combinations                         []combination
	hasIntegers                          bool
}

// Read takes cards from s up to the first ENDATA. settings replaces the values
// of parameters that are marked $-PARAMETER.
func Read(s *card.Scanner, settings map[string]float64, budget *Budget) (*Problem, error) {
	d := &decoder{
		Problem: Problem{ElementTypes: Types{}, GroupTypes: Types{}},
		scanner: s, budget: budget, settings: settings,
		integers: map[string]*parameter{}, reals: map[string]*parameter{},
		variableIndex: map[string]int{}, groupIndex: map[string]int{}, elementIndex: map[string]int{},
		ranges: vector{fallback: math.Inf(1)}, upper: vector{fallback: math.Inf(1)},
	}
	if err := d.readCards(); err != nil {
		return nil, err
	}
	if err := d.checkSettings(); err != nil {
		return nil, err
	}
	d.finishVariables()
	if err := errors.Join(d.finishElements(), d.finishGroups()); err != nil {
		return nil, err
	}
	return &d.Problem, nil
}

func (d *decoder) readCards() error {
	var s statement
	for {
		s = statement{}
		switch err := d.scanner.Next(&s.Card); {
		case errors.Is(err, io.EOF) && d.section == nil:
			return errors.New("there is no NAME card, so this is not a SIF file")
		case errors.Is(err, io.EOF):
			return card.Errorf(d.scanner.Line(), "the file ends before ENDATA; it may be cut off")
		case err != nil:
			return err
		case d.section == nil && s.Indicator != "NAME":
			return card.Errorf(s.Line, "a SIF file begins with a NAME card")
		case s.Indicator != "" && len(d.loops) > 0:
			return card.Errorf(d.loops[0].Line, "this DO loop is not closed before %s at line %d", s.Indicator, s.Line)
		case s.Indicator == "ENDATA":
			return nil
		}
		if err := cmp.Or(d.take(&s), d.checkNames()); err != nil {
			return card.At(s.Line, err)
		}
	}
}

// take acts on one card, or keeps a copy of it in the loop that it is part of.
func (d *decoder) take(s *statement) error {
	switch {
	case s.Indicator == "NAME" && d.section == nil:
		d.Name, d.section = s.F3, &section{name: "NAME", compile: compilePreamble}
		return nil
	case s.Indicator != "":
		return d.beginSection(s.Indicator)
	case s.Code == "DO" || s.Code == "DI" || s.Code == "OD" || s.Code == "ND":
		return d.takeLoopCard(s)
	}
	if err := d.compile(s); err != nil || s.run == nil {
		return err
	}
	if len(d.loops) > 0 {
		return d.keep(new(*s))
	}
	return s.run(d, s)
}

// section is a run of cards with one meaning for their codes.
type section struct {
	name string
	// compile prepares a statement, whose code is given without the X or Z
	// that marks names as indexed.
	compile func(d *decoder, s *statement, code string) error
}

// errCode is what a section's compile function returns for a code it lacks.
var errCode = errors.New("unknown code")

func (d *decoder) beginSection(keyword string) error {
	d.section = &section{name: keyword}
	switch keyword {
	case "VARIABLES", "COLUMNS":
		d.section.compile = compileVariable
	case "GROUPS", "ROWS", "CONSTRAINTS":
		d.section.compile = compileGroup
	case "CONSTANTS", "RHS", "RHS'":
		d.section.compile = compileConstant
	case "RANGES":
		d.section.compile = compileRange
	case "BOUNDS":
		d.section.compile = compileBound
	case "START POINT":
		d.section.compile = compileStart
	case "QUADRATIC", "HESSIAN", "QUADS", "QUADOBJ", "QSECTION", "QMATRIX":
		d.section.compile = compileQuadratic
	case "ELEMENT TYPE":
		d.section.compile = compileElementType
	case "ELEMENT USES":
		d.section.compile = compileElementUse
	case "GROUP TYPE":
		d.section.compile = compileGroupType
	case "GROUP USES":
		d.section.compile = compileGroupUse
	case "OBJECT BOUND":
		d.section.compile = compileObjectiveBound
	default:
		return fmt.Errorf("%s cannot come before the first ENDATA", keyword)
	}
	return nil
}

// compilePreamble takes a card before the first section. Only parameters mean
// anything there, but files in use have stray words and declarations.
func compilePreamble(d *decoder, s *statement, _ string) error {
	d.ignore(s)
	return nil
}

func (d *decoder) ignore(s *statement) {
	d.scanner.Warn(s.Line, "this card means nothing in the %s section and is ignored", d.section.name)
}

// compileObjectiveBound drops a known bound on the objective: it is advice to a
// solver, and no part of the problem.
func compileObjectiveBound(_ *decoder, _ *statement, code string) error {
	if code != "LO" && code != "UP" && code != "L" && code != "U" {
		return errCode
	}
	return nil
}
