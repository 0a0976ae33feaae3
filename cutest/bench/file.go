package bench

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"

	"github.com/interior/interior/nlp/textfile"
)

const formatVersion = 1

// line is a line of a results file. Each has the version, so files can be joined.
type line struct {
	Version int `json:"version"`
	Record
}

// ErrCutOff is wrapped by the error for a results file whose last line was not
// written whole. The records before that line come with the error.
var ErrCutOff = errors.New("the last line is cut off")

// ReadFile returns the records in a results file.
func ReadFile(path string) ([]Record, error) {
	text, err := textfile.ReadFile(path, 0)
	if err != nil {
		return nil, err
	}
	records, err := parse(text)
	if err != nil {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return records, err
}

func parse(text []byte) (records []Record, err error) {
	number := 0
	for text := range bytes.Lines(text) {
		number++
		if len(bytes.TrimSpace(text)) == 0 {
			continue
		}
		if isCutOff(text) {
			return records, fmt.Errorf("line %d: %w", number, ErrCutOff)
		}
		r, err := parseLine(text)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
		records = append(records, r)
	}
	return records, nil
}

// isCutOff reports whether text is the start of one of our lines, and no more.
func isCutOff(text []byte) bool {
	start := []byte(`{"version":`)
	return !bytes.HasSuffix(text, []byte("\n")) && !json.Valid(text) &&
		(bytes.HasPrefix(text, start) || bytes.HasPrefix(start, text))
}

func parseLine(text []byte) (Record, error) {
	l := line{Record: Record{Iterations: UnknownCount, Evaluations: UnknownCount, Seconds: math.NaN()}}
	err := json.Unmarshal(text, &l) // a field of the wrong type does not stop it
	switch {
	case l.Version > formatVersion:
		err = fmt.Errorf("these results have format version %d, and this release reads up to %d; use a newer interior", l.Version, formatVersion)
	case err != nil:
		err = fmt.Errorf("not a benchmark result: %w", err)
	case l.Version < 1 || l.Problem == "" || l.Solver == "":
		err = errors.New("not a benchmark result: it needs a version, a problem and a solver")
	case !l.Outcome.valid():
		err = fmt.Errorf("unknown outcome %q", l.Outcome)
	case math.IsNaN(l.Seconds):
		err = errors.New(`"seconds" is missing`)
	case l.Seconds < 0 || l.Iterations < UnknownCount || l.Evaluations < UnknownCount:
		err = errors.New("a count or a time is negative")
	}
	return l.Record, err
}

// WriteFile replaces the file at path with a results file of these records.
func WriteFile(path string, records []Record) error {
	return textfile.Replace(path, func(w io.Writer) error {
		for _, r := range records {
			if err := writeLine(w, r); err != nil {
				return err
			}
		}
		return nil
	})
}

func writeLine(w io.Writer, r Record) error {
	return json.NewEncoder(w).Encode(line{formatVersion, r})
}

// readEarlier returns the whole records in a file that need not exist.
func readEarlier(path string) ([]Record, error) {
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
		return nil, nil
	}
	records, err := ReadFile(path)
	if errors.Is(err, ErrCutOff) {
		err = nil
	}
	return records, err
}

// openToAppend first writes the earlier records again, since new lines cannot
// follow a cut-off one, nor be added to a file in gzip or UTF-16.
func openToAppend(path string, earlier []Record) (*os.File, error) {
	if err := WriteFile(path, earlier); err != nil {
		return nil, err
	}
	return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
}
