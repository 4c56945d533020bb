package views

import (
	"slices"

	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/labels"
	"infeas/core/relax"
	"infeas/internal/lists"
)

// Story is a diagnosis with the words that core/explain has for it.
type Story struct {
	*diagnose.Diagnosis
	Wording *explain.Wording
	Report  *explain.Report
	// Outline is that of the report, at each level of detail.
	Outline [Details][]explain.Section
	// Scopes has, for each finding, the index values that its members share.
	Scopes []labels.Scope
	// Dismissed holds the summaries of the causes that the user has taken out of the diagnosis.
	Dismissed []string
}

// Tell has a diagnosis put into words, without the causes whose summaries are
// among dismissed. On a large conflict that takes longer than a frame.
func Tell(d *diagnose.Diagnosis, w *explain.Wording, o explain.Options, dismissed []string) *Story {
	s, kept := &Story{Diagnosis: d, Wording: w}, *d
	kept.Causes = nil
	for _, c := range d.Causes {
		if summary := explain.Summary(d, c); slices.Contains(dismissed, summary) {
			s.Diagnosis, s.Dismissed = &kept, append(s.Dismissed, summary)
		} else {
			kept.Causes = append(kept.Causes, c)
		}
	}
	s.Report = w.Report(s.Diagnosis, o)
	for detail := range Detail(Details) {
		s.Outline[detail] = s.Report.Outline(detail.AccountLines())
	}
	s.Scopes = lists.Map(d.Findings, func(f *diagnose.Finding) labels.Scope { return d.Labels().Scope(f.Members) })
	return s
}

// Outcome is the answer to a request for a repair, as the screens show it.
type Outcome struct {
	relax.Result
	// Section is the result in words, at each level of detail.
	Section [Details]explain.Section
	// Blocked explains the conflict among protected and capped members that leaves no repair.
	Blocked *explain.Explanation
	// Rank is 0 for the best repair, and counts the alternatives after it.
	Rank int
	// Improving says that the search goes on, and Outdated that an edit came since.
	Improving, Outdated bool
}

// TellRepair has a repair of m put into words.
func TellRepair(result relax.Result, asked relax.Options, rank int, w *explain.Wording) *Outcome {
	o := &Outcome{Result: result, Rank: rank}
	for detail := range Detail(Details) {
		o.Section[detail] = w.Repair(result, explain.Options{Repair: asked, Alternative: rank}, detail.ListLines()+1)
	}
	return o
}
