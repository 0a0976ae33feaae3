package filter

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAFilterAdmitsWhatNoEntryBeatsInBothValues(t *testing.T) {
	var f filter
	f.add(pair{theta: 1, f: 10})
	f.add(pair{theta: 5, f: 2})
	assert.True(t, f.admits(pair{theta: 3, f: 5}))
	assert.True(t, f.admits(pair{theta: 0.5, f: 100}))
	assert.False(t, f.admits(pair{theta: 2, f: 10}))
	assert.False(t, f.admits(pair{theta: 5, f: 2}))

	f.add(pair{theta: 4, f: 1})
	assert.Equal(t, filter{{theta: 1, f: 10}, {theta: 4, f: 1}}, f)
}

func TestAPointMustBeatAnotherByAMargin(t *testing.T) {
	envelope := pair{theta: 1, f: 1}.envelope()
	assert.True(t, envelope.dominates(pair{theta: 1 - gammaTheta/2, f: 1 - gammaF/2}))
	assert.False(t, envelope.dominates(pair{theta: 1 - 2*gammaTheta, f: 1}))
	assert.False(t, envelope.dominates(pair{theta: 1, f: 1 - 2*gammaF}))
}
