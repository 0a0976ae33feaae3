package solvelog

import "bytes"

// This file finds the members of a JSON object without copying or converting
// them. encoding/json would need a second statement of the format, in tags, and
// would set the pace of reading; see BenchmarkSummary.

// member is a key, without its quotes, and the text of its value.
type member struct{ key, value []byte }

// appendMembers appends the members of the object that data begins with, and
// returns what follows it: nil if there is no object, or it is malformed.
func appendMembers(members []member, data []byte) (_ []member, rest []byte) {
	rest = eachItem(data, '{', '}', func(data []byte) []byte {
		key, rest := cutValue(data)
		rest = skipSpace(rest)
		if len(key) == 0 || key[0] != '"' || len(rest) == 0 || rest[0] != ':' {
			return nil
		}
		value, rest := cutValue(skipSpace(rest[1:]))
		members = append(members, member{key[1 : len(key)-1], value})
		return rest
	})
	return members, rest
}

// eachItem walks the comma-separated items between two brackets. Both it and item
// return what follows the text that they consume, or nil if that is malformed.
func eachItem(data []byte, opening, closing byte, item func(data []byte) []byte) []byte {
	if len(data) == 0 || data[0] != opening {
		return nil
	}
	if rest := skipSpace(data[1:]); len(rest) > 0 && rest[0] == closing {
		return rest[1:]
	}
	for {
		data = skipSpace(item(skipSpace(data[1:])))
		if len(data) > 0 && data[0] == closing {
			return data[1:]
		}
		if len(data) == 0 || data[0] != ',' {
			return nil
		}
	}
}

// cutValue splits data after its first value, and returns nils if there is none.
func cutValue(data []byte) (value, rest []byte) {
	var n int
	switch {
	case len(data) == 0:
	case data[0] == '"':
		n = stringLength(data)
	case data[0] == '{' || data[0] == '[':
		n = nestedLength(data)
	default:
		for n < len(data) && inLiteral(data[n]) {
			n++
		}
	}
	if n == 0 {
		return nil, nil
	}
	return data[:n], data[n:]
}

// inLiteral reports whether c can be part of a number, true, false or null.
func inLiteral(c byte) bool {
	return '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || c == '.' || c == '-' || c == '+' || c == 'E'
}

// stringLength returns the length of the string that data begins with, or 0 if
// it does not end.
func stringLength(data []byte) int {
	for i := 1; i < len(data); i++ {
		switch data[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return 0
}

// nestedLength is stringLength for an object or array.
func nestedLength(data []byte) int {
	depth := 0
	for i := 0; i < len(data); i++ {
		switch data[i] {
		case '"':
			n := stringLength(data[i:])
			if n == 0 {
				return 0
			}
			i += n - 1
		case '{', '[':
			depth++
		case '}', ']':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

func skipSpace(data []byte) []byte {
	for len(data) > 0 && (data[0] == ' ' || data[0] == '\t') {
		data = data[1:]
	}
	return data
}

// cutRoot returns the text from the opening brace of the first object under
// rootKey, or nil. It serves whatever surrounds the object: zap's JSON or
// console encoding, a namespace, or a prefix added by a log collector. It cannot
// match inside a JSON string, where the quotes would be escaped.
func cutRoot(line []byte) []byte {
	for {
		_, after, found := bytes.Cut(line, []byte(`"`+rootKey+`":`))
		if !found {
			return nil
		}
		if line = skipSpace(after); len(line) > 0 && line[0] == '{' {
			return line
		}
	}
}
