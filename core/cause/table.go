package cause

import (
	"cmp"
	"math"
	"slices"

	"infeas/core/labels"
	"infeas/core/model"
)

// entry is one number of a model: a bound or the cost of its owner, or the coefficient that a row gives a column.
type entry struct {
	owner, column int
	value         float64
}

// table holds numbers that one parameter of a formula gave: one side's bounds
// in a family, a family's costs, or the coefficients of a block.
type table struct {
	op Op
	// family owns the entries. For bounds, side is theirs; for coefficients, columns is their columns' family.
	family, columns *labels.Family
	side            model.Side
	entries         []entry
	// values holds the entries' tidy values, and share is the table's part of its block.
	values []float64
	share  float64
	// whole is all the entries as one line, and ordinary counts those that have a size.
	whole    *line
	ordinary int
	// outside predicts a number that is far from the whole table.
	outside *predictor
	// lone, if set, stands in for the whole of a table that is too small to tell anything.
	lone       *line
	partitions []*partition
}

// partition parts a table into lines of siblings: those that differ in one dimension, or share a value of one.
type partition struct {
	keyOf func(entry) key
	// positionOf, if set, orders the entries of a line in time.
	positionOf func(entry) int32
	// byName says that each line is the slice of one named item.
	byName bool

	// The rest is filled in by [table.divide].
	lines      []*line
	lineOf     []*line
	pooled     tally
	gain       float64
	levels     sample
	levelTally tally
}

// line is one set of siblings.
type line struct {
	// places lists its entries, in time order if the partition has one.
	places []int
	sample sample
	tally  tally
	// gain and stepGain say how much better than the whole table the line, and
	// an entry's neighbours in it, predict: a mean logarithm. They are measured on demand.
	measured       bool
	gain, stepGain float64
	stepTally      tally
	// jump is a difference between neighbours that is far beyond the usual ones.
	jump float64
}

func (s *survey) boundTable(k model.Member) *table {
	f := s.labels.Family(k)
	return remember(s.bounds, familySide{f, k.Side}, func() *table {
		t := &table{op: SetBounds, share: 1, family: f, side: k.Side, outside: s.boundPredictor(), partitions: s.byIndex(f, ownerOf)}
		for _, k.Index = range f.Members {
			t.entries = append(t.entries, entry{owner: k.Index, value: s.m.Bound(k)})
		}
		if len(f.Members) <= fewestAlike {
			t.lone = s.loneBounds(k)
		}
		return t.summarised()
	})
}

// loneBounds returns one side's bounds of all the rows or columns that are alone
// in their families, if they are many. Where names show no families, as in a
// metabolic network, these are the only siblings that there are.
func (s *survey) loneBounds(k model.Member) *line {
	const many = 30
	k.Index = 0
	return remember(s.lone, k, func() *line {
		var values []float64
		for _, f := range s.labels.Families(k.Kind) {
			if len(f.Members) <= fewestAlike {
				for _, k.Index = range f.Members {
					values = append(values, tidy(s.m.Bound(k)))
				}
			}
		}
		if len(values) < many {
			return nil
		}
		all := newSample(values)
		return &line{sample: all, tally: all.tally()}
	})
}

func (s *survey) costTable(f *labels.Family) *table {
	return remember(s.costs, f, func() *table {
		t := &table{op: SetCost, share: 1, family: f, partitions: s.byIndex(f, ownerOf)}
		for _, j := range f.Members {
			t.entries = append(t.entries, entry{owner: j, value: s.m.Columns[j].Cost})
		}
		return t.summarised()
	})
}

// termTables sorts a block's terms into a table for each role.
func (s *survey) termTables(b *block) {
	if b.tableOf != nil {
		return
	}
	b.tableOf, b.placeIn = make([]*table, len(b.terms)), make([]int, len(b.terms))
	byRole := map[key]*table{}
	for place, e := range b.terms {
		t := remember(byRole, s.role(b, e), func() *table { return s.termTable(b) })
		b.tableOf[place], b.placeIn[place], t.entries = t, len(t.entries), append(t.entries, e)
	}
	for _, t := range byRole {
		t.share = float64(len(t.entries)) / float64(len(b.terms))
		t.summarised()
	}
}

func (s *survey) termTable(b *block) *table {
	t := &table{op: SetCoefficient, family: b.rows, columns: b.columns, outside: anyCoefficient}
	for _, along := range varying(b.rows) {
		t.partitions = append(t.partitions, &partition{
			keyOf:      func(e entry) key { return keyWithout(s.labels.Index(rowAt(e.owner)), along) + s.analogy(b, e, along) },
			positionOf: s.timeOf(b.rows, along, ownerOf),
		})
	}
	t.partitions = slices.Concat(t.partitions, s.bySlice(b.rows, ownerOf), s.bySlice(b.columns, columnOf), []*partition{
		{keyOf: func(e entry) key { return key(e.owner) }}, {keyOf: func(e entry) key { return key(e.column) }},
	})
	return t
}

