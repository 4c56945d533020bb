package cause

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"infeas/core/labels"
	"infeas/core/model"
)

// meaning is what a word in the name of a family says of its rows or columns.
type meaning uint8

const (
	atMost meaning = iota + 1
	atLeast
	// limit is an inequality, more often an upper one.
	limit
	// resource is a thing that is often limited, but may as well be defined.
	resource
	// need is an equality or a lower limit.
	need
	equation
	// signed is a quantity that takes either sign.
	signed
)

// vocabulary lists the words of each meaning, the most telling meanings first.
var vocabulary = []struct {
	meaning meaning
	words   string
}{
	{atMost, "max maximum maximal upper ub most ceiling leq"},
	{atLeast, "min minimum minimal lower lb least floor geq"},
	{equation, "balance bal conservation conserve continuity def define definition fix fixed eq equal equality equation relation per ratio assign assignment"},
	{limit, "limit limits lim budget bound bounds"},
	{resource, "cap caps capacity capacities available availability supply"},
	{need, "demand require required requirement cover coverage meet target reserve"},
	{signed, "angle angles theta phase delta diff difference change deviation net imbalance offset profit"},
}

// wordsOf parts a name at each character that is no letter, and where a capital follows a small letter.
func wordsOf(name string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		if unicode.IsLower(previous) && unicode.IsUpper(r) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) })
}

// meaningOf returns the most telling word of a family's name.
func meaningOf(f *labels.Family) (meaning, string) {
	words := wordsOf(f.Name)
	var found meaning
	var telling string
	for _, v := range vocabulary {
		at := slices.IndexFunc(words, func(word string) bool { return slices.Contains(strings.Fields(v.words), word) })
		switch {
		case at < 0 || (v.meaning == signed) != (f.Kind == model.KindColumn):
		case found == 0:
			found, telling = v.meaning, words[at]
		case found == atMost && v.meaning == atLeast:
			return limit, telling
		}
	}
	return found, telling
}

// sense is the form of a row: ≥, ≤, or the two in one.
type sense uint8

const (
	above sense = iota
	below
	equal
	other
)

func senseOf(row *model.Row) sense {
	switch hasLower, hasUpper := row.Lower > -model.Inf, row.Upper < model.Inf; {
	case row.Lower == row.Upper:
		return equal
	case hasLower == hasUpper:
		return other
	case hasLower:
		return above
	default:
		return below
	}
}

// senseOdds gives, for each meaning, the probability that the family holds its subject above, below or equal to the rest.
var senseOdds = map[meaning][other]float64{
	0:        {0.2, 0.35, 0.45},
	atMost:   {0.03, 0.94, 0.03},
	atLeast:  {0.94, 0.03, 0.03},
	limit:    {0.12, 0.76, 0.12},
	resource: {0.15, 0.55, 0.3},
	need:     {0.55, 0.1, 0.35},
	equation: {0.06, 0.04, 0.9},
}

// senseProbability returns how likely a family with this name is to have a
// sense. Orientation is the sign of its subject, or 0 if that is not known.
func senseProbability(m meaning, s sense, orientation float64) float64 {
	odds := senseOdds[m]
	if s == equal {
		return odds[equal]
	}
	upright := (1 + orientation) / 2
	return upright*odds[s] + (1-upright)*odds[below-s]
}

// orientation returns the sign, between −1 and 1, with which a family of rows
// holds what it is about. Writers move terms to either side, so "max" goes with
// ≤ only if the subject is positive. Among several blocks, the subject has the
// sign of the right sides, or if those are zero it is the block with the most
// columns: the flows, and not the capacity that they share.
func (s *survey) orientation(f *labels.Family) float64 {
	const sampled, sure, mostly = 49, 0.9, 0.5
	if len(s.blocksOf(f).list) < 2 {
		// Negative terms against 0 may be the other side of a row that has lost its subject.
		sign := s.finestSign(f)
		return sign * indicator(sign > 0 || sideOf(&s.m.Rows[f.Members[0]]) != 0)
	}
	sign := 0.0
	for place := range spread(len(f.Members), sampled) {
		if row := &s.m.Rows[f.Members[place]]; senseOf(row) != other {
			side := []float64{above: row.Lower, below: row.Upper, equal: row.Lower}[senseOf(row)]
			sign += (indicator(side > 0) - indicator(side < 0)) / float64(min(sampled, len(f.Members)))
		}
	}
	if math.Abs(sign) > mostly {
		return math.Copysign(sure, sign)
	}
	return sure * s.finestSign(f)
}

func (s *survey) finestSign(f *labels.Family) float64 {
	const sampled = 49
	var sum, total, finest float64
	for _, b := range s.blocksOf(f).list {
		columns := map[int]bool{}
		for _, e := range b.terms {
			columns[e.column] = true
		}
		sign, count := 0.0, 0.0
		for place := range spread(len(b.terms), sampled) {
			e := b.terms[place]
			// A column that is never positive stands for its size.
			sign, count = sign+2*indicator(e.value > 0 == (s.m.Columns[e.column].Upper > 0))-1, count+1
		}
		fineness := float64(len(columns))
		if s.m.Columns[b.terms[0].column].Integer {
			fineness /= 2 // a switch
		}
		if fineness > finest {
			sum, total, finest = 0, 0, fineness
		}
		if fineness == finest {
			sum, total = sum+sign/count, total+1
		}
	}
	return sum / max(total, 1)
}
