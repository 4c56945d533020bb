package workspace

import (
	"math"
	"slices"

	"infeas/core/diagnose"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// Summary sets out the settings by group and family, with the moves of each
// scenario and then of the present repair, which may be nil.
func (w *Workspace) Summary(present *relax.Repair) diagnose.Summary {
	var summary diagnose.Summary
	repairs := slices.Clip(w.scenarios())
	for _, s := range repairs {
		outcome := s.outcome(s.settings.mode)
		outcome.Stale = s.Fingerprint != w.fingerprint()
		summary.Repairs = append(summary.Repairs, outcome)
	}
	if present != nil {
		now := w.record("", present)
		repairs, summary.Repairs = append(repairs, now), append(summary.Repairs, now.outcome(w.mode))
	}
	t := &tabulation{Workspace: w, columns: len(repairs), families: map[familyKey]int{}, groups: map[model.Member][]int{}}
	t.addGroups()
	t.addFamilies()
	for column, s := range repairs {
		for _, move := range s.moves {
			t.count(column, move)
		}
	}
	summary.Families = t.lines
	return summary
}

// tabulation builds the lines of a summary.
type tabulation struct {
	*Workspace
	columns int
	lines   []diagnose.FamilyLine
	// families and groups hold the places among the lines of each family, and of each member's groups.
	families map[familyKey]int
	groups   map[model.Member][]int
}

type familyKey struct {
	kind model.Kind
	name string
}

func (t *tabulation) addGroups() {
	for _, g := range t.Groups() {
		members, _ := t.matchGroup(g.Name)
		for _, k := range members {
			t.groups[k] = append(t.groups[k], len(t.lines))
		}
		t.addLine(diagnose.FamilyLine{Name: g.Name, Selector: groupPrefix + g.Name, Group: true}, members)
	}
}

// addFamilies adds each family that has a bound which could move or is switched off, and which no group holds.
func (t *tabulation) addFamilies() {
	for _, f := range slices.Concat(t.Labels().Families(model.KindRow), t.Labels().Families(model.KindColumn)) {
		if members := boundsOf(f); slices.ContainsFunc(members, func(k model.Member) bool { return t.groups[k] == nil && (t.Model().Relaxable(k) || t.IsOff(k)) }) {
			t.families[familyKey{f.Kind, f.Name}] = len(t.lines)
			t.addLine(diagnose.FamilyLine{Name: f.Name, Selector: t.familySelector(f), Kind: f.Kind}, members)
		}
	}
}

func boundsOf(f *labels.Family) []model.Member {
	return lists.Flat(f.Members, func(index int) []model.Member {
		return []model.Member{{Kind: f.Kind, Index: index, Side: model.Lower}, {Kind: f.Kind, Index: index, Side: model.Upper}}
	})
}

func (t *tabulation) addLine(line diagnose.FamilyLine, members []model.Member) {
	line.Members, line.Moves = lists.Keep(members, t.Model().Relaxable), make([]diagnose.Tally, t.columns)
	movable := lists.Keep(line.Members, func(k model.Member) bool { return t.Weight(k) >= 0 && t.Cap(k) > 0 })
	line.Protected = len(line.Members) - len(movable)
	line.Weight, line.Cap, line.Priority = t.shared(line.Members, Weight), t.shared(movable, Cap), t.shared(movable, Priority)
	if len(movable) == 0 && line.Protected > 0 {
		line.Weight = "never"
	}
	t.lines = append(t.lines, line)
}

// shared returns the setting that all the members have, or "mixed". It is empty for no members.
func (t *tabulation) shared(members []model.Member, s Setting) string {
	number := func(k model.Member) float64 { return t.setting(s, slotOf(t.original, k)) }
	switch {
	case len(members) == 0:
		return ""
	case lists.Every(members, func(k model.Member) bool { return number(k) == number(members[0]) }):
		return t.Typed(members[0], s)
	default:
		return "mixed"
	}
}

// count adds a move to the lines that hold its member. One that no line holds, as in another version of the model, gets a line.
func (t *tabulation) count(column int, move pinnedMove) {
	k, _ := move.member() // a scenario holds only moves that read
	key, label, found := familyKey{k.Kind, move.Family}, move.Name, false
	var places []int
	if k.Index, found = t.directory().Find(k.Kind, move.Name); found {
		key.name, label, places = t.Labels().Family(k).Name, t.Labels().Label(k), slices.Clip(t.groups[k])
	}
	if _, listed := t.families[key]; !listed && places == nil {
		t.families[key] = len(t.lines)
		t.addLine(diagnose.FamilyLine{Name: text.Printable(key.name), Kind: key.kind}, nil)
	}
	if place, listed := t.families[key]; listed {
		places = append(places, place)
	}
	moved := relax.Move{Bound: move.Bound, Violation: move.NewBound - move.Bound}
	for _, place := range places {
		tally := &t.lines[place].Moves[column]
		tally.Count, tally.Total = tally.Count+1, tally.Total+math.Abs(moved.Violation)
		if math.Abs(moved.Share()) > math.Abs(tally.WorstShare) {
			tally.Worst, tally.WorstShare, tally.WorstBound, tally.WorstLabel = moved.Violation, moved.Share(), moved.Bound, text.Printable(label)
		}
	}
}
