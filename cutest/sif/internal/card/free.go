package card

import "strings"

// scanFree takes the next card from a free-format line. Blanks part fields, ";"
// parts cards, "_" stands for an empty field and "$" begins a comment.
func (s *Scanner) scanFree(c *Card) (found bool, err error) {
	text := s.rest
	s.rest = ""
	if i := strings.IndexAny(text, ";$"); i >= 0 {
		if text[i] == ';' {
			s.rest = text[i+1:]
		}
		c.Settable = strings.HasPrefix(text[i:], settableMark)
		text = text[:i]
	}
	text = strings.Trim(text, " \t")
	if text == "" || c.setIndicator(text) {
		return text != "", nil
	}
	for _, field := range [...]*string{&c.Code, &c.F2, &c.F3} {
		*field, text = cutField(text)
	}
	if s.hasExpression(c.Code) {
		c.Expression = text
		return true, nil
	}
	for _, field := range [...]*string{&c.F4, &c.F5, &c.F6} {
		*field, text = cutField(text)
	}
	if max(len(c.F2), len(c.F3), len(c.F4), len(c.F5), len(c.F6)) > MaxField {
		return false, Errorf(c.Line, "a field is longer than %d bytes", MaxField)
	}
	if text != "" {
		return false, Errorf(c.Line, "a card has at most six fields, but %.40q follows them; part cards with ;", text)
	}
	return true, nil
}

// cutField splits text, which does not begin with a blank, after one field.
func cutField(text string) (field, rest string) {
	switch i := strings.IndexAny(text, " \t_"); i {
	case -1:
		return text, ""
	case 0:
		return "", strings.TrimLeft(text[1:], " \t")
	default:
		return text[:i], strings.TrimLeft(text[i:], " \t")
	}
}
