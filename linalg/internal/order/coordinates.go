package order

import (
	"context"
	"math"
	"slices"
)

// coordinate gives each vertex its distance from a landmark. Neighbours differ
// by at most one, so in any part of the graph the vertices with one value
// separate those with less from those with more. A few searches of the whole
// graph thus supply separators for every level of the dissection.
//
// Each component has a landmark and a range of values of its own.
type coordinate []int32

const maxCoordinates = 6

// surveyor chooses landmarks at the corners of a graph. On a grid with a
// five- or seven-point stencil their separators are the diagonals, which are
// smaller than the grid's own lines and planes.
type surveyor struct {
	g          *Graph
	queue      []int32
	components [][]corner
}

// corner is a vertex with no neighbour farther from the inside of the graph.
type corner struct {
	vertex int32
	// novelty is its least distance from either end of a coordinate. At an end,
	// a landmark would repeat that coordinate or mirror it.
	novelty int32
}

func survey(ctx context.Context, g *Graph) ([]coordinate, error) {
	s := surveyor{g: g, queue: make([]int32, g.Len())}
	s.findCorners()
	var all []coordinate
	for novel := true; novel && len(all) < maxCoordinates; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var c coordinate
		c, novel = s.nextCoordinate()
		all = append(all, c)
	}
	return all, nil
}

// findCorners lists the corners of each component, the farthest first.
func (s *surveyor) findCorners() {
	g, component, distance := s.g, unreached(s.g.Len()), unreached(s.g.Len())
	var corners []corner
	for root := range int32(g.Len()) {
		if component[root] >= 0 {
			continue
		}
		inside := slices.MaxFunc(g.search(root, 0, component, s.queue), g.compareDegrees)
		first := len(corners)
		for _, v := range slices.Backward(g.search(inside, 0, distance, s.queue)) {
			if !slices.ContainsFunc(g.neighbours(v), func(u int32) bool { return distance[u] > distance[v] }) {
				corners = append(corners, corner{v, math.MaxInt32})
			}
		}
		s.components = append(s.components, corners[first:])
	}
}

// nextCoordinate measures from the most novel corner of each component, and
// reports whether any novel corner is left.
func (s *surveyor) nextCoordinate() (c coordinate, novel bool) {
	c = unreached(s.g.Len())
	var low int32
	for _, corners := range s.components {
		landmark := slices.MaxFunc(corners, func(a, b corner) int { return int(a.novelty - b.novelty) })
		reached := s.g.search(landmark.vertex, low, c, s.queue)
		high := c[reached[len(reached)-1]]
		for i := range corners {
			at := c[corners[i].vertex]
			corners[i].novelty = min(corners[i].novelty, at-low, high-at)
			novel = novel || corners[i].novelty > (high-low)/16
		}
		low = high + 2 // the unused value separates the components for free
	}
	return c, novel
}

func unreached(n int) []int32 { return slices.Repeat([]int32{-1}, n) }

// search goes breadth first from root through the vertices whose distance is
// negative, and sets that, counting from origin. It returns them, in queue.
func (g *Graph) search(root, origin int32, distance, queue []int32) []int32 {
	distance[root] = origin
	queue = append(queue[:0], root)
	for k := 0; k < len(queue); k++ {
		v := queue[k]
		next := distance[v] + 1
		for _, u := range g.neighbours(v) {
			if distance[u] < 0 {
				distance[u] = next
				queue = append(queue, u)
			}
		}
	}
	return queue
}

// bestLevel returns the value of c that splits the vertices at least cost, and
// the weights of the three parts. It counts in the memory of histogram.
func (c coordinate) bestLevel(g *Graph, vertices []int32, histogram *[]int32) (level int32, best weights) {
	low, high := c[vertices[0]], c[vertices[0]]
	for _, v := range vertices {
		low, high = min(low, c[v]), max(high, c[v])
	}
	*histogram = resized(*histogram, int(high-low+1))
	var w weights
	for _, v := range vertices {
		(*histogram)[c[v]-low] += g.weight(v)
		w[right] += g.weight(v)
	}
	least := math.Inf(1)
	for k, count := range *histogram {
		w = weights{left: w[left] + w[separator], right: w[right] - count, separator: count}
		if cost := w.cost(); cost < least {
			least, level, best = cost, low+int32(k), w
		}
	}
	return level, best
}

// side returns the part that v lies in when level is the separator.
func (c coordinate) side(v, level int32) side {
	switch {
	case c[v] < level:
		return left
	case c[v] > level:
		return right
	}
	return separator
}
