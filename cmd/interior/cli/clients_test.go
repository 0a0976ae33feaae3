package cli

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// runPython runs a script that calls the real binary through a client. The
// interpreter is $INTERIOR_PYTHON, which must have the client, or else python3 if it has.
func runPython(t *testing.T, client, script string) string {
	if testing.Short() {
		t.Skip("starts Python and many processes")
	}
	named := os.Getenv("INTERIOR_PYTHON")
	python := cmp.Or(named, "python3")
	if named == "" && exec.CommandContext(t.Context(), python, "-c", "import "+client).Run() != nil {
		t.Skip("needs Python with", client)
	}
	path := binary(t)
	link := filepath.Join(t.TempDir(), "ipopt"+filepath.Ext(path))
	require.NoError(t, os.Link(path, link))
	contents(t, script) // so that go test's cache sees a change in it

	cmd := exec.CommandContext(t.Context(), python, script)
	cmd.Env = append(os.Environ(), "IPOPT_LINK="+link, "PATH="+filepath.Dir(path)+string(os.PathListSeparator)+os.Getenv("PATH"))
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, string(out))
	return string(out)
}

func TestPyomoInterfaces(t *testing.T) {
	out := runPython(t, "pyomo", "testdata/pyomo_clients.py")
	assert.Regexp(t, `Ran [1-9]\d* tests`, out)
	if strings.Contains(out, "skipped=") {
		t.Skip("the rest passed, but some interface could not run: ", out)
	}
}

func TestPyomoExample(t *testing.T) {
	assert.Regexp(t, `^objective 17.01402\s+x 1.0000 4.7430 3.821[12] 1.3794\s+duals 0.5523 -0.1615\s+$`,
		runPython(t, "pyomo", "../../../examples/pyomo/hs71.py"))
}

func TestCasADi(t *testing.T) {
	out := runPython(t, "casadi", "testdata/casadi_client.py")
	assert.Regexp(t, `Ran [1-9]\d* tests`, out)
	assert.Contains(t, out, "is used before its definition is complete")
}
