// Package textfile reads files in the forms in which people have them, and
// replaces files without ever leaving half of one. The readers of models,
// options, points and logs all go through it.
//
// Text comes out as valid UTF-8 with LF line ends and no byte-order mark,
// whether it was stored with gzip, in UTF-16 or UTF-32, in Latin-1, or with
// CRLF or CR line ends. The form is told from the contents, never from the
// file's name. Line numbers are kept; byte offsets are not, so a reader of
// fixed columns counts runes.
//
// [ReadFile] returns a whole file and [NewReader] a stream. A format that may
// be binary calls [Load], looks at the bytes, and calls [Decode] on text alone.
//
// [CheckOutput] finds a bad output path before long work, and [Replace] writes
// the output afterwards.
package textfile
