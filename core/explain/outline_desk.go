package explain

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"infeas/core/diagnose"
	"infeas/core/relax"
	"infeas/internal/grid"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// withDesk adds to the outline what only a document has room for: what was protected, the repair by family,
// the scenarios, the map, the plan and each move with its share.
func (r *Report) withDesk(sections []Section) []Section {
	at := slices.IndexFunc(sections, func(s Section) bool { return s.Subject == AboutRepair })
	if at < 0 {
		return sections
	}
	o, own := outliner{Report: r, w: r.words()}, sections[at]
	desk := []Section{o.protected(), own, o.scenarios()}
	if repair := r.Repair.Repair; repair != nil && len(repair.Moves) > 0 {
		own.Intro, own.Prose, own.Lines, own.tables = strings.TrimSuffix(own.Intro, ":")+".", o.method(), nil, o.byFamily()
		desk = slices.Concat([]Section{desk[0], own, desk[2]}, o.mapOfMoves(repair), o.plan(repair), []Section{o.listMoves(repair)})
	}
	desk = slices.DeleteFunc(desk, func(s Section) bool { return s.isEmpty() })
	for place := range desk {
		desk[place].heading = choose(place == 0, own.heading, "")
	}
	return slices.Replace(sections, at, at+1, desk...)
}

func (o outliner) families() []diagnose.FamilyLine {
	if o.Options.Summary == nil {
		return nil
	}
	return o.Options.Summary.Families
}

// present returns the place of the report's own repair in the summary, or -1.
func (o outliner) present() int {
	if o.Options.Summary == nil {
		return -1
	}
	return slices.IndexFunc(o.Options.Summary.Repairs, func(r diagnose.Outcome) bool { return r.Name == "" })
}

// extent is the size of a move: its share if moves count as shares, and otherwise its length.
func (o outliner) extent(move relax.Move) float64 {
	if at := o.present(); at >= 0 && o.Options.Summary.Repairs[at].Relative {
		return math.Abs(move.Share())
	}
	return math.Abs(move.Violation)
}

func (o outliner) protected() Section {
	const most = 30
	var names []string
	for _, line := range o.families() {
		if line.Protected > 0 {
			part := choose(line.Protected < len(line.Members), text.Count(line.Protected)+" of the "+text.Count(len(line.Members))+" bounds of ", "")
			names = append(names, part+line.Name+choose(part == "", grid.Kind(&line), ""))
		}
	}
	return Section{Label: "Protected", Prose: choose(names == nil, "", "The repair may not move "+text.SomeOf(names, most)+".")}
}

// method says how the moves were counted, and what the objective comes to.
func (o outliner) method() string {
	if o.present() < 0 {
		return ""
	}
	now, repair := o.Options.Summary.Repairs[o.present()], o.Repair.Repair
	return asPhrase(
		choose(len(repair.Levels) > 1, "A higher priority gives way only where the lower ones cannot.", ""),
		choose(now.Relative, "Each move counts as a share of its bound.", ""),
		choose(now.Fair && now.Metric == relax.Max, "The moves are shared fairly: the worst is made least, then the next worst, and so on.", ""),
		"The model's objective is "+strings.TrimPrefix(grid.Objective(now), grid.Unoptimised)+choose(now.Optimised, ".", ", which was not optimised."))
}

// byFamily lists the families that move, or that may move and have settings of their own.
func (o outliner) byFamily() []table {
	if o.present() < 0 {
		return nil
	}
	t := table{Figures: true, Rows: [][]cell{cells("Family", "Priority", "Weight", "Cap", "Moved", "Total", "Worst")}}
	for _, line := range o.families() {
		priority, weight, limit := grid.Settings(&line)
		moved, total, worst := grid.Figures(&line, o.present())
		if moved != "" || line.Protected < len(line.Members) && priority+weight+limit != "1" {
			t.Rows = append(t.Rows, cells(line.Name+grid.Kind(&line), priority, weight, limit, choose(moved == "", "0", moved)+" of "+text.Count(len(line.Members)), total, worst))
		}
	}
	if len(t.Rows) > mostRows && !o.Options.Full { // the families are then mostly single rows, which the moves list
		return nil
	}
	return []table{t}
}

func (o outliner) scenarios() Section {
	summary := o.Options.Summary
	if summary == nil || !slices.ContainsFunc(summary.Repairs, func(r diagnose.Outcome) bool { return r.Name != "" }) {
		return Section{}
	}
	return Section{
		Label: "Scenarios", Prose: "The repairs that were pinned" + choose(o.present() < 0, ".", ", beside that of this report (now)."),
		tables:  []table{{Figures: true, Rows: lists.Map(grid.Compare(summary), func(row []string) []cell { return cells(row...) })}},
		Closing: choose(lists.Every(summary.Repairs, func(r diagnose.Outcome) bool { return r.Optimised }), "", grid.UnoptimisedLegend),
	}
}

// listMoves gives each move a row, family by family and in the order of the indices. Of too many, it keeps the largest.
func (o outliner) listMoves(repair *relax.Repair) Section {
	const most = 200
	s, moves, l := Section{Label: "Moves"}, slices.Clone(repair.Moves), o.w.labels
	if more := len(moves) - most; more > 1 && !o.Options.Full {
		slices.SortStableFunc(moves, func(a, b relax.Move) int { return cmp.Compare(o.extent(b), o.extent(a)) })
		moves, s.Closing = moves[:most], "… and "+text.Count(more)+" smaller moves."
	}
	slices.SortFunc(moves, func(a, b relax.Move) int { return a.Member.Compare(b.Member) })
	t := table{Figures: true, Rows: [][]cell{cells("Member", "New bound", "Move", "Share")}}
	for _, family := range lists.Group(moves, func(move relax.Move) string { return l.Family(move.Member).Name }) {
		slices.SortStableFunc(family, func(a, b relax.Move) int { return slices.Compare(l.Index(a.Member), l.Index(b.Member)) })
		for _, move := range family {
			line := o.w.Move(move.Member, move.NewBound)
			t.Rows = append(t.Rows, cells(line.Name+" "+line.Says, line.Amount, text.Signed(move.Violation, computedDigits), grid.Share(move.Violation, move.Bound)))
		}
	}
	s.tables = []table{t}
	return s
}
