package sif

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/interior/interior/cutest/sif/internal/card"
	"github.com/interior/interior/cutest/sif/internal/fortran"
	"github.com/interior/interior/cutest/sif/internal/sdif"
	"github.com/interior/interior/nlp/model"
	"github.com/interior/interior/nlp/textfile"
)

// Problem is a problem read from a SIF file. Its model has the file's variables
// and rows, with their names and in their order.
type Problem struct {
	*model.Model
	// Class is the file's classification, such as "OOR2-AY-4-2", or empty.
	Class string
	// Warnings tells of text that the format's rules ignore or cut short,
	// though its author seems to have meant it.
	Warnings []string
}

// Settings changes how a file is read. Nil and the zero value are the defaults.
type Settings struct {
	// Parameters replaces the values of parameters that the file marks with
	// $-PARAMETER, such as its size. Any other name is an error.
	Parameters map[string]float64
	Limits     Limits
}

// Limits bounds the time and memory that a file can take. A field that is 0
// takes its default.
type Limits struct {
	// FileSize is the most bytes in a file, once decompressed. The default is
	// that of [textfile.ReadFile].
	FileSize int64
	// LineLength is the most bytes in a line that is not a comment. The default
	// is 65,536.
	LineLength int
	// Names is the most variables, groups, elements, types and parameters,
	// taken together. The default is 3 million.
	Names int
	// Terms is the most coefficients, arguments of elements and operations in
	// them, taken together. The default is 15 million.
	Terms int
	// Entries is the limit of [model.Model.SetMaxEntries], which Describe checks.
	Entries int
	// LoopWork is the most cards that DO loops may run. The default is 50 million.
	LoopWork int
	// Depth is the deepest nesting of a Fortran expression. The default is
	// 1,000, and a value over 100,000 counts as that.
	Depth int
}

// ErrLimit is wrapped by the error for a file that passes one of the [Limits]
// other than FileSize, which gives [textfile.ErrTooLarge], and Entries, which
// gives the model's own error.
var ErrLimit = card.ErrLimit

// maxDepth keeps the expression parser's recursion well inside a Go stack.
const maxDepth = 100_000

func (l Limits) withDefaults() Limits {
	l.LineLength = cmp.Or(l.LineLength, 1<<16)
	l.Names = cmp.Or(l.Names, 3_000_000)
	l.Terms = cmp.Or(l.Terms, 15_000_000)
	l.LoopWork = cmp.Or(l.LoopWork, 50_000_000)
	l.Depth = min(cmp.Or(l.Depth, 1000), maxDepth)
	return l
}

// ReadFile reads the SIF file at path, in any form that [textfile.ReadFile]
// takes: with any line ends, in UTF-8, UTF-16 or Latin-1, and perhaps gzipped.
func ReadFile(path string, settings *Settings) (*Problem, error) {
	settings = cmp.Or(settings, &Settings{})
	text, err := textfile.ReadFile(path, settings.Limits.FileSize)
	if err != nil {
		return nil, err
	}
	p, err := parse(string(text), settings)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

// ReadClass returns what [Problem.Class] would be, without building the problem.
func ReadClass(path string, settings *Settings) (string, error) {
	text, err := textfile.ReadFile(path, cmp.Or(settings, &Settings{}).Limits.FileSize)
	return classification(string(text)), err
}

func parse(text string, settings *Settings) (*Problem, error) {
	limits := settings.Limits.withDefaults()
	budget := &sdif.Budget{Limits: sdif.Limits{Names: limits.Names, Terms: limits.Terms, LoopWork: limits.LoopWork}}
	scanner := card.NewScanner(text, limits.LineLength)
	data, err := sdif.Read(scanner, settings.Parameters, budget)
	if err != nil {
		return nil, err
	}
	functions, err := fortran.Read(scanner, data, limits.Depth, budget)
	if err != nil {
		return nil, err
	}
	m, err := lower(data, functions, budget)
	if err != nil {
		return nil, err
	}
	m.SetMaxEntries(limits.Entries)
	return &Problem{Model: m, Class: classification(text), Warnings: scanner.Warnings}, nil
}

// classification finds the comment "*   classification OOR2-AY-4-2".
func classification(text string) string {
	for line := range strings.Lines(text) {
		if line[0] != '*' {
			continue
		}
		const word = "classification"
		line = strings.TrimSpace(line[1:])
		if len(line) <= len(word) || !strings.EqualFold(line[:len(word)], word) {
			continue
		}
		if words := strings.Fields(strings.TrimPrefix(line[len(word):], ":")); strings.Count(line, "-") >= 3 {
			return strings.Clone(words[0])
		}
	}
	return ""
}
