package docs_test

import (
	"flag"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const listingFile = "api.txt"

var record = flag.Bool("record", false, "write "+listingFile+" anew")

func TestAPIIsTheRecordedOne(t *testing.T) {
	current := exportedAPI(t)
	if *record {
		require.NoError(t, os.WriteFile(listingFile, []byte(strings.Join(current, "\n")+"\n"), 0o644))
	}
	text, err := os.ReadFile(listingFile)
	require.NoError(t, err)
	recorded := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	assert.Empty(t, without(recorded, current), "these promises are broken")
	assert.Empty(t, without(current, recorded), "these are new; to promise them, run: go test ./docs -run API -record")
}

func without(lines, others []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
}

// exportedAPI returns a line for all that a program outside the module can use.
func exportedAPI(t *testing.T) []string {
	compiled := map[string]string{}
	var public []string
	for _, words := range goList(t, "-export", "-deps", "-f", "{{.ImportPath}} {{.Name}} {{.Export}}", "./...") {
		path := words[0]
		compiled[path] = strings.Join(words[2:], " ")
		if within(path, module) && words[1] != "main" && compiled[path] != "" && !isInternal(path) {
			public = append(public, path)
		}
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(compiled[path])
	})
	var lines []string
	for _, path := range public {
		pkg, err := packages.Import(path)
		require.NoError(t, err)
		l := listing{pkg: pkg}
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				l.addObject(pkg.Scope().Lookup(name))
			}
		}
		lines = append(lines, l.lines...)
	}
	slices.Sort(lines)
	return lines
}

// listing collects the lines of one package.
type listing struct {
	pkg   *types.Package
	lines []string
}

func (l *listing) add(words ...string) {
	l.lines = append(l.lines, strings.TrimPrefix(l.pkg.Path(), module+"/")+": "+strings.Join(words, " "))
}

func (l *listing) addObject(object types.Object) {
	switch o := object.(type) {
	case *types.Const:
		l.add("const", o.Name(), l.format(o.Type()), "=", o.Val().ExactString())
	case *types.Var:
		l.add("var", o.Name(), l.format(o.Type()))
	case *types.Func:
		l.add("func", o.Name()+l.signature(o))
	case *types.TypeName:
		l.addType(o)
		l.addMethods(o)
	}
}

func (l *listing) addType(name *types.TypeName) {
	switch u := name.Type().Underlying().(type) {
	case *types.Struct:
		l.add("type", name.Name(), "struct")
		for field := range u.Fields() {
			if field.Exported() {
				l.add("field", name.Name()+"."+field.Name(), l.format(field.Type()))
			}
		}
	case *types.Interface:
		// All on one line, because one more method breaks every implementation.
		var methods []string
		for method := range u.Methods() {
			methods = append(methods, method.Name()+l.signature(method))
		}
		l.add("type", name.Name(), "interface {", strings.Join(methods, "; "), "}")
	default:
		l.add("type", name.Name(), l.format(u))
	}
}

func (l *listing) addMethods(name *types.TypeName) {
	ofValue := types.NewMethodSet(name.Type())
	for method := range types.NewMethodSet(types.NewPointer(name.Type())).Methods() {
		if f, ok := method.Obj().(*types.Func); ok && f.Exported() {
			receiver := name.Name()
			if ofValue.Lookup(l.pkg, f.Name()) == nil {
				receiver = "(*" + receiver + ")"
			}
			l.add("method", receiver+"."+f.Name()+l.signature(f))
		}
	}
}

func (l *listing) signature(f *types.Func) string {
	return strings.TrimPrefix(l.format(f.Type()), "func")
}

// format leaves out the names of a function's parameters, which are no promise.
func (l *listing) format(t types.Type) string {
	if s, ok := t.(*types.Signature); ok {
		t = types.NewSignatureType(nil, nil, nil, unnamed(s.Params()), unnamed(s.Results()), s.Variadic())
	}
	return types.TypeString(t, func(p *types.Package) string {
		if p == l.pkg {
			return ""
		}
		return p.Name()
	})
}

func unnamed(tuple *types.Tuple) *types.Tuple {
	var vars []*types.Var
	for v := range tuple.Variables() {
		vars = append(vars, types.NewParam(token.NoPos, nil, "", v.Type()))
	}
	return types.NewTuple(vars...)
}
