// Package ampl reads the .nl files that Pyomo, JuMP and AMPL write, and answers
// them with .sol files.
//
// [ReadFile] returns a [File], which is an [nlp.Problem] with exact
// derivatives. [File.WriteSolution] writes a result as the client expects it,
// and [File.SentPoint] and [File.Scaling] return what the client sent beside
// the model.
//
// # Signs
//
// The rest of the module follows L = f + y'c on the minimization. AMPL's
// multipliers satisfy, for f as the user wrote it,
//
//	grad f = J'dual + zL + zU
//
// so with s = 1 for a minimization and -1 for a maximization,
//
//	dual = -s Y,   zL = s ZLower,   zU = -s ZUpper.
//
// This package converts in both directions, and no other does.
package ampl
