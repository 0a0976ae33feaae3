package textfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// DefaultMaxSize is the size limit that a maxSize of 0 stands for.
const DefaultMaxSize = 512 << 20

// ErrTooLarge is wrapped by the error for contents that pass the size limit.
var ErrTooLarge = errors.New("over the size limit")

// ReadFile returns the text of a file: it is [Load] and then [Decode]. Its
// errors name the file.
func ReadFile(path string, maxSize int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := Load(file, maxSize)
	if err != nil {
		if _, named := errors.AsType[*fs.PathError](err); !named {
			err = fmt.Errorf("%s: %w", path, err)
		}
		return nil, err
	}
	return Decode(data), nil
}

// Load returns all of r, with gzip undone and nothing else changed.
//
// maxSize limits its size in bytes, both as stored and once decompressed. A
// regular [os.File] is read straight into the slice that is returned.
func Load(r io.Reader, maxSize int64) ([]byte, error) {
	if maxSize <= 0 {
		maxSize = DefaultMaxSize
	}
	data, err := readAll(r, maxSize)
	if err != nil {
		return nil, err
	}
	if isGzip(data) {
		return gunzip(data, maxSize)
	}
	if err := refuseOtherArchives(data); err != nil {
		return nil, err
	}
	return data, nil
}

func readAll(r io.Reader, maxSize int64) ([]byte, error) {
	size := regularSize(r)
	if size > maxSize {
		return nil, fmt.Errorf("its %d bytes are %w of %d", size, ErrTooLarge, maxSize)
	}
	if size > 0 {
		data := make([]byte, size)
		n, err := io.ReadFull(r, data)
		if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
			err = nil // the file was not at its start
		}
		return data[:n], err
	}
	data, err := io.ReadAll(io.LimitReader(r, maxSize))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) == maxSize {
		if n, _ := io.CopyN(io.Discard, r, 1); n > 0 {
			return nil, fmt.Errorf("the input is %w of %d bytes", ErrTooLarge, maxSize)
		}
	}
	return data, nil
}

// regularSize returns r's size if it is a regular file, and otherwise 0.
func regularSize(r io.Reader) int64 {
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

func isGzip(head []byte) bool { return bytes.HasPrefix(head, []byte("\x1f\x8b")) }

// gunzip decompresses twice, first only to count, because the size in a gzip
// trailer can be wrong and a growing buffer would take twice the limit.
func gunzip(packed []byte, maxSize int64) ([]byte, error) {
	z, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, damaged(err)
	}
	size, err := io.Copy(io.Discard, io.LimitReader(z, min(maxSize, 1<<62)+1))
	if err != nil {
		return nil, damaged(err)
	}
	if size > maxSize {
		return nil, fmt.Errorf("the decompressed contents are %w of %d bytes", ErrTooLarge, maxSize)
	}
	if err := z.Reset(bytes.NewReader(packed)); err != nil {
		return nil, damaged(err)
	}
	data := make([]byte, size)
	if _, err := io.ReadFull(z, data); err != nil {
		return nil, damaged(err)
	}
	return data, nil
}

func damaged(err error) error {
	return fmt.Errorf("the gzip data is cut off or damaged: %w", err)
}

// magicLength is how much of a file's start tells its form.
const magicLength = 10

// refuseOtherArchives names the compressed forms that are not read, which a
// parser would otherwise report as a syntax error on line 1.
func refuseOtherArchives(head []byte) error {
	var format string
	switch {
	case bytes.HasPrefix(head, []byte("\xfd7zXZ\x00")):
		format = "xz"
	case bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")):
		format = "zstd"
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		format = "zip"
	case len(head) >= magicLength && string(head[:3]) == "BZh" && string(head[4:10]) == "1AY&SY":
		format = "bzip2"
	default:
		return nil
	}
	return fmt.Errorf("the file is compressed with %s; unpack it first (only gzip is read directly)", format)
}
