// Package solvelog writes the log of a solve through zap, and reads and
// explains such logs.
//
// # Writing
//
// A solve logs to the [go.uber.org/zap.Logger] in its settings: a [Start], a
// [Scaling], each [Subproblem] and [Step], any [Notice], [Undefined] or
// [Mismatch], and an [End]. Any logger serves.
// [NewJSONCore] makes one that writes a file and drops nothing, and
// [NewTableCore] one that prints an iteration table. A failure is a warning
// that stands alone, and [NewBriefCore] keeps one line for each solve.
//
// # Reading
//
// A [Reader] streams the events back from among whatever else a log holds, and
// [Reader.Solves] gathers them by solve. [Summarize] says what a solve did,
// [Diagnose] why it failed or was slow, and [Compare] where two solves part.
// [ExportCSV] writes the steps as a table, and package report draws them.
// A [Listing] has an [Entry] for each of many solves, and gives their [Overview].
//
// In the manual, docs/logs.md lists every finding and docs/log-format.md every
// key.
package solvelog
