package cli

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/eqsolver"
)

// safeguard is a name that --without takes, with what it turns off in Algorithm
// A or in the outer loop.
type safeguard struct {
	name  string
	inner eqsolver.Safeguards
	outer barrier.Safeguards
}

func safeguards() []safeguard {
	var inner, outer []safeguard
	for bit := range bits.UintSize {
		for _, name := range eqsolver.Safeguards(1 << bit).Names() {
			inner = append(inner, safeguard{name: name, inner: 1 << bit})
		}
		for _, name := range barrier.Safeguards(1 << bit).Names() {
			outer = append(outer, safeguard{name: name, outer: 1 << bit})
		}
	}
	return append(inner, outer...)
}

func (f *solverFlags) setWithout(list string) error {
	all := safeguards()
	names := namesOf(all, func(s safeguard) string { return s.name })
	for name := range strings.SplitSeq(list, ",") {
		i := slices.Index(names, name)
		if i < 0 {
			return notOneOf(name, names)
		}
		f.innerWithout |= all[i].inner
		f.given.Without |= all[i].outer
	}
	return nil
}

// inner returns the inner solver, less the safeguards that are turned off.
func (f *solverFlags) inner() (eqsolver.Method, error) {
	if f.innerWithout == 0 {
		return f.given.Inner, nil
	}
	method := eqsolver.AlgorithmA{Without: f.innerWithout}
	if f.given.Inner != nil && f.given.Inner.Name() != method.Name() {
		return nil, fmt.Errorf("--without names a safeguard of %s, but the inner solver is %s", method.Name(), f.given.Inner.Name())
	}
	return method, nil
}
