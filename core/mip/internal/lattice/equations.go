package lattice

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/internal/shape"
	"infeas/core/mip/internal/sparse"
	"infeas/core/model"
	"infeas/internal/lists"
)

// largestEntry keeps the product of two entries, and the sum of two products, within 64 bits.
const largestEntry = 1 << 30

// Equations is a system of linear equations in integer and continuous columns,
// with no bounds. Elimination decides it exactly: a continuous column is solved
// for as in Gauss's method, and Euclid's steps change the integer columns until
// one has the coefficient 1. That refutes parity arguments, and those of any other modulus.
type Equations struct {
	model     *model.Model
	tolerance float64
	// rows and columns list the model's that take part.
	rows, columns []int
	open          []*equation
	// steps lists the changes of variable, each of which defines its pivot.
	steps []substitution
	// Work counts the entries touched.
	Work int64
}

// equation is Σ coefs·x = the last entry of coefs. It is the sum of the model's rows with these multipliers.
type equation struct {
	coefs       []int64
	multipliers []float64
}

// substitution says that coefs[pivot]·x + Σ others = right side + t. If the
// pivot lives on, t is the integer that takes its place; otherwise t is 0.
type substitution struct {
	pivot   int
	coefs   []int64
	livesOn bool
}

// NewEquations returns the equations of m that are short decimals, or nil if
// there are fewer than two, or too many for a dense matrix.
func NewEquations(m *model.Model, tolerance float64) *Equations {
	const mostCells = 250_000
	e := &Equations{model: m, tolerance: tolerance}
	var steps []float64
	place := map[int]int{}
	for i := range m.Rows {
		row := &m.Rows[i]
		if row.Lower != row.Upper || !row.Linear() {
			continue
		}
		numbers := append(slices.Clip(row.Terms), model.Term{Coef: row.Upper})
		step := Step(numbers)
		if step == 0 || numeric.LargestCoef(numbers) > largestEntry*step {
			continue
		}
		e.rows, steps = append(e.rows, i), append(steps, step)
		for _, t := range row.Terms {
			if _, known := place[t.Col]; !known {
				place[t.Col], e.columns = len(e.columns), append(e.columns, t.Col)
			}
		}
		if len(e.rows)*(len(e.rows)+len(e.columns)) > mostCells {
			return nil
		}
	}
	if len(e.rows) < 2 {
		return nil
	}
	for k, i := range e.rows {
		eq := &equation{make([]int64, len(e.columns)+1), make([]float64, len(e.rows))}
		for _, t := range m.Rows[i].Terms {
			eq.coefs[place[t.Col]] = int64(math.Round(t.Coef / steps[k]))
		}
		eq.coefs[len(e.columns)], eq.multipliers[k] = int64(math.Round(m.Rows[i].Upper/steps[k])), 1/steps[k]
		e.open = append(e.open, eq)
	}
	return e
}

// Eliminate returns Feasible, Infeasible with the members that the proof used,
// or Undecided if the numbers or the work grow too large.
func (e *Equations) Eliminate(mostWork int64) (model.Status, []model.Member) {
	for len(e.open) > 0 {
		at, pivot := e.choosePivot()
		eq := e.open[at]
		divisor, right := contentOf(eq.coefs[:len(e.columns)]), eq.coefs[len(e.columns)]
		continuous := pivot >= 0 && !e.model.Columns[e.columns[pivot]].Integer
		switch {
		case pivot < 0 && right == 0:
			e.open = slices.Delete(e.open, at, at+1)
		case pivot < 0:
			return e.refute(eq, right)
		case !continuous && right%divisor != 0:
			rest := max(right%divisor, -right%divisor)
			return e.refute(eq, min(rest, divisor-rest))
		case continuous || max(eq.coefs[pivot], -eq.coefs[pivot]) == divisor:
			if e.open = slices.Delete(e.open, at, at+1); !e.solveFor(eq, pivot) {
				return model.Undecided, nil
			}
		case !e.reduce(eq, pivot):
			return model.Undecided, nil
		}
		if e.Work > mostWork {
			return model.Undecided, nil
		}
	}
	return model.Feasible, nil
}

// choosePivot returns an equation and a column of it, or -1 if it has none:
// a continuous column if there is one, and else the least coefficient.
func (e *Equations) choosePivot() (at, pivot int) {
	least := int64(math.MaxInt64)
	for k, eq := range e.open {
		e.Work += int64(len(e.columns))
		empty := true
		for j, coef := range eq.coefs[:len(e.columns)] {
			if coef == 0 {
				continue
			}
			if empty = false; !e.model.Columns[e.columns[j]].Integer {
				return k, j
			}
			if size := max(coef, -coef); size < least {
				at, pivot, least = k, j, size
			}
		}
		if empty {
			return k, -1
		}
	}
	return at, pivot
}

