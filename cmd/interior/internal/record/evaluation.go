package record

import (
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// Evaluation is a problem's bounds, functions and derivatives at one point.
type Evaluation struct {
	Maximize  bool   `json:"maximize"`
	X         Vector `json:"x"`
	XLower    Vector `json:"x_lower"`
	XUpper    Vector `json:"x_upper"`
	Y         Vector `json:"y"`
	C         Vector `json:"c"`
	CLower    Vector `json:"c_lower"`
	CUpper    Vector `json:"c_upper"`
	Objective Number `json:"objective"`
	Gradient  Vector `json:"gradient"`
	Jacobian  matrix `json:"jacobian"`
	Hessian   matrix `json:"hessian"`
}

type matrix struct {
	Row   []int32 `json:"row"`
	Col   []int32 `json:"col"`
	Value Vector  `json:"value"`
}

// NewEvaluation records the functions at p, with the Hessian's entries there.
func NewEvaluation(d nlp.Description, p nlp.Point, at nlp.Evaluation, hessian []float64) Evaluation {
	return Evaluation{
		Maximize: d.Maximize,
		X:        p.X, XLower: d.Lower, XUpper: d.Upper,
		Y: p.Y, C: at.C, CLower: d.RowLower, CUpper: d.RowUpper,
		Objective: Number(at.F),
		Gradient:  at.Gradient,
		Jacobian:  newMatrix(d.Jacobian, at.Jacobian),
		Hessian:   newMatrix(d.Hessian, hessian),
	}
}

func newMatrix(p linalg.Pattern, values []float64) matrix {
	if len(values) == 0 {
		return matrix{Row: []int32{}, Col: []int32{}} // not null
	}
	return matrix{p.Row, p.Col, values}
}
