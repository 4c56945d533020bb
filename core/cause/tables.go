package cause

import (
	"math"
	"slices"

	"infeas/core/internal/phrase"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/member"
	"infeas/internal/text"
)

// This file holds the analysers of whole tables, which have no siblings to be compared with.

// unitLadder lists the factors that are tried on a table in turn. If the first is enough, the miss is no sign of a unit.
var unitLadder = [...]float64{3, 10, 24, 60, 100, 1000, 1e6}

// isPlainSum reports whether a group has no size but 1, as a count or a choice does.
func (gr *group) isPlainSum() bool {
	return !slices.ContainsFunc(gr.entries(), func(e entry) bool { return math.Abs(e.value) != 1 })
}

// guessTableUnit proposes that a table is out by the least of the usual factors that cures.
func guessTableUnit(p *pass, gr *group) {
	const vast = 100
	if !gr.isTable() || gr.isPlainSum() || gr.table.family.Numbered {
		return
	}
	// In a plain limit on a sum, to scale the coefficients is to scale the limit.
	if t := gr.table; t.op == SetCoefficient && t.share == 1 && len(p.blocksOf(t.family).list) == 1 && math.Abs(sideOf(&p.m.Rows[t.entries[0].owner])) != 1 {
		return
	}
	for _, power := range [...]float64{1, -1} {
		var factors []float64
		for _, unit := range unitLadder {
			factors = append(factors, math.Pow(unit, power))
		}
		h := p.scaling(gr, factors...)
		h.features.Either(h.own("of columns' bounds"), indicator(gr.table.family.Kind == model.KindColumn))
		h.features.Against(h.own("one series"), indicator(gr.scope == Series))
		h.features.For(h.own("nearer to the other numbers"), ratioFeature(gr.ratio(h.amount)))
		mended := h.mended
		h.mended = func() string {
			return mended() + " (" + text.Count(int(math.Round(math.Pow(h.short, power)))) + " is not enough)"
		}
		h.tried = func() bool {
			h.features.Against(h.own("a factor of ten"), indicator(h.short == factors[0]))
			h.features.For(h.own("the factor that is not enough"), ramp(power*math.Log(h.short), math.Log(unitLadder[0]), math.Log(vast)))
			return h.short != 0
		}
		p.propose(h)
	}
}

// guessTableSign proposes that the bounds of a family, or one series of them, have the wrong sign.
func guessTableSign(p *pass, gr *group) {
	if t := gr.table; gr.isTable() && t.op == SetBounds && !t.family.Numbered {
		h, oneWay := p.scaling(gr, -1), 0.0
		if members := gr.members(); t.family.Kind == model.KindRow {
			h.features.Either(h.own("of a balance"), indicator(senseOf(&p.m.Rows[members[len(members)/2].Index]) == equal))
			oneWay = ramp(p.shareOneWay(members), 0.5, 1) * patternStrength(len(members))
		}
		if oneWay > 0 {
			h.remark = func() string { return p.describe(gr) + ", so that all flows move its stock the same way" }
		}
		h.features.For(h.own("nearer to the other series"), indicator(gr.among != nil)*ratioFeature(gr.ratio(-1)))
		h.features.Against(h.own("of both signs"), indicator(t.whole.sample[0] < 0 && t.whole.sample[len(t.entries)-1] > 0))
		p.proposeObserved(h, oneWay)
	}
}

// shareOneWay returns the share of some rows that are balances in which every flow, and the constant, moves a stock the same way.
func (s *survey) shareOneWay(rows []model.Member) (share float64) {
	const sampled = 16
	for at := range spread(len(rows), sampled) {
		i := rows[at].Index
		row := &s.m.Rows[i]
		in, out, stocks := row.Lower < 0, row.Lower > 0, false
		for _, t := range row.Terms {
			if s.neighbourCoefficient(s.blockAt(i, t.Col), entry{owner: i, column: t.Col}) != 0 {
				stocks = true
			} else {
				free := s.m.Columns[t.Col].Lower < 0
				in, out = in || t.Coef > 0 || free, out || t.Coef < 0 || free
			}
		}
		share += indicator(senseOf(row) == equal && stocks && in != out) / float64(min(sampled, len(rows)))
	}
	return share
}

// guessInverse proposes that a table of coefficients multiplies where it should divide.
func guessInverse(p *pass, gr *group) {
	if gr.scope != Formula || !gr.isTable() || gr.table.op != SetCoefficient || gr.isPlainSum() {
		return
	}
	h := p.changing(gr, func(v, _ float64) float64 { return 1 / v }, 0)
	h.mended = func() string { return "with the reciprocals" }
	p.propose(h)
}

