package diagnose

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"infeas/core/farkas"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/core/solve"
)

// Analysis builds up the diagnosis of one model. Its steps may run side by side.
// A step that needs the verdict reaches it first, and none reaches it twice.
type Analysis struct {
	mutex   sync.Mutex
	options Options
	current *Diagnosis
}

// New returns an analysis that knows nothing yet. It never changes m.
func New(m *model.Model, o Options) *Analysis {
	o.Tolerance = cmp.Or(o.Tolerance, o.Repair.Tolerance, model.DefaultTolerance)
	if o.Labels == nil {
		o.Labels = func() *labels.Labels { return labels.New(m) }
	}
	return &Analysis{options: o, current: &Diagnosis{Model: m, Tolerance: o.Tolerance, weights: o.Repair.Weights, labels: sync.OnceValue(o.Labels)}}
}

// Diagnosis returns what is known now.
func (a *Analysis) Diagnosis() *Diagnosis {
	d, _ := a.state()
	return d
}

func (a *Analysis) state() (*Diagnosis, Options) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return a.current, a.options
}

// update publishes a copy of the diagnosis with a change made.
func (a *Analysis) update(ctx context.Context, change func(*Diagnosis)) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	next := *a.current
	next.Findings, next.Stopped = slices.Clone(next.Findings), next.Stopped || ctx.Err() != nil
	change(&next)
	if a.current = &next; a.options.Changed != nil {
		a.options.Changed(&next)
	}
}

// Decide reaches the verdict, unless it is known already.
func (a *Analysis) Decide(ctx context.Context) farkas.Verdict {
	d, o := a.state()
	if d.Verdict != nil && !d.Verdict.Stopped {
		return *d.Verdict
	}
	var v farkas.Verdict
	var check *PointCheck
	if asked := (farkas.Options{Tolerance: o.Tolerance, Exact: o.Exact}); o.Point != nil {
		v, check = o.Point.decide(ctx, d.Model, asked)
	} else {
		v = farkas.Decide(ctx, d.Model, asked)
	}
	if c := v.Certificate; o.Exact && c != nil && !c.Exact && v.Note == "" && c.HasTangents() {
		v.Note = "A certificate that uses tangents of quadratic rows cannot be proved exactly."
	}
	a.update(ctx, func(d *Diagnosis) {
		d.Verdict, d.Point = &v, check
		d.Separate, d.Exhausted = v.Status == model.Feasible, v.Status == model.Feasible
	})
	return v
}

// Optimise solves a feasible model, and finds a ray if it is unbounded.
func (a *Analysis) Optimise(ctx context.Context) {
	start := a.Decide(ctx).Point
	d := a.Diagnosis()
	best := solve.Solve(ctx, d.Model, solve.Options{Tolerance: d.Tolerance, Start: start})
	a.update(ctx, func(d *Diagnosis) { d.Optimum = &best })
	if best.Status == model.Unbounded {
		ray := FindRay(ctx, d.Model, d.Tolerance)
		a.update(ctx, func(d *Diagnosis) { d.Ray = ray })
	}
}
