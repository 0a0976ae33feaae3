package sif_test

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/interior/interior/cutest/sif"
	"github.com/interior/interior/nlp/textfile"
)

func TestErrorsNameTheCauseAndTheLine(t *testing.T) {
	const types = "VARIABLES;_X;GROUPS;N F;ELEMENT TYPE;EV E U_V;EP E P;EV D U;GROUP TYPE;GV G T;GP G W;"
	for text, want := range map[string]string{
		"":                                    "there is no NAME card",
		"g3 1 1 0\n":                          `line 1: "g3 1 1 0" is not a section's name`,
		"VARIABLES\n":                         "line 1: a SIF file begins with a NAME card",
		"NAME\n RE\tA\t1.0\n":                 "line 2: a tab leaves the columns",
		"NAME\n RE A                   1,5\n": `line 2: the number "1,5" has a comma`,
		free("RE A_1.2.3"):                    `line 3: "1.2.3" is not a number`,
		free("RE A_NaN"):                      `line 3: "NaN" is not a number`,
		free("RE A_1D999"):                    `line 3: the number "1D999" is too large`,
		free("RE A B C D E F"):                "line 3: a card has at most six fields",
		free("RE " + strings.Repeat("A", 65)): "line 3: a field is longer than 64 bytes",
		free("IE I_1D9;VARIABLES;X X(I,I,I,I,I,I)"): `line 3: the name "X1000000000,`,
		free("RA A B 1"): `line 3: the parameter "B" has no value`,
		free("RF A LOG -1;VARIABLES;_X;BOUNDS;ZU B X_A"): `line 3: the parameter "A" is NaN`,
		free("RF A ERF 1"):                     `line 3: "ERF" is not a function`,
		free("IE 0_0;ID K 0 1"):                `line 3: the integer parameter "K" would be +Inf`,
		free("IE K_2D9;IM K K 2"):              `line 3: the integer parameter "K" would be 4e+09`,
		free("BOUNDS;QQ B X"):                  `line 3: the code "QQ" means nothing in the BOUNDS section`,
		free("BOUNDS;UP B X 1"):                `line 3: there is no variable named "X"`,
		free("VARIABLES;_X F 1"):               `line 3: there is no group named "F"`,
		free("VARIABLES;X X(I)"):               `line 3: the index "I" has no value`,
		free("VARIABLES;X X(I"):                "line 3: the name \"X(I\" has no closing bracket",
		free("GROUPS;N F 'SCALE' 0"):           "line 3: a group's scale divides it",
		free("IE 1_1;DO I 1_1\nGROUPS"):        "line 3: this DO loop is not closed before GROUPS at line 4",
		free("IE 1_1;DO I 1_1\nRA A B 1\nND"):  `line 4: the parameter "B" has no value`,
		free("IE 0_0;DO I 0_0\nDI I 0;ND"):     "line 3: this DO loop never ends",
		free(strings.Repeat("DO I 1_1;", 100)): "line 3: DO loops are nested more than 32 deep",

		free(types + "ELEMENT USES;V A U_X"):                   `line 3: the element "A" has no type`,
		free(types + "ELEMENT USES;T A E;T A D"):               `line 3: the element "A" already has the type "E"`,
		free(types + "ELEMENT USES;T A E;V A Q_X"):             `line 3: the type "E" has no variable named "Q"`,
		free(types + "ELEMENT USES;T A E;V A U_X"):             `line 3: the element "A" is given no variable for V`,
		free(types + "ELEMENT USES;T A E;V A U_X;V A V_X"):     `line 3: the element "A" has no value for its parameter P`,
		free(types + "ELEMENT USES;T A D;ELEMENT TYPE;EV D V"): `line 3: the type "D" gains an argument after its first use`,
		free(types + "GROUP USES;T F G"):                       `line 3: the group "F" has no value for its parameter W`,
		free(types + "GROUP USES;T F G;P F W 1"):               `line 3: no ELEMENTS or GROUPS part gives a function to the type "G"`,

		withElement("F__X;TEMPORARIES;F BESSEL"): `line 10: BESSEL is an external Fortran function`,
		withElement("F__BESSEL(X)"):              "line 10: BESSEL is not an intrinsic function",
		withElement("F__0,5*X"):                  "line 10: a comma is out of place",
		withElement("F__SQRT(0,5)"):              "line 10: SQRT takes one argument, not 2",
		withElement("F__MOD(X)"):                 "line 10: MOD takes two arguments, not 1",
		withElement("F__(X"):                     "line 10: the expression ends too soon",
		withElement("F__X^2"):                    `line 10: "^" is out of place`,
		withElement("F__X+(X.GT.0)"):             "line 10: a logical value and a number are mixed",
		withElement("A A_B\nF__A"):               "line 10: B is used before it has a value",
		withElement("A Q_1"):                     `line 10: "Q" is not declared in TEMPORARIES`,
		withElement("I A B 1"):                   `line 10: "A" is not a logical temporary`,
		withElement("F__X\nA+__+1"):              "line 11: this A+ card follows no A card",
		withElement("F__X\nF__X"):                "line 11: the type \"E\" has a second F card",
		withElement("A A_X"):                     `line 9: the type "E" has no F card`,
	} {
		_, err := read(t, text, nil)
		assert.ErrorContains(t, err, "TEST.SIF: "+want)
	}
}

