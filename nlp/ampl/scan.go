package ampl

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"
)

// scanner reads the items of a .nl file, as text or as binary.
//
// It keeps its first error and then jumps to the end of the data, where every
// method returns 0. Callers check for an error only where they loop.
type scanner struct {
	data []byte
	pos  int
	// order is nil while the data is text.
	order binary.ByteOrder
	err   *ParseError
}

// failAt records an error at the given offset, unless there is one already.
func (s *scanner) failAt(pos int, err error) {
	if s.err == nil {
		s.err = &ParseError{Offset: pos, Err: err}
		if s.order == nil {
			s.err.Line = 1 + bytes.Count(s.data[:max(0, min(pos, len(s.data)-1))], []byte{'\n'})
		}
	}
	s.pos = len(s.data)
}

func (s *scanner) failf(format string, args ...any) { s.failAt(s.pos, fmt.Errorf(format, args...)) }

// refuse reports a feature that is sound but that the solver does not have.
func (s *scanner) refuse(what string) { s.failf("%s are %w", what, ErrUnsupported) }

var errCutShort = errors.New("the file ends too soon: it was probably cut short")

// expected reports that what comes next is not what it should be.
func (s *scanner) expected(what string) {
	const longest = 40
	if s.pos >= len(s.data) {
		s.failAt(s.pos, errCutShort)
		return
	}
	found := s.data[s.pos:][:1]
	if s.order == nil {
		found, _, _ = bytes.Cut(s.data[s.pos:min(s.pos+longest, len(s.data))], []byte{'\n'})
	}
	if len(found) == 0 {
		s.failf("expected %s, but the line ends", what)
	} else {
		s.failf("expected %s, but found %s", what, strconv.Quote(string(found)))
	}
}

func (s *scanner) atEnd() bool { return s.pos >= len(s.data) }

// peek returns the next byte. The data ends as a line does.
func (s *scanner) peek() byte {
	if s.pos < len(s.data) {
		return s.data[s.pos]
	}
	return '\n'
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' }

// endsItem reports whether c may follow a number or a name.
func endsItem(c byte) bool { return c == '\n' || c == '#' || isBlank(c) }

func (s *scanner) skipBlanks() {
	for isBlank(s.peek()) {
		s.pos++
	}
}

// moreOnLine reports whether an item comes before the end of the line.
func (s *scanner) moreOnLine() bool {
	s.skipBlanks()
	return s.peek() != '\n' && s.peek() != '#'
}

// skipLine moves past the next line end.
func (s *scanner) skipLine() {
	if k := bytes.IndexByte(s.data[s.pos:], '\n'); k >= 0 {
		s.pos += k + 1
	} else {
		s.pos = len(s.data)
	}
}

// skipEmptyLines moves to the next item, past blanks and comments.
func (s *scanner) skipEmptyLines() {
	for !s.atEnd() && !s.moreOnLine() {
		s.skipLine()
	}
}

// endLine ends a line of text, and moves to the first item of the next.
func (s *scanner) endLine() {
	if p := s.pos + 1; p < len(s.data) && s.data[p-1] == '\n' && s.data[p] > '#' && s.order == nil {
		s.pos = p
		return
	}
	s.endLineSlowly()
}

func (s *scanner) endLineSlowly() {
	if s.order != nil {
		return
	}
	if s.moreOnLine() {
		s.expected("the end of the line")
	}
	s.skipEmptyLines()
}

// take returns the next n bytes of binary data.
func (s *scanner) take(n int) []byte {
	if n > len(s.data)-s.pos {
		s.failAt(len(s.data), errCutShort)
		return make([]byte, min(n, 8))
	}
	s.pos += n
	return s.data[s.pos-n : s.pos]
}

// integer reads a whole number, which takes the given number of bytes in binary.
func (s *scanner) integer(size int) int {
	switch {
	case s.order == nil:
	case size == 2:
		return int(int16(s.order.Uint16(s.take(2))))
	default:
		return int(int32(s.order.Uint32(s.take(4))))
	}
	s.skipBlanks()
	start := s.pos
	for !endsItem(s.peek()) {
		s.pos++
	}
	v, err := strconv.Atoi(string(s.data[start:s.pos]))
	if err != nil {
		s.pos = start
		s.expected("a whole number")
		return 0
	}
	return v
}

// below reads a number from 0 to before limit. what names it in an error.
func (s *scanner) below(limit int, what string) int {
	if s.order == nil { // the usual case: a few digits
		data, p, v := s.data, s.pos, 0
		for ; p < len(data) && data[p]-'0' <= 9 && v < limit; p++ {
			v = 10*v + int(data[p]-'0')
		}
		if p > s.pos && v < limit && p < len(data) && (data[p] == '\n' || data[p] == ' ') {
			s.pos = p
			return v
		}
	}
	v := s.integer(4)
	if v < 0 || v >= limit {
		if limit == 0 {
			s.failf("%s is %d, but the header counts none", what, v)
		} else {
			s.failf("%s is %d, outside 0 to %d", what, v, limit-1)
		}
		return 0
	}
	return v
}

// count reads the length of a list. Each element takes a byte at least, so no
// count can ask for memory out of proportion to the file.
func (s *scanner) count() int {
	n := s.below(math.MaxInt32, "a count")
	if n > len(s.data)-s.pos {
		s.failf("the count %d is more than the rest of the file can hold: it was probably cut short", n)
		return 0
	}
	return n
}

// name reads the name of a suffix.
func (s *scanner) name() string {
	if s.order != nil {
		return string(s.take(s.count()))
	}
	if !s.moreOnLine() {
		s.expected("a name")
	}
	start := s.pos
	for !endsItem(s.peek()) {
		s.pos++
	}
	return string(s.data[start:s.pos])
}
