// Package sif reads problems in the Standard Input Format, in which the CUTEst
// collection is written. It follows Conn, Gould, Orban and Toint, "The SIF
// Reference Report", and needs no Fortran compiler: the file's expressions become
// a [model.Model], which supplies exact derivatives in place of the file's own.
//
// [ReadFile] takes fixed and free format. It refuses a file that calls external
// Fortran, a file that is cut off, and one that passes the [Limits], each with
// the cause and the line.
package sif
