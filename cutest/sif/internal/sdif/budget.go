package sdif

import "github.com/interior/interior/cutest/sif/internal/card"

// Limits bounds what a file may ask for.
type Limits struct {
	Names    int // variables, groups, elements, types and parameters
	Terms    int // coefficients, arguments and operations
	LoopWork int // statements run in loops
}

// Budget counts what a file has asked for against its limits.
type Budget struct {
	Limits Limits

	terms, loopWork int
}

// checkNames is called whenever the decoder may have learned a name.
func (d *decoder) checkNames() error {
	names := len(d.variableIndex) + len(d.groupIndex) + len(d.elementIndex) +
		len(d.integers) + len(d.reals) + len(d.ElementTypes) + len(d.GroupTypes)
	if limit := d.budget.Limits.Names; names > limit {
		return card.OverLimit("Names", limit, "variables, groups, elements and parameters")
	}
	return nil
}

// AddTerms counts n more terms.
func (b *Budget) AddTerms(n int) error {
	if b.terms += n; b.terms > b.Limits.Terms {
		return card.OverLimit("Terms", b.Limits.Terms, "coefficients, arguments and operations")
	}
	return nil
}

// addLoopWork takes a real, since the work that a loop asks for may overflow an int.
func (b *Budget) addLoopWork(work float64) error {
	if work > float64(b.Limits.LoopWork-b.loopWork) {
		return card.OverLimit("LoopWork", b.Limits.LoopWork, "cards to run in DO loops")
	}
	b.loopWork += int(work)
	return nil
}
