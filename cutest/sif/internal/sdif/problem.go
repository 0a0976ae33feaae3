// Package sdif reads the first part of a SIF file, the Standard Data Input
// Format: all of a problem but the formulas of its elements and groups.
//
// The part is a small program. Each card is compiled to a statement once, and
// statements are run in order, those in DO loops many times.
package sdif

// Problem is a group partially separable problem. The value of a group is
//
//	g(sum of w_e f_e(x) + a'x - b) / scale
//
// where g is the function of the group's type and f_e that of an element's. The
// objective is the sum of the objective groups and of x'Qx / 2; every other
// group is a row.
type Problem struct {
	Name      string
	Variables []Variable
	Groups    []*Group
	Elements  []*Element
	Quadratic []Product

	ElementTypes, GroupTypes Types
}

// Variable is one unknown.
type Variable struct {
	Name                string
	Lower, Upper, Start float64
}

// Kind says what a group is for.
type Kind byte

// The kinds of group, by their letters in the file.
const (
	Objective Kind = 'N'
	Equal     Kind = 'E'
	AtLeast   Kind = 'G'
	AtMost    Kind = 'L'
)

// Group is one term of the objective, or one row.
type Group struct {
	Name            string
	Kind            Kind
	Linear          []Term // of variables
	Elements        []Term
	Constant, Scale float64
	Lower, Upper    float64 // of a row

	Type       *Type // nil when g is the identity
	Parameters []float64
}

// Term is a variable or an element with its weight.
type Term struct {
	Index  int
	Weight float64
}

// Product is the term Weight x_I x_J of the objective.
type Product struct {
	I, J   int32
	Weight float64
}

// Element is a type's function of some of the problem's variables.
type Element struct {
	Type       *Type
	Variables  []int
	Parameters []float64

	name string
	line int
}

// Type names the arguments of an element's or a group's function.
type Type struct {
	Name       string
	Line       int
	Variables  Arguments
	Internal   Arguments
	Parameters Arguments

	used bool // so that its arguments may not change
}

// Types holds types by name.
type Types map[string]*Type

// Arguments gives the position of each argument by its name in upper case.
type Arguments map[string]int

func (a Arguments) name(position int) (name string) {
	for n, p := range a {
		if p == position {
			name = n
		}
	}
	return name
}
