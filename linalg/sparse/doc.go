// Package sparse solves large KKT systems by a multifrontal LDL' factorization
// with threshold pivoting.
//
// The matrix is equilibrated, and slacks and other variables that appear in only
// one row are eliminated first. The rest is ordered by minimum degree or nested
// dissection and factored with pivots of one and two rows, which gives the
// inertia. Pivoting starts lax, for speed, and turns strict when a solution
// cannot be refined or a pivot's sign is in doubt.
//
// Results are the same, bit for bit, for any number of threads.
package sparse
