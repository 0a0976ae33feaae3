package solvelog

import (
	"strconv"
	"time"

	"github.com/interior/interior/nlp"
)

// A cell is one field of an event as text. The key of a nested field is joined
// to that of its object, as in "seconds_total".
type cell struct {
	key, text string
	isName    bool // the text is free-form, and may come from the model
}

// flatten appends the fields of o to cells. Numbers keep all their digits.
func flatten(cells []cell, o object) []cell {
	f := flattener{cells: cells}
	o.fields(&f)
	return f.cells
}

type flattener struct {
	prefix string
	cells  []cell
}

func (f *flattener) add(key, text string, isName bool) {
	f.cells = append(f.cells, cell{f.prefix + key, text, isName})
}

func (f *flattener) integer(key string, p *int)       { f.add(key, strconv.Itoa(*p), false) }
func (f *flattener) text(key string, p *string)       { f.add(key, *p, true) }
func (f *flattener) flag(key string, p *bool)         { f.add(key, strconv.FormatBool(*p), false) }
func (f *flattener) status(key string, p *nlp.Status) { f.add(key, p.String(), false) }

func (f *flattener) number(key string, p *float64) {
	f.add(key, strconv.FormatFloat(*p, 'g', -1, 64), false)
}

func (f *flattener) seconds(key string, p *time.Duration) { f.number(key, new(float64(*p)/1e9)) }

func (f *flattener) object(key string, o object) {
	outer := f.prefix
	f.prefix += key + "_"
	o.fields(f)
	f.prefix = outer
}

func (f *flattener) slots(key string, p []Named) { f.list(key, listOf(&p)) }

func (f *flattener) list(key string, l list) {
	for i := range l.length() {
		f.object(key+"_"+strconv.Itoa(i), l.at(i))
	}
}

// findings are prose, and have no place in a table.
func (*flattener) findings(string, *[]Finding) {}
