package textfile

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func gzipped(t *testing.T, data []byte) []byte {
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	_, err := z.Write(data)
	require.NoError(t, err)
	require.NoError(t, z.Close())
	return packed.Bytes()
}

func stored(t *testing.T, data []byte) string {
	path := filepath.Join(t.TempDir(), "modèle 1.txt")
	require.NoError(t, os.WriteFile(path, data, 0o644))
	return path
}

func streamed(r io.Reader) ([]byte, error) {
	text, err := NewReader(r)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(text)
}

func TestEveryFormGivesTheSameText(t *testing.T) {
	text := strings.Repeat("g3 # débit in €\n\nx 1.5\n", 500) + "end"
	for name, e := range map[string]encoding.Encoding{
		"UTF-8":           unicode.UTF8,
		"UTF-8 marked":    unicode.UTF8BOM,
		"UTF-16LE":        unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":        unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-16LE marked": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE marked": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-32LE marked": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE marked": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		"Windows-1252":    charmap.Windows1252,
	} {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			data, err := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", end)))
			require.NoError(t, err)
			for _, file := range [][]byte{data, gzipped(t, data)} {
				whole, err := ReadFile(stored(t, file), 0)
				require.NoError(t, err)
				require.Equal(t, text, string(whole), "%s, %q", name, end)
				stream, err := streamed(iotest.OneByteReader(bytes.NewReader(file)))
				require.NoError(t, err)
				require.Equal(t, text, string(stream), "%s, %q", name, end)
			}
		}
	}
}

func TestCleanTextIsNotCopied(t *testing.T) {
	data := []byte("débit\n")
	assert.Same(t, &data[0], &Decode(data)[0])
}

func TestLoadLeavesBinaryBytesAlone(t *testing.T) {
	data := []byte("b3\n\r\n\x00\xff\xe9\r")
	for _, file := range [][]byte{data, gzipped(t, data)} {
		got, err := Load(bytes.NewReader(file), 0)
		require.NoError(t, err)
		assert.Equal(t, data, got)
	}
}

func TestSizeLimitHoldsForStreamsFilesAndGzip(t *testing.T) {
	data := bytes.Repeat([]byte("a"), 1000)
	for _, file := range [][]byte{data, gzipped(t, data)} {
		_, err := Load(bytes.NewReader(file), 999)
		require.ErrorIs(t, err, ErrTooLarge)
		got, err := Load(bytes.NewReader(file), 1000)
		require.NoError(t, err)
		assert.Equal(t, data, got)
	}
	_, err := ReadFile(stored(t, data), 999)
	require.ErrorIs(t, err, ErrTooLarge)
}

func TestCutGzipIsAnErrorThatNamesTheFile(t *testing.T) {
	packed := gzipped(t, []byte(strings.Repeat("some line of text\n", 100)))
	for cut := 2; cut < len(packed); cut++ {
		_, err := ReadFile(stored(t, packed[:cut]), 0)
		require.ErrorContains(t, err, "modèle 1.txt: the gzip data is cut off")
		_, err = streamed(bytes.NewReader(packed[:cut]))
		require.ErrorIs(t, err, io.ErrUnexpectedEOF)
	}
}

func TestCutStreamYieldsAllThatItHas(t *testing.T) {
	packed := gzipped(t, []byte("one line\r\nand a last é\r\n"))
	text, err := streamed(bytes.NewReader(packed[:len(packed)-4]))
	require.ErrorIs(t, err, io.ErrUnexpectedEOF)
	assert.Equal(t, "one line\nand a last é\n", string(text))
}

func TestOtherArchivesAreNamed(t *testing.T) {
	for format, head := range map[string]string{
		"xz": "\xfd7zXZ\x00", "zstd": "\x28\xb5\x2f\xfd", "zip": "PK\x03\x04", "bzip2": "BZh91AY&SY",
	} {
		_, err := Load(strings.NewReader(head), 0)
		require.ErrorContains(t, err, "compressed with "+format)
		_, err = NewReader(strings.NewReader(head))
		require.ErrorContains(t, err, "compressed with "+format)
	}
}

func FuzzWholeAndStreamAgree(f *testing.F) {
	for _, seed := range []string{"", "a\r\r\nb\xe9\r", "\xff\xfea\x00\r\x00\x00\xd8", "\x00a\x00", "\x1f\x8b\x08"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		data, err := Load(bytes.NewReader(file), 1<<20)
		if err != nil {
			return
		}
		whole := Decode(data)
		require.True(t, utf8.Valid(whole))
		require.NotContains(t, string(whole), "\r")
		stream, err := streamed(iotest.HalfReader(bytes.NewReader(file)))
		require.NoError(t, err)
		require.Equal(t, string(whole), string(stream))
	})
}

func BenchmarkDecode(b *testing.B) {
	for name, end := range map[string]string{"clean": "\n", "crlf": "\r\n"} {
		data := []byte(strings.Repeat("v12345"+end+"n0.333333333333"+end, 1<<18))
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				Decode(data)
			}
		})
	}
}
