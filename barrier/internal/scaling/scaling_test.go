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
	assert.InDelta(t, 1024, u.Objective, 0)
	assert.Equal(t, []float64{1}, u.Rows)
	assert.Equal(t, []float64{1, 0.25}, u.Variables)
}
