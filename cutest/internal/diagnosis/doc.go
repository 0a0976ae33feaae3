// Package diagnosis holds the tests that run solvelog.Diagnose on real solves.
// They need the solver, the modelling layer and the SIF reader, all of which
// lie above solvelog.
package diagnosis
