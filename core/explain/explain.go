// Package explain says what a conflict means. A [Wording] puts a conflict into
// sentences with its numbers, sets out its proof as a chain or a ledger, ranks
// the members that look like mistakes, and lists cures and repairs. A [Report]
// gathers all that is known of a model. Nothing here solves: core/diagnose does.
//
// Every string that it returns for showing is free of control characters.
package explain

import (
	"infeas/core/cause"
	"infeas/core/diagnose"
	"infeas/core/farkas"
	"infeas/core/model"
)

// Explanation is a conflict in words.
type Explanation struct {
	// Sentences say what is asked, what the rest allows, and by how much they differ.
	Sentences []string
	// Groups holds the members by family. The sentences lead with the first, and
	// in a large conflict the others follow by their weight in the proof.
	Groups []Group
	// Suspects are the likeliest mistakes, the likeliest first. There may be none.
	Suspects []Suspect

	story *story
}

// Suspect is a member that looks like a mistake.
type Suspect struct {
	Member model.Member
	// Alike holds Member and the others of its family that are suspect for the same reason.
	Alike Group
	// Reason is a phrase to follow the member, such as "far above the other 59
	// demand rows, which have 20 to 60".
	Reason string
	// Score ranks suspects: below 1 is a remark, from 1 a doubt, and 10 a certainty.
	Score float64
}

// Explain puts a finding into words.
func (w *Wording) Explain(finding *diagnose.Finding) Explanation { return w.explainBy(finding, nil) }

// explainBy gives a place of their own to the members that a cause, if there is one, would change.
func (w *Wording) explainBy(finding *diagnose.Finding, c *cause.Cause) Explanation {
	if len(finding.Members) == 0 {
		return Explanation{}
	}
	if finding.Shrinking { // it will not be asked for again
		return w.explain(finding, c)
	}
	key := conflictKey{&finding.Members[0], len(finding.Members), finding.Certificate, c, finding.Irreducible, finding.Fractional != nil}
	return w.explanations.get(key, func() Explanation { return w.explain(finding, c) })
}

// conflictKey tells a conflict from others. A finding is copied when its remedies arrive, but its members are not.
type conflictKey struct {
	first                   *model.Member
	size                    int
	certificate             *farkas.Certificate
	cause                   *cause.Cause
	irreducible, fractional bool
}

func (w *Wording) explain(finding *diagnose.Finding, c *cause.Cause) Explanation {
	groups := fold(w.labels, finding.Members)
	suspects := w.suspects(finding.Conflict)
	story := w.newStory(finding, groups, suspects, c)
	return Explanation{Sentences: story.sentences(), Groups: story.groups, Suspects: suspects, story: story}
}
