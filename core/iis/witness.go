package iis

import (
	"context"
	"fmt"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/core/solve"
	"infeas/internal/member"
	"infeas/internal/parallel"
)

// Witness returns a point of m that meets every member of the conflict but the
// one at the given place, and so shows that it is needed. It is nil if a bounded effort finds none.
func Witness(ctx context.Context, m *model.Model, c Conflict, place int, o Options) []float64 {
	if c.Witnesses != nil && c.Witnesses[place] != nil {
		return densePoint(m, c.Witnesses[place])
	}
	part := m.Subset(c.Members)
	return densePoint(m, solveWitness(ctx, solve.NewOracle(part.Model, o.Tolerance), part, c.Members[place]))
}

// solveWitness returns the witness of k, given an oracle on the conflict's part of the model, or nil.
func solveWitness(ctx context.Context, oracle *solve.Oracle, part model.Subset, k model.Member) []model.Term {
	oracle.Drop(localMember(part, k))
	defer oracle.Restore(localMember(part, k))
	if point := oracle.Ask(progress.With(ctx, nil), solve.Question{MaxWork: numeric.WitnessBudget.For(part.Model)}).Point; point != nil {
		return nonzeros(part, point)
	}
	return nil
}

// linearWitnesses returns the witnesses of a linear conflict. Each is a few pivots from the one before.
func linearWitnesses(ctx context.Context, m *model.Model, members []model.Member, tolerance float64) [][]model.Term {
	const membersPerWorker = 200
	part, witnesses := m.Subset(members), make([][]model.Term, len(members))
	progress.Report(ctx, "finding witnesses", fmt.Sprintf("%d members", len(members)))
	workers := min(1+len(members)/membersPerWorker, trialWidth)
	parallel.Each(workers, func(worker int) {
		oracle := solve.NewOracle(part.Model, tolerance)
		for place := worker * len(members) / workers; place < (worker+1)*len(members)/workers && ctx.Err() == nil; place++ {
			witnesses[place] = solveWitness(ctx, oracle, part, members[place])
		}
	})
	return witnesses
}

// witnessTable holds the witnesses of a part's members, by their nonzero values in the whole model.
type witnessTable struct {
	part model.Subset
	of   map[model.Member][]model.Term
	// byColumn gives the latest witness of a member that uses the column.
	byColumn [][]model.Term
	// latest is the last point of any trial, in the part.
	latest []float64
}

func (t *witnessTable) has(k model.Member) bool { return t.of[k] != nil }

// add takes over a point of the part, unless the member has its witness.
func (t *witnessTable) add(k model.Member, values []model.Term) {
	if t.has(k) {
		return
	}
	for at := range values {
		values[at].Col = t.part.Columns[values[at].Col]
	}
	t.of[k] = values
	for _, j := range member.Columns(t.part.Model, k) {
		t.byColumn[j] = values
	}
}

// near returns a point of the part that should take little repair to meet all members
// but the given ones: the witness of a neighbour, or else the latest point, or nil.
func (t *witnessTable) near(members []model.Member) []float64 {
	if len(members) != 1 {
		return t.latest
	}
	for _, j := range member.Columns(t.part.Model, members[0]) {
		if t.byColumn[j] == nil {
			continue
		}
		point := make([]float64, len(t.part.Columns))
		for _, value := range t.byColumn[j] {
			at, _ := slices.BinarySearch(t.part.Columns, value.Col)
			point[at] = value.Coef
		}
		return point
	}
	return t.latest
}
