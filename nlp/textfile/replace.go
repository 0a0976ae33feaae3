package textfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Replace gives path the contents that write produces, or on any error leaves
// it as it was: it writes a file beside path and renames that. The old file's
// permissions are kept and a symbolic link is followed. A device or pipe, such
// as /dev/stdout, is written in place. The writer is buffered.
func Replace(path string, write func(w io.Writer) error) error {
	out, err := openOutput(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer out.discard()
	w := bufio.NewWriterSize(out.file, 64<<10)
	if err := write(w); err != nil {
		return cannotWrite(path, err)
	}
	if err := w.Flush(); err != nil {
		return cannotWrite(path, err)
	}
	return cannotWrite(path, out.commit())
}

// CheckOutput returns an error if path is one of inputs under any name, or if
// [Replace] would fail on it now: no such folder, no permission, a full disk.
// It changes nothing.
func CheckOutput(path string, inputs ...string) error {
	if info, err := os.Stat(path); err == nil {
		if info.Mode()&fs.ModeNamedPipe != 0 {
			return nil // opening and closing a pipe would end its reader
		}
		for _, input := range inputs {
			if other, err := os.Stat(input); err == nil && other.Mode().IsRegular() && os.SameFile(info, other) {
				return fmt.Errorf("cannot write %s: it would overwrite the input %s", path, input)
			}
		}
	}
	out, err := openOutput(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer out.discard()
	var probe []byte
	if out.target != "" {
		probe = make([]byte, 4096) // an empty file fits even on a full disk
	}
	_, err = out.file.Write(probe)
	return cannotWrite(path, err)
}

// output is a file being written.
type output struct {
	file   *os.File
	target string // the name that file is still to take; empty if it has it
}

func openOutput(path string) (*output, error) {
	old, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) && path != "" {
		return createBeside(path)
	}
	if err != nil {
		return nil, err
	}
	// A rename would get round a file's write protection, so ask first.
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil || !old.Mode().IsRegular() || namesDescriptor(path) {
		return &output{file: file}, err
	}
	if err := file.Close(); err != nil {
		return nil, err
	}
	if path, err = filepath.EvalSymlinks(path); err != nil {
		return nil, err
	}
	out, err := createBeside(path)
	if err == nil {
		_ = out.file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return out, err
}

// namesDescriptor reports whether path stands for a stream that the process was
// given, which is not ours to replace even if it leads to a regular file.
func namesDescriptor(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/")
}

// createBeside does without os.CreateTemp, whose files ignore the umask.
func createBeside(target string) (*output, error) {
	dir, _ := filepath.Split(target)
	name := dir + ".interior-" + strconv.FormatUint(rand.Uint64(), 36)
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return &output{file: file, target: target}, err
}

func (o *output) commit() error {
	if err := o.file.Close(); err != nil || o.target == "" {
		return err
	}
	if err := os.Rename(o.file.Name(), o.target); err != nil {
		return err
	}
	o.target = ""
	return nil
}

// discard undoes whatever was not committed.
func (o *output) discard() {
	_ = o.file.Close()
	if o.target != "" {
		_ = os.Remove(o.file.Name())
	}
}

// cannotWrite puts the user's path in place of the temporary file's.
func cannotWrite(path string, err error) error {
	switch e := err.(type) { //nolint:errorlint // a wrapped error says more, and is kept whole
	case nil:
		return nil
	case *fs.PathError:
		err = e.Err
	case *os.LinkError:
		err = e.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
