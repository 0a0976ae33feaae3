package nlp

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
)

// MarshalJSON implements [json.Marshaler]. The keys are the fields' names, and
// numbers that JSON lacks are the strings "NaN", "+Inf" and "-Inf".
func (r Result) MarshalJSON() ([]byte, error) { return json.Marshal(r.fields()) }

// UnmarshalJSON implements [json.Unmarshaler].
func (r *Result) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, r.fields()) }

// resultFields points at each field of a [Result].
type resultFields struct {
	Status                    *Status
	Message                   *string
	X, Y, ZLower, ZUpper      *numbers
	Objective, ObjectiveError *number
	C                         *numbers
	Residuals                 struct{ Violation, KKTError *number }
	Iterations                *int
	Counts                    *Counts
	Times                     *Times
}

func (r *Result) fields() *resultFields {
	f := &resultFields{
		Status: &r.Status, Message: &r.Message,
		X: (*numbers)(&r.X), Y: (*numbers)(&r.Y), ZLower: (*numbers)(&r.ZLower), ZUpper: (*numbers)(&r.ZUpper),
		Objective: (*number)(&r.Objective), ObjectiveError: (*number)(&r.ObjectiveError), C: (*numbers)(&r.C),
		Iterations: &r.Iterations, Counts: &r.Counts, Times: &r.Times,
	}
	f.Residuals.Violation, f.Residuals.KKTError = (*number)(&r.Residuals.Violation), (*number)(&r.Residuals.KKTError)
	return f
}

// number is a float64 that has a JSON form whatever its value.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if v := float64(n); !finite(v) {
		return json.Marshal(strconv.FormatFloat(v, 'g', -1, 64))
	}
	return json.Marshal(float64(n))
}

func (n *number) UnmarshalJSON(data []byte) error {
	switch string(data) {
	case `"NaN"`:
		*n = number(math.NaN())
	case `"+Inf"`:
		*n = number(math.Inf(1))
	case `"-Inf"`:
		*n = number(math.Inf(-1))
	default:
		if err := json.Unmarshal(data, (*float64)(n)); err != nil {
			return fmt.Errorf(`want a number, "NaN", "+Inf" or "-Inf": %w`, err)
		}
	}
	return nil
}

type numbers []float64

func (s numbers) MarshalJSON() ([]byte, error) { return json.Marshal(convert[number](s)) }

func (s *numbers) UnmarshalJSON(data []byte) error {
	var list []number
	err := json.Unmarshal(data, &list)
	*s = convert[float64](list)
	return err
}

// convert keeps a nil slice apart from an empty one, as JSON does.
func convert[To, From ~float64](from []From) []To {
	if from == nil {
		return nil
	}
	to := make([]To, len(from))
	for i, v := range from {
		to[i] = To(v)
	}
	return to
}
