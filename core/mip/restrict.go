package mip

import "infeas/core/model"

// withChoicesAt returns the continuous model that is left by the discrete choices nearest to x.
func withChoicesAt(m *model.Model, x []float64) *model.Model {
	part := m.Clone()
	narrow := func(j int, low, high float64) {
		part.Columns[j].Lower, part.Columns[j].Upper = max(part.Columns[j].Lower, low), min(part.Columns[j].Upper, high)
	}
	for j, column := range m.Columns {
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
	return relaxed(part)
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
