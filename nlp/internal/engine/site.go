package engine

import (
	"slices"

	"github.com/interior/interior/nlp/internal/callee"
	"github.com/interior/interior/nlp/internal/expr"
	"github.com/interior/interior/nlp/internal/flat"
)

// calls is the part of a program that Go functions compute.
type calls struct {
	callees []signature
	sites   []site
}

// signature is a function with one number of arguments.
type signature struct {
	f           expr.Func
	args, sites int
}

// site is one call. Its results are inner variables, and its arguments are
// constants or elements of z.
type site struct {
	callee  int
	args    []argument
	results []result
	// Its second derivatives are the lower triangle over its inputs, row by row.
	// They are by z[is[k]] and z[js[k]], and are added to the entries in seconds.
	is, js, seconds []int32
}

type argument struct {
	value float64 // of a constant
	at    int32   // its index in z, or -1 for a constant
	// input counts the distinct arguments that derivatives are taken by, and is -1
	// for any other. Each result has a partial for each input, in that order.
	input int32
}

// result is one that the model uses: its number in the call, and its function.
type result struct{ number, function int32 }

// addResult makes the current function f a result of a call. The results of one
// call come one after another.
func (l *lowering) addResult(r expr.Ref, n *expr.Node, f int) {
	fn, number := l.graph.Callee(r)
	if first := r.Index() - number; len(l.sites) == 0 || first != l.lastCall {
		args, _ := l.graph.List(n)
		l.sites, l.lastCall = flat.Push(l.sites, l.newSite(fn, args)), first
	}
	s := &l.sites[len(l.sites)-1]
	s.results = append(s.results, result{int32(number), int32(f)})
	for _, a := range s.args {
		if a.input >= 0 {
			l.partial(a.at)
		}
	}
}

func (l *lowering) newSite(f expr.Func, args []expr.Ref) site {
	s := site{callee: l.findCallee(f, len(args)), args: make([]argument, len(args))}
	l.callees[s.callee].sites++
	inputs := l.inputs[:0]
	for k, r := range args {
		if r.IsConst() {
			s.args[k] = argument{value: l.graph.ConstValue(r), at: -1, input: -1}
			continue
		}
		j, active := l.locate(r)
		if active && !slices.Contains(inputs, j) {
			inputs = append(inputs, j)
		}
		s.args[k] = argument{at: j, input: int32(slices.Index(inputs, j))}
	}
	pairs := len(inputs) * (len(inputs) + 1) / 2
	s.is, s.js = l.ints.Take(pairs)[:0], l.ints.Take(pairs)[:0]
	for k, i := range inputs {
		for _, j := range inputs[:k+1] {
			s.is, s.js = append(s.is, i), append(s.js, j)
		}
	}
	return s
}

func (l *lowering) findCallee(f expr.Func, args int) int {
	key := signature{f: f, args: args}
	k, known := l.calleeOf[key]
	if !known {
		if l.calleeOf == nil {
			l.calleeOf = make(map[signature]int)
		}
		k, l.callees = len(l.callees), append(l.callees, key)
		l.calleeOf[key] = k
	}
	return k
}

// derivativeError returns the relative error that differences leave in the first
// derivatives.
func (c *calls) derivativeError() (most float64) {
	for _, s := range c.callees {
		most = max(most, callee.DerivativeError(s.f))
	}
	return most
}
