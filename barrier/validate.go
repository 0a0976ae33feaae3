package barrier

import (
	"errors"
	"fmt"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

func (s *Scaling) check(d *nlp.Description) error {
	if s == nil {
		return nil
	}
	n, m := d.Size()
	if !usableSize(s.Objective) {
		return fmt.Errorf("the objective's scaling factor is %v; it must be positive and finite", s.Objective)
	}
	if err := checkEach("scaling factor", s.Variables, n, d.VariableName, usableSize); err != nil {
		return err
	}
	return checkEach("scaling factor", s.Rows, m, d.RowName, usableSize)
}

func checkWarmStart(p *nlp.Point, d *nlp.Description) error {
	if p == nil {
		return nil
	}
	n, m := d.Size()
	if len(p.X) != n {
		return fmt.Errorf("the warm start has %d variables where the problem has %d", len(p.X), n)
	}
	return errors.Join(
		checkEach("warm start", p.X, n, d.VariableName, linalg.Finite),
		checkEach("warm start's row multiplier", p.Y, m, d.RowName, linalg.Finite),
		checkEach("warm start's lower bound multiplier", p.ZLower, n, d.VariableName, linalg.Finite),
		checkEach("warm start's upper bound multiplier", p.ZUpper, n, d.VariableName, linalg.Finite),
	)
}

// checkEach checks a list with a value for every variable or every row. A nil
// list passes.
func checkEach(what string, list []float64, want int, name func(int) string, ok func(float64) bool) error {
	if list != nil && len(list) != want {
		return fmt.Errorf("%d values are given for the %s where the problem needs %d", len(list), what, want)
	}
	for k, v := range list {
		if !ok(v) {
			return fmt.Errorf("the %s of %s cannot be %v", what, name(k), v)
		}
	}
	return nil
}