// guessComplement proposes that a table of small shares, such as losses or interest, should hold what they leave or make.
func guessComplement(p *pass, gr *group) {
	t := gr.table
	if gr.scope != Formula || !gr.isTable() || t.op != SetCoefficient || max(-t.whole.sample[0], t.whole.sample[len(t.entries)-1]) >= 0.5 {
		return
	}
	h := p.changing(gr, func(v, sign float64) float64 { return math.Copysign(1, v) + sign*v }, -1, 1)
	h.mended = func() string {
		return "with 1 " + phrase.Choose(h.amount < 0, "−", "+") + " x in the place of each x"
	}
	row := &p.m.Rows[t.entries[len(t.entries)/2].owner]
	h.features.Either(h.own("in a balance"), indicator(senseOf(row) == equal && slices.ContainsFunc(row.Terms, func(t model.Term) bool { return math.Abs(t.Coef) == 1 })))
	h.features.For(h.own("in hundredths"), indicator(digits(gr.level) <= 2 && math.Abs(gr.level) >= 0.01))
	p.propose(h)
}

// observeSameLimit notes a limit that is the same for every item, in rows that are not alike in their use.
func observeSameLimit(p *pass, gr *group) {
	t := gr.table
	if gr.scope == Formula && t.op == SetBounds && t.family.Kind == model.KindRow && isNamed(t.family) && t.uniform() && ordinary(gr.level) && math.Abs(gr.level) != 1 &&
		slices.ContainsFunc(t.family.Dimensions, func(d *labels.Dimension) bool { return d.Kind == labels.Plain && len(d.Values) > fewestAlike }) {
		p.observe(gr.members(), remarkable, func() string { return p.describe(gr) + ", whatever the item" })
	}
}

// remarkable is the strength of an observation that is worth making, though often true of correct models.
const remarkable = 0.1

// observeLargeTerm notes a row of positive terms in which one unit of a whole column is more than the row allows.
func observeLargeTerm(p *pass, i int) {
	row := &p.m.Rows[i]
	if !ordinary(row.Upper) || row.Upper < 0 || !row.Linear() || slices.ContainsFunc(row.Terms, func(t model.Term) bool { return t.Coef < 0 || p.m.Columns[t.Col].Lower < 0 }) {
		return
	}
	var large []entry
	for _, t := range row.Terms {
		if p.m.Columns[t.Col].Integer && t.Coef > row.Upper {
			large = append(large, entry{i, t.Col, t.Coef})
		}
	}
	if len(large) > 0 {
		p.observe([]model.Member{rowAt(i)}, float64(len(large))/float64(len(row.Terms)), func() string {
			return p.gives(large) + ", so that one unit alone is more than its limit of " + text.Number(row.Upper)
		})
	}
}

// guessEmptySum notes a row with no terms. To leave it out is seldom the mend: more often a filter or a look-up matched nothing.
func guessEmptySum(p *pass, i int) {
	f := p.labels.Family(rowAt(i))
	if !p.isEmpty(i) || !p.first(f, 0) {
		return
	}
	empty := slices.DeleteFunc(slices.Clone(f.Members), func(i int) bool { return !p.isEmpty(i) || p.m.Rows[i].Lower <= 0 && p.m.Rows[i].Upper >= 0 })
	if len(empty) == 0 {
		return
	}
	h := p.dropping(f, empty)
	h.ordinary = true
	for _, i := range f.Members {
		h.Evidence.Siblings.Count += int(indicator(!p.isEmpty(i)))
	}
	h.says("has no terms"+phrase.InHowMany(p.labels, membersOf(f, empty))+unlike(h.Evidence.Siblings.Count, "has some", "have some"), h.mended())
	p.observe(membersOf(f, empty), 1, h.remark)
	p.propose(h)
}

func (s *survey) isEmpty(i int) bool { return s.m.Rows[i].Linear() && len(s.m.Rows[i].Terms) == 0 }

// guessCrossedBounds proposes to exchange bounds that cross.
func guessCrossedBounds(p *pass, k model.Member) {
	lower, upper := boundsOf(p.m, k)
	if lower <= upper || k.Side != model.Lower {
		return
	}
	h := p.newHypothesis(p.labels.Family(k), Number, []Edit{boundsEdit(k, upper, lower)})
	h.says("has bounds that cross: at least "+text.Number(lower)+" and at most "+text.Number(upper), "with the two exchanged")
	p.observe([]model.Member{k}, 1, h.remark)
	if ratio := lower / upper; ordinary(lower) && ordinary(upper) {
		h.features.For("unlike its siblings", indicator(isRange(ratio)))
		h.odd = true
		p.proposeObserved(h, 1)
	}
}

// isRange reports whether two bounds with some ratio look like the ends of a range: more than a near miss, and less than a unit.
func isRange(ratio float64) bool {
	const narrowest, widest = 1.5, 20
	return ratio > 0 && narrowest <= max(ratio, 1/ratio) && max(ratio, 1/ratio) <= widest
}

