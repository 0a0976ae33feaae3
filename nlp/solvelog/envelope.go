package solvelog

import (
	"bytes"
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"time"
)

// An envelope is what a line says around our object: the time that zap gave it,
// and the fields of the application's logger.
type envelope struct {
	time   time.Time
	fields map[string]string
}

// openEnvelope reads the line of which root, our object and all that follows
// it, is the tail. It takes what it can, since the layout is the application's.
func openEnvelope(line, root []byte) envelope {
	e := envelope{fields: map[string]string{}}
	before := line[:len(line)-len(root)]
	for at, tries := 0, 0; tries < mostMisses; at, tries = at+1, tries+1 {
		brace := bytes.IndexByte(before[at:], '{')
		if brace < 0 {
			break
		}
		at += brace
		if members, rest := appendMembers(nil, line[at:]); rest != nil && len(rest) < len(root) {
			e.take("", members, 0)
			before = before[:at]
			break
		}
	}
	for word := range bytes.FieldsSeq(before) { // the console encoding's first column
		if e.time.IsZero() {
			e.time = parseTime(string(word))
		}
	}
	return e
}

// take adds an object's members. Those of a nested one, such as a zap namespace,
// get its key and a dot before theirs.
func (e *envelope) take(prefix string, members []member, depth int) {
	const deepest = 4
	for _, m := range members {
		key, value := prefix+unquote([]byte(`"`+string(m.key)+`"`)), unquote(m.value)
		inner, rest := appendMembers(nil, m.value)
		switch {
		case string(m.key) == rootKey && (&decoder{members: inner}).ours():
		case rest != nil && depth < deepest:
			e.take(key+".", inner, depth+1)
		case e.time.IsZero() && isTimeKey(key) && !parseTime(value).IsZero():
			e.time = parseTime(value)
		case !isZapKey(key):
			e.fields[key] = value
		}
	}
}

func isTimeKey(key string) bool {
	return slices.Contains([]string{"ts", "T", "time", "timestamp", "@timestamp"}, key)
}

// isZapKey knows the keys of zap's own configurations, and their usual stand-ins.
func isZapKey(key string) bool {
	return slices.Contains([]string{"level", "msg", "caller", "stacktrace", "L", "M", "C", "S", "severity", "message"}, key)
}

// unquote returns the text of a JSON string, and any other value as it is written.
func unquote(value []byte) string {
	var text string
	if value[0] != '"' || json.Unmarshal(value, &text) != nil {
		return string(value)
	}
	return text
}

// parseTime reads what any of zap's time encoders writes, or returns zero.
func parseTime(text string) time.Time {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700"} {
		if t, err := time.Parse(layout, text); err == nil && t.Year() > 1970 && t.Year() < 9999 {
			return t.UTC()
		}
	}
	count, err := strconv.ParseFloat(text, 64)
	for _, perSecond := range []float64{1, 1e3, 1e6, 1e9} {
		// Only one of the units puts it between the years 2001 and 2286.
		if seconds := count / perSecond; err == nil && 1e9 <= seconds && seconds < 1e10 {
			return time.UnixMicro(int64(math.Round(seconds * 1e6))).UTC()
		}
	}
	return time.Time{}
}
