package cause

import (
	"math"
	"slices"

	"infeas/core/internal/phrase"
	"infeas/core/labels"
	"infeas/core/model"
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

// observeLoneRow notes a long row that is one of a kind, in a conflict made of families. Those describe the system, and such a row is a target set for it.
func observeLoneRow(p *pass, k model.Member) {
	const fewestTerms, mostLone, strength = 8, 3, 0.5
	if k.Kind != model.KindRow || !p.isLone(k) || len(p.m.Rows[k.Index].Terms) < fewestTerms || p.loneMembers() > mostLone {
		return
	}
	p.observe([]model.Member{k}, strength, func() string {
		return "is the only row of its kind, and spans " + text.Counted(len(p.m.Rows[k.Index].Terms), "column")
	})
}

func (s *survey) isLone(k model.Member) bool { return len(s.labels.Family(k).Members) == 1 }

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
