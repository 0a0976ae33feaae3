package cli

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// amplLine is a command line in the form that the AMPL Solver Library defines:
//
//	interior [-s] [-e] STUB [-AMPL] [key=value ...]
type amplLine struct {
	stub     string
	writeSol bool // -AMPL or -s
	noEcho   bool // -e
	options  []string
}

// parseAMPLLine reports whether args are in that form. Without -AMPL or a flag,
// they are if the first is no command and names a .nl file.
func parseAMPLLine(args []string, isCommand func(string) bool) (line amplLine, ok bool) {
	for len(args) > 0 && slices.Contains([]string{"-s", "-e", "--"}, args[0]) {
		line.writeSol = line.writeSol || args[0] == "-s"
		line.noEcho = line.noEcho || args[0] == "-e"
		args = args[1:]
	}
	if len(args) == 0 {
		return line, false
	}
	line.stub, line.options = args[0], args[1:]
	if len(args) > 1 && strings.HasPrefix(args[1], "-AMPL") {
		line.writeSol, line.options = true, args[2:]
		return line, true
	}
	if line.writeSol || line.noEcho {
		return line, true
	}
	if isCommand(line.stub) {
		return line, false
	}
	_, named := cutExtension(line.stub)
	_, _, err := line.files()
	return line, named || err == nil
}

// files returns the paths of the .nl file and of its answer.
func (l amplLine) files() (nl, sol string, err error) {
	if stub, named := cutExtension(l.stub); named && !isFile(l.stub+".nl") {
		return l.stub, stub + ".sol", nil
	}
	for _, packed := range []string{"", ".gz", ".GZ", ".Gz", ".gZ"} {
		for _, extension := range []string{".nl", ".NL", ".Nl", ".nL"} {
			if path := l.stub + extension + packed; isFile(path) {
				return path, l.stub + ".sol", nil
			}
		}
	}
	return "", "", fmt.Errorf("there is no file %s.nl", l.stub)
}

// cutExtension removes .nl or .nl.gz, in any letter case.
func cutExtension(path string) (stub string, found bool) {
	for _, extension := range []string{".nl", ".nl.gz"} {
		if i := len(path) - len(extension); i >= 0 && strings.EqualFold(path[i:], extension) {
			return path[:i], true
		}
	}
	return path, false
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}
