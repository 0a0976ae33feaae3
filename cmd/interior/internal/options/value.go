package options

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Number parses a finite number, with Fortran's exponent (1d-8) or the usual one.
func Number(text string) (float64, error) {
	if text == "" {
		return 0, errors.New("a number is needed")
	}
	v, ok := parseFinite(text)
	if ok {
		return v, nil
	}
	if _, ok := parseFinite(strings.Replace(text, ",", ".", 1)); ok {
		return 0, fmt.Errorf("%q has a decimal comma; write a point, and no thousands separator", text)
	}
	return 0, fmt.Errorf("%.80q is not a finite number", text)
}

func parseFinite(text string) (float64, bool) {
	v, err := strconv.ParseFloat(strings.Replace(strings.ToLower(text), "d", "e", 1), 64)
	return v, err == nil && !math.IsNaN(v) && !math.IsInf(v, 0) && !strings.ContainsAny(text, "xX")
}

// Count parses a whole number that is not negative. It takes 1e3 and 1000.0,
// which clients send, and holds a huge number at the largest int32.
func Count(text string) (int, error) {
	v, err := Number(text)
	if err != nil {
		return 0, err
	}
	if v < 0 || v != math.Trunc(v) {
		return 0, fmt.Errorf("%s is not a whole number of 0 or more", text)
	}
	return int(min(v, math.MaxInt32)), nil
}

// Nearest returns the first of the names that the fewest edits make of word.
func Nearest(word string, names []string) string {
	const longest = 100 // the rest of a longer word changes little, and costs time
	word = word[:min(len(word), longest)]
	nearest, least := "", math.MaxInt
	for _, name := range names {
		if d := editDistance(word, name); d < least {
			nearest, least = name, d
		}
	}
	return nearest
}

// editDistance is Levenshtein's distance, in bytes.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			replace := diagonal
			if a[i] != b[j] {
				replace++
			}
			diagonal = row[j+1]
			row[j+1] = min(replace, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
