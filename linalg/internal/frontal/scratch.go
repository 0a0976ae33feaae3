package frontal

// scratch is the memory in which a worker factors a part.
type scratch struct {
	front []float64 // for the large front at hand
	stack []float64 // contribution blocks that wait for a front of the same part
}

// room is the size that the plan asks for in a [scratch].
type room struct{ front, stack int }

func (r room) total() int { return r.front + r.stack }

func (r room) atLeast(other room) room {
	return room{max(r.front, other.front), max(r.stack, other.stack)}
}

// in returns a scratch at the start of memory. Either array moves out if delays make
// it outgrow its room.
func (r room) in(memory []float64) scratch {
	return scratch{memory[:0:r.front], memory[r.front:r.front:r.total()]}
}

// allocateScratch gives the trunk the memory that the workers use for the branches,
// which are done before it begins.
func (l *LDL) allocateScratch(ofTrunk, ofBranch room) {
	memory := make([]float64, max(ofTrunk.total(), len(l.workers)*ofBranch.total()))
	l.trunkScratch = ofTrunk.in(memory)
	for i := range l.workers {
		l.workers[i].branchScratch = ofBranch.in(memory[i*ofBranch.total():])
	}
}
