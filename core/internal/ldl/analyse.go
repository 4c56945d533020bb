// Package ldl factors sparse symmetric matrices as LDLᵀ without pivoting.
//
// That suits a quasi-definite matrix [H Aᵀ; A −G], with H and G positive
// definite, which has such factors in every order. The order is therefore
// chosen once, for sparsity alone, and a dense row or column of A costs one
// dense row of L instead of filling AAᵀ.
package ldl

import (
	"context"
	"slices"

	"infeas/internal/lists"
)

// maxWidth keeps the scaled rows of an update in the second-level cache.
const maxWidth = 8 * tileColumns

// none stands for no node.
const none = -1

// Place is the position of an entry off the diagonal, and of its mirror image.
type Place struct{ I, J int32 }

// supernode is a run of columns of L that are stored with the same rows below the diagonal.
type supernode struct {
	first, width int
	rows         []int32   // rising; the supernode's own columns come first
	values       []float64 // len(rows) × width, row by row
	wide         []double  // the same in twice the precision, after Widen
	updates      []update  // by rising source
	task         int32
}

// update names the rows of an earlier supernode that are columns of a later one.
type update struct{ source, from, to int32 }

// Factors holds the factors of matrices that share one pattern.
type Factors struct {
	order      []int32 // the original index of each pivot
	nodes      []supernode
	nodeOf     []int32
	tasks      []task
	values     []float64 // backs every supernode, from the first factorisation on
	slots      []int     // where each Place is in values
	pivots     []float64
	work, size int64
	workers    []*worker
	permuted   []float64 // scratch of Solve
	wide       *wideWork
}

// Analyse prepares the factors of n × n matrices with entries at the given
// places. A place may repeat; its values are then summed.
// It fails only if the context ends.
func Analyse(ctx context.Context, n int, places []Place) (*Factors, error) {
	f := &Factors{order: identity(n), nodeOf: make([]int32, n), pivots: make([]float64, n), permuted: make([]float64, n)}
	var adjacent [][]int32
	renumber := func() { adjacent = adjacency(n, places, inverse(f.order)) }
	for _, stage := range [...]func(){
		renumber, func() { f.order = minimumFill(ctx, adjacent) },
		renumber, func() { f.order = postorder(f.order, eliminationTree(adjacent)) },
		renumber, func() { f.findSupernodes(adjacent, eliminationTree(adjacent)) },
		func() { f.locate(places, inverse(f.order)) }, f.planTasks,
	} {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		stage()
	}
	return f, nil
}

// Work estimates the multiplications in one factorisation.
func (f *Factors) Work() int64 { return f.work }

// Size counts the entries that the factors store. Their room is taken by the first factorisation.
func (f *Factors) Size() int64 { return f.size }

func identity(n int) []int32 { return lists.Of(n, func(i int) int32 { return int32(i) }) }

func inverse(order []int32) []int32 {
	position := make([]int32, len(order))
	for k, i := range order {
		position[i] = int32(k)
	}
	return position
}

// adjacency returns the neighbours of every node, each once, after renumbering.
func adjacency(n int, places []Place, position []int32) [][]int32 {
	counts := make([]int, n)
	for _, p := range places {
		counts[position[p.I]]++
		counts[position[p.J]]++
	}
	adjacent := listsWithRoom[int32](counts)
	for _, p := range places {
		i, j := position[p.I], position[p.J]
		adjacent[i], adjacent[j] = append(adjacent[i], j), append(adjacent[j], i)
	}
	seenFrom := slices.Repeat([]int32{none}, n)
	for i := range int32(n) {
		distinct := adjacent[i][:0]
		for _, j := range adjacent[i] {
			if seenFrom[j] != i {
				seenFrom[j], distinct = i, append(distinct, j)
			}
		}
		adjacent[i] = distinct
	}
	return adjacent
}

// eliminationTree returns, for each column of L, its first row below the diagonal.
func eliminationTree(adjacent [][]int32) []int32 {
	parent := slices.Repeat([]int32{none}, len(adjacent))
	ancestor := slices.Clone(parent)
	for k := range int32(len(adjacent)) {
		for _, i := range adjacent[k] {
			for i != none && i < k {
				above := ancestor[i]
				ancestor[i] = k
				if above == none {
					parent[i] = k
				}
				i = above
			}
		}
	}
	return parent
}

// postorder reorders the pivots so that every subtree is a run. The fill stays the same.
func postorder(order, parent []int32) []int32 {
	size := make([]int32, len(order))
	for k, above := range parent {
		size[k]++
		if above != none {
			size[above] += size[k]
		}
	}
	sorted, end := make([]int32, len(order)), make([]int32, len(order))
	rootsEnd := int32(len(order))
	for k, above := range slices.Backward(parent) {
		free := &rootsEnd
		if above != none {
			free = &end[above]
		}
		end[k] = *free - 1
		sorted[end[k]] = order[k]
		*free -= size[k]
	}
	return sorted
}

