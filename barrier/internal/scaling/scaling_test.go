package scaling_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/barrier/internal/scaling"
)

func TestTheUsersFactorsBecomePowersOfTwo(t *testing.T) {
	var u scaling.Units
	u.Reset(2, 1)
	u.Adopt(1e-3, nil, []float64{0, 4})
	assert.Equal(t, scaling.Units{Objective: 1024, Rows: []float64{1}, Variables: []float64{1, 0.25}}, u)
}
