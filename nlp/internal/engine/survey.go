package engine

import (
	"slices"

	"github.com/interior/interior/nlp/internal/expr"
	"github.com/interior/interior/nlp/internal/smooth"
)

// survey is what presolve needs to know of the graph, which may be dropped once
// it is compiled. Its functions are the rows and then the objective.
type survey struct {
	forms []functionForm
	// twins holds the first row that is written as each is, or is nil if none repeats.
	twins []int32
	// kinks lists the functions that hold an operation with no derivative somewhere.
	kinks  []int32
	traits smooth.Traits // nil unless a function may have a smooth form
}

type functionForm struct {
	degree expr.Degree
	// plain says that the function is its constant and its linear part, and that
	// neither holds a parameter.
	plain bool
}

func newSurvey(g *expr.Graph, p *program) survey {
	s := survey{forms: make([]functionForm, p.m+1)}
	traits := smooth.Survey(g)
	for i := range s.forms {
		r := p.function(i)
		s.forms[i].degree = g.Degree(r)
		s.forms[i].plain = p.inner == 0 || !slices.ContainsFunc(p.col[p.start[p.inner+i]:p.start[p.inner+i+1]], p.isInner)
		if traits.Kinked(r) {
			s.kinks = append(s.kinks, int32(i))
		}
		if traits.Liftable(r) {
			s.traits = traits
		}
	}
	for b := range p.blocks {
		for _, target := range p.blocks[b].targets {
			if i := int(target) - p.first() - p.inner; i >= 0 {
				s.forms[i].plain = false
			}
		}
	}
	s.findTwins(g, p.rows)
	return s
}

// function returns row i, or the objective if that is the number of rows.
func (s *source) function(i int) expr.Ref {
	if i < len(s.rows) {
		return s.rows[i]
	}
	return s.objective
}

// findTwins compares the rows that are not plain. Presolve can read the others.
func (s *survey) findTwins(g *expr.Graph, rows []expr.Ref) {
	count := 0
	for _, form := range s.forms[:len(rows)] {
		if !form.plain {
			count++
		}
	}
	if count < 2 {
		return
	}
	roots := slices.Clone(rows)
	for i := range roots {
		if s.forms[i].plain {
			roots[i] = 0
		}
	}
	s.twins = g.Twins(roots)
}
