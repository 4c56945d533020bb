package ldl

import (
	"cmp"
	"context"
	"math"
	"slices"

	"infeas/core/internal/buckets"
)

// quotient is the graph of a matrix in mid-elimination. An eliminated node
// lives on as an element, which stands for the clique among its neighbours, so
// the graph never grows. Nodes with the same neighbours merge into one of
// greater weight.
type quotient struct {
	nodes    [][]int32 // a node's neighbouring nodes, or an element's clique
	elements [][]int32 // the elements that a node touches
	merged   [][]int32 // the nodes that are eliminated together with a node
	weight   []int32   // 0 once a node is merged, eliminated or put aside
	size     []int32   // the weight of an element's clique; 0 once absorbed
	outside  []int32   // the part of that weight outside the newest clique
	degree   []int32   // a bound on the weight of a node's neighbours
	hash     []int32
	mark     []int
	stamp    int
	left     int32 // total weight of the live nodes
	queue    buckets.Queue
	order    []int32
}

// minimumFill returns an elimination order with little fill, by approximate
// minimum fill (Rothberg and Eisenstat). It takes over the adjacency lists. Dense nodes would make
// every step slow and belong at the end anyway, so they are put there at once.
// The order is incomplete if the context ends the work.
func minimumFill(ctx context.Context, adjacent [][]int32) []int32 {
	n := len(adjacent)
	g := &quotient{
		nodes: adjacent, elements: make([][]int32, n), merged: make([][]int32, n),
		weight: make([]int32, n), size: make([]int32, n), outside: make([]int32, n),
		degree: make([]int32, n), hash: make([]int32, n), mark: make([]int, n),
	}
	g.queue.Reset(n)
	var dense []int32
	for i := range int32(n) {
		if float64(len(adjacent[i])) > 16+10*math.Sqrt(float64(n)) {
			dense = append(dense, i)
			continue
		}
		g.weight[i], g.degree[i] = 1, int32(len(adjacent[i]))
		g.left++
		g.queue.Insert(i, int32(len(adjacent[i])))
	}
	for g.left > 0 && ctx.Err() == nil {
		g.eliminate(g.queue.PopLeast())
	}
	return append(g.order, dense...)
}

func (g *quotient) eliminate(pivot int32) {
	g.emit(pivot)
	clique := g.gatherClique(pivot)
	g.measureElements(clique)
	for _, i := range clique {
		g.prune(i, pivot)
	}
	g.mergeIndistinguishable(clique)
	clique = slices.DeleteFunc(clique, func(i int32) bool { return g.weight[i] == 0 })
	for _, i := range clique {
		g.size[pivot] += g.weight[i]
	}
	for _, i := range clique {
		g.degree[i] = min(g.degree[i]+g.size[pivot], g.left) - g.weight[i]
		g.queue.Insert(i, g.fill(i, pivot))
	}
	g.nodes[pivot], g.elements[pivot] = clique, nil
}

// fill ranks a node by the entries that eliminating it would add, with some credit for
// the nodes that go with it. Its neighbours in the newest clique are joined already.
// The root keeps the rank within the queue's range.
func (g *quotient) fill(i, pivot int32) int32 {
	degree, joined := float64(g.degree[i]), float64(g.size[pivot]-g.weight[i])
	return int32(math.Sqrt(max(degree*degree-joined*joined, 0) / math.Sqrt(float64(g.weight[i]))))
}

func (g *quotient) emit(i int32) {
	g.order = append(append(g.order, i), g.merged[i]...)
	g.left -= g.weight[i]
	g.weight[i] = 0
}

// gatherClique marks and returns the pivot's live neighbours, and absorbs its elements.
func (g *quotient) gatherClique(pivot int32) []int32 {
	g.stamp++
	var clique []int32
	take := func(nodes []int32) {
		for _, i := range nodes {
			if g.weight[i] > 0 && g.mark[i] != g.stamp {
				g.mark[i] = g.stamp
				g.queue.Remove(i)
				clique = append(clique, i)
			}
		}
	}
	take(g.nodes[pivot])
	for _, e := range g.elements[pivot] {
		if g.size[e] > 0 {
			take(g.nodes[e])
			g.size[e], g.nodes[e] = 0, nil
		}
	}
	return clique
}

func (g *quotient) measureElements(clique []int32) {
	for _, i := range clique {
		for _, e := range g.elements[i] {
			if g.mark[e] != g.stamp {
				g.mark[e], g.outside[e] = g.stamp, g.size[e]
			}
			g.outside[e] -= g.weight[i]
		}
	}
}

// prune drops the edges of i that the new element covers, and bounds its
// degree outside that element. A node with none goes with the pivot.
func (g *quotient) prune(i, pivot int32) {
	var degree, hash int32
	elements, nodes := g.elements[i][:0], g.nodes[i][:0]
	for _, e := range g.elements[i] {
		if g.outside[e] <= 0 {
			g.size[e], g.nodes[e] = 0, nil
			continue
		}
		elements = append(elements, e)
		degree, hash = degree+g.outside[e], hash+e
	}
	for _, j := range g.nodes[i] {
		if g.weight[j] > 0 && g.mark[j] != g.stamp {
			nodes = append(nodes, j)
			degree, hash = degree+g.weight[j], hash+j
		}
	}
	if degree == 0 {
		g.emit(i)
		return
	}
	g.elements[i], g.nodes[i], g.hash[i] = append(elements, pivot), nodes, hash
	g.degree[i] = min(g.degree[i], degree)
}

func (g *quotient) mergeIndistinguishable(clique []int32) {
	slices.SortFunc(clique, func(a, b int32) int { return cmp.Compare(g.hash[a], g.hash[b]) })
	for place, i := range clique {
		for _, j := range clique[place+1:] {
			if g.weight[i] == 0 || g.hash[j] != g.hash[i] {
				break
			}
			if g.weight[j] > 0 && g.same(g.nodes[i], g.nodes[j]) && g.same(g.elements[i], g.elements[j]) {
				g.merged[i] = append(append(g.merged[i], j), g.merged[j]...)
				g.weight[i] += g.weight[j]
				g.weight[j] = 0
			}
		}
	}
}

func (g *quotient) same(a, b []int32) bool {
	if len(a) != len(b) {
		return false
	}
	g.stamp++
	for _, i := range a {
		g.mark[i] = g.stamp
	}
	return !slices.ContainsFunc(b, func(i int32) bool { return g.mark[i] != g.stamp })
}
