package explain

import (
	"math"
	"slices"

	"infeas/core/relax"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// withDesk adds to the outline what only a document has room for: the repair's settings, each move with its share, the map and the plan.
func (r *Report) withDesk(sections []Section) []Section {
	at := slices.IndexFunc(sections, func(s Section) bool { return s.Subject == AboutRepair })
	repair := r.Repair.Repair
	if at < 0 || repair == nil || len(repair.Moves) == 0 {
		return sections
	}
	o := outliner{Report: r, w: r.words()}
	o.listMoves(&sections[at], repair)
	return slices.Insert(sections, at+1, slices.Concat(o.mapOfMoves(repair), o.plan(repair))...)
}

// listMoves gives each move a row, family by family and in the order of the indices. Of too many, it keeps the longest.
func (o outliner) listMoves(s *Section, repair *relax.Repair) {
	moves, l := longestFirst(repair), o.w.labels
	if more := len(moves) - mostRows; more > 1 && !o.Options.Full {
		moves, s.Closing = moves[:mostRows], asPhrase("… and "+text.Count(more)+" shorter moves.", s.Closing)
	}
	slices.SortFunc(moves, func(a, b relax.Move) int { return a.Member.Compare(b.Member) })
	t := table{Figures: true, Rows: [][]cell{cells("Member", "New bound", "Move", "Share")}}
	for _, family := range lists.Group(moves, func(move relax.Move) string { return l.Family(move.Member).Name }) {
		slices.SortStableFunc(family, func(a, b relax.Move) int { return slices.Compare(l.Index(a.Member), l.Index(b.Member)) })
		for _, move := range family {
			line := o.w.Move(move.Member, move.NewBound)
			t.Rows = append(t.Rows, cells(line.Name+" "+line.Says, line.Amount, text.Signed(move.Violation, computedDigits), text.Share(move.Violation/math.Abs(move.Bound))))
		}
	}
	s.Lines, s.tables = nil, []table{t}
}
