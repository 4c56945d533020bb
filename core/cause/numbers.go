package cause

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/internal/numeric"
	"infeas/core/internal/phrase"
	"infeas/core/model"
	"infeas/internal/member"
	"infeas/internal/text"
)

// This file holds the analysers of numbers that are unlike their siblings.

// unitFactors are the factors by which a number may be out, either way. The first commonFactors are the usual ones.
var unitFactors = [...]float64{10, 1000, 100, 1e6, 1e4, 1e9, 24, 60, 3600, 8760, 365, 12}

const commonFactors = 4

// guessUnit proposes the few factors that would bring a group most nearly into line.
func guessUnit(p *pass, gr *group) {
	const mostFactors, rareOdds = 4, 0.1
	if !ordinary(gr.level) || !gr.surprising() {
		return
	}
	type choice struct {
		factor, ratio float64
		rare          bool
	}
	var choices []choice
	for at, unit := range unitFactors {
		for _, factor := range [...]float64{unit, 1 / unit} {
			if ratio := gr.ratio(factor); ratio >= leastEvidence {
				choices = append(choices, choice{factor, ratio, at >= commonFactors})
			}
		}
	}
	odds := func(c choice) float64 { return c.ratio * math.Pow(rareOdds, indicator(c.rare)) }
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(odds(b), odds(a)) })
	for _, c := range choices[:min(len(choices), mostFactors)] {
		h := p.scaling(gr, c.factor)
		h.features.Against(h.own("a rare factor"), indicator(c.rare))
		h.features.Against(h.own("a factor of ten"), indicator(c.factor == 10 || c.factor == 0.1))
		p.proposeNumbers(h, gr, c.ratio)
	}
}

func guessSign(p *pass, gr *group) {
	if ordinary(gr.level) && gr.surprising() && !slices.ContainsFunc(gr.entries(), func(e entry) bool { return e.value*gr.level < 0 }) {
		if ratio := gr.ratio(-1); ratio >= leastEvidence {
			p.proposeNumbers(p.scaling(gr, -1), gr, ratio)
		}
	}
}

// scaling returns the hypothesis that a group is out by one of some factors.
func (p *pass) scaling(gr *group, factors ...float64) *hypothesis {
	h := p.changing(gr, times, factors...)
	h.mended = func() string {
		h.Evidence.Factor = h.amount
		result := phrase.Choose(len(gr.places) == 1, ", to "+text.Number(tidy(gr.level*h.amount)), "")
		switch {
		case h.amount < 0:
			return "with the other sign"
		case h.amount > 1:
			return "multiplied by " + text.Count(int(math.Round(h.amount))) + result
		default:
			return "divided by " + text.Count(int(math.Round(1/h.amount))) + result
		}
	}
	return h
}

// proposeNumbers proposes a change to a group with the evidence in the size of the gap. It would be a
// coincidence if a slip left a model barely infeasible, if a wrong factor closed the gap exactly,
// if a negative number were all of the gap, or if a model without a slip were out by powers of ten.
func (p *pass) proposeNumbers(h *hypothesis, gr *group, ratio float64) {
	const leastNeeded, gross = 0.003, 30
	if needed, factor := p.needed(h.Edits), h.amount*indicator(h.Kind == Unit || h.Kind == Sign); len(h.Edits) > 0 && needed > 0 {
		least := 1 + needed*(factor-1)
		h.features.Against("changes more than it must", ramp(-math.Log(needed), 0, -math.Log(leastNeeded)))
		h.features.For("closes the gap exactly", indicator(factor != 0 && math.Abs(needed-1) < numeric.ScreenShare))
		h.features.For("its sign is all of the gap", indicator(factor < 0 && gr.level < 0 && math.Abs(least) < numeric.ScreenShare))
		h.features.For("out by a large factor", indicator(factor > 0)*ramp(math.Abs(math.Log(least)), 0, math.Log(gross)))
	}
	h.features.Either("a coefficient", indicator(gr.table.op == SetCoefficient))
	h.features.Against("a series of coefficients", indicator(gr.table.op == SetCoefficient && gr.scope == Series))
	p.proposeOdd(h, min(ratio, gr.forecast.mostEvidence()), gr.chance)
}

// guessValue proposes that a number, or a run, is wrong in no simple way. One large item is ordinary data.
func guessValue(p *pass, gr *group) {
	// A slip of no simple kind gives any number within a few decades.
	const decades = 6
	if ordinary(gr.level) && gr.surprising() && gr.among == nil {
		p.proposeLikeSiblings(gr, newNumber(gr.level).width/decades/gr.now)
	}
}

