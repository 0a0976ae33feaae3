// Package record defines the JSON that the command prints and stores, and
// reads a point back from it.
package record

import "github.com/interior/interior/nlp"

// Version is the format version of a [Result]. Keys may be added within a
// version; it rises when one is removed or changes its meaning.
const Version = 1

// Result is the outcome of a solve.
type Result struct {
	Version        int        `json:"version"`
	Problem        string     `json:"problem"`
	Status         nlp.Status `json:"status"`
	Message        string     `json:"message"`
	Objective      Number     `json:"objective"`
	ObjectiveError Number     `json:"objective_error"`
	Iterations     int        `json:"iterations"`
	Seconds        float64    `json:"seconds"`
	Residuals      residuals  `json:"residuals"`
	Counts         counts     `json:"counts"`
	Times          times      `json:"times"`
	X              Vector     `json:"x"`
	Y              Vector     `json:"y"`
	ZLower         Vector     `json:"z_lower"`
	ZUpper         Vector     `json:"z_upper"`
	C              Vector     `json:"c"`
}

type residuals struct {
	Violation Number `json:"violation"`
	KKTError  Number `json:"kkt_error"`
}

type counts struct {
	Subproblems    int `json:"subproblems"`
	Restorations   int `json:"restorations"`
	Factorizations int `json:"factorizations"`
	Values         int `json:"values"`
	Derivatives    int `json:"derivatives"`
	Hessians       int `json:"hessians"`
	Calls          int `json:"calls,omitzero"` // so that a result stored without it is written back as it was
}

// times are in seconds.
type times struct {
	Setup      float64 `json:"setup"`
	Evaluation float64 `json:"evaluation"`
	Factor     float64 `json:"factor"`
	Solve      float64 `json:"solve"`
}

// NewResult records r.
func NewResult(problem string, r *nlp.Result) Result {
	return Result{
		Version:        Version,
		Problem:        problem,
		Status:         r.Status,
		Message:        r.Message,
		Objective:      Number(r.Objective),
		ObjectiveError: Number(r.ObjectiveError),
		Iterations:     r.Iterations,
		Seconds:        r.Times.Total.Seconds(),
		Residuals:      residuals{Number(r.Residuals.Violation), Number(r.Residuals.KKTError)},
		Counts: counts{
			r.Counts.Subproblems, r.Counts.Restorations, r.Counts.Factorizations,
			r.Counts.Values, r.Counts.Derivatives, r.Counts.Hessians, r.Counts.Calls,
		},
		Times: times{r.Times.Setup.Seconds(), r.Times.Evaluation.Seconds(), r.Times.Factor.Seconds(), r.Times.Solve.Seconds()},
		X:     r.X, Y: r.Y, ZLower: r.ZLower, ZUpper: r.ZUpper, C: r.C,
	}
}
