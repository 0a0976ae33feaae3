package textfile_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/interior/interior/nlp/textfile"
)

func TestPrintableSpellsOutControls(t *testing.T) {
	assert.Equal(t, `débit[1, 'a']\x1b[2J\u009b\u202e\r\n`, textfile.Printable("débit[1, 'a']\x1b[2J\u009b\u202e\r\n"))
}

func TestCellIsNoFormula(t *testing.T) {
	assert.Equal(t, "' =1", textfile.Cell(" =1"))
	for name, want := range map[string]string{
		"": "", "x[1,2]": "x[1,2]", "a-b": "a-b",
		"=1+1": "'=1+1", "+x": "'+x", "-x": "'-x", "@x": "'@x",
		"a;=1": "a;'=1", "\t=1": `\t=1`, "a\r\n=1": `a\r\n=1`,
	} {
		assert.Equal(t, want, textfile.Cell(name))
	}
}
