package sol

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"strings"
)

// A binary .sol file, which AMPL's solver library writes in answer to a binary
// .nl file, is a run of Fortran records: each is its length, its bytes, and its
// length again, in the byte order of the machine.

func isBinary(data []byte) bool { return len(data) >= 10 && string(data[4:10]) == "binary" }

func parseBinary(data []byte) (*Solution, error) {
	r := binaryReader{rest: data}
	r.record()
	var lines []string
	for line := r.record(); len(line) > 0; line = r.record() {
		lines = append(lines, strings.Trim(string(line), " \b\n"))
	}
	s := &Solution{Message: strings.Join(lines, " "), Code: -1}
	r.skipOptions()
	s.Duals, s.Primals = r.reals(), r.reals()
	if len(r.rest) > 0 {
		objno := binaryReader{rest: r.record()}
		if objno.integer(); len(objno.rest) > 0 {
			s.Code = objno.integer()
		}
	}
	if r.broken {
		return nil, errors.New("the binary file is cut off or damaged")
	}
	return s, nil
}

// binaryReader yields nothing once it is broken.
type binaryReader struct {
	rest   []byte
	broken bool
}

func (r *binaryReader) take(n int) (taken []byte) {
	if r.broken = r.broken || n < 0 || n > len(r.rest); r.broken {
		return nil
	}
	taken, r.rest = r.rest[:n], r.rest[n:]
	return taken
}

func (r *binaryReader) integer() int {
	if b := r.take(4); len(b) == 4 {
		return int(int32(binary.NativeEndian.Uint32(b)))
	}
	return 0
}

func (r *binaryReader) record() []byte {
	n := r.integer()
	body := r.take(n)
	r.broken = r.integer() != n || r.broken
	return body
}

// skipOptions passes the record of options and sizes. When the second option is
// 3 the record ends in a tolerance, which its length does not count.
func (r *binaryReader) skipOptions() {
	body, found := bytes.CutPrefix(r.take(r.integer()), []byte("Options"))
	if r.broken = r.broken || !found; len(body) >= 12 && binary.NativeEndian.Uint32(body[8:]) == 3 {
		r.take(8)
	}
	r.integer()
}

func (r *binaryReader) reals() (values []float64) {
	for b := r.record(); len(b) >= 8; b = b[8:] {
		values = append(values, math.Float64frombits(binary.NativeEndian.Uint64(b)))
	}
	return values
}
