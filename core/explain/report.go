package explain

import (
	"cmp"
	"context"

	"infeas/core/diagnose"
	"infeas/core/farkas"
	"infeas/core/iis"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/solve"
	"infeas/internal/source"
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
	// Title opens the report in place of the model's name and size.
	Title string
	// Since says that the model was compared with an earlier version.
	Since bool
	// Full makes every form list every member, term, cure and move.
	Full bool
	// Evidence adds the score of each cause, feature by feature.
	Evidence bool
	// Alternative, if set, says that the repair is not the best, but the one so many places after it.
	Alternative int
	// Script is set by the infeas program for a model that it recorded from a script.
	Script *source.Script
	// Summary, if set, gives Markdown and HTML what was protected, the repair by family and the scenarios.
	// Its present repair must be the report's.
	Summary *diagnose.Summary
	// Warnings, such as those from reading the file, are repeated in Markdown and HTML.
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

	diagnosis *diagnose.Diagnosis
	wording   *Wording
}

// Analyse decides a model, and finds its conflicts and cheapest repair or else
// its optimum. If the context ends, the report holds what was found by then.
// It is [diagnose.Run], followed by [NewReport].
func Analyse(ctx context.Context, m *model.Model, o Options) *Report {
	return NewReport(diagnose.Run(ctx, m, diagnose.Options{Tolerance: o.Tolerance, Repair: o.Repair}, cmp.Or(o.Limit, DefaultLimit)), o)
}

// NewReport puts a diagnosis into words.
func NewReport(d *diagnose.Diagnosis, o Options) *Report {
	if len(d.Findings) == 0 { // spare learning the labels
		return newReport(d, o, nil)
	}
	return NewWording(d.Model, d.Labels()).Report(d, o)
}

// Report is [NewReport] for a caller that words many states of one analysis. A conflict is worded only once.
func (w *Wording) Report(d *diagnose.Diagnosis, o Options) *Report { return newReport(d, o, w) }

func newReport(d *diagnose.Diagnosis, o Options, w *Wording) *Report {
	o.Tolerance = d.Tolerance
	r := &Report{Model: d.Model, Options: o, Findings: w.findings(d), Complete: d.Separate, Optimum: d.Optimum, Stopped: d.Stopped, diagnosis: d, wording: w}
	if d.Verdict != nil {
		r.Verdict = *d.Verdict
	}
	if d.Repair != nil {
		r.Repair = *d.Repair
	}
	return r
}
