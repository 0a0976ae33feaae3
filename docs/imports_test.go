package docs_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// layer is a folder with what it may import besides itself and the standard
// library. A folder that is not listed belongs to the nearest one above it.
type layer struct {
	folder string
	may    []string
}

const (
	gonum = "gonum.org/v1/gonum"
	zap   = "go.uber.org/zap"
	xsys  = "golang.org/x/sys"
	xtext = "golang.org/x/text"
)

// layers lists folders before those that contain them.
func layers() []layer {
	library := []string{"linalg", "nlp", "nlp/textfile", "nlp/model", "nlp/fit", "nlp/ampl", "nlp/solvelog", "eqsolver", "barrier", gonum, zap}
	programs := slices.Concat(library, []string{"cutest", xsys, "gonum.org/v1/plot"})
	return []layer{
		{"linalg", []string{gonum, xsys}},
		{"nlp/textfile", []string{xtext}},
		{"nlp/model", []string{"linalg", "nlp", gonum}},
		{"nlp/fit", []string{"linalg", "nlp", "nlp/model", gonum}},
		{"nlp/ampl", []string{"linalg", "nlp", "nlp/model", "nlp/textfile"}},
		{"nlp/solvelog", []string{"linalg", "nlp", "nlp/textfile", zap}},
		{"nlp", []string{"linalg", gonum, xsys}},
		{"eqsolver", []string{"linalg", "nlp", "nlp/solvelog", gonum, zap}},
		{"barrier", []string{"linalg", "nlp", "nlp/solvelog", "eqsolver", gonum, zap}},
		{"cutest", library},
		{"cmd/interior", slices.Concat(programs, []string{"github.com/spf13/cobra", "github.com/spf13/pflag"})},
		{"examples", slices.Concat(programs, []string{"cmd/interior"})},
		{"docs", nil},
	}
}

func layerOf(path string) (layer, bool) {
	for _, l := range layers() {
		if within(path, module+"/"+l.folder) {
			return l, true
		}
	}
	return layer{}, false
}

func (l layer) allows(path string) bool {
	if other, ours := layerOf(path); ours {
		return other.folder == l.folder || slices.Contains(l.may, other.folder)
	}
	host, _, _ := strings.Cut(path, "/")
	standard := !strings.Contains(host, ".") && path != "C"
	return standard || slices.ContainsFunc(l.may, func(library string) bool { return within(path, library) })
}

func TestImportsFollowTheLayers(t *testing.T) {
	for _, words := range goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...") {
		l, found := layerOf(words[0])
		if !assert.True(t, found, "%s is outside the layout", words[0]) {
			continue
		}
		for _, path := range words[1:] {
			assert.True(t, l.allows(path) || isTestLibrary(path), "%s may not import %s", words[0], path)
		}
	}
}

// The parts of the outer loop see only those below them, and never barrier itself.
func TestPartsOfBarrierImportOnlyWhatTheyMay(t *testing.T) {
	const parts = module + "/barrier/internal/"
	for part, may := range map[string][]string{
		"vector":      nil,
		"standard":    {"vector"},
		"scaling":     {"vector"},
		"iterate":     {"vector", "standard"},
		"mu":          {"vector", "iterate"},
		"termination": {"vector", "iterate"},
		"report":      {"vector"},
	} {
		for _, path := range goList(t, "-f", `{{join .Imports " "}}`, parts+part)[0] {
			if within(path, module+"/barrier") {
				assert.Contains(t, may, strings.TrimPrefix(path, parts), "imported by %s", part)
			}
		}
	}
}

func isTestLibrary(path string) bool {
	return within(path, "github.com/stretchr/testify") || within(path, "pgregory.net/rapid")
}

// An internal package may serve tests, as long as only tests import it.
func TestNothingPublicLinksATestLibrary(t *testing.T) {
	for _, words := range goList(t, "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...") {
		if !isInternal(words[0]) {
			assert.False(t, slices.ContainsFunc(words[1:], isTestLibrary), words[0])
		}
	}
}

func TestASolvingProgramLinksNoParserPlotterOrTestLibrary(t *testing.T) {
	unwanted := []string{
		module + "/nlp/ampl", module + "/nlp/model/formula", "go/parser", module + "/cutest", module + "/cmd",
		"github.com/spf13", "gonum.org/v1/plot", "github.com/stretchr", "pgregory.net", "testing",
	}
	for _, words := range goList(t, "-deps", "./barrier", "./nlp", "./nlp/model") {
		for _, folder := range unwanted {
			assert.False(t, within(words[0], folder), "%s is linked", words[0])
		}
	}
}
