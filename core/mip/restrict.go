package mip

import "infeas/core/model"

// choicesAt returns the bounds that commit the model to the discrete choices nearest to x.
func choicesAt(m *model.Model, x []float64) (lower, upper []float64) {
	lower, upper = make([]float64, len(m.Columns)), make([]float64, len(m.Columns))
	narrow := func(j int, low, high float64) { lower[j], upper[j] = max(lower[j], low), min(upper[j], high) }
	for j, column := range m.Columns {
		lower[j], upper[j] = column.Lower, column.Upper
		switch threshold := column.Threshold; {
		case column.Integer:
			whole := nearestWhole(&column, x[j])
			narrow(j, whole, whole)
		case threshold != 0 && x[j] > threshold/2:
			narrow(j, max(threshold, 0), model.Inf)
		case threshold != 0:
			narrow(j, -model.Inf, min(threshold, 0))
		}
	}
	for i := range m.Rows {
		if row := &m.Rows[i]; row.When != nil && !m.Columns[row.When.Col].Integer {
			value := x[row.When.Col]
			if row.Applies(x) {
				value = row.When.Value
			}
			narrow(row.When.Col, value, value)
		}
	}
	for _, set := range m.Sets {
		first := set.HeaviestRun(x)
		for place, t := range set.Terms {
			if place < first || place >= first+set.Order {
				narrow(t.Col, 0, 0)
			}
		}
	}
	return lower, upper
}

// within returns the model under other bounds.
func within(m *model.Model, lower, upper []float64) *model.Model {
	narrowed := m.Clone()
	for j := range narrowed.Columns {
		narrowed.Columns[j].Lower, narrowed.Columns[j].Upper = lower[j], upper[j]
	}
	return narrowed
}

// restrict returns the continuous relaxation under the given bounds.
func restrict(m *model.Model, lower, upper []float64) *model.Model {
	return relaxed(within(m, lower, upper))
}

// relaxed returns the model without its discrete demands. An indicator row
// stays only if the bounds switch it on.
func relaxed(m *model.Model) *model.Model {
	plain := m.Continuous()
	plain.Sets = nil
	for j := range plain.Columns {
		plain.Columns[j].Threshold = 0
	}
	for i := range plain.Rows {
		if when := plain.Rows[i].When; when != nil {
			if column := &plain.Columns[when.Col]; column.Lower != when.Value || column.Upper != when.Value {
				plain.Rows[i] = model.Row{Lower: -model.Inf, Upper: model.Inf}
			}
			plain.Rows[i].When = nil
		}
	}
	return plain
}

// fixedAt returns the model with the given columns fixed at their values in x.
func fixedAt(m *model.Model, columns []int, x []float64) *model.Model {
	part := m.Clone()
	for _, j := range columns {
		part.Columns[j].Lower, part.Columns[j].Upper = x[j], x[j]
	}
	return part
}
