package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func TestTheRocketBurnsCruisesAndCoastsToThePublishedHeight(t *testing.T) {
	const steps = 400
	r := newRocket(steps)
	result, err := barrier.Solve(t.Context(), r, nil)
	require.NoError(t, err)
	require.Equal(t, nlp.Optimal, result.Status)
	assert.InDelta(t, 1.01283, result.Objective, 1e-5)

	thrust := model.Values(r.thrust, result)
	assert.InDelta(t, mostThrust, thrust[steps/20], 0.01)
	assert.InDelta(t, mostThrust/2, thrust[steps/4], mostThrust/4)
	assert.InDelta(t, 0, thrust[steps/2], 0.01)

	path := filepath.Join(t.TempDir(), "rocket.svg")
	require.NoError(t, r.plot(result, path))
	picture, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Contains(t, string(picture), ">thrust<")
}
