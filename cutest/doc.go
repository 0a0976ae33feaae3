// Package cutest supplies test problems: Hock-Schittkowski problems written in
// Go, and those in SIF and .nl files, such as the CUTEst collection.
//
// [Load] builds one problem from a name or a path. For a set, [Builtin], [Paper]
// and [List] return [Problem] values, which tell a problem's name and class
// without building it, and a [Selection] picks among them. Package
// [github.com/interior/interior/cutest/bench] compares solvers on such a set.
package cutest