// guessGap proposes that a zero, or no bound, stands for data. A lone 0 and an outage are ordinary data.
func guessGap(p *pass, gr *group) {
	if !ordinary(gr.level) && gr.surprising() && (gr.among == nil || gr.level != 0) {
		sized := 1.0
		for _, v := range [...]float64{0, model.Inf, -model.Inf} {
			sized -= gr.forecast.probability(number{value: v})
		}
		p.proposeLikeSiblings(gr, sized/gr.now)
	}
}

func (p *pass) proposeLikeSiblings(gr *group, ratio float64) {
	if h := p.likeSiblings(gr, ratio >= leastEvidence); h != nil {
		h.ordinary = !math.IsInf(gr.level, 0)
		h.features.Either(h.own("a run"), indicator(len(gr.places) > 1))
		p.proposeNumbers(h, gr, ratio)
	}
}

// likeSiblings returns the hypothesis that a group should have a value like its siblings': a usual
// one, or failing that one of the extremes, or one somewhat beyond them. It is nil if it is not wanted, or there is none.
func (p *pass) likeSiblings(gr *group, wanted bool) *hypothesis {
	const mostlyZero, leastWeight, beyond = 0.6, 0.2, 3
	if !wanted {
		return nil
	}
	var values []float64
	if gr.level != 0 && gr.forecast.probability(number{}) > mostlyZero {
		values = append(values, 0)
	}
	for _, w := range gr.forecast {
		if w.places == nil || len(values) > 0 && w.weight < leastWeight {
			continue
		}
		values = append(values, w.typical()...)
	}
	if !slices.ContainsFunc(values, func(v float64) bool { return v != gr.level }) {
		return nil
	}
	values = append(values, beyond*slices.Max(values), beyond*slices.Min(values))
	seen := map[float64]bool{gr.level: true}
	values = slices.DeleteFunc(values, func(v float64) bool { return !firstTime(seen, v) })
	h := p.changing(gr, func(_, value float64) float64 { return value }, values...)
	h.mended = func() string { return "with " + text.Number(h.amount) + ", for instance" }
	h.tried = func() bool {
		h.features.Against("a usual value is not enough", indicator(h.amount != values[0]))
		return true
	}
	return h
}

// guessFailedJoin proposes that the series which are 0 throughout stand for data, where most others are not.
func guessFailedJoin(p *pass, gr *group) {
	t := gr.table
	if gr.among == nil || gr.level != 0 || t.op != SetBounds {
		return
	}
	// An item that is 0 throughout says more than each of its series does.
	isWider := func(part *partition) bool {
		l := part.lineOf[gr.places[0]]
		return part.byName && len(l.places) > len(gr.places) && l.isZero()
	}
	if slices.ContainsFunc(t.partitions, isWider) || !p.first(t.family, keyPart(int(t.side), int32(slices.Index(t.partitions, gr.among)))) {
		return
	}
	zeros, empty := *gr, 0.0
	zeros.places = nil
	for _, l := range gr.among.lines {
		if l.isZero() {
			zeros.places, empty = append(zeros.places, l.places...), empty+1
		}
	}
	share := empty / float64(len(gr.among.lines))
	h := p.likeSiblings(&zeros, empty > 0 && share <= 0.5 && zeros.siblings().Count >= int(empty))
	if h == nil {
		return
	}
	// Such a series is often meant, unless it is a limit that leaves its columns nothing.
	k := zeros.members()[0]
	lower, upper := boundsOf(p.m, k)
	shuts := !slices.ContainsFunc(p.asRow(p.m, k).Terms, func(t model.Term) bool { return !p.idleness().fixed[t.Col] })
	if t.side == model.Upper && (lower != upper || k.Kind == model.KindColumn) && zeros.siblings().Low > 0 && shuts {
		p.proposeObserved(h, patternStrength(len(gr.places)))
	}
}

func (l *line) isZero() bool { return l.sample[0] == 0 && l.sample[len(l.sample)-1] == 0 }

// guessDoubled proposes that a group was counted twice: its entries are twice their neighbours, or all even.
func guessDoubled(p *pass, gr *group) {
	const leastShare, many = 0.7, 30
	if !ordinary(gr.level) || gr.scope == Number || gr.table.op != SetBounds {
		return
	}
	twice, even := gr.shareTwiceTheirNeighbours(), gr.evenness()
	if twice < leastShare && even < 1 {
		return
	}
	h := p.scaling(gr, 0.5)
	h.features.For(h.own("cannot be whole"), indicator(even == 0))
	h.features.For(h.own("many entries"), ramp(math.Log(float64(len(gr.places))), 0, math.Log(many)))
	remark := h.remark
	h.remark = func() string {
		return phrase.Choose(twice < leastShare, remark()+", and all are even", p.describe(gr)+", about twice the entries beside them")
	}
	p.proposeObserved(h, indicator(even > 0)*max(ramp(twice, 0.5, 1)*patternStrength(2*len(gr.places)), indicator(even == 1)))
}

