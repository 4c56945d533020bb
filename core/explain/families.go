package explain

import (
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
)

// Group is some members of one family, all on the same side.
type Group struct {
	Family string
	// Label is a member's label with the range of each index in its place, as in
	// storage[bus3,115..119]. The members need not take every combination.
	Label   string
	Members []model.Member
}

func newGroup(l *labels.Labels, members ...model.Member) Group {
	return Group{Family: l.Family(members[0]).Name, Label: l.Span(members), Members: members}
}

func fold(l *labels.Labels, members []model.Member) []Group {
	return lists.Map(l.Fold(members), func(alike []model.Member) Group { return newGroup(l, alike...) })
}
