package iis

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"sync/atomic"
	"testing"

	"infeas/core/farkas"
	"infeas/core/model"
	"infeas/core/progress"
	"infeas/core/solve"
	"infeas/internal/testmodels"
)

// The numbers of these models are a digit times a power of ten in this range.
const leastExponent, greatestExponent = -10, 14

// extremeWork ends the searches that wander along wide integers.
const extremeWork = 1_000_000

func decimalAt(rng *rand.Rand, exponent int) float64 {
	digit := (1 + rng.IntN(9)) * (1 - 2*rng.IntN(2))
	value, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", digit, min(max(exponent, leastExponent), greatestExponent)), 64)
	return value
}

func anyExponent(rng *rand.Rand) int {
	return leastExponent + rng.IntN(greatestExponent-leastExponent+1)
}

func exponentOf(value float64) int {
	if value == 0 {
		return 0
	}
	return int(math.Floor(math.Log10(math.Abs(value))))
}

func exactly(value float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(value, 'g', -1, 64))
	return r
}

// plantedColumn returns a column and a value within its bounds.
func plantedColumn(rng *rand.Rand, integers bool) (column model.Column, x float64) {
	column = model.Column{Lower: -model.Inf, Upper: model.Inf, Integer: integers && rng.IntN(3) > 0}
	switch {
	case !column.Integer:
		x = decimalAt(rng, anyExponent(rng))
	case rng.IntN(2) == 0:
		return model.Column{Upper: 1, Integer: true}, float64(rng.IntN(2))
	default:
		x = decimalAt(rng, anyExponent(rng)*rng.IntN(2))
		x = math.Copysign(math.Ceil(math.Abs(x)), x)
	}
	far := math.Abs(x) + math.Abs(decimalAt(rng, anyExponent(rng)))
	column.Lower = [...]float64{-model.Inf, -far, min(x, 0), x}[rng.IntN(4)]
	column.Upper = [...]float64{model.Inf, model.Inf, far, x}[rng.IntN(4)]
	return column, x
}

// plantedRow returns a row that x meets in exact arithmetic. Half of its terms are of one size, so that they compete.
func plantedRow(rng *rand.Rand, x []float64) model.Row {
	row, size, level := model.Row{}, anyExponent(rng), new(big.Rat)
	for j := range x {
		coef := decimalAt(rng, [...]int{size - exponentOf(x[j]), size - exponentOf(x[j]), 0, anyExponent(rng)}[rng.IntN(4)])
		if rng.IntN(3) > 0 && math.Abs(coef*x[j]) <= 1e15 {
			row.Terms = append(row.Terms, model.Term{Col: j, Coef: coef})
			level.Add(level, new(big.Rat).Mul(exactly(coef), exactly(x[j])))
		}
	}
	row.Lower, _ = level.Float64()
	if row.Upper = row.Lower; exactly(row.Lower).Cmp(level) != 0 {
		row.Lower, row.Upper = math.Nextafter(row.Lower, -model.Inf), math.Nextafter(row.Upper, model.Inf)
	}
	return loosenedRow(rng, row)
}

func loosenedRow(rng *rand.Rand, row model.Row) model.Row {
	slack := [...]float64{0, 0, 1e-3, 0.5}[rng.IntN(4)] * math.Abs(row.Lower)
	switch rng.IntN(5) {
	case 0, 1:
		row.Lower, row.Upper = row.Lower-slack, model.Inf
	case 2, 3:
		row.Lower, row.Upper = -model.Inf, row.Upper+slack
	}
	return row
}

// plantedFunction returns a row on one function of the columns, which x meets with room for rounding.
func plantedFunction(rng *rand.Rand, x []float64) model.Row {
	operators := [...]model.Op{model.OpLog, model.OpSqrt, model.OpExp, model.OpSin, model.OpTanh, model.OpAbs, model.OpProduct, model.OpQuotient}
	for {
		op, args := operators[rng.IntN(len(operators))], []*model.Expr{model.Variable(rng.IntN(len(x))), model.Variable(rng.IntN(len(x)))}
		row := model.Row{Expr: model.Apply(op, args[:op.Arity()]...)}
		if j := rng.IntN(len(x)); rng.IntN(2) == 0 {
			row.Terms = []model.Term{{Col: j, Coef: decimalAt(rng, exponentOf(row.Expr.At(x))-exponentOf(x[j]))}}
		}
		if level, size := row.Level(x), math.Abs(row.Expr.At(x)); math.Abs(level)+size <= 1e15 {
			row.Lower, row.Upper = level-1e-12*(math.Abs(level)+size), level+1e-12*(math.Abs(level)+size)
			return loosenedRow(rng, row)
		}
	}
}

