package sif_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cutest/sif"
)

// FuzzRead holds that any text gives an error or a problem that can be evaluated.
func FuzzRead(f *testing.F) {
	f.Add(sample(f, "TOUR.SIF"))
	f.Add(sample(f, "CHAIN.SIF"))
	f.Add(withElement("A K_INT(P)/2;A YES_X.GT.1.AND..NOT.P<0;I YES A MAX(X,1D0,K)**2;E YES A SIGN(X,-P);F__A;F+__-MOD(K,2)"))
	f.Add(free("IE 1_1;IE N_3;VARIABLES;DO I 1_N;DI I 1;DO J I_N;AI A(I) J;X X(I,J);ND;GROUPS;ZG C X(1,N)_A(N);RANGES;_R C 1"))
	settings := &sif.Settings{Limits: sif.Limits{Names: 200, Terms: 2000, LoopWork: 5000}}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := sif.Parse(text, settings)
		if err != nil {
			return
		}
		if _, err := p.Describe(); err == nil { // bounds that cross are the model's to report
			atStart(t, p)
		}
	})
}

// BenchmarkRead shows that the time for each link does not grow with the chain.
func BenchmarkRead(b *testing.B) {
	for _, links := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(links), func(b *testing.B) {
			for b.Loop() {
				_, err := sif.ReadFile("testdata/CHAIN.SIF", &sif.Settings{Parameters: map[string]float64{"N": float64(links)}})
				require.NoError(b, err)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*links), "ns/link")
		})
	}
}