func TestAFileCutOffAnywhereIsAnError(t *testing.T) {
	text := strings.TrimSpace(sample(t, "TOUR.SIF"))
	for length := range len(text) {
		_, err := sif.Parse(text[:length], &sif.Settings{})
		require.Error(t, err, "cut after %q", text[max(0, length-30):length])
	}
}

func TestLimitsRefuseAndCanBeRaised(t *testing.T) {
	chain := sample(t, "CHAIN.SIF")
	nested := withElement("F__" + strings.Repeat("(", 2000) + "X" + strings.Repeat(")", 2000))
	for name, c := range map[string]struct {
		text      string
		low, high sif.Limits
	}{
		"Names":      {chain, sif.Limits{Names: 33}, sif.Limits{Names: 34}},
		"Terms":      {chain, sif.Limits{Terms: 30}, sif.Limits{Terms: 1000}},
		"LoopWork":   {chain, sif.Limits{LoopWork: 78}, sif.Limits{LoopWork: 79}},
		"LineLength": {chain, sif.Limits{LineLength: 40}, sif.Limits{LineLength: 61}},
		"Depth":      {nested, sif.Limits{}, sif.Limits{Depth: 2001}},
	} {
		_, err := read(t, c.text, &sif.Settings{Limits: c.low})
		require.ErrorIs(t, err, sif.ErrLimit, name)
		require.ErrorContains(t, err, "raise the "+name+" limit")
		_, err = read(t, c.text, &sif.Settings{Limits: c.high})
		require.NoError(t, err, name)
	}
}

func TestHugeLoopsAreRefusedBeforeTheyRun(t *testing.T) {
	_, err := read(t, free("IE 1_1;IE N_2000000000;VARIABLES\nDO I 1_N;X X(I);ND"), nil)
	require.ErrorContains(t, err, "line 4: more than 50000000 cards to run in DO loops")
}

func compress(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(text))
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.String()
}

func TestDecompressedSizeIsLimited(t *testing.T) {
	_, err := read(t, compress(t, sample(t, "TOUR.SIF")), &sif.Settings{Limits: sif.Limits{FileSize: 1000}})
	require.ErrorIs(t, err, textfile.ErrTooLarge)
}

func TestFilesAsPeopleHaveThemReadAlike(t *testing.T) {
	text := strings.ReplaceAll(sample(t, "TOUR.SIF"), "CAP", "CÂP")
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	require.NoError(t, err)
	latin1, err := charmap.ISO8859_1.NewEncoder().String(text)
	require.NoError(t, err)
	want := atStart(t, mustRead(t, sample(t, "TOUR.SIF")))
	for name, form := range map[string]string{
		"UTF-8": text, "UTF-16": utf16, "Latin-1": latin1, "byte-order mark": "\ufeff" + text, "gzip": compress(t, text),
		"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"),
		"blanks": strings.ReplaceAll(text, "\n", " \t\n  \n"), "no final newline": strings.TrimSpace(text),
	} {
		p := mustRead(t, form)
		assert.Equal(t, want, atStart(t, p), name)
		assert.Equal(t, "CÂP", describe(t, p).RowName(1), name)
		assert.Equal(t, "OOR1-AN-3-3", p.Class, name)
	}
}
