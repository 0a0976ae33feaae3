package bench

// Parse lets the fuzzer do without files.
var Parse = parse