// columnCounts returns the entries below the diagonal in each column of L, for a
// postordered tree, by the method of Gilbert, Ng and Peyton. Row i of L is a subtree.
// Each of its leaves adds one to the columns above it, and the ancestor that it
// shares with the leaf before takes one away.
func columnCounts(adjacent [][]int32, parent []int32) []int {
	n := len(parent)
	counts, ancestor, firstBelow := make([]int, n), identity(n), identity(n)
	lastNeighbour, lastLeaf := slices.Repeat([]int32{none}, n), slices.Repeat([]int32{none}, n)
	root := func(j int32) int32 {
		for ; ancestor[j] != j; j = ancestor[j] {
			ancestor[j] = ancestor[ancestor[j]]
		}
		return j
	}
	for j := range int32(n) {
		if lastLeaf[j] != none {
			counts[j]-- // the subtree of row j ends below its diagonal
		}
		for _, i := range adjacent[j] {
			if i > j && lastNeighbour[i] < firstBelow[j] {
				if counts[j]++; lastLeaf[i] != none {
					counts[root(lastLeaf[i])]--
				}
				lastLeaf[i] = j
			}
			lastNeighbour[i] = j
		}
		if above := parent[j]; above != none {
			ancestor[j], firstBelow[above] = above, min(firstBelow[above], firstBelow[j])
		}
	}
	for j, above := range parent {
		if above != none {
			counts[above] += counts[j]
		}
	}
	return counts
}

// findSupernodes joins each column to the supernode of its last child, if that stores few zeros.
func (f *Factors) findSupernodes(adjacent [][]int32, parent []int32) {
	const entriesPerZero = 8
	below, zeros := columnCounts(adjacent, parent), 0
	for j, count := range below {
		f.work += int64(count+1) * int64(count+2) / 2
		joined := false
		if j > 0 && int(parent[j-1]) == j {
			node := &f.nodes[len(f.nodes)-1]
			zeros += node.width * (count + 1 - below[j-1])
			if joined = node.width < maxWidth && entriesPerZero*zeros <= (node.width+1)*(count+1); joined {
				node.width++
			}
		}
		if !joined {
			f.nodes, zeros = append(f.nodes, supernode{first: j, width: 1}), 0
		}
		f.nodeOf[j] = int32(len(f.nodes) - 1)
	}
	f.findRows(adjacent, parent, below)
	f.findUpdates()
}

// findRows lists the rows of each supernode, by walking up the subtree of each row of L.
func (f *Factors) findRows(adjacent [][]int32, parent []int32, below []int) {
	sizes, above := make([]int, len(f.nodes)), make([]int32, len(f.nodes))
	for s := range f.nodes {
		node := &f.nodes[s]
		last := node.first + node.width - 1
		if sizes[s] = node.width + below[last]; parent[last] != none {
			above[s] = f.nodeOf[parent[last]]
		}
		f.size += int64(sizes[s]) * int64(node.width)
	}
	rows := listsWithRoom[int32](sizes)
	for i, own := range f.nodeOf {
		rows[own] = append(rows[own], int32(i))
		for _, j := range adjacent[i] {
			for s := f.nodeOf[j]; s < own && int(rows[s][len(rows[s])-1]) != i; s = above[s] {
				rows[s] = append(rows[s], int32(i))
			}
		}
	}
	for s := range f.nodes {
		f.nodes[s].rows = rows[s]
	}
}

// findUpdates lists, for each supernode, the earlier ones that have a row among its columns.
func (f *Factors) findUpdates() {
	each := func(visit func(target int32, u update)) {
		for s := range f.nodes {
			rows := f.nodes[s].rows
			for from, to := f.nodes[s].width, 0; from < len(rows); from = to {
				target := f.nodeOf[rows[from]]
				for to = from + 1; to < len(rows) && f.nodeOf[rows[to]] == target; {
					to++
				}
				visit(target, update{int32(s), int32(from), int32(to)})
			}
		}
	}
	sizes := make([]int, len(f.nodes))
	each(func(target int32, _ update) { sizes[target]++ })
	updates := listsWithRoom[update](sizes)
	each(func(target int32, u update) { updates[target] = append(updates[target], u) })
	for s := range f.nodes {
		f.nodes[s].updates = updates[s]
	}
}

// listsWithRoom returns empty lists of the given capacities, in one array.
func listsWithRoom[T int32 | update](sizes []int) [][]T {
	pool := make([]T, lists.Sum(sizes, func(size int) int { return size }))
	return lists.Map(sizes, func(size int) (room []T) {
		room, pool = pool[:0:size], pool[size:]
		return room
	})
}

// locate finds where each place will be stored.
func (f *Factors) locate(places []Place, position []int32) {
	starts := make([]int, len(f.nodes)+1)
	for s := range f.nodes {
		starts[s+1] = starts[s] + len(f.nodes[s].rows)*f.nodes[s].width
	}
	f.slots = make([]int, len(places))
	for k, p := range places {
		i, j := max(position[p.I], position[p.J]), min(position[p.I], position[p.J])
		node := &f.nodes[f.nodeOf[j]]
		row, _ := slices.BinarySearch(node.rows, i)
		f.slots[k] = starts[f.nodeOf[j]] + row*node.width + int(j) - node.first
	}
}
