package sdif

import "github.com/interior/interior/cutest/sif/internal/card"

// Limits bounds what a file may ask for.
type Limits struct {
	Names    int // variables, groups, elements and entries of parameter arrays
	Terms    int // coefficients, arguments and operations
	LoopWork int // statements run in loops
}

// Budget counts what a file has asked for against its limits.
type Budget struct {
	Limits Limits
	used   Limits
}

func (b *Budget) addName() error {
	if b.used.Names++; b.used.Names > b.Limits.Names {
		return card.OverLimit("Names", b.Limits.Names, "variables, groups, elements and parameters")
	}
	return nil
}

// AddTerms counts n more terms.
func (b *Budget) AddTerms(n int) error {
	if b.used.Terms += n; b.used.Terms > b.Limits.Terms {
		return card.OverLimit("Terms", b.Limits.Terms, "coefficients, arguments and operations")
	}
	return nil
}

// addLoopWork takes a real, since the work that a loop asks for may overflow an int.
func (b *Budget) addLoopWork(work float64) error {
	if work > float64(b.Limits.LoopWork-b.used.LoopWork) {
		return card.OverLimit("LoopWork", b.Limits.LoopWork, "cards to run in DO loops")
	}
	b.used.LoopWork += int(work)
	return nil
}
