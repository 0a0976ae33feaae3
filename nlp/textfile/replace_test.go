package textfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func writes(text string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, result)
	}
}

// assertOnly asserts that path holds text, and has no file beside it.
func assertOnly(t *testing.T, path, text string) {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, text, string(data))
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, entries, 1)
}

func TestReplaceCreatesAndReplaces(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	for _, text := range []string{"a long first text", "second"} {
		require.NoError(t, CheckOutput(path))
		require.NoError(t, Replace(path, writes(text, nil)))
		assertOnly(t, path, text)
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	path, failure := stored(t, []byte("old")), errors.New("disk on fire")
	require.ErrorIs(t, Replace(path, writes(string(make([]byte, 1<<20)), failure)), failure)
	assertOnly(t, path, "old")
}

func TestReplaceKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix links and permissions")
	}
	path, link := stored(t, []byte("old")), filepath.Join(t.TempDir(), "link")
	require.NoError(t, os.Chmod(path, 0o600))
	require.NoError(t, os.Symlink(path, link))
	require.NoError(t, Replace(link, writes("new", nil)))
	assertOnly(t, path, "new")
	info, err := os.Stat(path)
	require.NoError(t, err)
	assert.Equal(t, fs.FileMode(0o600), info.Mode())
}

func TestOutputMayNotBeAnInputUnderAnyName(t *testing.T) {
	input, other := stored(t, []byte("model")), filepath.Join(t.TempDir(), "other")
	require.NoError(t, os.Link(input, other))
	for _, path := range []string{input, other} {
		require.ErrorContains(t, CheckOutput(path, "absent", input), "would overwrite the input")
	}
	assertOnly(t, input, "model")
}

func TestUnwritablePathsAreFoundBeforehand(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{filepath.Join(dir, "absent", "out"), dir, ""} {
		require.ErrorContains(t, CheckOutput(path), "cannot write "+path+": ")
	}
}

func TestFullDiskIsAnError(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs /dev/full")
	}
	require.EqualError(t, CheckOutput("/dev/full"), "cannot write /dev/full: no space left on device")
	require.EqualError(t, Replace("/dev/full", writes("x", nil)), "cannot write /dev/full: no space left on device")
}
