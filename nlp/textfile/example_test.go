package textfile_test

import (
	"fmt"

	"github.com/interior/interior/nlp/textfile"
)

func ExampleDecode() {
	windows := []byte("\xff\xfet\x00o\x00l\x00\r\x00\n\x00") // UTF-16 with CRLF
	latin1 := []byte("d\xe9bit")
	fmt.Printf("%q %q\n", textfile.Decode(windows), textfile.Decode(latin1))
	// Output: "tol\n" "débit"
}
