package sparse_test

import (
	"testing"

	"github.com/interior/interior/linalg/internal/sample"
	"github.com/interior/interior/linalg/sparse"
)

func TestMain(m *testing.M) { sample.Main(m) }

func TestProperties(t *testing.T) {
	sample.Properties{Backend: sparse.Backend{}, MostVariables: 80, Accuracy: 1e-5, Scaling: 8}.Check(t)
}
