package fortran

import (
	"errors"
	"fmt"

	"github.com/interior/interior/nlp/model"
)

func unary(f func(model.Expr) model.Expr) operator {
	return func(a, _, _ model.Expr) model.Expr { return f(a) }
}

func binary(f func(a, b model.Expr) model.Expr) operator {
	return func(a, b, _ model.Expr) model.Expr { return f(a, b) }
}

// Fortran's levels of precedence, from the loosest.
const (
	equivalence = iota + 1
	disjunction
	conjunction
	relation
	addition
	multiplication
	power
)

// infix returns the level and function of an operator, or 0 if token is none.
func infix(token string) (level int, f func(a, b model.Expr) model.Expr) {
	switch token {
	case ".EQV.":
		return equivalence, model.Eq
	case ".NEQV.":
		return equivalence, model.NotEq
	case ".OR.":
		return disjunction, model.Or
	case ".AND.":
		return conjunction, model.And
	case ".LT.", "<":
		return relation, model.Less
	case ".LE.", "<=":
		return relation, model.LessEq
	case ".GT.", ">":
		return relation, model.Greater
	case ".GE.", ">=":
		return relation, model.GreaterEq
	case ".EQ.", "==":
		return relation, model.Eq
	case ".NE.", "/=":
		return relation, model.NotEq
	case "+":
		return addition, model.Expr.Add
	case "-":
		return addition, model.Expr.Sub
	case "*":
		return multiplication, model.Expr.Mul
	case "/":
		return multiplication, model.Expr.Div
	case "**":
		return power, model.Expr.Pow
	}
	return 0, nil
}

var errMixed = errors.New("a logical value and a number are mixed")

// operate applies an infix operator by Fortran's rules for types.
func operate(token string, a, b *value) (*value, error) {
	level, f := infix(token)
	if wantLogical := level < relation; wantLogical != (a.kind == logicalKind) || wantLogical != (b.kind == logicalKind) {
		return nil, errMixed
	}
	if level <= relation {
		return combine(logicalKind, binary(f), a, b), nil
	}
	v := combine(commonKind(a, b), binary(f), a, b)
	if v.kind == integerKind && (token == "/" || token == "**") {
		v = truncate(v)
	}
	return v, nil
}

func commonKind(a, b *value) kind {
	if a.kind == integerKind && b.kind == integerKind {
		return integerKind
	}
	return realKind
}

func truncate(v *value) *value { return combine(integerKind, unary(model.Trunc), v) }

// convert returns v as it is once assigned to a variable of kind k.
func convert(v *value, k kind) (*value, error) {
	switch {
	case v.kind == k:
		return v, nil
	case v.kind == logicalKind || k == logicalKind:
		return nil, errMixed
	case k == integerKind:
		return truncate(v), nil
	}
	return combine(realKind, unary(identity), v), nil
}

func identity(a model.Expr) model.Expr { return a }

// call applies a numerical intrinsic of Fortran 77, by its generic name or a
// specific one. All reals have double precision.
func call(name string, args []*value) (*value, error) {
	for _, a := range args {
		if a.kind == logicalKind {
			return nil, errMixed
		}
	}
	if f, k := intrinsicOfOne(name, args[0].kind); f != nil {
		if len(args) != 1 {
			return nil, fmt.Errorf("%s takes one argument, not %d (is there a decimal comma?)", name, len(args))
		}
		return combine(k, unary(f), args[0]), nil
	}
	f, takesMany := intrinsicOfTwo(name)
	switch {
	case f == nil:
		return nil, fmt.Errorf("%s is not an intrinsic function, and external Fortran cannot be read", name)
	case len(args) < 2 || len(args) > 2 && !takesMany:
		return nil, fmt.Errorf("%s takes two arguments, not %d", name, len(args))
	}
	v := args[0]
	for _, next := range args[1:] {
		v = combine(commonKind(v, next), binary(f), v, next)
	}
	switch name {
	case "AMAX0", "AMIN0":
		return convert(v, realKind)
	case "MAX1", "MIN1":
		return convert(v, integerKind)
	}
	return v, nil
}

// intrinsicOfOne returns a function of one argument and the kind of its result.
func intrinsicOfOne(name string, argument kind) (func(model.Expr) model.Expr, kind) {
	switch name {
	case "ABS", "DABS", "IABS":
		return model.Abs, argument
	case "INT", "IFIX", "IDINT":
		return model.Trunc, integerKind
	case "NINT", "IDNINT":
		return model.Round, integerKind
	case "AINT", "DINT":
		return model.Trunc, realKind
	case "ANINT", "DNINT":
		return model.Round, realKind
	case "REAL", "FLOAT", "DFLOAT", "DBLE", "SNGL":
		return identity, realKind
	case "ALOG", "ALOG10":
		name = name[1:]
	}
	for _, f := range &elementary {
		if name == f.name || name == "D"+f.name {
			return f.of, realKind
		}
	}
	return nil, realKind
}

var elementary = [...]struct {
	name string
	of   func(model.Expr) model.Expr
}{
	{"SQRT", model.Sqrt}, {"EXP", model.Exp}, {"LOG", model.Log}, {"LOG10", model.Log10},
	{"SIN", model.Sin}, {"COS", model.Cos}, {"TAN", model.Tan},
	{"ASIN", model.Asin}, {"ACOS", model.Acos}, {"ATAN", model.Atan},
	{"SINH", model.Sinh}, {"COSH", model.Cosh}, {"TANH", model.Tanh},
	{"ASINH", model.Asinh}, {"ACOSH", model.Acosh}, {"ATANH", model.Atanh},
}

func intrinsicOfTwo(name string) (f func(a, b model.Expr) model.Expr, takesMany bool) {
	switch name {
	case "MAX", "MAX0", "MAX1", "AMAX0", "AMAX1", "DMAX1":
		return func(a, b model.Expr) model.Expr { return model.Max(a, b) }, true
	case "MIN", "MIN0", "MIN1", "AMIN0", "AMIN1", "DMIN1":
		return func(a, b model.Expr) model.Expr { return model.Min(a, b) }, true
	case "ATAN2", "DATAN2":
		return model.Atan2, false
	case "MOD", "AMOD", "DMOD":
		return model.Mod, false
	case "DPROD":
		return model.Expr.Mul, false
	case "DIM", "IDIM", "DDIM":
		return func(a, b model.Expr) model.Expr { return model.Max(a.Sub(b), model.Const(0)) }, false
	case "SIGN", "ISIGN", "DSIGN":
		return transferSign, false
	}
	return nil, false
}

func transferSign(a, b model.Expr) model.Expr {
	size := model.Abs(a)
	return model.If(model.Less(b, model.Const(0)), size.Neg(), size)
}
