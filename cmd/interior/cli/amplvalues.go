package cli

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/interior/interior/cmd/interior/internal/options"
)

// translate puts Ipopt's word for a choice into ours.
func translate(set setter, words map[string]string) setter {
	return func(text string) error {
		ours, found := words[strings.ToLower(text)]
		if !found {
			return notOneOf(text, slices.Sorted(maps.Keys(words)))
		}
		return set(ours)
	}
}

func setYes(v *bool) setter {
	return func(text string) error {
		if *v = strings.EqualFold(text, "yes"); !*v && !strings.EqualFold(text, "no") {
			return notOneOf(text, []string{"yes", "no"})
		}
		return nil
	}
}

func setText(v *string) setter {
	return func(text string) error {
		*v = text
		return nil
	}
}

func setLinearSolver(setBackend setter) setter {
	return func(text string) error {
		if options.IpoptLinearSolver(strings.ToLower(text)) {
			return errIgnored
		}
		return setBackend(text)
	}
}

func setNumber(v *float64) setter {
	return func(text string) (err error) {
		*v, err = options.Number(text)
		return err
	}
}

// setObjectiveFactor takes the sign alone, with which Ipopt's users turn a
// minimization round. The solver scales the objective by itself.
func (r *amplReading) setObjectiveFactor(text string) error {
	switch err := setNumber(&r.objectiveFactor)(text); {
	case err != nil:
		return err
	case r.objectiveFactor == 0:
		return errors.New("the factor cannot be 0")
	case r.objectiveFactor > 0:
		return errIgnored
	}
	return nil
}

// setMuTarget refuses a target, since to ignore one would be to solve another problem.
func setMuTarget(text string) error {
	target, err := options.Number(text)
	if err == nil && target != 0 {
		return errors.New("interior always drives mu to 0; to stay off the bounds, add barrier terms to the objective")
	}
	return err
}

func (c *amplCommand) setWantSol(text string) error {
	bits, err := options.Count(text)
	c.writeSol = c.writeSol || bits&1 != 0
	return err
}
