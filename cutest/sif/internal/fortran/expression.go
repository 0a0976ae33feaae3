package fortran

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/interior/interior/cutest/sif/internal/card"
	"github.com/interior/interior/nlp/model"
)

// parser reads one expression by precedence climbing.
type parser struct {
	token    string // empty at the end
	rest     string
	lookup   func(name string) *value
	depth    int
	maxDepth int
}

// parse compiles an expression. As in Fortran, blanks and letter case mean nothing.
func parse(text string, lookup func(name string) *value, maxDepth int) (*value, error) {
	p := parser{rest: strings.ToUpper(strings.Join(strings.Fields(text), "")), lookup: lookup, maxDepth: maxDepth}
	p.advance()
	v, err := p.expression(equivalence)
	if err == nil && p.token != "" {
		return nil, p.unexpected()
	}
	return v, err
}

func (p *parser) advance() {
	n := tokenLength(p.rest)
	p.token, p.rest = p.rest[:n], p.rest[n:]
}

func (p *parser) unexpected() error {
	switch p.token {
	case "":
		return errors.New("the expression ends too soon")
	case ",":
		return errors.New("a comma is out of place in the expression; numbers have a decimal point")
	}
	return fmt.Errorf("%q is out of place in the expression", p.token)
}

// expression reads operands joined by operators of this level or a tighter one.
func (p *parser) expression(level int) (*value, error) {
	if p.depth++; p.depth > p.maxDepth {
		return nil, card.OverLimit("Depth", p.maxDepth, "levels in an expression")
	}
	defer func() { p.depth-- }()
	left, err := p.operand()
	for err == nil {
		token := p.token
		next, _ := infix(token)
		if next < level {
			return left, nil
		}
		p.advance()
		var right *value
		if right, err = p.expression(min(next+1, power)); err == nil { // only ** groups from the right
			left, err = operate(token, left, right)
		}
	}
	return nil, err
}

func (p *parser) operand() (*value, error) {
	token := p.token
	switch {
	case token == "+" || token == "-" || token == ".NOT.":
		p.advance()
		return p.prefixed(token)
	case token == "(":
		p.advance()
		v, err := p.expression(equivalence)
		if err != nil {
			return nil, err
		}
		return v, p.closeBracket()
	case token == ".TRUE.":
		p.advance()
		return constant(logicalKind, 1), nil
	case token == ".FALSE.":
		p.advance()
		return constant(logicalKind, 0), nil
	case numberLength(token) > 0:
		p.advance()
		return number(token)
	case token == "" || !isLetter(token[0]):
		return nil, p.unexpected()
	}
	if p.advance(); p.token == "(" {
		return p.call(token)
	}
	return p.lookup(token), nil
}

func (p *parser) prefixed(token string) (*value, error) {
	level, f := power, model.Expr.Neg
	if token == ".NOT." {
		level, f = relation, model.Not
	}
	v, err := p.expression(level)
	switch {
	case err != nil:
		return nil, err
	case (v.kind == logicalKind) != (token == ".NOT."):
		return nil, errMixed
	case token == "+":
		return v, nil
	}
	return combine(v.kind, unary(f), v), nil
}

func (p *parser) call(name string) (*value, error) {
	var args []*value
	for len(args) == 0 || p.token == "," {
		p.advance()
		v, err := p.expression(equivalence)
		if err != nil {
			return nil, err
		}
		args = append(args, v)
	}
	if err := p.closeBracket(); err != nil {
		return nil, err
	}
	return call(name, args)
}

func (p *parser) closeBracket() error {
	if p.token != ")" {
		return p.unexpected()
	}
	p.advance()
	return nil
}

func number(token string) (*value, error) {
	c, err := card.Number(token)
	if span(token, isDigit) == len(token) {
		return constant(integerKind, c), err
	}
	return constant(realKind, c), err
}

func isLetter(c byte) bool { return 'A' <= c && c <= 'Z' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// span returns the length of the run of wanted bytes that s begins with.
func span(s string, wanted func(byte) bool) (n int) {
	for n < len(s) && wanted(s[n]) {
		n++
	}
	return n
}

func tokenLength(s string) int {
	if n := max(dottedLength(s), numberLength(s)); n > 0 || s == "" {
		return n
	}
	if isLetter(s[0]) {
		return span(s, func(c byte) bool { return isLetter(c) || isDigit(c) || c == '_' })
	}
	if level, _ := infix(s[:min(2, len(s))]); level > 0 {
		return min(2, len(s))
	}
	_, n := utf8.DecodeRuneInString(s)
	return n
}

// dottedLength measures a word such as .AND. at the start of s.
func dottedLength(s string) int {
	if !strings.HasPrefix(s, ".") {
		return 0
	}
	if n := span(s[1:], isLetter); n > 0 && strings.HasPrefix(s[1+n:], ".") {
		return n + 2
	}
	return 0
}

// numberLength measures a number at the start of s. In 1.EQ.X it is just the 1.
func numberLength(s string) int {
	n := span(s, isDigit)
	digits := n
	if strings.HasPrefix(s[n:], ".") && dottedLength(s[n:]) == 0 {
		fraction := span(s[n+1:], isDigit)
		n, digits = n+1+fraction, digits+fraction
	}
	if digits == 0 {
		return 0
	}
	if n < len(s) && (s[n] == 'E' || s[n] == 'D') {
		at := n + 1
		if at < len(s) && (s[at] == '+' || s[at] == '-') {
			at++
		}
		if exponent := span(s[at:], isDigit); exponent > 0 {
			return at + exponent
		}
	}
	return n
}
