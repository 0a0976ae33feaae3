// Package linalg is the seam between a Newton method and its linear algebra. It
// defines sparse patterns and the [Backend] that factors and solves
//
//	[ W + dw I    A'    ]
//	[ A         -dc I   ]
//
// A backend analyzes a [Structure] once. Its [Factorizer] then factors one
// [Matrix] after another, reports each one's [Inertia], and solves with it.
//
// The packages below this one hold the backends: auto, which is the default,
// dense, sparse and cholesky. Package linalgtest checks one of your own.
package linalg
