package callee

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAMemoKeepsWhatIsRecentOrInUseAndStaysSmall(t *testing.T) {
	m, value := memo{capacity: 30}, []float64{0} // ten records
	for k := range 100 {
		m.remember([]float64{float64(k * k)}, []float64{float64(k), 0})
		assert.True(t, m.recall(value, []float64{0, 0}))
	}
	for k := 92; k < 100; k++ {
		assert.True(t, m.recall(value, []float64{float64(k), 0}))
		assert.Equal(t, float64(k*k), value[0])
	}
	assert.False(t, m.recall(value, []float64{50, 0}))
	assert.False(t, m.recall(value, []float64{99, math.Copysign(0, -1)}))
	assert.LessOrEqual(t, len(m.young.records)+len(m.old.records), 60)
}
