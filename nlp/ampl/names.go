package ampl

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/interior/interior/nlp/textfile"
)

// names holds the lines of the .col and .row files. Either may be empty.
type names struct{ variables, rows []string }

func (n *names) VariableName(j int) string { return nameAt(n.variables, j) }
func (n *names) RowName(i int) string      { return nameAt(n.rows, i) }

func nameAt(names []string, k int) string {
	if k >= len(names) {
		return ""
	}
	return names[k]
}

// readNames names the problem after its file, and its variables and rows after
// the files beside that.
func (f *File) readNames(path string, maxSize int64) {
	stub := trimExtension(trimExtension(path, ".gz"), ".nl")
	f.problem.Data.Name = filepath.Base(stub)
	n := &names{
		variables: f.readNameList(stub, ".col", f.variables, 0, maxSize),
		rows:      f.readNameList(stub, ".row", f.rows, f.objectives, maxSize),
	}
	if n.variables != nil || n.rows != nil {
		f.problem.Data.Names = n
	}
}

func trimExtension(path, extension string) string {
	if strings.EqualFold(filepath.Ext(path), extension) {
		return path[:len(path)-len(extension)]
	}
	return path
}

// readNameList returns count names from a file that may have extra more. Names
// only decorate messages, so a bad file costs a warning and not the solve.
func (f *File) readNameList(stub, extension string, count, extra int, maxSize int64) []string {
	path := stub + extension
	text, err := textfile.ReadFile(path, maxSize)
	if errors.Is(err, fs.ErrNotExist) {
		path = stub + strings.ToUpper(extension)
		text, err = textfile.ReadFile(path, maxSize)
	}
	if err != nil {
		if !errors.Is(err, fs.ErrNotExist) {
			f.Warnings = append(f.Warnings, fmt.Sprintf("Names are not used: %v.", err))
		}
		return nil
	}
	var list []string
	for line := range strings.Lines(string(text)) {
		if name := strings.TrimSpace(line); name != "" {
			list = append(list, name)
		}
	}
	if len(list) < count || len(list) > count+extra {
		f.Warnings = append(f.Warnings, fmt.Sprintf(
			"The names in %s are not used: it has %d where the model needs %d.", path, len(list), count))
		return nil
	}
	return list[:count]
}
