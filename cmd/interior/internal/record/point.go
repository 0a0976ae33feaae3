package record

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/interior/interior/nlp"
)

// ParsePoint reads x, and any of y, z_lower and z_upper, from the JSON object
// in text: a [Result], an [Evaluation] or a user's own. The point must fit a
// problem of n variables and m rows. Absent multipliers are nil.
func ParsePoint(text []byte, path string, n, m int) (nlp.Point, error) {
	if err := checkVersion(text, path); err != nil {
		return nlp.Point{}, err
	}
	var stored struct {
		X      []*float64 `json:"x"`
		Y      []*float64 `json:"y"`
		ZLower []*float64 `json:"z_lower"`
		ZUpper []*float64 `json:"z_upper"`
	}
	if err := json.Unmarshal(text, &stored); err != nil {
		return nlp.Point{}, explain(err, text, path)
	}
	if stored.X == nil {
		return nlp.Point{}, fmt.Errorf(`%s: there is no list "x"`, path)
	}
	var point nlp.Point
	for _, list := range []struct {
		key    string
		values []*float64
		want   int
		of     string
		into   *[]float64
	}{
		{"x", stored.X, n, "variables", &point.X},
		{"y", stored.Y, m, "rows", &point.Y},
		{"z_lower", stored.ZLower, n, "variables", &point.ZLower},
		{"z_upper", stored.ZUpper, n, "variables", &point.ZUpper},
	} {
		var err error
		if *list.into, err = numbers(list.values, list.want, list.of); err != nil {
			line := lineAt(text, bytes.Index(text, []byte(`"`+list.key+`"`)))
			return nlp.Point{}, fmt.Errorf("%s:%d: %q %w", path, line, list.key, err)
		}
	}
	return point, nil
}

// checkVersion comes first, since a newer file may have any other shape.
func checkVersion(text []byte, path string) error {
	var head struct {
		Version int `json:"version"`
	}
	if err := json.Unmarshal(text, &head); err != nil {
		return explain(err, text, path)
	}
	if head.Version > Version {
		return fmt.Errorf("%s: the file has format version %d, and this release reads up to version %d; upgrade interior",
			path, head.Version, Version)
	}
	return nil
}

func numbers(values []*float64, want int, of string) ([]float64, error) {
	switch {
	case values == nil:
		return nil, nil
	case len(values) > want && len(values) <= 2*want:
		return nil, fmt.Errorf("has %d values for %d %s; is it from another model, or does a decimal comma split a number?",
			len(values), want, of)
	case len(values) != want:
		return nil, fmt.Errorf("has %d values for %d %s", len(values), want, of)
	}
	out := make([]float64, want)
	for i, v := range values {
		if v == nil {
			return nil, fmt.Errorf("has null at index %d, where a number is needed", i)
		}
		out[i] = *v
	}
	return out, nil
}

// explain puts a line and plain words on an error of the JSON decoder.
func explain(err error, text []byte, path string) error {
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		read := text[:min(int(e.Offset), len(text))]
		if len(read) < len(text) && endsInDecimalComma(read) {
			return fmt.Errorf("%s:%d: a number has a decimal comma; write a point", path, lineAt(text, len(read)))
		}
		return fmt.Errorf("%s:%d: not JSON, or cut off: %w", path, lineAt(text, len(read)-1), err)
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		line := lineAt(text, int(e.Offset))
		if e.Field == "" {
			return fmt.Errorf(`%s:%d: a point is an object such as {"x": [1, 2.5]}, not a JSON %s`, path, line, e.Value)
		}
		return fmt.Errorf("%s:%d: %q cannot hold a JSON %.80s", path, line, e.Field, e.Value)
	}
	return fmt.Errorf("%s: %w", path, err)
}

// endsInDecimalComma reports whether text ends in digits, a comma and digits.
func endsInDecimalComma(text []byte) bool {
	const digits = "0123456789"
	whole, comma := bytes.CutSuffix(bytes.TrimRight(text, digits), []byte(","))
	return comma && len(whole)+1 < len(text) && len(bytes.TrimRight(whole, digits)) < len(whole)
}

func lineAt(text []byte, offset int) int {
	return 1 + bytes.Count(text[:max(0, min(offset, len(text)))], []byte("\n"))
}
