package report

import (
	"bytes"
	"context"
	"encoding/json"
	"html"
	"html/template"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/nlp"
)

// layout is what testdata/inspect.html sees at one width.
type layout struct {
	Overflow         int // pixels of sideways scrolling
	Charts, Columns  int // of the first run; a chart counts if it has a line
	SmallestType     float64
	SpoiltLabels     []string // cut off, or on top of another
	Active           int      // elements that run or load something
	Heading, Finding string
}

func TestPageReadsWellInABrowserOnLaptopAndPhone(t *testing.T) {
	seen := inspect(t, page(t, infeasible(t, hostile, hostile), infeasible(t, "b", "filter")), 1366, 360)
	for _, s := range seen {
		assert.Zero(t, s.Overflow)
		assert.Equal(t, 8, s.Charts)
		assert.GreaterOrEqual(t, s.SmallestType, 9.5)
		assert.Empty(t, s.SpoiltLabels)
		assert.Zero(t, s.Active)
		assert.Equal(t, hostile, s.Heading)
		assert.Contains(t, s.Finding, "rows "+hostile)
	}
	laptop, phone := seen[0], seen[1]
	assert.GreaterOrEqual(t, laptop.Columns, 3)
	assert.Equal(t, 1, phone.Columns)
}

// browser returns $INTERIOR_BROWSER, which must then work, or a Chromium that
// it finds. Without either it skips the test.
func browser(t *testing.T) string {
	if name := os.Getenv("INTERIOR_BROWSER"); name != "" {
		return name
	}
	for _, name := range []string{"chromium", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil && !testing.Short() {
			return path
		}
	}
	t.Skip("needs Chromium or Chrome, on PATH or in INTERIOR_BROWSER")
	return ""
}

// inspect lays a report out at each width.
func inspect(t *testing.T, report string, widths ...int) []layout {
	program, dir := browser(t), t.TempDir()
	var harness bytes.Buffer
	require.NoError(t, template.Must(template.ParseFiles("testdata/inspect.html")).Execute(&harness,
		map[string]any{"Widths": widths, "Report": report}))
	path := filepath.Join(dir, "inspect.html")
	require.NoError(t, os.WriteFile(path, harness.Bytes(), 0o600))

	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	// The sandbox cannot start as root, which is how containers run tests.
	cmd := exec.CommandContext(ctx, program, "--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage",
		"--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--user-data-dir="+filepath.Join(dir, "profile"), "--dump-dom", path)
	var complaints strings.Builder
	cmd.Stderr = &complaints
	dom, err := cmd.Output()
	require.NoError(t, err, complaints.String())

	_, text, _ := strings.Cut(string(dom), `<pre id="seen">`)
	text, _, _ = strings.Cut(text, "</pre>")
	var seen []layout
	require.NoError(t, json.Unmarshal([]byte(html.UnescapeString(text)), &seen), complaints.String())
	require.Len(t, seen, len(widths))
	return seen
}

func TestOverviewReadsWellInABrowser(t *testing.T) {
	var page strings.Builder
	b := service(t)
	b.kept[0].Run, b.kept[0].entry.Status = infeasible(t, "plant", "filter"), nlp.Infeasible
	require.NoError(t, b.Write(&page))
	for _, s := range inspect(t, page.String(), 1366, 360) {
		assert.Zero(t, s.Overflow)
		assert.Empty(t, s.SpoiltLabels)
	}
}