// guessSwappedSeries looks at two rows that say opposite things about one sum, and proposes
// to exchange their bounds, and those of each such pair that the two families have.
func guessSwappedSeries(p *pass) {
	a, b, opposed := p.opposed()
	if !opposed || !isNamed(p.labels.Family(a)) {
		return
	}
	for _, pair := range [...][2]model.Member{{a, b}, {b, a}} {
		p.observe([]model.Member{rowAt(pair[0].Index)}, remarkable, func() string {
			return "says the opposite of " + p.labels.Label(pair[1]) + " about the same sum"
		})
	}
	f, g := p.labels.Family(a), p.labels.Family(b)
	h := p.newHypothesis(f, Series, nil)
	for _, i := range f.Members {
		twin, found := p.find(g, keyOf(p.labels.Index(rowAt(i))))
		if ratio := p.proportion(i, twin); found && ratio != 0 && twin != i {
			h.Edits = append(h.Edits, p.exchange(model.RowMember(i, a.Side), model.RowMember(twin, b.Side), ratio)...)
		}
	}
	ratio := p.m.Bound(b) / p.proportion(a.Index, b.Index) / p.m.Bound(a)
	if len(h.Edits) == 0 || !isRange(ratio) {
		return
	}
	state := func(k model.Member) string {
		return p.labels.Label(k) + " is " + phrase.Relation(boundsOf(p.m, k)) + " " + text.Number(p.m.Bound(k))
	}
	h.says("crosses "+g.Name+": "+state(a)+" and "+state(b), "with the bounds of the two exchanged")
	// Any need that is above its limit crosses it. A swap shows in that a least and a most cross
	// throughout, or in that each value belongs among the other's siblings.
	first, _ := meaningOf(f)
	second, _ := meaningOf(g)
	throughout := len(h.Edits) == 2*len(f.Members) && min(first, second) == atMost && max(first, second) == atLeast
	if throughout || p.fallInLine(h.Edits) {
		p.proposeObserved(h, 1)
	}
}

// fallInLine reports whether each new bound is within those that the edits leave alone in its family.
func (s *survey) fallInLine(edits []Edit) bool {
	edited := editedMembers(edits)
	return !slices.ContainsFunc(edits, func(e Edit) bool {
		value, low, high := sideOf(&model.Row{Lower: e.Lower, Upper: e.Upper}), model.Inf, -model.Inf
		for _, i := range s.labels.Family(e.Member).Members {
			if !member.Among(edited, rowAt(i)) {
				low, high = min(low, sideOf(&s.m.Rows[i])), max(high, sideOf(&s.m.Rows[i]))
			}
		}
		return value < low || value > high
	})
}

// opposed returns the two rows that the trouble is made of, if they bound one sum.
func (p *pass) opposed() (a, b model.Member, opposed bool) {
	if len(p.members) != 2 || p.members[1].Kind != model.KindRow || p.members[0].Index == p.members[1].Index {
		return a, b, false
	}
	return p.members[0], p.members[1], p.proportion(p.members[0].Index, p.members[1].Index) != 0
}

// proportion returns the factor by which the terms of one row give those of another, or 0.
func (s *survey) proportion(from, to int) float64 {
	a, b := &s.m.Rows[from], &s.m.Rows[to]
	if len(a.Terms) != len(b.Terms) || len(a.Terms) == 0 || !a.Linear() || !b.Linear() {
		return 0
	}
	coefs := make(map[int]float64, len(b.Terms))
	for _, t := range b.Terms {
		coefs[t.Col] = t.Coef
	}
	ratio := coefs[a.Terms[0].Col] / a.Terms[0].Coef
	return ratio * indicator(!slices.ContainsFunc(a.Terms, func(t model.Term) bool { return tidy(t.Coef*ratio) != tidy(coefs[t.Col]) }))
}

// exchange returns the edits that swap the bounds of two one-sided rows, the second of which is ratio times the first, if they cross.
func (s *survey) exchange(a, b model.Member, ratio float64) (edits []Edit) {
	values := [...]float64{tidy(s.m.Bound(b) / ratio), tidy(s.m.Bound(a) * ratio)}
	if math.IsInf(values[0], 0) || math.IsInf(values[1], 0) || (values[0] < s.m.Bound(a)) != (a.Side == model.Lower) || values[0] == s.m.Bound(a) {
		return nil
	}
	for at, k := range [...]model.Member{a, b} {
		if senseOf(&s.m.Rows[k.Index]) > below {
			return nil
		}
		bounds := [...]float64{-model.Inf, model.Inf}
		bounds[k.Side] = values[at]
		edits = append(edits, boundsEdit(k, bounds[model.Lower], bounds[model.Upper]))
	}
	return edits
}
