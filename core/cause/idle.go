package cause

import (
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/labels"
	"infeas/core/model"
)

// A modeller writes no family for nothing. A wrong formula often leaves one
// idle, in a way that presolve would see: its rows force their columns to their
// bounds or can never bind, or its columns have no reason to leave theirs. So a
// hypothesis gains by each family that it gives a purpose, and loses by each that it makes idle.

// Idle says how a family does nothing.
type Idle uint8

// The ways to be idle.
const (
	// Busy is not idle.
	Busy Idle = iota
	// Forcing rows hold only with every column at a bound, or not even then.
	Forcing
	// Redundant rows hold whatever their columns do.
	Redundant
	// Dominated columns have a best value whatever the others do.
	Dominated
	idleWays
)

// idleness says how each row and column of a model is idle.
type idleness struct {
	ways [model.KindSet][]Idle
	// fixed says of each column that the rows leave it one value, or none.
	fixed []bool
}

// presolver holds the columns' bounds, tightened by the rows of one term.
type presolver struct {
	m            *model.Model
	lower, upper []float64
	idle         idleness
}

func findIdleness(m *model.Model) *idleness {
	p := presolver{m: m, lower: make([]float64, len(m.Columns)), upper: make([]float64, len(m.Columns))}
	p.idle.ways = [...][]Idle{model.KindRow: make([]Idle, len(m.Rows)), model.KindColumn: make([]Idle, len(m.Columns))}
	for j := range m.Columns {
		p.lower[j], p.upper[j] = m.Columns[j].Lower, m.Columns[j].Upper
	}
	for i := range m.Rows {
		if j, lower, upper, single := asBounds(&m.Rows[i]); single {
			p.lower[j], p.upper[j] = max(p.lower[j], lower), min(p.upper[j], upper)
		}
	}
	p.judgeRows()
	p.judgeColumns()
	for j := range m.Columns {
		p.idle.fixed = append(p.idle.fixed, p.lower[j] >= p.upper[j])
	}
	return &p.idle
}

// judgeRows fixes the columns of each forcing row, which may make further rows forcing, as along a chain of stocks.
func (p *presolver) judgeRows() {
	const mostSweeps = 3
	idle := p.idle.ways[model.KindRow]
	for sweep, fixed := 0, true; fixed && sweep < mostSweeps; sweep++ {
		fixed = false
		for i := range p.m.Rows {
			if idle[i] == Busy {
				var forced float64
				if idle[i], forced = p.judgeRow(&p.m.Rows[i]); forced != 0 {
					p.fix(&p.m.Rows[i], forced)
					fixed = true
				}
			}
		}
	}
}

// fix puts a row's columns where they make its level greatest (direction 1) or least (−1).
func (p *presolver) fix(row *model.Row, direction float64) {
	for _, t := range row.Terms {
		if t.Coef*direction > 0 {
			p.lower[t.Col] = p.upper[t.Col]
		} else {
			p.upper[t.Col] = p.lower[t.Col]
		}
	}
}

// asBounds returns a linear row of one term as bounds on its column.
func asBounds(row *model.Row) (column int, lower, upper float64, single bool) {
	if len(row.Terms) != 1 || !row.Linear() {
		return 0, 0, 0, false
	}
	t := row.Terms[0]
	return t.Col, min(row.Lower/t.Coef, row.Upper/t.Coef), max(row.Lower/t.Coef, row.Upper/t.Coef), true
}

// judgeBounds judges a row of one term against its column's other bounds.
func (p *presolver) judgeBounds(j int, lower, upper float64) Idle {
	switch c := &p.m.Columns[j]; {
	case lower > p.upper[j] || upper < p.lower[j]:
		return Forcing
	case (lower <= c.Lower || lower < p.lower[j]) && (upper >= c.Upper || upper > p.upper[j]):
		return Redundant
	default:
		return Busy
	}
}

// judgeRow also returns the direction in which a row that can just be met forces its level, or 0.
func (p *presolver) judgeRow(row *model.Row) (way Idle, forced float64) {
	if j, lower, upper, single := asBounds(row); single {
		return p.judgeBounds(j, lower, upper), 0
	}
	if !row.Linear() {
		return Busy, 0
	}
	least, most := numeric.ActivityOf(row.Terms, func(j int) (float64, float64) { return p.lower[j], p.upper[j] }).Range()
	slack := numeric.SameShare * min(math.Abs(least), math.Abs(most), 1/numeric.SameShare)
	switch {
	case least >= row.Lower-slack && most <= row.Upper+slack:
		return Redundant, 0
	case least >= row.Upper-slack:
		return Forcing, -indicator(least <= row.Upper+slack)
	case most <= row.Lower+slack:
		return Forcing, indicator(most >= row.Lower-slack)
	default:
		return Busy, 0
	}
}

