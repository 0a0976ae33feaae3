package sdif

import (
	"errors"
	"fmt"
	"math"

	"github.com/interior/interior/cutest/sif/internal/card"
)

// maxNesting bounds the recursion of runLoop. The format itself allows 3.
const maxNesting = 32

// takeLoopCard opens or closes loops, and runs the outermost once it is whole.
func (d *decoder) takeLoopCard(s *statement) error {
	switch s.Code {
	case "DO":
		if len(d.loops) == maxNesting {
			return fmt.Errorf("DO loops are nested more than %d deep", maxNesting)
		}
		d.loops = append(d.loops, &statement{
			Card: s.Card, run: runLoop,
			subject: d.integer(s.F2), operands: [2]name{d.integer(s.F3), d.integer(s.F5)},
		})
		return nil
	case "DI":
		for _, loop := range d.loops {
			if loop.F2 == s.F2 {
				loop.step = new(d.integer(s.F3))
				return nil
			}
		}
		return fmt.Errorf("no open DO loop has the index %q", s.F2)
	case "OD":
		return d.closeLoops(1)
	}
	return d.closeLoops(len(d.loops))
}

// closeLoops ends the innermost n loops. An OD card's own field 2 is not
// checked, for files in use often have the wrong index there.
func (d *decoder) closeLoops(n int) error {
	for range min(n, len(d.loops)) {
		loop := d.loops[len(d.loops)-1]
		d.loops = d.loops[:len(d.loops)-1]
		if len(d.loops) == 0 {
			return runAt(d, loop)
		}
		if err := d.keep(loop); err != nil {
			return err
		}
	}
	return nil
}

// keep adds a statement to the innermost open loop.
func (d *decoder) keep(s *statement) error {
	const termsOfEqualSize = 40
	loop := d.loops[len(d.loops)-1]
	loop.body = append(loop.body, s)
	return d.budget.AddTerms(termsOfEqualSize)
}

func runAt(d *decoder, s *statement) error {
	if err := s.run(d, s); err != nil {
		return card.At(s.Line, err)
	}
	return nil
}

func runLoop(d *decoder, s *statement) error {
	first, step, passes, err := d.passes(s)
	if err != nil {
		return err
	}
	// The work is charged in advance, so a huge loop is refused at once.
	if err := d.budget.addLoopWork(passes * float64(len(s.body)+1)); err != nil {
		return err
	}
	index := s.subject.slot
	for pass := range int(passes) {
		index.value, index.set = first+float64(pass)*step, true
		for _, inner := range s.body {
			if err := runAt(d, inner); err != nil {
				return err
			}
		}
	}
	return nil
}

// passes returns the values that a loop's index is to take.
func (d *decoder) passes(s *statement) (first, step, passes float64, err error) {
	var errs [3]error
	var last float64
	first, errs[0] = d.value(&s.operands[0])
	last, errs[1] = d.value(&s.operands[1])
	step = 1
	if s.step != nil {
		step, errs[2] = d.value(s.step)
	}
	if err := errors.Join(errs[:]...); err != nil {
		return 0, 0, 0, err
	}
	if step == 0 {
		return 0, 0, 0, errors.New("this DO loop never ends: its increment is 0")
	}
	return first, step, max(0, math.Floor((last-first)/step)+1), nil
}