func ownerOf(e entry) int  { return e.owner }
func columnOf(e entry) int { return e.column }

// byIndex returns the lines along each dimension of a family, and its slices.
func (s *survey) byIndex(f *labels.Family, pick func(entry) int) (partitions []*partition) {
	for _, along := range varying(f) {
		partitions = append(partitions, &partition{
			keyOf:      func(e entry) key { return keyWithout(s.labels.Index(memberOf(f, pick(e))), along) },
			positionOf: s.timeOf(f, along, pick),
		})
	}
	return append(partitions, s.bySlice(f, pick)...)
}

// bySlice returns, for each dimension, the parts of a family that share a value of it.
func (s *survey) bySlice(f *labels.Family, pick func(entry) int) (partitions []*partition) {
	if dimensions := varying(f); len(dimensions) > 1 {
		for _, shared := range dimensions {
			partitions = append(partitions, &partition{
				keyOf:  func(e entry) key { return key(s.labels.Index(memberOf(f, pick(e)))[shared]) },
				byName: f.Dimensions[shared].Kind == labels.Plain,
			})
		}
	}
	return partitions
}

func (s *survey) timeOf(f *labels.Family, dimension int, pick func(entry) int) func(entry) int32 {
	if f.Dimensions[dimension].Kind == labels.Plain {
		return nil
	}
	return func(e entry) int32 { return s.labels.Index(memberOf(f, pick(e)))[dimension] }
}

// boundPredictor predicts a bound from the sizes that bounds have anywhere in the model.
func (s *survey) boundPredictor() *predictor {
	const perFamily = 12
	if s.anyBound != nil {
		return s.anyBound
	}
	var values []float64
	for _, f := range slices.Concat(s.labels.Families(model.KindRow), s.labels.Families(model.KindColumn)) {
		for place := range spread(len(f.Members), perFamily) {
			if lower, upper := boundsOf(s.m, memberOf(f, f.Members[place])); len(f.Members) > 1 {
				values = append(values, lower, -lower, upper, -upper)
			}
		}
	}
	values = slices.Compact(newSample(slices.DeleteFunc(values, func(v float64) bool { return !ordinary(v) })))
	s.anyBound = &predictor{siblings: siblings{values, math.NaN()}, rates: tally{near: 0.5, far: 0.5}}
	return s.anyBound
}

// summarised tidies the entries' values and makes the whole table a line.
func (t *table) summarised() *table {
	t.whole = &line{places: make([]int, len(t.entries))}
	t.values = make([]float64, len(t.entries))
	for place, e := range t.entries {
		if place > 0 && e.value == t.entries[place-1].value {
			t.values[place] = t.values[place-1]
		} else {
			t.values[place] = tidy(e.value)
		}
		if t.whole.places[place] = place; ordinary(e.value) {
			t.ordinary++
		}
	}
	t.fill(t.whole)
	return t
}

func (t *table) fill(l *line) {
	l.sample = t.sampleOf(l.places)
	l.tally = l.sample.tally()
}

func (t *table) sampleOf(places []int) sample {
	values := make([]float64, len(places))
	for at, place := range places {
		values[at] = t.at(place)
	}
	return newSample(values)
}

// at returns the tidy value of an entry.
func (t *table) at(place int) float64 { return t.values[place] }

// uniform reports whether all the entries are the same.
func (t *table) uniform() bool { return t.whole.sample[0] == t.whole.sample[len(t.entries)-1] }

// divided returns the partitions that tell entries apart, with their lines.
func (t *table) divided() []*partition {
	if len(t.partitions) == 0 || t.partitions[0].lines != nil {
		return t.partitions
	}
	all := t.partitions
	t.partitions = nil
	for _, p := range all {
		if t.uniform() {
			break
		}
		t.divide(p)
		known := slices.ContainsFunc(t.partitions, p.sameAs)
		if len(p.lines) < len(t.entries) && (len(p.lines) > 1 || p.positionOf != nil) && !known {
			t.measure(p)
			t.partitions = append(t.partitions, p)
		}
	}
	return t.partitions
}

func (t *table) divide(p *partition) {
	p.lineOf = make([]*line, len(t.entries))
	byKey := map[key]*line{}
	for place, e := range t.entries {
		l := remember(byKey, p.keyOf(e), func() *line {
			p.lines = append(p.lines, &line{})
			return p.lines[len(p.lines)-1]
		})
		p.lineOf[place], l.places = l, append(l.places, place)
	}
}

func (p *partition) sameAs(other *partition) bool {
	return slices.EqualFunc(p.lines, other.lines, func(a, b *line) bool { return slices.Equal(a.places, b.places) })
}

