// Interior solves nonlinear programs from .nl and SIF files, and serves as a
// solver for Pyomo and other clients of the AMPL protocol.
//
// Usage:
//
//	interior solve FILE [flags]     solve a model
//	interior eval FILE [flags]      print its functions and derivatives at a point
//	interior check FILE [flags]     hold its derivatives against finite differences
//	interior log COMMAND RUN.jsonl  explain the log of a solve
//	interior bench [flags]          compare solvers on a set of problems
//	interior STUB -AMPL [key=value ...]
//
// The exit code is 0 for success, 1 when the work was done and the answer is
// no (a solve that is not optimal or acceptable, a wrong derivative), and 2 for
// bad input or a file that cannot be written.
package main

import "github.com/interior/interior/cmd/interior/cli"

func main() { cli.Main(cli.Extras{}) }
