package domain

import "infeas/core/model"

// Support lists the members that a deduction rests on. It is nil throughout a
// domain that does not track.
type Support []code

// code is a member in four bytes.
type code int32

const (
	codesPerIndex = 8
	sideCodes     = 5 // columns use the first four and sets the fifth; rows follow
)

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

// Members returns the members, in no order.
func (s Support) Members() []model.Member {
	members := make([]model.Member, len(s))
	for k, c := range s {
		members[k] = c.member()
	}
	return members
}

// Support returns the members as a support.
func (d *Domain) Support(members ...model.Member) Support {
	if !d.track {
		return nil
	}
	support := make(Support, len(members))
	for k, member := range members {
		support[k] = codeOf(member)
	}
	return support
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
