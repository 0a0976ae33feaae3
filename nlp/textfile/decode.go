package textfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// Decode returns data as valid UTF-8 with LF line ends and no byte-order mark.
// A byte that is not part of valid UTF-8 is taken as Windows-1252, which has
// all of Latin-1's letters. Text that needs no change is not copied.
func Decode(data []byte) []byte {
	decoder, mark := detect(data)
	data = data[mark:]
	if decoder == nil && bytes.IndexByte(data, '\r') < 0 && utf8.Valid(data) {
		return data
	}
	// None of these transformers fails: each replaces what it cannot decode.
	text, _, _ := transform.Bytes(thenTidy(decoder), data)
	return text
}

// NewReader returns the text of r, as [ReadFile] would, in constant memory and
// so with no limit on size. A gzip stream that is cut off yields all that it
// can, and then [io.ErrUnexpectedEOF].
func NewReader(r io.Reader) (io.Reader, error) {
	buffered, head, err := peek(r)
	if err != nil {
		return nil, err
	}
	if isGzip(head) {
		z, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, damaged(err)
		}
		if buffered, head, err = peek(z); err != nil {
			return nil, damaged(err)
		}
	} else if err := refuseOtherArchives(head); err != nil {
		return nil, err
	}
	decoder, mark := detect(head)
	if _, err := buffered.Discard(mark); err != nil {
		return nil, err
	}
	return transform.NewReader(buffered, thenTidy(decoder)), nil
}

func peek(r io.Reader) (*bufio.Reader, []byte, error) {
	buffered := bufio.NewReaderSize(r, 64<<10)
	head, err := buffered.Peek(magicLength)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return buffered, head, err
}

// detect returns the decoder to UTF-8, nil if none is needed, and the length of
// the byte-order mark. UTF-16 without a mark shows by the zero half of its
// first character, since all our formats begin with ASCII.
func detect(head []byte) (decoder transform.Transformer, mark int) {
	starts := func(s string) bool { return bytes.HasPrefix(head, []byte(s)) }
	switch {
	case starts("\xef\xbb\xbf"):
		return nil, 3
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM).NewDecoder(), 4
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM).NewDecoder(), 4
	case starts("\xff\xfe"):
		return utf16(unicode.LittleEndian), 2
	case starts("\xfe\xff"):
		return utf16(unicode.BigEndian), 2
	case len(head) >= 2 && head[0] != 0 && head[1] == 0:
		return utf16(unicode.LittleEndian), 0
	case len(head) >= 2 && head[0] == 0 && head[1] != 0:
		return utf16(unicode.BigEndian), 0
	}
	return nil, 0
}

func utf16(order unicode.Endianness) transform.Transformer {
	return unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder()
}

func thenTidy(decoder transform.Transformer) transform.Transformer {
	if decoder == nil {
		return tidier{}
	}
	return transform.Chain(decoder, tidier{})
}

// tidier makes every line end an LF, and every stray byte a character.
type tidier struct{ transform.NopResetter }

func (tidier) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		n := copyPlain(dst[written:], src[read:])
		written, read = written+n, read+n
		if read == len(src) {
			break
		}
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		if !atEOF && undecided(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		r, size := nextRune(src[read:])
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}

// copyPlain copies ASCII up to the first CR, and returns how much.
func copyPlain(dst, src []byte) int {
	src = src[:min(len(src), len(dst))]
	for i, c := range src {
		if c == '\r' || c >= utf8.RuneSelf {
			return copy(dst, src[:i])
		}
	}
	return copy(dst, src)
}

// undecided reports whether the first character depends on what is yet to come.
func undecided(src []byte) bool {
	return !utf8.FullRune(src) || string(src) == "\r" || string(src) == "\r\r"
}

func nextRune(src []byte) (r rune, size int) {
	switch {
	case bytes.HasPrefix(src, []byte("\r\r\n")): // CRLF written in Windows' text mode
		return '\n', 3
	case bytes.HasPrefix(src, []byte("\r\n")):
		return '\n', 2
	case src[0] == '\r':
		return '\n', 1
	}
	if r, size = utf8.DecodeRune(src); r == utf8.RuneError && size == 1 {
		r = charmap.Windows1252.DecodeByte(src[0])
	}
	return r, size
}