// measure finds how well a partition's lines predict their entries.
func (t *table) measure(p *partition) {
	const sampled = 32
	for _, l := range p.lines {
		if p.positionOf != nil {
			slices.SortStableFunc(l.places, func(a, b int) int { return cmp.Compare(p.positionOf(t.entries[a]), p.positionOf(t.entries[b])) })
		}
		t.fill(l)
		p.pooled.add(l.tally)
	}
	for place := range spread(len(t.entries), sampled) {
		p.gain += t.gain(place, t.inLine(p, place)) / float64(min(sampled, len(t.entries)))
	}
}

// gain returns how much better than the whole table a predictor does on an entry, as a logarithm.
func (t *table) gain(place int, p *predictor) float64 {
	const most = 8 // so that one number does not decide
	n := newNumber(t.at(place))
	return max(-most, min(most, math.Log(p.probability(n)/t.inWhole(place).probability(n))))
}

func (t *table) inWhole(place int) *predictor {
	all := cmp.Or(t.lone, t.whole)
	return newPredictor(siblings{all.sample, t.at(place)}, all.tally, tally{}, t.outside)
}

func (t *table) inLine(p *partition, place int) *predictor {
	l := p.lineOf[place]
	return newPredictor(siblings{l.sample, t.at(place)}, l.tally, p.pooled, t.inWhole(place))
}

// neighbours returns the entries within two steps of one in its line.
func (t *table) neighbours(l *line, step int) siblings {
	const reach = 2
	return siblings{t.sampleOf(l.places[max(0, step-reach):min(len(l.places), step+reach+1)]), t.at(l.places[step])}
}

func (t *table) amongNeighbours(p *partition, l *line, step int) *predictor {
	return newPredictor(t.neighbours(l, step), l.stepTally, tally{}, t.inLine(p, l.places[step]))
}

// fewestInTime is the length from which a line's order tells more than the line as a whole.
const fewestInTime = 8

func (p *partition) inTime(l *line) bool { return p.positionOf != nil && len(l.places) >= fewestInTime }

// measureLine finds how well a line predicts its entries. A short line is taken to be like the others.
func (t *table) measureLine(p *partition, l *line) {
	const sampled, pooledWorth = 8, 3
	if l.measured {
		return
	}
	if p.inTime(l) {
		t.measureSteps(l)
	}
	count := float64(min(sampled, len(l.places)) + pooledWorth)
	l.measured, l.gain, l.stepGain = true, pooledWorth*p.gain/count, pooledWorth*p.gain/count
	for step := range spread(len(l.places), sampled) {
		if l.gain += t.gain(l.places[step], t.inLine(p, l.places[step])) / count; p.inTime(l) {
			l.stepGain += t.gain(l.places[step], t.amongNeighbours(p, l, step)) / count
		}
	}
}

func (t *table) measureSteps(l *line) {
	const usualShare, jumpFactor = 0.9, 4
	var differences []float64
	for step, place := range l.places {
		l.stepTally[t.neighbours(l, step).likeness(t.at(place))]++
		if step > 0 && ordinary(t.at(place)) && ordinary(t.at(l.places[step-1])) {
			differences = append(differences, math.Abs(t.at(place)-t.at(l.places[step-1])))
		}
	}
	if l.jump = model.Inf; len(differences) > 0 {
		l.jump = jumpFactor * newSample(differences)[int(usualShare*float64(len(differences)-1))]
	}
}

// stepOf returns where an entry stands in its line, which is in time order.
func (t *table) stepOf(p *partition, place int) int {
	l := p.lineOf[place]
	first, _ := slices.BinarySearchFunc(l.places, p.positionOf(t.entries[place]), func(other int, position int32) int {
		return cmp.Compare(p.positionOf(t.entries[other]), position)
	})
	return first + slices.Index(l.places[first:], place)
}

// forecast is a mixture of predictors, the one with the most weight first.
type forecast []weighted

type weighted struct {
	*predictor
	weight float64
	// places lists the entries that it draws on.
	places []int
}

func (f forecast) probability(n number) (p float64) {
	for _, w := range f {
		p += w.weight * w.probability(n)
	}
	return p
}

// forecast predicts an entry from each set of its siblings, weighted by how well that set predicts its other members.
func (t *table) forecast(place int) forecast {
	const mostObservations = 16
	sharpness := min(mostObservations, float64(len(t.entries))/2)
	f := forecast{{t.inWhole(place), 1, t.whole.places}}
	for _, p := range t.divided() {
		l := p.lineOf[place]
		if len(l.places) < 2 {
			continue
		}
		t.measureLine(p, l)
		f = append(f, weighted{t.inLine(p, place), math.Exp(sharpness * l.gain), l.places})
		if p.inTime(l) {
			f = append(f, weighted{t.amongNeighbours(p, l, t.stepOf(p, place)), math.Exp(sharpness * l.stepGain), l.places})
		}
	}
	total := 0.0
	for _, w := range f {
		total += w.weight
	}
	for at := range f {
		f[at].weight /= total
	}
	slices.SortStableFunc(f, func(a, b weighted) int { return cmp.Compare(b.weight, a.weight) })
	return f
}
