package cli

import (
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
)

const module = "github.com/interior/interior"

// version returns the module's version. A build that has none still gets three
// dotted numbers, without which Pyomo takes the solver for unavailable.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
			if m.Path == module && strings.HasPrefix(m.Version, "v") {
				return m.Version
			}
		}
	}
	return "v0.0.0-devel"
}

// versionLine answers --version. Pyomo's newer Ipopt interfaces accept only a
// line that begins "Ipopt X.Y.Z", so a copy or link named ipopt leads with the
// Ipopt release whose protocol it speaks.
func versionLine(program string) string {
	line := "interior " + version() + " (" + runtime.GOOS + "/" + runtime.GOARCH + ", " + runtime.Version() + ")"
	if calledIpopt(program) {
		return "Ipopt 3.14.0 protocol, served by " + line
	}
	return line
}

// calledIpopt reports whether the program stands in Ipopt's place, under its name.
func calledIpopt(program string) bool { return programName(program) == "ipopt" }

// programName returns the name under which the program was called.
func programName(program string) string {
	return strings.TrimSuffix(strings.ToLower(filepath.Base(program)), ".exe")
}
