package solvelog

// A digest goes on the last line of a solve, so that the line can stand alone:
// a logger may sample the others, or drop their level.
type digest struct {
	events   int // those before it, by which a reader knows whether it has all
	start    Start
	findings []Finding
}

func (s *Solve) newDigest() *digest {
	d := &digest{events: s.events - 1, findings: Diagnose(s).Findings}
	if s.Start != nil {
		d.start = *s.Start
	}
	return d
}

// close takes from the digest of a solve's last line what the log lacks.
func (s *Solve) close(d *digest) {
	if d == nil || s.events > d.events {
		return
	}
	if s.Start == nil && d.start != (Start{}) {
		s.Start = &d.start
	}
	s.logged = append([]Finding{}, d.findings...)
}
