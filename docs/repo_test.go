// Package docs_test holds the repository to what its manual says: the code in
// the pages, their links, the layers of imports and the recorded API.
package docs_test

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const (
	root   = ".."
	module = "github.com/interior/interior"
)

// readAll returns the text of the repository's files that end in extension, by
// path from its root.
func readAll(t *testing.T, extension string) map[string]string {
	texts := map[string]string{}
	repo := os.DirFS(root)
	require.NoError(t, fs.WalkDir(repo, ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && path != "." && (entry.Name()[0] == '.' || entry.Name() == "testdata"):
			return fs.SkipDir
		case filepath.Ext(path) == extension:
			data, err := fs.ReadFile(repo, path)
			texts[path] = strings.ReplaceAll(string(data), "\r\n", "\n")
			return err
		}
		return nil
	}))
	return texts
}

// goList runs go list in the root, and returns the words of each line.
func goList(t *testing.T, args ...string) [][]string {
	readAll(t, ".go") // so that go test's cache knows what the answer depends on
	list := exec.CommandContext(t.Context(), "go", append([]string{"list"}, args...)...)
	list.Dir, list.Stderr = root, t.Output()
	out, err := list.Output()
	require.NoError(t, err)
	var lines [][]string
	for line := range strings.Lines(string(out)) {
		lines = append(lines, strings.Fields(line))
	}
	require.NotEmpty(t, lines)
	return lines
}

// within reports whether path is folder or lies below it.
func within(path, folder string) bool {
	return path == folder || strings.HasPrefix(path, folder+"/")
}

func isInternal(path string) bool { return strings.Contains(path+"/", "/internal/") }
