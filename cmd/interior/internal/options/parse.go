// Package options reads solver options as AMPL, Pyomo, JuMP and Ipopt write
// them: in arguments, in an environment variable and in an option file. It
// knows their syntax and Ipopt's names, but not what an option means.
package options

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Option is one name with its value.
type Option struct {
	Name  string // in lower case
	Value string // without quotes; empty if none was given
	Place string // where it stood, for messages
}

// Known reports whether a name in lower case is that of an option. A parser
// needs it to tell "name value" from two names without values.
type Known func(name string) bool

// token is a word, a quoted string or an equals sign.
type token struct {
	text   string
	quoted bool
	place  string
}

func (t token) isEquals() bool { return t.text == "=" && !t.quoted }

// FromFile parses the text of an option file.
func FromFile(text, path string, known Known) ([]Option, error) {
	var tokens []token
	number := 0
	for line := range strings.Lines(text) {
		number++
		var err error
		if tokens, err = appendTokens(tokens, line, path+":"+strconv.Itoa(number)); err != nil {
			return nil, err
		}
	}
	return pair(tokens, known)
}

// FromVariable parses the value of an environment variable.
func FromVariable(value, name string, known Known) ([]Option, error) {
	var tokens []token
	for line := range strings.Lines(value) {
		var err error
		if tokens, err = appendTokens(tokens, line, name); err != nil {
			return nil, err
		}
	}
	return pair(tokens, known)
}

// FromArguments parses the arguments that follow -AMPL.
func FromArguments(args []string, known Known) ([]Option, error) {
	const place = "command line"
	var tokens []token
	for _, arg := range args {
		words, err := appendTokens(nil, arg, place)
		name, value, assigns := strings.Cut(arg, "=")
		switch {
		case assigns && isName(name) && (err != nil || len(words) <= 3 || !allKnown(words, known)):
			// Pyomo leaves a value with spaces unquoted, in one argument.
			words = []token{{strings.TrimSpace(name), false, place}, {"=", false, place}, {unquote(value), true, place}}
		case err != nil:
			return nil, err
		}
		tokens = append(tokens, words...)
	}
	return pair(tokens, known)
}

func isName(s string) bool { return len(strings.Fields(s)) == 1 }

func allKnown(tokens []token, known Known) bool {
	list, err := pair(tokens, known)
	for _, o := range list {
		if !known(o.Name) || o.Value == "" {
			return false
		}
	}
	return err == nil
}

// unquote strips spaces, and then one pair of quotes.
func unquote(s string) string {
	s = strings.TrimSpace(s)
	if len(s) >= 2 && isQuote(s[0]) && s[len(s)-1] == s[0] {
		return s[1 : len(s)-1]
	}
	return s
}

func isQuote(c byte) bool { return c == '"' || c == '\'' }

// appendTokens splits one line, up to its comment.
func appendTokens(tokens []token, line, place string) ([]token, error) {
	for {
		line = strings.TrimLeftFunc(line, unicode.IsSpace)
		switch {
		case line == "" || line[0] == '#':
			return tokens, nil
		case line[0] == '=':
			tokens, line = append(tokens, token{"=", false, place}), line[1:]
		case isQuote(line[0]):
			text, rest, closed := strings.Cut(line[1:], line[:1])
			if !closed {
				return nil, fmt.Errorf("%s: the quote %s is never closed", place, line[:1])
			}
			tokens, line = append(tokens, token{text, true, place}), rest
		default:
			end := strings.IndexFunc(line, func(r rune) bool { return r == '=' || r == '#' || unicode.IsSpace(r) })
			if end < 0 {
				end = len(line)
			}
			tokens, line = append(tokens, token{line[:end], false, place}), line[end:]
		}
	}
}

// pair gives each name the value that follows it, with or without an equals sign.
func pair(tokens []token, known Known) ([]Option, error) {
	var list []Option
	for len(tokens) > 0 {
		name := tokens[0]
		if name.isEquals() {
			return nil, fmt.Errorf("%s: an equals sign has no option name before it", name.place)
		}
		o := Option{Name: strings.ToLower(name.text), Place: name.place}
		tokens = tokens[1:]
		assigned := len(tokens) > 0 && tokens[0].isEquals()
		if assigned {
			tokens = tokens[1:]
		}
		if startsWithValue(tokens) && (assigned || tokens[0].quoted || !known(strings.ToLower(tokens[0].text))) {
			o.Value, tokens = tokens[0].text, tokens[1:]
		}
		list = append(list, o)
	}
	return list, nil
}

// startsWithValue is false where the next word is itself assigned to.
func startsWithValue(tokens []token) bool {
	return len(tokens) > 0 && !tokens[0].isEquals() && (len(tokens) == 1 || !tokens[1].isEquals())
}
