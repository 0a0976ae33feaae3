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

// setObjectiveScaling refuses a negative factor, with which Ipopt's users turn
// a minimization round: to ignore it would be to solve another problem.
func setObjectiveScaling(text string) error {
	factor, err := options.Number(text)
	switch {
	case err != nil:
		return err
	case factor <= 0:
		return errors.New("the factor must be positive; to maximize, say so in the model")
	}
	return errIgnored
}

func (c *amplCommand) setWantSol(text string) error {
	bits, err := options.Count(text)
	c.writeSol = c.writeSol || bits&1 != 0
	return err
}
