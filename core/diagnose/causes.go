package diagnose

import (
	"context"

	"infeas/core/cause"
	"infeas/core/iis"
	"infeas/core/model"
)

// FindCauses looks for the mistake behind the findings so far, or behind the ray
// of an unbounded model, within a bounded effort. With [Options.Point] it finds
// none, since the point is as likely at fault as the model.
func (a *Analysis) FindCauses(ctx context.Context) {
	d, o := a.state()
	var conflicts []iis.Conflict
	for _, f := range d.Findings {
		conflicts = append(conflicts, f.Conflict)
	}
	var result cause.Result
	switch unbounded := d.Status() == model.Feasible && d.Ray != nil; {
	case o.Point != nil || len(conflicts) == 0 && !unbounded:
		return
	case unbounded:
		result = cause.FindUnbounded(ctx, d.Model, d.Ray.Terms(), cause.Options{Tolerance: d.Tolerance, Labels: d.Labels()})
	default:
		result = cause.Find(ctx, d.Model, conflicts, cause.Options{Tolerance: d.Tolerance, Labels: d.Labels(), Since: o.Since})
	}
	a.update(ctx, func(d *Diagnosis) {
		d.Causes, d.Earlier, d.CausesSought, d.cured = result.Causes, result.Earlier, !result.Stopped, result.Basis
		d.Places, d.NoSlip = result.Places, result.NoSlip
	})
}

// curedPoint returns the point at the first cause that cures without adding a column, or nil.
func (d *Diagnosis) curedPoint() []float64 {
	for _, c := range d.Causes {
		if c.Cures && len(c.Point) == len(d.Model.Columns) {
			return c.Point
		}
	}
	return nil
}