// extremeModel returns a minimisation and a point of it. By the seed it is linear or not, and has integers or none.
func extremeModel(seed int) (*model.Model, []float64) {
	rng, m := testmodels.Seeded(seed), &model.Model{}
	x := make([]float64, 2+rng.IntN(4))
	for j := range x {
		var column model.Column
		if column, x[j] = plantedColumn(rng, seed%4 > 0 && seed%8 != 3); rng.IntN(2) == 0 {
			column.Cost = decimalAt(rng, -exponentOf(x[j]))
		}
		m.Columns = append(m.Columns, column)
	}
	for i := range 1 + rng.IntN(5) {
		row := plantedRow(rng, x)
		if seed%4 == 3 && i < 2 {
			row = plantedFunction(rng, x)
		}
		m.Rows = append(m.Rows, row)
	}
	return m, x
}

func TestAPlantedPointIsNeverRefuted(t *testing.T) {
	const models = 1200
	found := 0
	for seed := range models {
		m, x := extremeModel(seed)
		if !m.Feasible(x, 0) {
			t.Fatalf("seed %d: the planted point misses %v", seed, m.Violations(x, 0))
		}
		for _, explain := range [...]bool{false, true} {
			a := solve.NewOracle(m, 0).Ask(t.Context(), solve.Question{MaxWork: extremeWork, Explain: explain})
			if a.Status == model.Infeasible {
				t.Errorf("seed %d: the oracle refutes it, with Explain %v", seed, explain)
			}
			if a.Status == model.Feasible && !explain {
				found++
			}
		}
		r, planted := solve.Solve(t.Context(), m, solve.Options{MaxWork: extremeWork}), m.Objective(x)
		if r.Status == model.Infeasible || r.Borderline || r.Bound > planted+0.01*(10+math.Abs(planted)) {
			t.Errorf("seed %d: %v, borderline %v, with bound %g, but the planted point gives %g", seed, r.Status, r.Borderline, r.Bound, planted)
		}
	}
	if found < models*9/10 {
		t.Errorf("a point was found in only %d of %d models", found, models)
	}
}

// endingAfter returns a context that ends with so many reports of progress, which is a repeatable moment.
func endingAfter(t *testing.T, reports int64) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	var heard atomic.Int64
	return progress.With(ctx, func(progress.Event) {
		if heard.Add(1) == reports {
			cancel()
		}
	})
}

// shifted moves the sides of one row, which makes about half of the models infeasible.
func shifted(seed int) *model.Model {
	m, _ := extremeModel(seed)
	rng := testmodels.Seeded(-seed)
	row := &m.Rows[rng.IntN(len(m.Rows))]
	shift := math.Abs(decimalAt(rng, exponentOf(min(math.Abs(row.Lower), math.Abs(row.Upper)))-rng.IntN(3)*rng.IntN(3)))
	if row.Lower == -model.Inf {
		shift = -shift
	}
	row.Lower, row.Upper = row.Lower+shift, row.Upper+shift
	return m
}

// A point that holds to rounding rules out "infeasible", whichever command found it. One that
// holds only within the tolerance does not, but must then come with a note.
func TestCheckSolveAndConflictsAgree(t *testing.T) {
	const models = 600
	seen := map[model.Status]int{}
	for seed := range models {
		m := shifted(seed)
		r := solve.Solve(t.Context(), m, solve.Options{MaxWork: extremeWork})
		if r.Stopped {
			continue
		}
		v := farkas.Decide(endingAfter(t, 6), m, farkas.Options{})
		seen[v.Status]++
		if v.Status == model.Infeasible && !v.Borderline && r.Point != nil && !r.Borderline {
			t.Errorf("seed %d: the verdict is infeasible, but Solve has the point %v", seed, r.Point)
		}
		if v.Status == model.Feasible && r.Status == model.Infeasible && (v.Note == "" || m.Feasible(v.Point, 0)) {
			t.Errorf("seed %d: Solve says infeasible, but the verdict has the point %v", seed, v.Point)
		}
		found := Find(endingAfter(t, 6), m, Options{From: &v})
		if !v.Local && (len(found.Conflicts) > 0) != (v.Status == model.Infeasible) {
			t.Errorf("seed %d: the verdict is %v, with %d conflicts", seed, v.Status, len(found.Conflicts))
		}
		for _, c := range found.Conflicts {
			part := m.Subset(c.Members).Model
			if x := solve.Solve(t.Context(), part, solve.Options{MaxWork: extremeWork}).Point; c.Certificate == nil && !c.Local && part.Feasible(x, 0) || c.Certificate != nil && c.Certificate.Check(m) != nil {
				t.Errorf("seed %d: %v is no conflict: Solve gives %v", seed, c.Members, x)
			}
		}
	}
	if min(seen[model.Feasible], seen[model.Infeasible]) < models/5 {
		t.Errorf("the verdicts are %v", seen)
	}
}