// shareTwiceTheirNeighbours returns the largest share, along any dimension, of the
// group's entries that are about twice the median of their line, when most of the line is near that.
func (gr *group) shareTwiceTheirNeighbours() (best float64) {
	const sampled, slack, shortest = 24, 0.35, 4
	t := gr.table
	for _, part := range t.partitions {
		share := 0.0
		for at := range spread(len(gr.places), sampled) {
			l := part.lineOf[gr.places[at]]
			middle := l.sample[len(l.sample)/2]
			tight := 4*l.sample.between(min(middle/nextFactor, middle*nextFactor), max(middle/nextFactor, middle*nextFactor)) >= 3*len(l.sample)
			share += indicator(len(l.places) >= shortest && tight && math.Abs(t.at(gr.places[at])/middle-2) <= slack)
		}
		best = max(best, share/float64(min(sampled, len(gr.places))))
	}
	return best
}

// evenness is 0 unless a group's values are all even, and reaches 1 when so many differ that chance does not explain it.
// Round numbers do not count.
func (gr *group) evenness() float64 {
	const enough = 6
	distinct := map[float64]bool{}
	for _, place := range gr.places {
		switch v := gr.table.at(place); {
		case !ordinary(v):
		case math.Mod(v, 2) != 0:
			return 0
		case math.Mod(v, 10) != 0:
			distinct[v] = true
		}
	}
	return ramp(float64(len(distinct)+1), 0, enough+1)
}

// guessStrayBound proposes that a column's bound, or one end of a range, should not be there, as its siblings have none.
func guessStrayBound(p *pass, gr *group) {
	if k, ratio := p.stray(gr); ratio >= leastEvidence && (k.Kind == model.KindColumn || senseOf(&p.m.Rows[k.Index]) == other) {
		h := p.withoutBound(gr, k, noBound(k.Side))
		h.says(p.describe(gr)+unlike(h.Evidence.Siblings.Count, "has none", "have none"), "without it")
		p.proposeOdd(h, ratio, 1/float64(len(gr.table.entries)))
	}
}

// guessRowSense proposes that one row should have the sense of its siblings.
func guessRowSense(p *pass, gr *group) {
	k, ratio := p.stray(gr)
	if ratio < leastEvidence || k.Kind != model.KindRow || senseOf(&p.m.Rows[k.Index]) == other {
		return
	}
	h, now := p.withoutBound(gr, k, p.m.Bound(k)), phrase.Relation(boundsOf(p.m, k))
	if now == "=" {
		h.Kind, now = Equality, "an equality"
	}
	meant := phrase.Relation(h.Edits[0].Lower, h.Edits[0].Upper)
	h.says("is "+now+unlike(h.Evidence.Siblings.Count, "is "+meant, "are "+meant), "as "+meant)
	p.proposeOdd(h, ratio, 1/float64(len(gr.table.entries)))
}

func noBound(side model.Side) float64 { return -numeric.Direction(side) * model.Inf }

// stray returns the bound that a group of one stands for, and the odds that its siblings give to there being none.
func (p *pass) stray(gr *group) (k model.Member, ratio float64) {
	t := gr.table
	if t.op != SetBounds || gr.scope != Number || math.IsInf(gr.level, 0) || t.whole.sample.between(noBound(t.side), noBound(t.side)) == 0 {
		return k, 0
	}
	none := number{value: noBound(t.side)}
	absent := max(gr.forecast.probability(none), t.inWhole(gr.places[0]).probability(none))
	return member.On(gr.members()[0], t.side), min(absent/(1-absent), gr.forecast.mostEvidence())
}

// withoutBound returns the hypothesis that takes a bound away. If the other side has none, it gets the value given, unless that is infinite.
func (p *pass) withoutBound(gr *group, k model.Member, value float64) *hypothesis {
	var bounds [2]float64
	bounds[model.Lower], bounds[model.Upper] = boundsOf(p.m, k)
	if opposite := model.Upper - k.Side; math.IsInf(bounds[opposite], 0) && !math.IsInf(value, 0) {
		bounds[opposite] = value
	}
	bounds[k.Side] = noBound(k.Side)
	h := p.newHypothesis(gr.table.family, Number, []Edit{boundsEdit(k, bounds[model.Lower], bounds[model.Upper])})
	h.Evidence.Siblings = Siblings{Count: gr.forecast[0].within(bounds[k.Side], 1), Low: bounds[k.Side], High: bounds[k.Side]}
	return h
}
