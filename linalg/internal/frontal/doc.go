// Package frontal is the multifrontal LDL' factorization of a sparse KKT matrix,
// with pivots of one and two rows (Duff and Reid, 1983).
//
// Each front of the assembly tree is a dense matrix, summed from entries of K
// and from the contribution blocks that its children leave. A pivot that would
// make an entry of L too large is delayed: it joins the front's contribution
// block and is tried again in the parent.
//
// Without rows of A, the right inertia is that of a positive definite matrix. The
// pivots are then taken in order until one is not positive, as in a Cholesky
// factorization.
//
// Every front is computed by the same operations in the same order whichever
// thread takes it, so results do not depend on the number of threads.
package frontal
