package cause

import (
	"context"
	"sync"

	"infeas/core/iis"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
)

// Observation is a fact about some members of a conflict, which holds whatever the mistake is.
type Observation struct {
	// Members are of one family, and Remark is a phrase to follow the name of any of them.
	Members []model.Member
	Remark  string
	// Strength is how far the fact is from what is usual, from 0 to 1.
	Strength float64
}

// Observer runs the analysers of [Find] on conflicts of one model, without any trial. It is safe for concurrent use.
type Observer struct {
	mutex  sync.Mutex
	survey *survey
}

// NewObserver returns an observer of a model with its labels.
func NewObserver(m *model.Model, l *labels.Labels) *Observer {
	return &Observer{survey: newSurvey(m, l)}
}

// Observe returns what is out of line among a conflict's members, the strongest first. No two observations share a member.
func (o *Observer) Observe(c iis.Conflict) (found []Observation) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	of := conflictProof(o.survey.m, c)
	p := newPass(o.survey, of, c.Members)
	p.overMembers(context.Background())
	seen := map[model.Member]bool{}
	for _, fact := range strongest(p.observations) {
		about := distinct(fact.members)
		members := lists.Keep(c.Members, func(k model.Member) bool {
			return member.Among(about, member.On(k, model.Lower)) && firstTime(seen, member.On(k, model.Lower))
		})
		if len(members) > 0 {
			found = append(found, Observation{members, fact.remark(), fact.strength})
		}
	}
	return found
}
