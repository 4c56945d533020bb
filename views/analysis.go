package views

import (
	"math"
	"slices"

	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/farkas"
	"infeas/core/iis"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/text"
)

// Analysis is a story as the screens show it.
type Analysis struct {
	*Story
	// Current is the place of the finding on show.
	Current int
	// Searching says that the first search for conflicts and causes goes on, and Outdated that the model has been edited since.
	Searching, Outdated bool
}

// Finding returns the conflict that the screens show, or nil.
func (a *Analysis) Finding() *diagnose.Finding {
	if a.Current >= len(a.Findings) {
		return nil
	}
	return a.Findings[a.Current]
}

// Certificate returns the proof that the screens show, or nil.
func (a *Analysis) Certificate() *farkas.Certificate {
	// The verdict's own proof stands in for the first conflict's, but not for a later one's.
	if finding := a.Finding(); finding != nil && (finding.Certificate != nil || a.Current > 0) {
		return finding.Certificate
	}
	if a.Verdict == nil {
		return nil
	}
	return a.Verdict.Certificate
}

// Unbounded reports whether the model as it stands has a ray.
func (a *Analysis) Unbounded() bool { return a.Ray != nil && a.Status() == model.Feasible }

// Relaxed returns the fractional point of a model that only discreteness breaks, or nil.
func (a *Analysis) Relaxed() []float64 {
	if a.Verdict == nil || a.Verdict.Relaxed == nil || a.Verdict.Certificate != nil || !a.Model.Discrete() {
		return nil
	}
	return a.Verdict.Relaxed
}

// Explanation returns the words for the finding on show, which must exist.
func (a *Analysis) Explanation() *explain.Explanation {
	return &a.Report.Findings[a.Current].Explanation
}

// scope returns what leaves out the values that the members of the finding on show share, or nil if they share none.
func (a *Analysis) scope() *labels.Scope {
	if a.Finding() == nil || len(a.Scopes[a.Current].Shared) == 0 {
		return nil
	}
	return &a.Scopes[a.Current]
}

// RemedyOf returns what moving one member of a finding can do, if that is worked out.
func RemedyOf(finding *diagnose.Finding, k model.Member) (remedy iis.Remedy, known bool) {
	if place, found := slices.BinarySearchFunc(finding.Members, k, model.Member.Compare); found && finding.Remedies != nil {
		return finding.Remedies[place], true
	}
	return remedy, false
}

func (a *Analysis) badge() Line {
	switch {
	case a.Verdict == nil || a.Outdated:
		return say(Faint, "… deciding")
	case a.Point != nil && a.Status() == model.Feasible:
		return say(Good, "✓ THE POINT FITS")
	case a.Point != nil && a.Status() == model.Infeasible:
		return say(Bad, "✗ THE POINT DOES NOT FIT")
	case a.Status() == model.Feasible && a.Optimum != nil && a.Optimum.Status == model.Unbounded:
		return dotted(say(Good, "✓ FEASIBLE"), say(Bad, "unbounded"))
	case a.Status() == model.Feasible:
		return say(Good, "✓ FEASIBLE")
	case a.Verdict.Local:
		return dotted(say(Moved, "? UNDECIDED"), say(Moved, "locally infeasible"))
	case a.Status() == model.Undecided && a.Verdict.Stopped:
		return say(Moved, "? UNDECIDED · stopped")
	case a.Status() == model.Undecided:
		return say(Moved, "? UNDECIDED")
	}
	var detail Line
	switch certificate := a.Certificate(); {
	case a.Verdict.Borderline:
		detail = say(Moved, "borderline")
	case certificate != nil && certificate.Exact:
		detail = say(Plain, "proved exactly")
	case certificate != nil:
		detail = say(Plain, "proof checked")
	case a.Verdict.Solver != "":
		detail = say(Plain, "on "+a.Verdict.Solver+"'s word")
	case a.Verdict.Relaxed != nil:
		detail = say(Plain, "proved by search")
	}
	return dotted(say(Bad, "✗ INFEASIBLE"), detail)
}

// withoutConflict returns what a screen about conflicts says while there is none.
func (a *Analysis) withoutConflict(size Size, thing string) []Line {
	switch {
	case a.Verdict == nil:
		return Message(size, "Deciding whether the model is feasible…")
	case a.Status() == model.Feasible:
		return Message(size, "The model is feasible, so it has no "+thing+".",
			"To see one, tighten a bound: pick a row on the Model screen (5) and press b.")
	case a.Verdict.Local:
		return Message(size, "A local search found no feasible point.", a.noConflictYet())
	case a.Status() == model.Undecided:
		return Message(size, "It is not decided whether the model is feasible.", a.undecidedReason())
	}
	return Message(size, "The model is infeasible.", a.noConflictYet())
}

func (a *Analysis) noConflictYet() string {
	if a.Searching {
		return "Looking for a conflict…"
	}
	return "The search ended before it found a conflict. R runs it again."
}

func (a *Analysis) undecidedReason() string {
	if a.Verdict.Stopped {
		return "The work was stopped before a verdict. R runs it again."
	}
	return text.Sentence(a.Verdict.Note)
}

// conflictQuality says how much is proven about the size of the conflict.
func (a *Analysis) conflictQuality(f *diagnose.Finding) Line {
	switch {
	case f.Shrinking:
		return say(Moved, "shrinking…")
	case a.Verdict.Local:
		return say(Moved, "local: no point was found, but one may exist")
	case !f.Irreducible:
		return say(Moved, "not yet irreducible")
	case f.Least:
		return say(Plain, "irreducible, and none is smaller")
	}
	return say(Plain, "irreducible")
}

// quality says how much is proven about the repair; it is empty for a proven best one.
func (o *Outcome) quality() Line {
	repair := o.Repair
	var parts []Line
	if o.Rank > 0 {
		parts = append(parts, say(Accent, "alternative "+text.Count(o.Rank)))
	}
	open := "not proven best"
	switch {
	case o.Improving:
		open = "improving"
	case repair.Stopped || o.Stopped:
		open = "stopped"
	}
	switch {
	case repair.Local:
		parts = append(parts, say(Moved, "local: a cheaper one may exist"))
	case repair.Optimal:
	case repair.LowerBound > 0 && !math.IsInf(repair.LowerBound, 0):
		parts = append(parts, say(Moved, open+", none below "+text.Digits(repair.LowerBound, 6)))
	default:
		parts = append(parts, say(Moved, open))
	}
	if repair.Unbounded && o.Note == "" {
		parts = append(parts, say(Moved, "objective unbounded, so ignored"))
	}
	return dotted(parts...)
}

// missing says why there is no repair to show.
func (o *Outcome) missing() string {
	switch {
	case o == nil:
		return "Looking for the cheapest repair…"
	case o.Blocked != nil:
		return "No repair exists: protected or capped members conflict."
	case o.Stopped:
		return "Stopped before a repair was found. R runs it again."
	case o.Note != "":
		return text.Sentence(o.Note)
	}
	return "No repair was found."
}
