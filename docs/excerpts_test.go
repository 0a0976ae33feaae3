package docs_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var fenced = regexp.MustCompile("(?ms)^ *```(\\w*)\n(.*?)^ *```$")

// flush drops indentation, and begins and ends text with a line end.
func flush(text string) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		out.WriteString("\n" + strings.TrimSpace(line))
	}
	return out.String() + "\n"
}

func TestGoCodeInThePagesIsCompiledSomewhere(t *testing.T) {
	var sources strings.Builder
	for _, text := range readAll(t, ".go") {
		sources.WriteString(flush(text))
	}
	blocks := 0
	for page, text := range readAll(t, ".md") {
		for _, block := range fenced.FindAllStringSubmatch(text, -1) {
			if block[1] == "go" {
				blocks++
				found := strings.Contains(sources.String(), flush(block[2]))
				assert.True(t, found, "%s has code that is in no .go file:\n%s", page, block[2])
			}
		}
	}
	require.Positive(t, blocks)
}
