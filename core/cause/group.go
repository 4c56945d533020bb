package cause

import (
	"math"
	"slices"
	"sort"

	"infeas/core/model"
	"infeas/internal/lists"
)

// group is some entries of a table that one slip may have touched, with what their siblings predict.
type group struct {
	table  *table
	places []int
	scope  Scope
	// level stands for the group's values, forecast predicts it, and now is its probability under that.
	level, now float64
	forecast   forecast
	// chance is the probability that a slip in the table falls on this group.
	chance float64
	// among, if set, is the partition that the group is a line of. Its siblings are then the levels of the other lines.
	among *partition
}

// fewestAlike is how many equal numbers may still be chance.
const fewestAlike = 2

// groupsOf returns an entry, and each series, run and table that holds it and was not returned before.
func (p *pass) groupsOf(t *table, place int) (groups []*group) {
	// Among many equal numbers, none stands out.
	if !t.uniform() || len(t.entries) <= fewestAlike {
		groups = append(groups, &group{table: t, places: []int{place}, scope: Number, level: t.at(place), forecast: t.forecast(place), chance: t.share / float64(max(1, t.ordinary))})
	}
	for _, part := range t.divided() {
		l := part.lineOf[place]
		if len(l.places) > 1 && len(part.lines) > 1 && firstTime(p.lines, l) {
			groups = append(groups, t.series(part, l))
		}
		if part.inTime(l) {
			t.measureLine(part, l)
			groups = append(groups, t.run(part, place, p.runs)...)
		}
	}
	if len(t.entries) > 1 && firstTime(p.lines, t.whole) {
		whole := &group{table: t, places: t.whole.places, scope: Formula, level: t.whole.sample.level(), forecast: forecast{{predictor: t.outside, weight: 1}}, chance: t.share}
		groups = append(append(groups, whole), t.outliers()...)
		if later := p.afterOpening(t); later != nil {
			groups = append(groups, &group{table: t, places: later, scope: Formula, level: t.sampleOf(later).level(), forecast: whole.forecast, chance: t.share})
		}
	}
	for _, gr := range groups {
		gr.now = gr.forecast.probability(newNumber(gr.level))
	}
	return groups
}

// afterOpening returns the right sides of a stock's balance but for the first period's, which hold the opening stock too. It is nil for other tables.
func (s *survey) afterOpening(t *table) []int {
	time := t.family.TimeDimension()
	if t.op != SetBounds || t.family.Kind != model.KindRow || time < 0 || !slices.ContainsFunc(s.blocksOf(t.family).list, func(b *block) bool { return s.neighbourCoefficient(b, b.terms[len(b.terms)-1]) != 0 }) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(t.whole.places), func(place int) bool { return s.labels.Index(rowAt(t.entries[place].owner))[time] == 0 })
}

// level returns the median of the numbers that have a size, or of all if none has.
func (s sample) level() float64 {
	if typical := s.typical(); typical != nil {
		return typical[0]
	}
	return s[len(s)/2]
}

// typical returns the median, the largest and the least of the numbers that have a size, if any has.
func (s sample) typical() []float64 {
	negative := s[sort.SearchFloat64s(s, -math.MaxFloat64):sort.SearchFloat64s(s, 0)]
	positive := s[sort.SearchFloat64s(s, math.SmallestNonzeroFloat64):sort.SearchFloat64s(s, model.Inf)]
	count := len(negative) + len(positive)
	at := func(place int) float64 {
		if place < len(negative) {
			return negative[place]
		}
		return positive[place-len(negative)]
	}
	if count == 0 {
		return nil
	}
	return []float64{at(count / 2), at(count - 1), at(0)}
}

// series returns a line as a group, whose level is predicted by those of the other lines.
func (t *table) series(p *partition, l *line) *group {
	if p.levels == nil {
		levels := make([]float64, len(p.lines))
		for at, other := range p.lines {
			levels[at] = other.sample.level()
		}
		p.levels = newSample(levels)
		p.levelTally = p.levels.tally()
	}
	level := l.sample.level()
	others := newPredictor(siblings{p.levels, level}, p.levelTally, tally{}, t.outside)
	return &group{table: t, places: l.places, scope: Series, level: level, forecast: forecast{{others, 1, t.whole.places}}, chance: t.share / float64(len(p.lines)*len(t.partitions)), among: p}
}

