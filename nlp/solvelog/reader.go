package solvelog

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/interior/interior/nlp/textfile"
)

// DefaultMaxLine is the limit on a line's length that a MaxLine of 0 stands for.
const DefaultMaxLine = 16 << 20

// mostMisses bounds the work on a line, since each miss may scan the rest of it.
const mostMisses = 8

var (
	// ErrLineTooLong is wrapped by the error for a line longer than MaxLine.
	ErrLineTooLong = errors.New("the line is too long")
	// ErrNoEvents is wrapped by the error for input with no event to read.
	ErrNoEvents = errors.New("the log holds no solve")
)

// Reader reads the events of a log one at a time, in constant memory. The log
// may be gzipped, in any encoding that [textfile.NewReader] knows, and may hold
// other lines, which are passed over.
type Reader struct {
	// MaxLine limits a line's length in bytes; 0 means [DefaultMaxLine].
	MaxLine int
	// Only, if not empty, is the id of the one solve to read.
	Only string

	source  io.Reader
	text    *bufio.Reader
	long    []byte // a line that did not fit text's buffer
	whole   []byte // the line
	root    []byte // the line from the latest event on
	unread  []byte // what is left of the line
	misses  int    // objects in the line that were not whole events
	decoder decoder
	err     error // what ended the input

	line         int
	found        bool // an event was read
	cut          bool
	damaged      int
	firstDamaged int
}

// NewReader returns a reader of the log in r.
func NewReader(r io.Reader) *Reader { return &Reader{source: r} }

// Read returns the next event, or [io.EOF] after the last. An event that was
// cut off, as by a crash, is no error: it is left out, and [Reader.Warnings]
// tells of it. A whole event that makes no sense is an error that names the line.
func (r *Reader) Read() (Record, error) {
	for r.unread != nil || r.err == nil {
		if r.unread == nil {
			r.whole = r.readLine()
			r.unread, r.misses = r.whole, 0
		}
		record, err := r.parse()
		if err != nil {
			r.unread, r.err = nil, fmt.Errorf("line %d: %w", r.line, err)
		} else if record.Event != nil && (r.Only == "" || r.Only == record.Solve) {
			r.found = true
			return record, nil
		}
	}
	switch {
	case r.found || !errors.Is(r.err, io.EOF):
		return Record{}, r.err
	case r.Only != "":
		return Record{}, fmt.Errorf("%w with the id %q", ErrNoEvents, r.Only)
	}
	return Record{}, fmt.Errorf("%w: no line has a whole JSON object under the key %q", ErrNoEvents, rootKey)
}

// Warnings describes the damage met so far, a sentence for each kind.
func (r *Reader) Warnings() []string {
	var warnings []string
	if r.damaged > 0 {
		warnings = append(warnings, fmt.Sprintf("Left out: %s cut off or malformed, the first on line %d.",
			plural(r.damaged, "event"), r.firstDamaged))
	}
	if r.cut {
		warnings = append(warnings, fmt.Sprintf("The log is cut off at line %d.", r.line))
	}
	return warnings
}

// readLine returns the next line, and sets r.err if there are no more after it.
func (r *Reader) readLine() []byte {
	if r.text == nil {
		text, err := textfile.NewReader(r.source)
		if err != nil {
			r.err = err
			return nil
		}
		r.text = bufio.NewReaderSize(text, 64<<10)
	}
	r.line++
	limit := cmp.Or(r.MaxLine, DefaultMaxLine)
	line, err := r.text.ReadSlice('\n')
	for r.long = r.long[:0]; errors.Is(err, bufio.ErrBufferFull) && len(r.long) <= limit; {
		r.long = append(r.long, line...)
		line, err = r.text.ReadSlice('\n')
	}
	if len(r.long) > 0 {
		r.long = append(r.long, line...)
		line = r.long
	}
	if line = bytes.TrimSuffix(line, []byte("\n")); len(line) > limit {
		line, err = nil, fmt.Errorf("%w: the limit is %d bytes", ErrLineTooLong, limit)
	}
	if err != nil {
		r.finish(line, err)
	}
	return line
}

// finish notes why the input ended, and whether it did so inside its last line.
func (r *Reader) finish(last []byte, err error) {
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF): // inside a gzip stream
		r.cut, r.err = true, io.EOF
	case errors.Is(err, io.EOF):
		r.cut, r.err = bytes.HasPrefix(last, []byte("{")) && !json.Valid(last), io.EOF
	default:
		r.err = fmt.Errorf("line %d: %w", r.line, err)
	}
}

// parse returns the next whole event of the line, if it has one. Where a program
// appended to the log of one that crashed, a broken event comes before it.
func (r *Reader) parse() (Record, error) {
	for r.unread = cutRoot(r.unread); r.unread != nil && r.misses < mostMisses; r.unread = cutRoot(r.unread) {
		rest := r.decoder.open(r.unread)
		if rest != nil && r.decoder.ours() {
			r.root, r.unread = r.unread, rest
			return r.decoder.record()
		}
		if r.misses++; rest == nil && !r.cut {
			r.damaged++
			r.firstDamaged = cmp.Or(r.firstDamaged, r.line)
		}
	}
	r.unread = nil
	return Record{}, nil
}
