package fortran

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/interior/interior/cutest/sif/internal/card"
	"github.com/interior/interior/cutest/sif/internal/sdif"
	"github.com/interior/interior/nlp/model"
)

// scope gives the present value of each name, in upper case.
type scope map[string]*value

// part is the state of reading an ELEMENTS or GROUPS part.
type part struct {
	types     sdif.Types
	functions Functions
	maxDepth  int
	budget    *sdif.Budget

	section string
	kinds   map[string]kind // of the declared temporaries
	globals scope

	// The type being defined.
	current *sdif.Type
	line    int
	locals  scope
	result  *value
}

func (p *part) take(c *card.Card) error {
	// No character makes more than one value, nor a card without any more than a few.
	if err := p.budget.AddTerms(len(c.Expression) + 4); err != nil {
		return err
	}
	switch c.Indicator {
	case "":
	case "TEMPORARIES", "GLOBALS", "INDIVIDUALS":
		p.section = c.Indicator
		return p.finishType()
	default:
		return fmt.Errorf("%s cannot come among the functions; is an ENDATA missing?", c.Indicator)
	}
	switch {
	case p.section == "" && (c.Code == "" || c.Code == "EV" || c.Code == "IV" || c.Code == "EP"):
		return nil // some files repeat their ELEMENT TYPE cards here
	case p.section == "TEMPORARIES":
		return p.declare(c)
	case p.section == "GLOBALS":
		return p.assign(c, p.globals)
	case p.section == "":
		return errors.New("this card is in no section; is INDIVIDUALS missing?")
	case c.Code == "T":
		return p.beginType(c)
	case p.current == nil:
		return errors.New("a T card must first say which type this card is for")
	case c.Code == "R" || c.Code == "R+":
		return p.transform(c)
	case c.Code == "F":
		return p.setResult(c)
	case isDerivative(c.Code):
		return nil
	}
	return p.assign(c, p.locals)
}

func (p *part) unknownCode(c *card.Card) error {
	return fmt.Errorf("the code %q means nothing in the %s section", c.Code, p.section)
}

func (p *part) declare(c *card.Card) error {
	name := strings.ToUpper(c.F2)
	switch c.Code {
	case "R":
		p.kinds[name] = realKind
	case "I":
		p.kinds[name] = integerKind
	case "L":
		p.kinds[name] = logicalKind
	case "M":
	case "F":
		return fmt.Errorf("%s is an external Fortran function, which cannot be read", c.F2)
	default:
		return p.unknownCode(c)
	}
	return nil
}

// lookup returns a name's value as a card at the line sees it. To have none is
// an error only if the function's value depends on it.
func (p *part) lookup(name string, line int) *value {
	if v := cmp.Or(p.locals[name], p.globals[name]); v != nil {
		return v
	}
	return &value{kind: p.kinds[name], err: card.Errorf(line, "%s is used before it has a value", name)}
}

// evaluate compiles the card's expression as a value of kind k.
func (p *part) evaluate(c *card.Card, k kind) (*value, error) {
	v, err := parse(c.Expression, func(name string) *value { return p.lookup(name, c.Line) }, p.maxDepth)
	if err != nil {
		return nil, err
	}
	return convert(v, k)
}

// assign takes an A card, or an I or E card, which assigns only if a logical
// is true or false.
func (p *part) assign(c *card.Card, to scope) error {
	name := strings.ToUpper(c.F3)
	if c.Code == "A" {
		name = strings.ToUpper(c.F2)
	} else if c.Code != "I" && c.Code != "E" {
		return p.unknownCode(c)
	}
	old := cmp.Or(p.locals[name], p.globals[name])
	k, declared := p.kinds[name]
	if !declared && old == nil {
		return fmt.Errorf("%q is not declared in TEMPORARIES", name)
	}
	v, err := p.evaluate(c, k)
	if err != nil {
		return err
	}
	switch condition := p.lookup(strings.ToUpper(c.F2), c.Line); {
	case c.Code == "A":
		to[name] = v
	case condition.kind != logicalKind:
		return fmt.Errorf("%q is not a logical temporary", c.F2)
	case c.Code == "I":
		to[name] = choose(k, condition, v, old)
	default:
		to[name] = choose(k, condition, old, v)
	}
	return nil
}

func (p *part) beginType(c *card.Card) error {
	if err := p.finishType(); err != nil {
		return err
	}
	t := p.types[c.F2]
	if t == nil {
		return fmt.Errorf("the type %q is not declared in the file's first part", c.F2)
	}
	if p.functions[t] != nil {
		return fmt.Errorf("the type %q is defined twice", c.F2)
	}
	p.current, p.line, p.locals = t, c.Line, scope{}
	for name, k := range t.Variables {
		p.locals[name] = &value{argument: k}
	}
	for name, k := range t.Parameters {
		p.locals[name] = &value{argument: len(t.Variables) + k}
	}
	for name := range t.Internal {
		p.locals[name] = constant(realKind, 0)
	}
	return nil
}

// transform adds multiples of elemental variables to an internal one.
func (p *part) transform(c *card.Card) error {
	t, internal := p.current, strings.ToUpper(c.F2)
	if _, err := t.Position(t.Internal, internal, "internal variable"); err != nil {
		return err
	}
	for _, fields := range [...][2]string{{c.F3, c.F4}, {c.F5, c.F6}} {
		if fields[0] == "" {
			continue
		}
		k, err := t.Position(t.Variables, fields[0], "variable")
		if err != nil {
			return err
		}
		weight, err := card.Number(fields[1])
		if err != nil {
			return err
		}
		add := func(sum, x model.Expr) model.Expr { return sum.Add(x.Scale(weight)) }
		p.locals[internal] = combine(realKind, binary(add), p.locals[internal], &value{argument: k})
	}
	return nil
}

func (p *part) setResult(c *card.Card) (err error) {
	if p.result != nil {
		return fmt.Errorf("the type %q has a second F card; F+ continues one", p.current.Name)
	}
	if p.result, err = p.evaluate(c, realKind); err != nil {
		return err
	}
	return p.result.err
}

func (p *part) finishType() error {
	t := p.current
	if t == nil {
		return nil
	}
	if p.result == nil {
		return card.Errorf(p.line, "the type %q has no F card to give its value", t.Name)
	}
	p.functions[t] = schedule(p.result, len(t.Variables)+len(t.Parameters))
	p.current, p.locals, p.result = nil, nil, nil
	return nil
}
