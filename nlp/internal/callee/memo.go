package callee

import (
	"math"
	"slices"
)

// memo remembers what a function gave for its latest arguments: at least as many
// as fit in its capacity, and at most twice that.
type memo struct {
	capacity   int // in numbers
	young, old generation
}

// generation holds records side by side, each a key and then its value.
type generation struct {
	records []float64
	byHash  map[uint64]int
}

func hash(key []float64) (h uint64) {
	const golden = 0x9e3779b97f4a7c15
	for _, v := range key {
		h = (h ^ math.Float64bits(v)) * golden
		h ^= h >> 32
	}
	return h
}

// recall sets value to what is remembered of key, if anything is.
func (m *memo) recall(value, key []float64) bool {
	h := hash(key)
	if m.young.recall(value, key, h) {
		return true
	}
	found := m.old.recall(value, key, h)
	if found {
		m.remember(value, key)
	}
	return found
}

func (g *generation) recall(value, key []float64, h uint64) bool {
	at, found := g.byHash[h]
	same := func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }
	if !found || !slices.EqualFunc(g.records[at:at+len(key)], key, same) {
		return false
	}
	copy(value, g.records[at+len(key):])
	return true
}

func (m *memo) remember(value, key []float64) {
	if len(m.young.records) >= m.capacity {
		m.old.forget()
		m.young, m.old = m.old, m.young
	}
	g := &m.young
	if g.byHash == nil {
		g.byHash = make(map[uint64]int)
	}
	g.byHash[hash(key)] = len(g.records)
	g.records = append(append(g.records, key...), value...)
}

func (m *memo) forget() {
	m.young.forget()
	m.old.forget()
}

func (g *generation) forget() {
	g.records = g.records[:0]
	clear(g.byHash)
}
