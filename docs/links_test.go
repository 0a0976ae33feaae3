package docs_test

import (
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

var (
	code    = regexp.MustCompile("`[^`\n]*`")
	link    = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading = regexp.MustCompile(`(?m)^#+ +(.*)$`)
	unlinks = regexp.MustCompile(`[^\pL\pN_ -]`)
)

// anchors returns the names by which GitHub links to a page's headings.
func anchors(text string) []string {
	var names []string
	for _, h := range heading.FindAllStringSubmatch(fenced.ReplaceAllString(text, ""), -1) {
		names = append(names, strings.ReplaceAll(unlinks.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-"))
	}
	return names
}

func TestLinksBetweenPagesResolve(t *testing.T) {
	pages := readAll(t, ".md")
	for page, text := range pages {
		prose := code.ReplaceAllString(fenced.ReplaceAllString(text, ""), "")
		for _, match := range link.FindAllStringSubmatch(prose, -1) {
			if strings.Contains(match[1], "://") {
				continue
			}
			file, anchor, _ := strings.Cut(match[1], "#")
			target := page
			if file != "" {
				target = path.Join(path.Dir(page), file)
			}
			found, _ := filepath.Glob(filepath.Join(root, target))
			assert.NotEmpty(t, found, "%s links to %s", page, match[1])
			if other, isPage := pages[target]; isPage && anchor != "" {
				assert.Contains(t, anchors(other), anchor, "%s links to %s", page, match[1])
			}
		}
	}
}

func TestReadmeListsEveryPage(t *testing.T) {
	pages := readAll(t, ".md")
	for _, page := range slices.Sorted(maps.Keys(pages)) {
		if path.Dir(page) == "docs" {
			linked := strings.Contains(pages["README.md"], "]("+page)
			assert.True(t, linked, "the README does not link to %s", page)
		}
	}
}
