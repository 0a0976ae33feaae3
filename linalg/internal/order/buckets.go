package order

// buckets is a priority queue of vertices with small keys. Among equal keys the
// last one in is the first out.
type buckets struct {
	// links holds a circular list for each key: first the vertices, and after
	// them one head for each key.
	links    []link
	vertices int32
	least    int32 // no list before this head has a member
}

type link struct{ next, prev int32 }

// reset empties the queue, for keys up to maxKey. Larger ones count as maxKey.
func (b *buckets) reset(vertices, maxKey int32) {
	b.links = resized(b.links, int(vertices+maxKey+1))
	b.vertices, b.least = vertices, vertices
	for i := range b.links {
		b.links[i] = link{int32(i), int32(i)}
	}
}

// set gives v a key, whether or not it is in the queue.
func (b *buckets) set(v, key int32) {
	b.remove(v)
	head := min(b.vertices+key, int32(len(b.links)-1))
	first := b.links[head].next
	b.links[v] = link{first, head}
	b.links[first].prev, b.links[head].next = v, v
	b.least = min(b.least, head)
}

// remove takes v out of the queue if it is there.
func (b *buckets) remove(v int32) {
	l := b.links[v]
	b.links[l.prev].next, b.links[l.next].prev = l.next, l.prev
	b.links[v] = link{v, v}
}

// pop removes a vertex of least key, if there is any.
func (b *buckets) pop() (v int32, ok bool) {
	for ; int(b.least) < len(b.links); b.least++ {
		if v := b.links[b.least].next; v != b.least {
			b.remove(v)
			return v, true
		}
	}
	return 0, false
}
