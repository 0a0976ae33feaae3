// Package memory fits the process to the memory that it has. What is done here
// affects the whole process, so it is the command's to do and not the library's.
// It acts on Linux only.
package memory
