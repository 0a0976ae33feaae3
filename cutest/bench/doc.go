// Package bench compares solvers on a set of problems.
//
// A [Benchmark] runs each [Solver] on each problem of package cutest, in parallel
// and under a time limit. [Interior] enters this module's solver with any
// settings, an inner solver of your own among them, and [Peer] another AMPL
// solver. No solver is taken at its word: each answer is checked from x and y.
//
// Every run yields a [Record]. Records are stored as they come, so a benchmark
// can be resumed, or split and then joined by [Merge]. [WriteTable], [WriteCSV]
// and [Profile] present them.
package bench
