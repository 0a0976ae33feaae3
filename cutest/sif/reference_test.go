package sif_test

import (
	"encoding/csv"
	"errors"
	"flag"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/cutest/sif"
	"github.com/interior/interior/nlp"
)

// collection holds CUTEst's files in sif/, and in reference.tsv what the Fortran
// CUTEst makes of them. It is not part of the repository.
const collection = "../../../shared/cutest"

var all = flag.Bool("all", false, "compare CUTEst problems of over 50 variables too, which take most of the time")

func TestValuesAgreeWithFortranCUTEst(t *testing.T) {
	for _, want := range readReference(t) {
		if n, _ := strconv.Atoi(want["n"]); n > 50 && !*all {
			continue
		}
		t.Run(want["name"], func(t *testing.T) {
			t.Parallel()
			p, err := sif.ReadFile(filepath.Join(collection, "sif", want["name"]+".SIF"), nil)
			if want["suite"] == "external" {
				require.ErrorContains(t, err, "external Fortran")
				return
			}
			require.NoError(t, err)
			// The DALLAS files start at the edges of their formulas' domains, where only
			// the simplified derivatives that they bring are finite and accurate.
			derivatives := want["derivatives"] == "ok" && !strings.HasPrefix(want["name"], "DALLAS")
			for key, got := range fingerprint(t, p, derivatives) {
				v, err := strconv.ParseFloat(want[key], 64)
				require.NoError(t, err)
				if !math.IsNaN(v) && !math.IsInf(v, 0) {
					assert.InDelta(t, v, got, 1e-6*max(1, math.Abs(v)), key)
				}
			}
		})
	}
}

func readReference(t *testing.T) (rows []map[string]string) {
	t.Helper()
	file, err := os.Open(filepath.Join(collection, "reference.tsv"))
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("the CUTEst collection is not beside the repository")
	}
	require.NoError(t, err)
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	records, err := reader.ReadAll()
	require.NoError(t, err)
	for _, record := range records[1:] {
		row := map[string]string{}
		for k, key := range records[0] {
			row[key] = record[k]
		}
		rows = append(rows, row)
	}
	return rows
}

// fingerprint returns the reference table's measures: sizes, and sums of
// absolute values at the start and at a point near it.
func fingerprint(t *testing.T, p nlp.Problem, derivatives bool) map[string]float64 {
	t.Helper()
	d := describe(t, p)
	n, m := d.Size()
	got := map[string]float64{"n": float64(n), "m": float64(m), "equalities": 0, "lower": 0, "upper": 0}
	count := func(key string, holds bool) {
		if holds {
			got[key]++
		}
	}
	near, y := make([]float64, n), make([]float64, m)
	for j, v := range d.Start {
		near[j] = min(max(v+0.01*float64(1+j%7), d.Lower[j]), d.Upper[j])
		count("lower", !math.IsInf(d.Lower[j], -1))
		count("upper", !math.IsInf(d.Upper[j], 1))
	}
	for i := range y {
		y[i] = 1 + float64(i%3)/2
		count("equalities", d.RowLower[i] == d.RowUpper[i])
	}
	for suffix, x := range map[string][]float64{"0": d.Start, "1": near} {
		at := evaluate(t, p, x, y)
		got["f"+suffix], got["viol"+suffix] = at.f, 0
		for i, v := range at.c {
			got["viol"+suffix] += max(0, d.RowLower[i]-v, v-d.RowUpper[i])
		}
		if derivatives {
			got["grad"+suffix] = sumAbs(at.gradient)
			got["jac"+suffix], got["hess"+suffix] = at.jacobian.sumAbs(), at.hessian.sumAbs()
		}
	}
	return got
}

func sumAbs(values []float64) (sum float64) {
	for _, v := range values {
		sum += math.Abs(v)
	}
	return sum
}

func (m matrix) sumAbs() (sum float64) {
	for _, v := range m {
		sum += math.Abs(v)
	}
	return sum
}
