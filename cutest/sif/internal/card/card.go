// Package card splits the text of a SIF file into cards, the format's word for
// lines, and cards into fields. It hides the difference between fixed and free
// format from the packages that give cards their meaning.
package card

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// MaxField is the most bytes in a name or a number, far above the 10 and 12 that
// the format allows. It keeps the cost of running a card constant.
const MaxField = 64

// Card is an indicator card, which begins a section, or a data card. Fields
// have no blanks at their ends and are numbered as in the format's reference.
type Card struct {
	Line int
	// Indicator is the keyword of an indicator card, and empty on a data card.
	// What follows the keyword, such as the problem's name, is in F3.
	Indicator string

	Code               string // field 1
	F2, F3, F4, F5, F6 string
	// Expression is field 7, which takes the place of fields 4 to 6 on the
	// cards that hold Fortran.
	Expression string
	// Settable is true when the card's comment is $-PARAMETER.
	Settable bool
}

// Error is a fault at one line of a file.
type Error struct {
	Line int
	Err  error
}

func (e *Error) Error() string { return "line " + strconv.Itoa(e.Line) + ": " + e.Err.Error() }

func (e *Error) Unwrap() error { return e.Err }

// Errorf returns an [Error] at the line.
func Errorf(line int, format string, args ...any) error {
	return &Error{Line: line, Err: fmt.Errorf(format, args...)}
}

// At gives err a line, unless it has one already.
func At(line int, err error) error {
	if _, located := errors.AsType[*Error](err); located {
		return err
	}
	return &Error{Line: line, Err: err}
}

// ErrLimit is wrapped by the errors of [OverLimit].
var ErrLimit = errors.New("limit")

// OverLimit says that a file needs more of what, a plural, than the limit of
// this name and value allows.
func OverLimit(name string, value int, what string) error {
	return fmt.Errorf("more than %d %s; raise the %s %w if that is meant", value, what, name, ErrLimit)
}

// Number reads a numerical field as Fortran does: blanks mean nothing, an empty
// field is 0, and an exponent begins with E, D or just its sign.
func Number(field string) (float64, error) {
	if field == "" {
		return 0, nil
	}
	var buffer [32]byte
	text := buffer[:0]
	for i := range len(field) {
		switch c := field[i]; {
		case c == ' ':
		case c == ',':
			return 0, fmt.Errorf("the number %q has a comma; write a decimal point", field)
		case c|0x20 == 'd' || c|0x20 == 'e':
			text = append(text, 'e')
		case (c == '+' || c == '-') && len(text) > 0 && text[len(text)-1] != 'e':
			text = append(text, 'e', c)
		case strings.IndexByte("0123456789.+-", c) >= 0:
			text = append(text, c)
		default:
			return 0, fmt.Errorf("%q is not a number", field)
		}
	}
	v, err := strconv.ParseFloat(string(text), 64)
	if math.IsInf(v, 0) {
		return 0, fmt.Errorf("the number %q is too large", field)
	}
	if err != nil {
		return 0, fmt.Errorf("%q is not a number", field)
	}
	return v, nil
}
