package explain

import (
	"infeas/core/iis"
)

// The levels of a suspect's score.
const doubt, certainty = 1.0, 10.0

// mostSuspects is the longest list that is of use, and mostRemarks the longest of mere remarks.
const mostSuspects, mostRemarks = 5, 2

// suspects returns the members of a conflict that the analysers of causes find out of line, the strongest first.
func (w *Wording) suspects(c iis.Conflict) (suspects []Suspect) {
	for _, o := range w.observer.Observe(c) {
		// The cube makes a doubt of an observation from about half strength.
		score := certainty * o.Strength * o.Strength * o.Strength
		if len(suspects) == mostSuspects || score < doubt && (len(suspects) > 0 && suspects[0].Score >= doubt || len(suspects) == mostRemarks || len(c.Members) > mostSpelledOut) {
			break
		}
		alike := Group{Family: w.labels.Family(o.Members[0]).Name, Label: w.labels.Span(o.Members), Members: o.Members}
		suspects = append(suspects, Suspect{Member: o.Members[0], Alike: alike, Reason: o.Remark, Score: score})
	}
	return suspects
}
