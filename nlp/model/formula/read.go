package formula

import (
	"errors"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"math"
	"slices"
	"strings"

	"github.com/interior/interior/nlp/model"
)

// list is the value of a formula or of a part. It may share memory with a name's.
type list = []model.Expr

// reader turns the syntax tree of one formula into expressions. It recurses no deeper
// than go/parser allows a tree to be.
type reader struct {
	*Scope
	text string
	file *token.File
}

func (r *reader) errorf(at token.Pos, format string, args ...any) error {
	return newError(r.text, r.file.Offset(at), fmt.Errorf(format, args...))
}

func (r *reader) read(node ast.Expr) (list, error) {
	switch n := node.(type) {
	case *ast.ParenExpr:
		return r.read(n.X)
	case *ast.BasicLit:
		return r.number(n)
	case *ast.Ident:
		return r.name(n)
	case *ast.UnaryExpr:
		return r.operator(n.OpPos, n.Op, n.X)
	case *ast.BinaryExpr:
		return r.operator(n.OpPos, n.Op, n.X, n.Y)
	case *ast.StarExpr:
		return nil, r.errorf(n.Star, "this * has no left operand; a power is pow(x, y)")
	case *ast.CallExpr:
		return r.call(n)
	case *ast.IndexExpr:
		return r.element(n)
	case *ast.SliceExpr:
		return r.slice(n)
	case *ast.SelectorExpr:
		return nil, r.errorf(n.Pos(), "a name cannot have a dot; functions are in lower case, as in exp(x)")
	default:
		return nil, r.errorf(n.Pos(), "this is Go, but not algebra")
	}
}

func (r *reader) readAll(nodes []ast.Expr) (lists []list, err error) {
	lists = make([]list, len(nodes))
	for k, n := range nodes {
		if lists[k], err = r.read(n); err != nil {
			return nil, err
		}
	}
	return lists, nil
}

func (r *reader) number(n *ast.BasicLit) (list, error) {
	if n.Kind != token.INT && n.Kind != token.FLOAT {
		return nil, r.errorf(n.Pos(), "%s is not a real number", n.Value)
	}
	if v := n.Value; n.Kind == token.INT && len(v) > 1 && v[0] == '0' && (v[1] <= '9' || v[1] == '_') {
		return nil, r.errorf(n.Pos(), "%s would be octal in Go; leave out the first 0", v)
	}
	exact := constant.MakeFromLiteral(n.Value, n.Kind, 0)
	v, _ := constant.Float64Val(exact)
	if exact.Kind() == constant.Unknown || math.IsInf(v, 0) {
		return nil, r.errorf(n.Pos(), "%s is out of range", n.Value)
	}
	return list{model.Const(v)}, nil
}

// lookup returns what a name stands for. It may be an empty list.
func (s *Scope) lookup(name string) (values list, found bool) {
	if values, found = s.lists[name]; found {
		return values, true
	}
	if s.model != nil {
		values = s.model.Lookup(name)
	}
	switch {
	case values != nil:
		return values, true
	case name == "pi":
		return list{model.Const(math.Pi)}, true
	case name == "inf":
		return list{model.Const(math.Inf(1))}, true
	default:
		return nil, false
	}
}

func (r *reader) name(n *ast.Ident) (list, error) {
	values, found := r.lookup(n.Name)
	switch {
	case found:
		return values, nil
	case r.funcs[n.Name] != nil || elementwise[n.Name].apply != nil || reductions[n.Name] != nil:
		return nil, r.errorf(n.Pos(), "%s is a function, and needs arguments", n.Name)
	default:
		return nil, r.errorf(n.Pos(), "%s is not a variable, a parameter or data", n.Name)
	}
}

func (r *reader) operator(at token.Pos, op token.Token, operands ...ast.Expr) (list, error) {
	f := binaryOperators[op]
	if len(operands) == 1 {
		f = unaryOperators[op]
	}
	switch {
	case op == token.XOR:
		return nil, r.errorf(at, "^ is not a power in Go; write pow(x, y)")
	case f.apply == nil:
		return nil, r.errorf(at, "%s has no meaning for real numbers", op)
	case isComparison(op) && isBareComparison(operands[0]):
		return nil, r.errorf(at, "comparisons do not chain; write a < b && b < c")
	}
	args, err := r.readAll(operands)
	if err != nil {
		return nil, err
	}
	return r.each(at, f.apply, args)
}

func isComparison(op token.Token) bool { return op.Precedence() == token.LSS.Precedence() }

