package explain

import (
	"cmp"
	"context"

	"infeas/core/farkas"
	"infeas/core/iis"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/solve"
)

// DefaultLimit is the number of independent conflicts after which a report looks no further.
const DefaultLimit = 5

// Options steers [Analyse]. The zero value is the default.
type Options struct {
	// Tolerance is the violation that counts as none; 0 means that of Repair.
	Tolerance float64
	// Repair describes the repair to report. Conflicts avoid the members that
	// it leaves free to move, and no cure moves a member that it protects.
	Repair relax.Options
	// Limit is the most conflicts to report; 0 means [DefaultLimit].
	Limit int
	// Full makes both forms list every member, term, cure and move.
	Full bool
	// Warnings, such as those from reading the file, are repeated in the Markdown form.
	Warnings []string
}

// Finding is a conflict with all that is known of it.
type Finding struct {
	Conflict iis.Conflict
	Explanation
	// Remedies has one entry for each member of the conflict, in the same order.
	Remedies []iis.Remedy
}

// Report is the whole account of a model: its verdict, why, and what to do.
type Report struct {
	Model   *model.Model
	Options Options
	Verdict farkas.Verdict
	// Findings are conflicts that share no member.
	Findings []Finding
	// Complete says that the model is feasible without the members of Findings.
	Complete bool
	// Repair is set if the model is infeasible.
	Repair relax.Result
	// Optimum is set if the model is feasible.
	Optimum *solve.Result
	// Stopped says that the context ended the work early.
	Stopped bool
}

// Analyse decides a model, and finds its conflicts and cheapest repair or else
// its optimum. If the context ends, the report holds what was found by then.
func Analyse(ctx context.Context, m *model.Model, o Options) *Report {
	o.Tolerance = cmp.Or(o.Tolerance, o.Repair.Tolerance, model.DefaultTolerance)
	o.Repair.Tolerance = o.Tolerance
	search := iis.Options{Tolerance: o.Tolerance, Limit: cmp.Or(o.Limit, DefaultLimit)}
	if o.Repair.Weights != nil {
		search.Protected = o.protects
	}
	found := iis.Disjoint(ctx, m, search)
	r := &Report{Model: m, Options: o, Verdict: found.Verdict, Complete: found.Complete}
	switch found.Verdict.Status {
	case model.Feasible:
		r.Optimum = new(solve.Solve(ctx, m, solve.Options{Tolerance: o.Tolerance, Start: found.Verdict.Point}))
	case model.Infeasible:
		s := newSurvey(m, NewFamilies(m))
		for _, c := range found.Conflicts {
			r.Findings = append(r.Findings, Finding{Conflict: c, Explanation: s.explain(c)})
		}
		r.Repair = relax.Solve(ctx, m, o.Repair)
		for at := range r.Findings {
			r.Findings[at].Remedies = iis.Remedies(ctx, m, r.Findings[at].Conflict, search)
		}
	}
	r.Stopped = ctx.Err() != nil
	return r
}

func (o Options) protects(k model.Member) bool {
	return o.Repair.Weights != nil && k.Side.IsBound() && o.Repair.Weights.At(k) < 0
}
