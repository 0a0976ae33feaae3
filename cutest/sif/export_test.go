package sif

// Parse lets tests that read thousands of texts do without files.
var Parse = parse