// apart returns some entries as a group that others predict.
func (t *table) apart(places, others []int, pooled tally, chance float64) []*group {
	rest := siblings{t.sampleOf(others), math.NaN()}
	predicted := forecast{{newPredictor(rest, rest.tally(), pooled, t.outside), 1, others}}
	return []*group{{table: t, places: places, scope: Series, level: t.sampleOf(places).level(), forecast: predicted, chance: chance}}
}

// run returns the stretch of a line around an entry that jumps set apart, if it
// is the lesser part of the line. It marks the entries, so as to return no run twice.
func (t *table) run(p *partition, place int, seen map[*int]bool) []*group {
	l, step := p.lineOf[place], t.stepOf(p, place)
	joined := func(step int) bool {
		before, after := t.at(l.places[step-1]), t.at(l.places[step])
		return siblings{sample{before}, math.NaN()}.likeness(after) != far && !(math.Abs(after-before) > l.jump)
	}
	if seen[&l.places[step]] {
		return nil
	}
	from, to := step, step+1
	for from > 0 && joined(from) {
		from--
	}
	for to < len(l.places) && joined(to) {
		to++
	}
	for step := from; step < to; step++ {
		seen[&l.places[step]] = true
	}
	if to-from < 2 || 2*(to-from) > len(l.places) {
		return nil
	}
	return t.apart(l.places[from:to], slices.Concat(l.places[:from], l.places[to:]), p.pooled, t.share/float64(t.ordinary+to-from))
}

// outliers returns the largest entries as a group, if a wide gap in size parts them from at least as many others.
func (t *table) outliers() []*group {
	const leastGap = 30
	var sizes []float64
	for _, v := range t.whole.sample {
		if ordinary(v) {
			sizes = append(sizes, math.Abs(v))
		}
	}
	slices.Sort(sizes)
	for first := (len(sizes) + 1) / 2; first < len(sizes)-1; first++ {
		if sizes[first] >= leastGap*sizes[first-1] {
			isLarge := func(place int) bool { return ordinary(t.at(place)) && math.Abs(t.at(place)) >= sizes[first] }
			large := lists.Keep(t.whole.places, func(place int) bool { return isLarge(place) })
			return t.apart(large, slices.DeleteFunc(slices.Clone(t.whole.places), isLarge), tally{}, t.share/float64(t.ordinary))
		}
	}
	return nil
}

// mostEvidence bounds what a forecast can show. With few siblings it rests on little but what numbers are usually like.
func (f forecast) mostEvidence() float64 {
	bySiblings := [...]float64{1, 2.5, 10}
	most := 0
	for _, w := range f {
		if w.places != nil {
			most = max(most, w.size())
		}
	}
	if most < len(bySiblings) {
		return bySiblings[most]
	}
	return model.Inf
}

// ratio returns how much likelier the group's level is when it is multiplied by a factor.
func (gr *group) ratio(factor float64) float64 {
	const mostRoundness = 3
	meant := newNumber(gr.level * factor)
	meant.width = min(meant.width, mostRoundness*newNumber(gr.level).width)
	return gr.forecast.probability(meant) / gr.now
}

// surprising reports whether the group's level is rare enough, among so many groups, to be worth a look.
func (gr *group) surprising() bool {
	const leastOdds, minority = 4e-4, 0.4
	// The level of two numbers that are far apart is one of them, and no series.
	if len(gr.places) == 2 && (siblings{sample{gr.table.at(gr.places[0])}, math.NaN()}).likeness(gr.table.at(gr.places[1])) == far {
		return false
	}
	return (gr.scope == Number || float64(len(gr.places)) <= minority*float64(len(gr.table.entries))) && gr.now*leastEvidence < 1 && gr.chance/gr.now > leastOdds && gr.forecast.mostEvidence() >= leastEvidence
}

