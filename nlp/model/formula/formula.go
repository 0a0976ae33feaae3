// Package formula reads the expressions of a model from text in Go's own syntax,
// such as b1*(1-exp(-b2*t)).
//
// A name stands for the variables or parameters that the model has under it, or for
// whatever the [Scope] was given. Every value is a list, and a number is a list of
// one. x[2] and x[1:3] are as in Go. Operators and functions work element by element
// on lists of one length, and a list of one goes with any.
//
//	operators    + - * / %   < <= > >= == !=   && || !
//	constants    pi inf
//	functions    pow sqrt exp expm1 log log1p log10 softplus xlogx erf lgamma
//	             sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh
//	             abs min max mod floor ceil round trunc ifelse
//	reductions   sum prod sumsquares norm logsumexp len, and min or max of one list
//
// A reduction gives one number from all the elements of all its arguments. All
// numbers are real, so 1/2 is 0.5, and a truth value is 1 or 0. A power is
// pow(x, 2): Go has no operator for it, and x^2 and x**2 are refused.
package formula

import (
	"errors"
	"fmt"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/interior/interior/nlp/model"
)

// Scope gives names their meaning. A name that it was given hides the model's, and
// those of either hide the built-in ones. Like its model, it serves one goroutine at
// a time.
type Scope struct {
	model *model.Model
	lists map[string][]model.Expr
	funcs map[string]*model.Func
}

// New returns a scope with the variables and parameters of m, those added later too,
// and the given functions, under their names.
func New(m *model.Model, funcs ...*model.Func) *Scope {
	s := &Scope{model: m, lists: map[string][]model.Expr{}, funcs: map[string]*model.Func{}}
	for _, f := range funcs {
		if f != nil {
			s.funcs[f.Name] = f
		}
	}
	return s
}

// Let names an expression or a list of them, for the formulas that are read from now on.
func (s *Scope) Let(name string, exprs ...model.Expr) { s.lists[name] = slices.Clone(exprs) }

// Data is [Scope.Let] for numbers.
func (s *Scope) Data(name string, values ...float64) {
	list := make([]model.Expr, len(values))
	for k, v := range values {
		list[k] = model.Const(v)
	}
	s.lists[name] = list
}

// Expr reads a formula that has one value. A mistake in it is an error with its column,
// which the model reports when it is solved, and [model.Expr.Err] at once.
func (s *Scope) Expr(text string) model.Expr {
	list := s.List(text)
	if len(list) != 1 {
		return model.Invalid(newError(text, 0, fmt.Errorf("this is a list of %d, where one value is needed", len(list))))
	}
	return list[0]
}

// List reads a formula that has any number of values. A mistake takes the place of the
// values that it spoils, or is the only element if it spoils their number.
func (s *Scope) List(text string) []model.Expr {
	files := token.NewFileSet()
	tree, err := parser.ParseExprFrom(files, "", text, parser.SkipObjectResolution)
	if list := (scanner.ErrorList{}); errors.As(err, &list) && len(list) > 0 {
		err = newError(text, list[0].Pos.Offset, errors.New(plainly(list[0].Msg)))
	}
	if err != nil {
		return []model.Expr{model.Invalid(err)}
	}
	r := reader{Scope: s, text: text, file: files.File(tree.Pos())}
	list, err := r.read(tree)
	if err != nil {
		return []model.Expr{model.Invalid(err)}
	}
	return slices.Clone(list)
}

// plainly rewords a message of the parser, which speaks of the end of a file or a line.
func plainly(message string) string {
	if found, ok := strings.CutPrefix(message, "expected 'EOF', found "); ok && found != "')'" && found != "']'" {
		return "expected an operator, found " + found
	}
	return strings.NewReplacer("'EOF'", "the end", "newline", "the end of the line").Replace(message)
}

// placedError says what is wrong in a formula, and where.
type placedError struct {
	formula      string
	line, column int // counted from 1, in characters
	err          error
}

func newError(text string, offset int, err error) *placedError {
	before := text[:min(offset, len(text))]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return &placedError{text, 1 + strings.Count(before, "\n"), 1 + utf8.RuneCountInString(line), err}
}

func (e *placedError) Error() string {
	const longest = 200
	place := fmt.Sprintf("column %d", e.column)
	if strings.Contains(e.formula, "\n") {
		place = fmt.Sprintf("line %d, %s", e.line, place)
	}
	return fmt.Sprintf("formula %.*q, %s: %v", longest, e.formula, place, e.err)
}

func (e *placedError) Unwrap() error { return e.err }