func contentOf(entries []int64) (divisor int64) {
	for _, entry := range entries {
		divisor = gcd(divisor, max(entry, -entry))
	}
	return divisor
}

// solveFor removes the pivot's column from the open equations. It reports whether the entries stay small.
func (e *Equations) solveFor(eq *equation, pivot int) bool {
	e.steps = append(e.steps, substitution{pivot: pivot, coefs: eq.coefs})
	for _, other := range e.open {
		a, b := eq.coefs[pivot], other.coefs[pivot]
		if b == 0 {
			continue
		}
		for j := range other.coefs {
			other.coefs[j] = a*other.coefs[j] - b*eq.coefs[j]
		}
		content := max(contentOf(other.coefs), 1)
		for j := range other.coefs {
			other.coefs[j] /= content
		}
		for i, multiplier := range other.multipliers {
			kept, taken := float64(a)*multiplier, float64(b)*eq.multipliers[i]
			if other.multipliers[i] = (kept - taken) / float64(content); math.Abs(kept-taken) <= numeric.CancelShare*math.Abs(kept) {
				other.multipliers[i] = 0
			}
		}
		if e.Work += int64(4*len(other.coefs) + len(other.multipliers)); tooLarge(other.coefs) {
			return false
		}
	}
	return true
}

// reduce replaces the pivot x by t = x + Σ round(a/pivot)·others, which leaves
// the equation with remainders. It reports whether the entries stay small.
func (e *Equations) reduce(eq *equation, pivot int) bool {
	quotients := make([]int64, len(eq.coefs))
	for j, coef := range eq.coefs[:len(e.columns)] {
		quotients[j] = int64(math.Round(float64(coef) / float64(eq.coefs[pivot])))
	}
	e.steps = append(e.steps, substitution{pivot, quotients, true})
	for _, other := range e.open {
		factor := other.coefs[pivot]
		if factor == 0 {
			continue
		}
		for j, quotient := range quotients {
			other.coefs[j] -= factor * quotient
		}
		other.coefs[pivot] = factor
		if e.Work += int64(2 * len(other.coefs)); tooLarge(other.coefs) {
			return false
		}
	}
	return true
}

func tooLarge(entries []int64) bool {
	return slices.Max(entries) > largestEntry || slices.Min(entries) < -largestEntry
}

// refute names the members behind an equation that no integers bring within the
// gap of its right side. The rows' tolerances must not add up to that gap.
func (e *Equations) refute(eq *equation, gap int64) (model.Status, []model.Member) {
	var used []model.Member
	sum, forgiven := sparse.New(len(e.model.Columns)), 0.0
	for k, multiplier := range eq.multipliers {
		if multiplier != 0 {
			sum.AddTerms(e.model.Rows[e.rows[k]].Terms, multiplier)
			used = append(used, model.RowMember(e.rows[k], model.Lower), model.RowMember(e.rows[k], model.Upper))
			forgiven += e.tolerance * math.Abs(multiplier)
		}
	}
	for j := range sum.All() {
		if !e.model.Columns[j].Integer {
			return model.Undecided, nil // the multipliers are rounded, and should have cancelled it
		}
		used = append(used, model.ColumnMember(j, model.Integer))
	}
	if 2*forgiven > float64(gap) {
		return model.Undecided, nil
	}
	return model.Infeasible, used
}

// TiesWideIntegers reports whether elimination left an equation in integers alone, in which a marked column has a coefficient above 1.
func (e *Equations) TiesWideIntegers(wide []bool) bool {
	for _, step := range e.steps {
		for k, j := range e.columns {
			if step.coefs[k] != 0 && wide[j] && e.model.Columns[e.columns[step.pivot]].Integer && max(step.coefs[k], -step.coefs[k]) > 1 {
				return true
			}
		}
	}
	return false
}

// Solutions returns, for equations that are feasible, every solution: each of
// the model's columns as an affine function of free parameters. Parameter j is
// an integer if column j is, and the constant is the term of column len(Columns).
func (e *Equations) Solutions() [][]model.Term {
	constant := len(e.model.Columns)
	columns, sum := lists.Of(constant, func(j int) []model.Term { return shape.Single(j).Terms }), sparse.New(constant+1)
	for _, step := range slices.Backward(e.steps) {
		scale := 1 / float64(step.coefs[step.pivot])
		sum.Clear()
		sum.Add(constant, float64(step.coefs[len(e.columns)]))
		for k, j := range e.columns {
			if k != step.pivot && step.coefs[k] != 0 {
				sum.AddTerms(columns[j], -float64(step.coefs[k]))
				e.Work += int64(len(columns[j]))
			} else if k == step.pivot && step.livesOn {
				sum.AddTerms(columns[j], 1)
			}
		}
		columns[e.columns[step.pivot]] = shape.Affine{Terms: sum.Terms()}.Times(scale).Terms
	}
	return columns
}
