package solvelog

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"

	"github.com/interior/interior/nlp/textfile"
)

// ExportCSV writes a heading and then a row for each step that is left in r,
// with the solve's id in the first column.
//
// A name that a spreadsheet would take for a formula gets an apostrophe before
// it, and control characters are spelled out.
func ExportCSV(w io.Writer, r *Reader) error {
	out := csv.NewWriter(w)
	var row []string
	for _, c := range stepCells(nil, "", new(Step)) {
		row = append(row, c.key)
	}
	if err := out.Write(row); err != nil {
		return err
	}
	err := eachRow(r, func(cells []cell) error {
		for j, c := range cells {
			if row[j] = c.text; c.isName {
				row[j] = textfile.Cell(c.text)
			}
		}
		return out.Write(row)
	})
	if err != nil {
		return err
	}
	out.Flush()
	return out.Error()
}

// ExportJSON writes the rows of [ExportCSV] as JSON objects, one on a line.
// Names are left as they are, and numbers that are not finite are null.
func ExportJSON(w io.Writer, r *Reader) error {
	out := bufio.NewWriter(w)
	var line []byte
	err := eachRow(r, func(cells []cell) error {
		line = line[:0]
		for _, c := range cells {
			line = append(line, `,"`+c.key+`":`...)
			line = append(line, c.json()...)
		}
		line[0] = '{'
		_, err := out.Write(append(line, "}\n"...))
		return err
	})
	if err != nil {
		return err
	}
	return out.Flush()
}

func (c cell) json() string {
	switch {
	case c.isName:
		quoted, _ := json.Marshal(c.text) //nolint:errchkjson // a string always has a JSON form
		return string(quoted)
	case c.text == "NaN" || c.text == "+Inf" || c.text == "-Inf":
		return "null"
	}
	return c.text
}

func stepCells(cells []cell, solve string, e *Step) []cell {
	return flatten(append(cells[:0], cell{"solve", solve, true}), e)
}

func eachRow(r *Reader, write func([]cell) error) error {
	var cells []cell
	for {
		record, err := r.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if step, ok := record.Event.(*Step); ok {
			cells = stepCells(cells, record.Solve, step)
			if err := write(cells); err != nil {
				return err
			}
		}
	}
}
