package fortran

import (
	"errors"
	"io"
	"strings"

	"github.com/interior/interior/cutest/sif/internal/card"
	"github.com/interior/interior/cutest/sif/internal/sdif"
)

// Functions holds the function of each type that has one.
type Functions map[*sdif.Type]*Function

// Read takes the cards that follow the data part of p. Expressions may be
// nested maxDepth deep.
func Read(s *card.Scanner, p *sdif.Problem, maxDepth int, budget *sdif.Budget) (Functions, error) {
	s.Fortran = true
	functions := Functions{}
	warned := false
	for {
		var c card.Card
		err := s.Next(&c)
		types := p.ElementTypes
		switch {
		case errors.Is(err, io.EOF):
			return functions, nil
		case c.Indicator == "GROUPS":
			types = p.GroupTypes
		case c.Indicator != "ELEMENTS":
			if !warned {
				s.Warn(s.Line(), "text that follows ENDATA and is in no ELEMENTS or GROUPS part is ignored")
			}
			warned = true
			continue
		}
		part := part{
			types: types, functions: functions, maxDepth: maxDepth, budget: budget,
			kinds: map[string]kind{}, globals: scope{},
		}
		if err := part.read(s); err != nil {
			return nil, err
		}
	}
}

// read takes cards up to ENDATA, and joins each to its continuations.
func (p *part) read(s *card.Scanner) error {
	var held card.Card
	var expression strings.Builder
	for {
		var c card.Card
		switch err := s.Next(&c); {
		case errors.Is(err, io.EOF):
			return card.Errorf(s.Line(), "the file ends before ENDATA; it may be cut off")
		case err != nil:
			return err
		}
		if code, continues := strings.CutSuffix(c.Code, "+"); continues && code != "R" {
			// The cards of derivatives are skipped, so they may continue each other.
			if code != held.Code && (!isDerivative(code) || !isDerivative(held.Code)) {
				return card.Errorf(c.Line, "this %s card follows no %s card", c.Code, code)
			}
			expression.WriteString(c.Expression)
			continue
		}
		held.Expression = expression.String()
		if err := p.take(&held); err != nil {
			return card.At(held.Line, err)
		}
		if c.Indicator == "ENDATA" {
			return p.finishType()
		}
		held = c
		expression.Reset()
		expression.WriteString(c.Expression)
	}
}

func isDerivative(code string) bool { return code == "G" || code == "H" }
