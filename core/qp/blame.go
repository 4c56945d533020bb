package qp

import "slices"

// blame notes the rows that emptied a box, and those that narrowed their
// columns on the way there.
func (s *search) blame(rows []int, steps []narrowing) {
	if s.best != nil {
		return
	}
	columns := make([]bool, len(s.model.Columns))
	add := func(i int) {
		s.blamed[i] = true
		for _, p := range partsOf(&s.model.Rows[i]) {
			columns[p.i], columns[p.j] = true, true
		}
	}
	for _, i := range rows {
		add(i)
	}
	for _, step := range slices.Backward(steps) {
		if columns[step.column] {
			add(step.row)
		}
	}
}

// rowsOfRay returns the rows of the model that the last ray used.
func (r *relaxation) rowsOfRay() []int {
	ray := r.solver.Ray()
	if ray == nil {
		return nil
	}
	var rows []int
	for i := range r.source.Rows {
		if ray[i] != 0 {
			rows = append(rows, i)
		}
	}
	for _, g := range r.groups {
		if g.row >= len(r.source.Rows) && ray[g.row] != 0 {
			rows = append(rows, g.member.Index)
		}
	}
	return rows
}
