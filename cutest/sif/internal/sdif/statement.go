package sdif

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/interior/interior/cutest/sif/internal/card"
)

// statement is a card made ready to run many times.
type statement struct {
	card.Card
	run func(*decoder, *statement) error // nil if the card has no effect

	subject name // field 2
	// entries are the pairs of fields (3, 4) and (5, 6). On a Z card there is
	// one, whose value is that of the parameter in field 5.
	entries [2]entry
	count   int
	// apply gives one entry to the subject, whose number is at.
	apply func(d *decoder, at int, e *entry, value float64) error

	operands [2]name // of arithmetic, and a loop's first and last values
	operate  func(a, b float64) float64

	step *name // of a loop; nil for 1
	body []*statement
}

// entry is a name with a value.
type entry struct {
	name  name
	value name
}

// name is a field that names something, perhaps with indices: X(I,J) is "X3,4"
// while I is 3 and J is 4. A number is held as the name of a fixed parameter.
type name struct {
	text    string // up to the indices
	indices []*parameter
	// Where a parameter's value comes from: its slot, if that is known before
	// the statement runs, or the number itself.
	slot     *parameter
	number   float64
	isNumber bool
}

const (
	defaultName = "'DEFAULT'"
	scaleName   = "'SCALE'"
)

func (d *decoder) compile(s *statement) error {
	if isArithmetic(s.Code) {
		return d.compileArithmetic(s)
	}
	code := s.Code
	if s.indexed() {
		code = code[1:]
	}
	err := d.section.compile(d, s, code)
	if errors.Is(err, errCode) {
		return fmt.Errorf("the code %q means nothing in the %s section", s.Code, d.section.name)
	}
	return err
}

// indexed reports whether brackets in the statement's names hold indices.
func (s *statement) indexed() bool {
	return s.Code != "" && (s.Code[0] == 'X' || s.Code[0] == 'Z' || s.Code[0] == 'A')
}

// byParameter reports whether the statement's value is named in field 5.
func (s *statement) byParameter() bool { return s.Code != "" && s.Code[0] == 'Z' }

// parseName compiles a field of s. What follows the closing bracket is no part
// of the name.
func (d *decoder) parseName(s *statement, field string) (name, error) {
	if !s.indexed() {
		return name{text: field}, nil
	}
	text, list, found := strings.Cut(field, "(")
	n := name{text: text}
	if !found {
		return n, nil
	}
	list, _, found = strings.Cut(list, ")")
	if !found {
		return n, fmt.Errorf("the name %q has no closing bracket within its field", field)
	}
	for index := range strings.SplitSeq(list, ",") {
		if index = strings.Trim(index, " "); index != "" {
			n.indices = append(n.indices, slot(d.integers, index))
		}
	}
	return n, nil
}

func parseNumber(field string) (name, error) {
	v, err := card.Number(field)
	return name{number: v, isNumber: true}, err
}

// parseReal compiles a field that names a real parameter.
func (d *decoder) parseReal(s *statement, field string) (name, error) {
	n, err := d.parseName(s, field)
	if n.indices == nil {
		n.slot = slot(d.reals, n.text)
	}
	return n, err
}

// parseEntries compiles a card of the common form: a subject, and up to two
// names with values. blank is the text that an empty numerical field stands for.
func (d *decoder) parseEntries(s *statement, blank string) (err error) {
	if s.subject, err = d.parseName(s, s.F2); err != nil {
		return err
	}
	for i, fields := range [...][2]string{{s.F3, s.F4}, {s.F5, s.F6}} {
		if fields[0] == "" || i == 1 && s.byParameter() {
			continue
		}
		e := &s.entries[s.count]
		s.count++
		if e.name, err = d.parseName(s, fields[0]); err != nil {
			return err
		}
		switch {
		case s.byParameter():
			e.value, err = d.parseReal(s, s.F5)
		case fields[1] == "":
			e.value, err = parseNumber(blank)
		default:
			e.value, err = parseNumber(fields[1])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// applyEntries gives each of the statement's entries to the subject.
func (d *decoder) applyEntries(s *statement, at int) error {
	for i := range s.count {
		e := &s.entries[i]
		value, err := d.value(&e.value)
		if err != nil {
			return err
		}
		// Only here is it a fault: a loop's last pass may work out what it never uses.
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return fmt.Errorf("the parameter %q is %v", s.F5, value)
		}
		if err := s.apply(d, at, e, value); err != nil {
			return err
		}
	}
	return nil
}

// expand returns n with its indices' present values. The bytes last until the
// next call.
func (d *decoder) expand(n *name) ([]byte, error) {
	d.buffer = append(d.buffer[:0], n.text...)
	for i, index := range n.indices {
		if !index.set {
			return nil, fmt.Errorf("the index %q has no value", index.name)
		}
		if i > 0 {
			d.buffer = append(d.buffer, ',')
		}
		d.buffer = strconv.AppendInt(d.buffer, int64(index.value), 10)
	}
	if len(d.buffer) > card.MaxField {
		return nil, fmt.Errorf("the name %q is longer than %d bytes", d.buffer, card.MaxField)
	}
	return d.buffer, nil
}

// find returns the number of a variable, group or element that must exist.
func (d *decoder) find(index map[string]int, n *name, what string) (int, error) {
	text, err := d.expand(n)
	if err != nil {
		return 0, err
	}
	at, ok := index[string(text)]
	if !ok {
		return 0, fmt.Errorf("there is no %s named %q", what, text)
	}
	return at, nil
}

// declare is like find, but gives an unknown name the next number and returns
// its text.
func (d *decoder) declare(index map[string]int, n *name) (at int, added string, err error) {
	text, err := d.expand(n)
	if err != nil {
		return 0, "", err
	}
	if at, ok := index[string(text)]; ok {
		return at, "", nil
	}
	if len(text) == 0 {
		return 0, "", errors.New("a name is missing")
	}
	at, added = len(index), string(text)
	index[added] = at
	return at, added, d.checkNames()
}
