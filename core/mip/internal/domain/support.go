package domain

import (
	"infeas/core/model"
	"infeas/internal/lists"
)

// Support lists the members that a deduction rests on. It is nil throughout a
// domain that does not track.
type Support []code

// code is a member in four bytes or, if negative, the complement of a lemma's number.
type code int32

const (
	codesPerIndex = 8
	sideCodes     = 5 // columns use the first four and sets the fifth; rows follow
)

func codesOf(m *model.Model) int {
	return codesPerIndex * max(len(m.Rows), len(m.Columns), len(m.Sets))
}

func codeOf(k model.Member) code {
	c := code(k.Index*codesPerIndex) + code(k.Side)
	if k.Kind == model.KindRow {
		c += sideCodes
	}
	return c
}

func (c code) member() model.Member {
	index, side := int(c/codesPerIndex), model.Side(c%codesPerIndex)
	switch {
	case side >= sideCodes:
		return model.RowMember(index, side-sideCodes)
	case side == model.Ordered:
		return model.SetMember(index)
	default:
		return model.ColumnMember(index, side)
	}
}

// Lemma returns a support of one entry that stands for all of s, and so is
// cheap to use often. The domain keeps s for good.
func (d *Domain) Lemma(s Support) Support {
	if !d.track || len(s) == 1 {
		return s
	}
	d.lemmas = append(d.lemmas, lemma{support: s, given: -1})
	return Support{^code(len(d.lemmas) - 1)}
}

// Given returns the support of a fact whose own support the caller keeps, under that number.
func (d *Domain) Given(number int) Support {
	d.lemmas = append(d.lemmas, lemma{given: number})
	return Support{^code(len(d.lemmas) - 1)}
}

type lemma struct {
	support Support
	given   int
	// collected is the last walk that reached it.
	collected int32
}

// Members returns the members and the given facts behind a support, in no order.
func (d *Domain) Members(s Support) (members []model.Member, given []int) {
	if !d.track {
		return nil, nil
	}
	d.begin()
	d.collect(s...)
	for k := 0; k < len(d.support); k++ {
		if c := d.support[k]; c >= 0 {
			members = append(members, c.member())
		} else if l := &d.lemmas[^c]; l.given >= 0 {
			given = append(given, l.given)
		} else {
			d.collect(l.support...)
		}
	}
	return members, given
}

// With appends a member to a support that the caller owns.
func (s Support) With(k model.Member) Support { return append(s, codeOf(k)) }

// Support returns the members as a support.
func (d *Domain) Support(members ...model.Member) Support {
	if !d.track {
		return nil
	}
	return lists.Map(members, codeOf)
}

// Justify returns the union of the supports and of all that the present bounds
// of the variables rest on, decisions aside.
func (d *Domain) Justify(vars []Var, supports ...Support) Support {
	if !d.track {
		return nil
	}
	d.begin()
	for _, s := range supports {
		d.collect(s...)
	}
	for _, v := range vars {
		d.visit(d.latest[v])
	}
	return d.resolve(false).Support
}
