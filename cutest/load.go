package cutest

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/interior/interior/cutest/sif"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/ampl"
)

// Format is the kind of file that a problem is in.
type Format int

// The formats of problems.
const (
	NoFile Format = iota // a problem written in Go
	SIF
	NL
)

// FormatOf tells a file's format from its name, which ends in .SIF or .nl, in
// any letter case and perhaps followed by .gz. Any other name gives [NoFile].
func FormatOf(path string) Format {
	_, format := splitName(path)
	return format
}

func splitName(path string) (name string, format Format) {
	name = filepath.Base(path)
	if ext := filepath.Ext(name); strings.EqualFold(ext, ".gz") {
		name = strings.TrimSuffix(name, ext)
	}
	ext := filepath.Ext(name)
	switch strings.ToLower(ext) {
	case ".sif":
		format = SIF
	case ".nl":
		format = NL
	}
	return strings.TrimSuffix(name, ext), format
}

// LoadSettings changes how files are read. Nil and the zero value are the defaults.
type LoadSettings struct {
	SIF sif.Settings
	NL  ampl.Limits
}

// Load builds one problem: that of a SIF or .nl file, as a [*sif.Problem] or an
// [*ampl.File], or the built-in problem of that name.
func Load(source string, settings *LoadSettings) (nlp.Problem, error) {
	p, err := find(source, settings)
	if err != nil {
		return nil, err
	}
	return p.Build()
}

// List returns the problems of a source without building them: the one that
// [Load] would build or, for a folder, one for each SIF and .nl file in it, in
// the order of their names. A fault in a file is left for its Build to report.
func List(source string, settings *LoadSettings) ([]Problem, error) {
	problems, err := findAll(source, settings)
	for i := range problems {
		if p := &problems[i]; FormatOf(p.Path) == SIF {
			p.Class, _ = sif.ReadClass(p.Path, &cmp.Or(settings, &LoadSettings{}).SIF)
		}
	}
	return problems, err
}

func findAll(source string, settings *LoadSettings) (problems []Problem, err error) {
	if info, err := os.Stat(source); err != nil || !info.IsDir() {
		p, err := find(source, settings)
		if err != nil {
			return nil, err
		}
		return []Problem{p}, nil
	}
	entries, err := os.ReadDir(source)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		if entry.IsDir() || FormatOf(entry.Name()) == NoFile {
			continue
		}
		problems = append(problems, fromFile(filepath.Join(source, entry.Name()), settings))
	}
	if len(problems) == 0 {
		return nil, fmt.Errorf("the folder %s has no .SIF or .nl file", source)
	}
	return problems, nil
}

func find(source string, settings *LoadSettings) (Problem, error) {
	if FormatOf(source) != NoFile {
		_, err := os.Stat(source)
		return fromFile(source, settings), err
	}
	if p, ok := Lookup(source); ok {
		return p, refuseParameters(source, settings)
	}
	if _, err := os.Stat(source); errors.Is(err, fs.ErrNotExist) {
		return Problem{}, fmt.Errorf("%s is neither a file nor the name of a built-in problem, such as HS71", source)
	}
	return Problem{}, fmt.Errorf("%s: the name of a model's file must end in .SIF or .nl, perhaps followed by .gz", source)
}

func fromFile(path string, settings *LoadSettings) Problem {
	s := *cmp.Or(settings, &LoadSettings{})
	name, format := splitName(path)
	return Problem{Name: name, Path: path, Build: func() (nlp.Problem, error) {
		if format == SIF {
			return asProblem(sif.ReadFile(path, &s.SIF))
		}
		if err := refuseParameters(path, &s); err != nil {
			return nil, err
		}
		return asProblem(ampl.ReadFile(path, &s.NL))
	}}
}

// asProblem keeps a nil pointer from becoming an interface that is not nil.
func asProblem[P nlp.Problem](p P, err error) (nlp.Problem, error) {
	if err != nil {
		return nil, err
	}
	return p, nil
}

func refuseParameters(source string, settings *LoadSettings) error {
	if settings != nil && len(settings.SIF.Parameters) > 0 {
		return fmt.Errorf("%s has no parameters to set: only SIF files do", source)
	}
	return nil
}