// judgeColumns finds the columns that neither their cost nor a row keeps from moving one way: those with no locks.
func (p *presolver) judgeColumns() {
	locked := make([][2]bool, len(p.m.Columns))
	for i := range p.m.Rows {
		row := &p.m.Rows[i]
		if _, _, _, single := asBounds(row); single || p.idle.ways[model.KindRow][i] == Redundant {
			continue
		}
		for _, t := range row.Terms {
			side := numeric.SideOf(t.Coef)
			locked[t.Col][side] = locked[t.Col][side] || row.Lower > -model.Inf
			locked[t.Col][model.Upper-side] = locked[t.Col][model.Upper-side] || row.Upper < model.Inf
		}
	}
	for j := range p.m.Columns {
		cost := p.m.Columns[j].Cost
		if p.m.Maximize {
			cost = -cost
		}
		if p.lower[j] != p.upper[j] && (cost >= 0 && !locked[j][model.Lower] || cost <= 0 && !locked[j][model.Upper]) {
			p.idle.ways[model.KindColumn][j] = Dominated
		}
	}
}

func (s *survey) idleness() *idleness {
	if s.idle == nil {
		s.idle = findIdleness(s.m)
	}
	return s.idle
}

// share returns the share of a family that is idle.
func (d *idleness) share(f *labels.Family) (share float64) {
	for _, index := range f.Members {
		share += indicator(d.ways[f.Kind][index] != Busy)
	}
	return share / float64(len(f.Members))
}

// onlyCosts reports whether a model has an objective that is best with its columns at their lower bounds.
func onlyCosts(m *model.Model) bool {
	priced := false
	for j := range m.Columns {
		c := &m.Columns[j]
		if priced = priced || c.Cost != 0; c.Cost != 0 && (c.Cost > 0 == m.Maximize || c.Lower < 0) {
			return false
		}
	}
	return priced
}

// patternStrength says how far so many alike rows or columns make a pattern: from 0 for one to 1 for several.
func patternStrength(count int) float64 {
	const several = 6
	return min(1, math.Log(float64(count))/math.Log(several))
}

// notePurpose adds the features that say which families a hypothesis gives a purpose, and which it leaves idle.
func (s *survey) notePurpose(h *hypothesis, edited *model.Model) {
	const most = 0.5 // of a family, to be worth a mention
	before, after, largest := s.idleness().ways, findIdleness(edited).ways, 0.0
	h.features.Against("leaves nothing to do", indicator(onlyCosts(edited) && edited.Feasible(make([]float64, len(edited.Columns)), model.DefaultTolerance)))
	if members := editedMembers(h.Edits); h.Kind != Surplus && members[0].Kind == model.KindRow {
		redundant := slices.DeleteFunc(slices.Clone(members), func(k model.Member) bool { return k.Kind != model.KindRow || after[k.Kind][k.Index] != Redundant })
		h.doubt("switches its own rows off", float64(len(redundant))/float64(len(members)))
	}
	var gained, lost [idleWays]float64
	for kind := range before {
		for _, f := range s.labels.Families(model.Kind(kind)) {
			if f == h.Evidence.Family && h.Kind == Surplus {
				continue
			}
			var freed [idleWays]float64
			for _, index := range f.Members {
				freed[before[kind][index]]++
				freed[after[kind][index]]--
			}
			for way := Forcing; way < idleWays; way++ {
				share := freed[way] / float64(len(f.Members))
				gain := share * patternStrength(len(f.Members))
				gained[way], lost[way] = gained[way]+max(0, gain), lost[way]+max(0, -gain)
				if share > most && -freed[Busy] > most*freed[way] && gain > largest {
					h.Evidence.Revived, h.Evidence.Was, largest = f, way, gain
				}
			}
		}
	}
	// The families of a model are not independent, so each further one counts for less.
	for way := Forcing; way < idleWays; way++ {
		h.features.For("without it a family "+idleEffect[way], math.Tanh(gained[way]))
		h.doubt("with it a family "+idleEffect[way], math.Tanh(lost[way]))
	}
}

var idleEffect = [idleWays]string{Forcing: "leaves its columns no room", Redundant: "can never bind", Dominated: "serves no purpose"}
