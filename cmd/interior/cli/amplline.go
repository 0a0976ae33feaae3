package cli

import (
	"fmt"
	"os"
	"strings"
)

// amplLine is a command line in the form that the AMPL Solver Library defines:
//
//	interior [-s] [-e] [-oFILE] STUB [-AMPL] [key=value ...]
type amplLine struct {
	stub       string
	fromClient bool   // -AMPL
	writeSol   bool   // -AMPL, -s or -o
	solPath    string // -o
	noEcho     bool   // -e
	options    []string
}

// parseAMPLLine reports whether args are in that form. Without -AMPL or a flag,
// they are if the first is no command and names a .nl file.
func parseAMPLLine(args []string, isCommand func(string) bool) (line amplLine, ok bool) {
	args = line.takeFlags(args)
	if len(args) == 0 {
		return line, false
	}
	line.stub, line.options = args[0], args[1:]
	if len(args) > 1 && strings.HasPrefix(args[1], "-AMPL") {
		line.fromClient, line.writeSol, line.options = true, true, args[2:]
		return line, true
	}
	if isCommand(line.stub) && (line.solPath != "" || !line.writeSol && !line.noEcho) {
		return line, false // interior -o result.json solve HS71 is that command's -o
	}
	if line.writeSol || line.noEcho {
		return line, true
	}
	_, named := cutExtension(line.stub)
	_, _, err := line.files()
	return line, named || err == nil
}

// takeFlags reads the flags before the stub, and returns the rest.
func (l *amplLine) takeFlags(args []string) []string {
	for ; len(args) > 0; args = args[1:] {
		switch flag := args[0]; {
		case flag == "--":
		case flag == "-s":
			l.writeSol = true
		case flag == "-e":
			l.noEcho = true
		case flag == "-o" && len(args) > 1:
			args = args[1:]
			l.writeSol, l.solPath = true, args[0]
		case strings.HasPrefix(flag, "-o"):
			l.writeSol, l.solPath = true, flag[2:]
		default:
			return args
		}
	}
	return nil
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