// isTable reports whether the group is all that one parameter gave, or one series of it.
func (gr *group) isTable() bool {
	return ordinary(gr.level) && (gr.scope == Formula || len(gr.table.entries) == 1 || gr.isEntity() && gr.table.op == SetBounds)
}

// isEntity reports whether the group is one of a few series, as that of a product or a plant is.
func (gr *group) isEntity() bool {
	const mostSeries = 50
	return gr.among != nil && len(gr.among.lines) <= mostSeries && (gr.among.byName || gr.among.positionOf != nil)
}

// changing returns a hypothesis that changes each of the group's values by some amount. Its Edits are
// those that bear on the trouble, for the first amount that ends it.
func (p *pass) changing(gr *group, change func(v, amount float64) float64, amounts ...float64) *hypothesis {
	at := func(places []int, amount float64) []Edit {
		return p.editsOf(gr, places, func(v float64) float64 { return tidy(change(v, amount)) })
	}
	involved := slices.DeleteFunc(slices.Clone(gr.places), func(place int) bool {
		return gr.scope != Number && !p.involves(memberOf(gr.table.family, gr.table.entries[place].owner))
	})
	h := p.newHypothesis(gr.table.family, gr.scope, nil).tries(func(amount float64) []Edit { return at(gr.places, amount) }, amounts...)
	for _, h.amount = range amounts {
		if h.Edits = at(involved, h.amount); len(h.Edits) > 0 && !p.survives(h.Edits) {
			break
		}
	}
	h.Evidence.Columns = gr.table.columns
	h.remark = func() string {
		h.Evidence.Siblings = gr.siblings()
		return p.describe(gr) + contrast(h.Evidence.Siblings, len(gr.places) == 1)
	}
	return h
}

func times(v, factor float64) float64 { return v * factor }

// editsOf returns the edits that change some of a group's values, or none if bounds would cross.
func (s *survey) editsOf(gr *group, places []int, change func(float64) float64) (edits []Edit) {
	t := gr.table
	fixed := gr.level == 0 && t.op == SetBounds && s.mostlyFixed(gr)
	for _, place := range places {
		e := t.entries[place]
		if value := change(e.value); (ordinary(e.value) || e.value == gr.level) && value != e.value {
			edit := s.edit(t, e, value, fixed)
			if edit.Lower > edit.Upper {
				return nil
			}
			edits = append(edits, edit)
		}
	}
	return edits
}

// edit gives an entry a value. The two sides of an equality move together; those
// of a zero do so only if fixed says that it stands for a fixed value.
func (s *survey) edit(t *table, e entry, value float64, fixed bool) Edit {
	k := memberOf(t.family, e.owner)
	switch t.op {
	case SetCoefficient:
		return termEdit(e.owner, e.column, value)
	case SetCost:
		return costEdit(e.owner, value)
	}
	switch lower, upper := boundsOf(s.m, k); {
	case lower == upper && (lower != 0 || fixed):
		return boundsEdit(k, value, value)
	case t.side == model.Lower:
		return boundsEdit(k, value, upper)
	default:
		return boundsEdit(k, lower, value)
	}
}

// mostlyFixed reports whether most of a group's siblings that have a value are equalities.
func (s *survey) mostlyFixed(gr *group) bool {
	const sampled = 99
	for _, w := range gr.forecast {
		balance := 0.0
		for at := range spread(len(w.places), sampled) {
			if e := gr.table.entries[w.places[at]]; ordinary(e.value) {
				lower, upper := boundsOf(s.m, memberOf(gr.table.family, e.owner))
				balance += 2*indicator(lower == upper) - 1
			}
		}
		if balance != 0 {
			return balance > 0
		}
	}
	return false
}

// entries returns the group's entries that have a size, or all if none has.
func (gr *group) entries() (entries []entry) {
	for _, place := range gr.places {
		if e := gr.table.entries[place]; ordinary(e.value) || !ordinary(gr.level) {
			entries = append(entries, e)
		}
	}
	return entries
}

func (gr *group) members() []model.Member {
	return distinct(lists.Map(gr.entries(), func(e entry) model.Member { return memberOf(gr.table.family, e.owner) }))
}