func isBareComparison(node ast.Expr) bool {
	n, ok := node.(*ast.BinaryExpr)
	return ok && isComparison(n.Op)
}

// each applies f to the first elements of the arguments, then to the second, and so on.
func (r *reader) each(at token.Pos, f func(...model.Expr) model.Expr, args []list) (list, error) {
	n := 1
	for _, arg := range args {
		if len(arg) != 1 && n != 1 && len(arg) != n {
			return nil, r.errorf(at, "a list of %d meets one of %d", n, len(arg))
		}
		if len(arg) != 1 {
			n = len(arg)
		}
	}
	values, operands := make(list, n), make(list, len(args))
	for i := range values {
		for k, arg := range args {
			operands[k] = arg[min(i, len(arg)-1)]
		}
		values[i] = f(operands...)
	}
	return r.place(at, values), nil
}

// place gives a position to each new mistake that an operation met, such as a NaN.
// It stays a value, which an ifelse may yet pass over.
func (r *reader) place(at token.Pos, values list) list {
	for k, e := range values {
		err := e.Err()
		if err == nil || errors.As(err, new(*placedError)) {
			continue
		}
		if len(values) > 1 {
			err = fmt.Errorf("in element %d, %w", k, err)
		}
		values[k] = model.Invalid(r.errorf(at, "%w", err))
	}
	return values
}

func (r *reader) call(n *ast.CallExpr) (list, error) {
	name, isName := n.Fun.(*ast.Ident)
	if !isName || n.Ellipsis.IsValid() {
		if _, err := r.read(n.Fun); err != nil && !isName {
			return nil, err
		}
		return nil, r.errorf(n.Lparen, "a call is the name of a function and its arguments; a product needs a *")
	}
	own, f, reduce := r.funcs[name.Name], elementwise[name.Name], reductions[name.Name]
	if own == nil && f.apply == nil && reduce == nil {
		if lower := strings.ToLower(name.Name); elementwise[lower].apply != nil || reductions[lower] != nil {
			return nil, r.errorf(name.Pos(), "%s is not a function, but %s is", name.Name, lower)
		}
		return nil, r.errorf(name.Pos(), "%s is not a function", name.Name)
	}
	args, err := r.readAll(n.Args)
	switch {
	case err != nil:
		return nil, err
	case own != nil && own.Args == len(args) && own.Results <= 1:
		return r.each(name.Pos(), own.Call, args)
	case own != nil:
		return r.place(name.Pos(), own.CallMany(slices.Concat(args...)...)), nil
	case reduce != nil && (f.apply == nil || len(args) <= 1):
		return r.place(name.Pos(), list{reduce(slices.Concat(args...)...)}), nil
	case f.args != 0 && f.args != len(args):
		return nil, r.errorf(name.Pos(), "%s takes %d arguments, but was given %d", name.Name, f.args, len(args))
	default:
		return r.each(name.Pos(), f.apply, args)
	}
}

func (r *reader) element(n *ast.IndexExpr) (list, error) {
	values, err := r.read(n.X)
	if err != nil {
		return nil, err
	}
	k, err := r.index(n.Index, 0, len(values)-1)
	if err != nil {
		return nil, err
	}
	return values[k : k+1], nil
}

func (r *reader) slice(n *ast.SliceExpr) (list, error) {
	if n.Slice3 {
		return nil, r.errorf(n.Max.Pos(), "a slice has two indices")
	}
	values, err := r.read(n.X)
	from, to := 0, len(values)
	if err == nil && n.Low != nil {
		from, err = r.index(n.Low, 0, to)
	}
	if err == nil && n.High != nil {
		to, err = r.index(n.High, from, to)
	}
	if err != nil {
		return nil, err
	}
	return values[from:to], nil
}

// index reads a whole number from least to most.
func (r *reader) index(node ast.Expr, least, most int) (int, error) {
	values, err := r.read(node)
	if err != nil {
		return 0, err
	}
	if len(values) != 1 {
		return 0, r.errorf(node.Pos(), "an index is one number, not a list of %d", len(values))
	}
	switch v, isConstant := values[0].Constant(); {
	case values[0].Err() != nil:
		return 0, values[0].Err()
	case !isConstant:
		return 0, r.errorf(node.Pos(), "an index cannot depend on a variable or a parameter")
	case v != math.Floor(v) || v < float64(least) || v > float64(most):
		return 0, r.errorf(node.Pos(), "the index is %v, but must be a whole number from %d to %d", v, least, most)
	default:
		return int(v), nil
	}
}
