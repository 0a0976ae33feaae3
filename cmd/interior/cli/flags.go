package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/interior/interior/cmd/interior/internal/options"
)

// A setter parses the value of a flag, or of an AMPL option, into a variable.
type setter = func(text string) error

func setPositive(v *float64) setter {
	return func(text string) (err error) {
		if *v, err = options.Number(text); err == nil && *v <= 0 {
			return fmt.Errorf("%s is not above 0", text)
		}
		return err
	}
}

// setFraction takes a part of the room between two bounds, which both may claim.
func setFraction(v *float64) setter {
	return func(text string) error {
		err := setPositive(v)(text)
		if err == nil && *v > 0.5 {
			return fmt.Errorf("%s is above 0.5", text)
		}
		return err
	}
}

func setCount(v *int) setter {
	return func(text string) (err error) {
		*v, err = options.Count(text)
		return err
	}
}

// setDuration takes Go's durations, and a bare number as seconds.
func setDuration(v *time.Duration) setter {
	return func(text string) error {
		seconds, err := options.Number(text)
		if d, notDuration := time.ParseDuration(text); notDuration == nil {
			seconds, err = d.Seconds(), nil
		}
		switch {
		case err != nil:
			return fmt.Errorf("%w (a time is written 90, 1.5s or 2m)", err)
		case seconds < 0:
			return errors.New("a time cannot be negative")
		}
		const century = 100 * 365 * 24 * 3600 // Ipopt's "no limit" of 1e20 would overflow
		*v = time.Duration(math.Ceil(min(seconds, century) * float64(time.Second)))
		return nil
	}
}

// setSize takes a number of bytes with an optional unit K, M, G or T, each 1024
// of the last, perhaps followed by B or iB.
func setSize(v *int64) setter {
	return func(text string) error {
		digits, unit := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I"), 1.0
		if i := strings.IndexAny(digits, "KMGT"); i >= 0 && i == len(digits)-1 {
			digits, unit = digits[:i], math.Ldexp(1024, 10*strings.IndexByte("KMGT", digits[i]))
		}
		var size float64
		if err := setPositive(&size)(strings.TrimSpace(digits)); err != nil {
			return fmt.Errorf("%w (a size is written 500M or 4G)", err)
		}
		*v = int64(math.Ceil(min(size*unit, 1<<62)))
		return nil
	}
}

// choiceFlag defines a flag that takes the name of one of choices, in any letter
// case. The first is what the solver does without the flag.
func choiceFlag[T any](flags *pflag.FlagSet, flag, about string, v *T, choices []T, name func(T) string) {
	names := namesOf(choices, name)
	usage := about + " (`NAME`: " + names[0] + " by default, " + strings.Join(names[1:], ", ") + ")"
	flags.Func(flag, usage, func(text string) error {
		i := indexFold(names, text)
		if i < 0 {
			return notOneOf(text, names)
		}
		*v = choices[i]
		return nil
	})
}

// indexFold is slices.Index for names in any letter case.
func indexFold(names []string, text string) int {
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, text) })
}

func namesOf[T any](choices []T, name func(T) string) []string {
	names := make([]string, len(choices))
	for i, c := range choices {
		names[i] = name(c)
	}
	return names
}

func notOneOf(text string, names []string) error {
	return fmt.Errorf("%.80q is not one of %s", text, strings.Join(names, ", "))
}
