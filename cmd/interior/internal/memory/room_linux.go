package memory

import (
	"fmt"
	"math"
	"os"

	"golang.org/x/sys/unix"
)

// Room returns how many more bytes the process can hope to get: the least that
// the machine, its container and its resource limits allow.
func Room() int64 {
	var mappedPages int64
	scan("/proc/self/statm", &mappedPages)
	room := min(limit(unix.RLIMIT_DATA), limit(unix.RLIMIT_AS)-mappedPages*int64(os.Getpagesize()))

	container := room
	scan("/sys/fs/cgroup/memory.max", &container)
	room = min(room, container)

	var machine unix.Sysinfo_t
	if unix.Sysinfo(&machine) == nil {
		room = min(room, (int64(machine.Totalram)+int64(machine.Totalswap))*int64(machine.Unit))
	}
	return room
}

// SaveAddressSpace may start the program again, so it must be called first.
//
// Schedulers cap a job's address space, of which Go reserves 1.2 GB at once.
// Where the program is linked with glibc, as go install links it, each thread
// reserves 64 MB more for an allocator that is never used, and under a cap of
// 2 GB little is left. Only the environment at the start can prevent that.
func SaveAddressSpace() {
	const arenas = "MALLOC_ARENA_MAX"
	if limit(unix.RLIMIT_AS) == math.MaxInt64 || os.Getenv(arenas) != "" {
		return
	}
	if self, err := os.Executable(); err == nil && os.Setenv(arenas, "1") == nil {
		_ = unix.Exec(self, os.Args, os.Environ()) // on failure, go on as we are
	}
}

func limit(resource int) int64 {
	var l unix.Rlimit
	if unix.Getrlimit(resource, &l) != nil {
		return math.MaxInt64
	}
	return int64(min(l.Cur, math.MaxInt64))
}

// scan sets v to the number that begins a file, if there is one.
func scan(path string, v *int64) {
	if text, err := os.ReadFile(path); err == nil {
		_, _ = fmt.Sscan(string(text), v)
	}
}
