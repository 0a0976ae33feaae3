// Package dense solves KKT systems as full matrices, by the LDL' factorization
// of Bunch and Kaufman.
//
// It is the quickest backend up to a few dozen rows, and the reference that the
// others are tested against: it always finishes the factorization, so its
// inertia counts every eigenvalue. Memory grows with the square of the size and
// time with the cube.
package dense
