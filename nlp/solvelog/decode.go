package solvelog

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/textfile"
)

// ErrNewerVersion is wrapped by the error for a log in a later format.
var ErrNewerVersion = errors.New("the log was written by a newer release")

// decoder is the visitor that reads. A key that is absent or null leaves its
// field zero and an unknown key is passed over, so that a release can add a
// field without a new version.
type decoder struct {
	members []member // of the objects that are open, outermost first
	first   int      // where those of the innermost begin
	next    int      // where the next key is, if they come in the order written
	digest  *digest  // of the latest record, if it has one
	err     error
}

// open takes the object that data begins with as the outermost, and returns
// what follows it, or nil if it is not whole.
func (d *decoder) open(data []byte) (rest []byte) {
	*d = decoder{members: d.members[:0]}
	d.members, rest = appendMembers(d.members, data)
	return rest
}

// ours tells our object from an application's under the same key. Every
// version of the format has these two members.
func (d *decoder) ours() bool { return d.value("version") != nil && d.value("solve") != nil }

// record decodes the open object. Its Event is nil for a kind that a later
// release added.
func (d *decoder) record() (Record, error) {
	var version int
	if d.integer("version", &version); version > formatVersion {
		return Record{}, fmt.Errorf("%w: it has format version %d, and this release reads up to %d; upgrade interior",
			ErrNewerVersion, version, formatVersion)
	}
	if version < 1 {
		d.fail("version", "a format version")
	}
	var r Record
	var kind string
	d.text("solve", &r.Solve)
	if d.text("event", &kind); kind == "" && d.err == nil {
		return Record{}, errors.New(`"event" is missing`)
	}
	if r.Event = newEvent(kind); r.Event != nil {
		r.Event.fields(d)
	}
	if _, step := r.Event.(*Step); !step && d.value("digest") != nil {
		d.digest = new(digest)
		d.object("digest", d.digest)
	}
	return r, d.err
}

func newEvent(kind string) Event {
	switch kind {
	case "start":
		return new(Start)
	case "scaling":
		return new(Scaling)
	case "subproblem":
		return new(Subproblem)
	case "step":
		return new(Step)
	case "notice":
		return new(Notice)
	case "undefined":
		return new(Undefined)
	case "mismatch":
		return new(Mismatch)
	case "end":
		return new(End)
	}
	return nil
}

// value returns the text under key in the innermost object, or nil.
func (d *decoder) value(key string) []byte {
	for range len(d.members) - d.first {
		if d.next == len(d.members) {
			d.next = d.first
		}
		m := d.members[d.next]
		if d.next++; string(m.key) == key && string(m.value) != "null" {
			return m.value
		}
	}
	return nil
}

func (d *decoder) fail(key, want string) {
	if d.err == nil {
		d.err = fmt.Errorf("%q is %s, which is not %s", key, textfile.Printable(fmt.Sprintf("%.40s", d.value(key))), want)
	}
}

func (d *decoder) integer(key string, p *int) {
	if v := d.value(key); v != nil {
		v = bytes.TrimSuffix(v, []byte(".0")) // as a data frame writes it back
		var err error
		if *p, err = strconv.Atoi(string(v)); err != nil || *p < 0 {
			d.fail(key, "a count")
		}
	}
}

func (d *decoder) number(key string, p *float64) {
	if v := d.value(key); v != nil {
		if v[0] == '"' { // "NaN", "+Inf" or "-Inf"
			v = v[1 : len(v)-1]
		}
		var err error
		if *p, err = strconv.ParseFloat(string(v), 64); err != nil {
			d.fail(key, "a number")
		}
	}
}

func (d *decoder) text(key string, p *string) {
	switch v := d.value(key); {
	case v == nil:
	case v[0] == '"' && bytes.IndexByte(v, '\\') < 0:
		*p = string(v[1 : len(v)-1])
	case json.Unmarshal(v, p) != nil:
		d.fail(key, "a string")
	}
}

func (d *decoder) flag(key string, p *bool) {
	if v := d.value(key); v != nil && json.Unmarshal(v, p) != nil {
		d.fail(key, "true or false")
	}
}

func (d *decoder) status(key string, p *nlp.Status) {
	if v := d.value(key); v != nil && json.Unmarshal(v, p) != nil {
		d.fail(key, "a status")
	}
}

func (d *decoder) seconds(key string, p *time.Duration) {
	var seconds float64
	if d.number(key, &seconds); !(math.Abs(seconds) <= mostSeconds) {
		d.fail(key, "a time in seconds")
		return
	}
	*p = time.Duration(math.Round(seconds * 1e9))
}

func (d *decoder) object(key string, o object) {
	if v := d.value(key); v != nil && !d.nested(v, o) {
		d.fail(key, "an object")
	}
}

func (d *decoder) list(key string, l list) {
	element := func(data []byte) []byte {
		v, rest := cutValue(data)
		if !d.nested(v, l.grow()) {
			return nil
		}
		return rest
	}
	if v := d.value(key); v != nil && eachItem(v, '[', ']', element) == nil {
		d.fail(key, "a list of objects")
	}
}

func (d *decoder) slots(key string, p []Named) {
	if d.value(key) != nil {
		var all []Named
		d.list(key, listOf(&all))
		copy(p, all)
	}
}

func (d *decoder) findings(key string, p *[]Finding) {
	if v := d.value(key); v != nil && json.Unmarshal(v, p) != nil {
		d.fail(key, "a list of findings")
	}
}

// nested decodes data into o, and reports whether it is an object.
func (d *decoder) nested(data []byte, o object) bool {
	first, next, end := d.first, d.next, len(d.members)
	d.first, d.next = end, end
	var rest []byte
	if d.members, rest = appendMembers(d.members, data); rest != nil {
		o.fields(d)
	}
	d.first, d.next, d.members = first, next, d.members[:end]
	return rest != nil
}
