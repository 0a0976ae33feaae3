package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/interior/interior/nlp/textfile"
)

// checkOutputs refuses an output that cannot be written, that is an input, or
// that is named twice. An empty path stands for none.
func checkOutputs(inputs []string, outputs ...string) error {
	var taken []string
	for _, path := range outputs {
		if path == "" {
			continue
		}
		if err := textfile.CheckOutput(path, inputs...); err != nil {
			return err
		}
		for _, other := range taken {
			if samePlace(path, other) {
				return fmt.Errorf("two outputs would go to %s", path)
			}
		}
		taken = append(taken, path)
	}
	return nil
}

// samePlace reports whether two paths, which need not exist yet, lead to one
// regular file.
func samePlace(a, b string) bool {
	if info, err := os.Stat(a); err == nil {
		other, err := os.Stat(b)
		return err == nil && info.Mode().IsRegular() && os.SameFile(info, other)
	}
	dirA, errA := os.Stat(filepath.Dir(a))
	dirB, errB := os.Stat(filepath.Dir(b))
	return errA == nil && errB == nil && os.SameFile(dirA, dirB) && filepath.Base(a) == filepath.Base(b)
}

// stream is a file that grows during a solve, so that it can be watched and
// outlives a crash. It keeps its first error for Close, since those who write
// to it, the logger and the profiler, have no way to return one.
type stream struct {
	file *os.File
	err  error
}

func (s *stream) Write(p []byte) (int, error) {
	if s.err == nil {
		_, s.err = s.file.Write(p)
	}
	return len(p), nil
}

// streams are the open streams of one solve.
type streams []*stream

func (all *streams) create(path string) (io.Writer, error) { return all.open(path, os.O_TRUNC) }

// extend keeps what the file holds.
func (all *streams) extend(path string) (io.Writer, error) { return all.open(path, os.O_APPEND) }

func (all *streams) open(path string, mode int) (io.Writer, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|mode, 0o666)
	if err != nil {
		return nil, err
	}
	s := &stream{file: file}
	*all = append(*all, s)
	return s, nil
}

func (all *streams) close() error {
	var err error
	for _, s := range *all {
		err = errors.Join(err, s.err, s.file.Close())
	}
	return err
}

func writeJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
