package cli

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// withDefined adds the V segments of count defined variables to a .nl file.
func withDefined(model string, count int, segments string) string {
	return strings.Replace(model, " 0 0 0 0 0\nO0", fmt.Sprintf(" %d 0 0 0 0\n%sO0", count, segments), 1)
}

// doubling uses each defined variable twice in the next: as a tree it has 2^levels leaves.
func doubling(levels int) string {
	var segments strings.Builder
	for k := range levels {
		fmt.Fprintf(&segments, "V%d 0 0\no2\no41\nv%d\no46\nv%[2]d\n", k+1, k)
	}
	return withDefined(unconstrained(1, fmt.Sprintf("o5\nv%d\nn2\n", levels)), levels, segments.String())
}

// denseHessian minimizes exp(x'x).
func denseHessian(n int) string {
	var sum strings.Builder
	for j := range n {
		fmt.Fprintf(&sum, "o5\nv%d\nn2\n", j)
	}
	return unconstrained(n, fmt.Sprintf("o44\no54\n%d\n%s", n, sum.String()))
}

// nestedProduct minimizes x0 sin(x1 sin(x2 ...)), whose Hessian is dense.
func nestedProduct(n int) string {
	var nest strings.Builder
	for j := range n {
		fmt.Fprintf(&nest, "o2\nv%d\no41\n", j)
	}
	return unconstrained(n, nest.String()+"v0\n")
}

func TestHostileFilesUnderACapOf2GB(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	for _, c := range []struct{ name, text, flags, want string }{
		{"huge.nl", strings.Replace(unconstrained(1, "v0\n"), " 1 0 1", " 2000000000 0 1", 1), "", "2000000000 variables"},
		{"deep.nl", unconstrained(1, "o5\n"+strings.Repeat("o41\n", 1e6)+"v0\nn2\n"), "", `"status":"optimal"`},
		{"self.nl", withDefined(unconstrained(1, "v1\n"), 1, "V1 0 0\no41\nv1\n"), "", "defined variable 1"},
		{"doubling.nl", doubling(200), "", `"status":"optimal"`},
		{"hessian.nl", denseHessian(11000), "", "--max-entries raises it"},
		{"deep-and-wide.nl", nestedProduct(100000), "", "--max-entries raises it"},
		{"hessian.sif", squaredSum, "--param N=11000", "--max-entries raises it"},
		{"loop.sif", loop, "--param N=2000000000", "--max-loop-work raises it"},
		{"names.sif", loop, "--param N=10000000", "--max-names raises it"},
		{"fits-no-cap.sif", loop, "--param N=1400000", "--max-names raises it"},
		{"wide.nl", rosenbrockChain(100000), "--kkt dense", "--max-factor-memory raises it"},
		{"fits-no-cap.nl", rosenbrockChain(11000), "--kkt dense", "--max-factor-memory raises it"},
	} {
		script := `ulimit -v 2097152; exec "$0" solve "$1" --json ` + c.flags
		out, _ := exec.CommandContext(t.Context(), "sh", "-c", script, binary(t), fileWith(t, c.name, c.text)).CombinedOutput()
		assert.Contains(t, string(out[:min(len(out), 1000)]), c.want, c.name)
	}
}
