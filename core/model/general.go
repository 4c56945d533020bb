package model

import (
	"math"
	"slices"

	"infeas/internal/lists"
)

// StrictMargin is the distance from which two numbers differ, where a general
// constraint asks that they do: no solver can hold a strict inequality.
const StrictMargin = 10 * DefaultTolerance

// Relation says what a general constraint asks of its columns.
type Relation uint8

// The relations. The logical ones (And, Or, Iff and OnlyIf) also ask that Result
// and Args be 0 or 1, whatever the bounds and integrality of those columns.
const (
	// GeneralMax is Result = max(Args, Constants).
	GeneralMax Relation = iota
	// GeneralMin is Result = min(Args, Constants).
	GeneralMin
	// GeneralAbs is Result = |Args[0]|.
	GeneralAbs
	// GeneralAnd makes Result 1 just when all of Args are 1.
	GeneralAnd
	// GeneralOr makes Result 1 just when one of Args is 1.
	GeneralOr
	// GeneralNorm0 makes Result the number of Args that are not zero. None may be nearer to zero than [StrictMargin].
	GeneralNorm0
	// GeneralNorm1 is Result = Σ|Args|.
	GeneralNorm1
	// GeneralNorm2 is Result = √ΣArgs².
	GeneralNorm2
	// GeneralNormInf is Result = max|Args|.
	GeneralNormInf
	// GeneralPiecewise puts (Args[0], Result) on the line through Points.
	GeneralPiecewise
	// GeneralIff makes Result equal Value just when Condition holds.
	GeneralIff
	// GeneralOnlyIf makes Result equal Value whenever Condition holds.
	GeneralOnlyIf
)

// General is a general constraint: a column is a function of others. It never changes once made.
type General struct {
	Relation Relation
	Result   int
	Args     []int
	// Constants are further operands of Max and Min.
	Constants []float64
	// Points are two or more breakpoints by rising X. Two with the same X make a
	// jump, at which Result may take any value between theirs. The first and last
	// pieces go on without end, unless they are jumps.
	Points []Breakpoint
	// Condition and Value belong to Iff and OnlyIf. Condition is a linear row
	// with no name, and it fails only where it is missed by [StrictMargin].
	Condition *Row
	Value     float64
}

// Breakpoint is a corner of a piecewise-linear function.
type Breakpoint struct {
	X, Y float64
}

// GeneralRow returns the row that states g. Its level is the distance by which a
// point misses g, and its one member is its upper side, of 0, which no repair moves.
func GeneralRow(name string, g *General) Row {
	return Row{Name: name, Lower: -Inf, Upper: 0, General: g}
}

// Logical reports whether the constraint asks that Result and Args be 0 or 1.
func (g *General) Logical() bool {
	return g.Relation == GeneralAnd || g.Relation == GeneralOr || g.Condition != nil
}

// Piece returns the range of X over which the line from Points[k] to Points[k+1] holds.
func (g *General) Piece(k int) (from, to float64) {
	from, to = g.Points[k].X, g.Points[k+1].X
	if from == to {
		return from, to
	}
	if k == 0 {
		from = -Inf
	}
	if k == len(g.Points)-2 {
		to = Inf
	}
	return from, to
}

func (g *General) columns() []int {
	columns := append([]int{g.Result}, g.Args...)
	if g.Condition != nil {
		columns = slices.AppendSeq(columns, g.Condition.Columns())
	}
	return columns
}

func (g *General) renumbered(to func(j int) int) *General {
	moved := *g
	moved.Result, moved.Args = to(g.Result), lists.Map(g.Args, to)
	if g.Condition != nil {
		moved.Condition = new(g.Condition.Renumbered(to))
	}
	return &moved
}

// missAndSize returns the distance by which x misses the constraint, and the size of the numbers compared.
func (g *General) missAndSize(x []float64) (miss, size float64) {
	result := x[g.Result]
	size = math.Abs(result)
	switch g.Relation {
	case GeneralPiecewise:
		miss, size = g.missOfLine(x[g.Args[0]], result), size+math.Abs(x[g.Args[0]])
	case GeneralIff, GeneralOnlyIf:
		miss, size = g.missOfCondition(x)
	case GeneralNorm0:
		miss = math.Abs(result - g.value(x))
		for _, j := range g.Args {
			miss = max(miss, min(math.Abs(x[j]), StrictMargin-math.Abs(x[j])))
		}
	case GeneralMax, GeneralMin, GeneralAbs, GeneralAnd, GeneralOr, GeneralNorm1, GeneralNorm2, GeneralNormInf:
		miss = math.Abs(result - g.value(x))
	}
	if g.Logical() {
		for _, j := range append([]int{g.Result}, g.Args...) {
			miss = max(miss, min(math.Abs(x[j]), math.Abs(x[j]-1)))
		}
	}
	return miss, size
}

// folds gives each relation that is a function of Args as a start and a step.
var folds = [...]struct {
	start float64
	step  func(sofar, operand float64) float64
}{
	GeneralMax:     {-Inf, math.Max},
	GeneralMin:     {Inf, math.Min},
	GeneralAbs:     {0, func(_, v float64) float64 { return math.Abs(v) }},
	GeneralAnd:     {1, math.Min},
	GeneralOr:      {0, math.Max},
	GeneralNorm0:   {0, func(count, v float64) float64 { return count + truth(math.Abs(v) > StrictMargin/2) }},
	GeneralNorm1:   {0, func(sum, v float64) float64 { return sum + math.Abs(v) }},
	GeneralNorm2:   {0, math.Hypot},
	GeneralNormInf: {0, func(largest, v float64) float64 { return max(largest, math.Abs(v)) }},
}

func (g *General) value(x []float64) float64 {
	value, step := folds[g.Relation].start, folds[g.Relation].step
	for _, j := range g.Args {
		value = step(value, x[j])
	}
	for _, constant := range g.Constants {
		value = step(value, constant)
	}
	return value
}

// missOfLine returns the least, over the pieces, of how far x is outside the piece's range or y off its line.
func (g *General) missOfLine(x, y float64) float64 {
	miss := Inf
	for k := range len(g.Points) - 1 {
		a, b := g.Points[k], g.Points[k+1]
		from, to := g.Piece(k)
		nearest := min(max(x, from), to)
		off := max(min(a.Y, b.Y)-y, y-max(a.Y, b.Y))
		if a.X != b.X {
			off = math.Abs(y - a.Y - (nearest-a.X)*(b.Y-a.Y)/(b.X-a.X))
		}
		miss = min(miss, max(off, math.Abs(x-nearest)))
	}
	return miss
}

func (g *General) missOfCondition(x []float64) (miss, size float64) {
	level, size := g.Condition.levelAndSize(x)
	outside := max(g.Condition.Lower-level, level-g.Condition.Upper)
	switch {
	case math.Abs(x[g.Result]-g.Value) > 0.5:
		return max(0, StrictMargin-outside), size
	case g.Relation == GeneralIff:
		return max(0, outside), size
	default:
		return 0, size
	}
}
