package testmodels

import (
	"fmt"
	"math"
	"math/rand/v2"

	"infeas/core/model"
)

// RandomMIP returns a model of at most the given size whose integer columns have
// a few values each. Its rows pass close to a fractional point, so that the
// relaxation is usually feasible and integrality often is not.
func RandomMIP(rng *rand.Rand, rows, columns int) *model.Model {
	m := &model.Model{Name: "random", Maximize: rng.IntN(4) == 0, Offset: between(rng, 2)}
	unit := [...]float64{1, 1, 0.5, 0.3}[rng.IntN(4)]
	var centre []float64
	for j := range 2 + rng.IntN(columns-1) {
		column := model.Column{Name: fmt.Sprintf("x%d", j), Upper: 1, Cost: unit * between(rng, 6), Integer: rng.IntN(4) > 0}
		if rng.IntN(3) == 0 {
			column.Lower = between(rng, 2)
			column.Upper = column.Lower + float64(rng.IntN(4))
		}
		centre = append(centre, column.Lower+rng.Float64()*(column.Upper-column.Lower))
		if !column.Integer && rng.IntN(3) == 0 {
			column.Upper = model.Inf
		}
		m.Columns = append(m.Columns, column)
	}
	for i := range 1 + rng.IntN(rows) {
		row := model.Row{Name: fmt.Sprintf("r%d", i), Lower: -model.Inf, Upper: model.Inf}
		for j := range m.Columns {
			if coef := unit * between(rng, 7); coef != 0 && rng.IntN(3) > 0 {
				row.Terms = append(row.Terms, model.Term{Col: j, Coef: coef})
			}
		}
		switch level := row.Level(centre); rng.IntN(8) {
		case 0:
			row.Lower, row.Upper = math.Round(level), math.Round(level)
		case 1:
			row.Lower, row.Upper = math.Floor(level), math.Ceil(level)
		case 2, 3, 4:
			row.Lower = math.Floor(2*level) / 2
		default:
			row.Upper = math.Ceil(2*level) / 2
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

// AddDisjunctions gives a model from [RandomMIP] some indicator rows,
// semi-continuous columns and perhaps a special ordered set.
func AddDisjunctions(rng *rand.Rand, m *model.Model) {
	var set model.Set
	for j := range m.Columns {
		switch column := &m.Columns[j]; {
		case column.Binary() && rng.IntN(3) == 0:
			m.Rows[rng.IntN(len(m.Rows))].When = &model.Indicator{Col: j, Value: float64(rng.IntN(2))}
		case column.Lower == 0 && rng.IntN(4) == 0:
			column.Threshold = 0.5 * float64(1+rng.IntN(3))
		}
		if rng.IntN(2) == 0 {
			set.Terms = append(set.Terms, model.Term{Col: j, Coef: float64(j)})
		}
	}
	if set.Name, set.Order = "set", 1+rng.IntN(2); len(set.Terms) > set.Order && rng.IntN(2) == 0 {
		m.Sets = append(m.Sets, set)
	}
}

// Enumerate calls visit with each continuous model that one setting of the
// discrete parts leaves. Integers take their values within ±reach.
func Enumerate(m *model.Model, reach float64, visit func(*model.Model)) {
	narrowed := func(j int, lower, upper float64) *model.Model {
		part := m.Clone()
		column := &part.Columns[j]
		column.Lower, column.Upper = max(column.Lower, lower), min(column.Upper, upper)
		return part
	}
	for j, column := range m.Columns {
		switch {
		case column.Lower > column.Upper:
			return
		case column.Threshold > 0:
			for _, part := range [...]*model.Model{narrowed(j, -model.Inf, 0), narrowed(j, column.Threshold, model.Inf)} {
				part.Columns[j].Threshold = 0
				Enumerate(part, reach, visit)
			}
			return
		case column.Integer:
			for value := math.Ceil(max(column.Lower, -reach)); value <= min(column.Upper, reach); value++ {
				part := narrowed(j, value, value)
				part.Columns[j].Integer = false
				Enumerate(part, reach, visit)
			}
			return
		}
	}
	if len(m.Sets) > 0 {
		enumerateSet(m, reach, visit)
		return
	}
	enumerateSwitches(m, visit)
}

func enumerateSet(m *model.Model, reach float64, visit func(*model.Model)) {
	set := m.Sets[0]
	for first := range set.Terms {
		part := m.Clone()
		part.Sets = part.Sets[1:]
		for place, t := range set.Terms {
			if column := &part.Columns[t.Col]; place < first || place >= first+set.Order {
				column.Lower, column.Upper = max(column.Lower, 0), min(column.Upper, 0)
			}
		}
		Enumerate(part, reach, visit)
	}
}

// enumerateSwitches turns each indicator row on, or off with its column a little to either side.
func enumerateSwitches(m *model.Model, visit func(*model.Model)) {
	const margin = 1e-5
	for i, row := range m.Rows {
		if row.When == nil {
			continue
		}
		on := row.When.Value
		for _, span := range [...][2]float64{{-model.Inf, on - margin}, {on, on}, {on + margin, model.Inf}} {
			part := m.Clone()
			column := &part.Columns[row.When.Col]
			column.Lower, column.Upper = max(column.Lower, span[0]), min(column.Upper, span[1])
			if part.Rows[i].When = nil; span[0] != on {
				part.Rows[i].Lower, part.Rows[i].Upper = -model.Inf, model.Inf
			}
			if column.Lower <= column.Upper {
				enumerateSwitches(part, visit)
			}
		}
		return
	}
	visit(m)
}
