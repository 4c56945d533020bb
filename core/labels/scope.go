package labels

import (
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/internal/lists"
)

// Scope writes the labels of some members without the index values that they
// share. It leaves out only a dimension in which all those of one
// family agree, so their labels still differ.
type Scope struct {
	// Shared lists the values that are left out, except a number that is the only value of its dimension.
	Shared []string

	labels  *Labels
	omitted map[*Family][]bool
}

// agreement holds, for each dimension of a family, the value that some members all have, or "".
type agreement struct {
	family *Family
	values []string
	// several says that they are more than one row or column.
	several bool
}

// agreements has an entry for each family with an index in brackets, in the order of the members.
func (l *Labels) agreements(members []model.Member) []*agreement {
	var all []*agreement
	byFamily, first := map[*Family]*agreement{}, map[*Family]int{}
	for _, k := range members {
		f := l.Family(k)
		if !f.notation.bracketed || len(f.Dimensions) == 0 {
			continue
		}
		a := byFamily[f]
		if a == nil {
			a = &agreement{family: f, values: l.Values(k)}
			byFamily[f], first[f], all = a, k.Index, append(all, a)
		}
		a.several = a.several || k.Index != first[f]
		for at, position := range l.Index(k) {
			if a.values[at] != f.Dimensions[at].Values[position] {
				a.values[at] = ""
			}
		}
	}
	return all
}

// Scope leaves out each value on which most of the members' families agree, or half if it
// is the only one of its dimension, unless another family could have it and does not.
func (l *Labels) Scope(members []model.Member) Scope {
	all := l.agreements(members)
	holders, only := map[string]int{}, map[string]bool{}
	for _, a := range all {
		for at, d := range a.family.Dimensions {
			only[a.values[at]] = only[a.values[at]] || len(d.Values) == 1
		}
		for _, value := range slices.Compact(slices.Sorted(slices.Values(a.values))) {
			holders[value]++
		}
	}
	common := func(value string) bool {
		return value != "" && (2*holders[value] > len(all) || 2*holders[value] == len(all) && only[value] && !isDigits(value)) && (len(all) > 1 || all[0].several)
	}
	shared := map[string]bool{}
	for value := range holders {
		shared[value] = common(value) && !slices.ContainsFunc(all, func(a *agreement) bool { return a.contradicts(value, common) })
	}
	return l.omitting(all, func(value string) bool { return shared[value] })
}

// contradicts reports whether the members lack a value that one of their other dimensions could take.
func (a *agreement) contradicts(value string, common func(string) bool) bool {
	if slices.Contains(a.values, value) {
		return false
	}
	for at, d := range a.family.Dimensions {
		// The same number may count different things in two families.
		if !common(a.values[at]) && (d.Kind != Plain || !isNumber(value)) && slices.Contains(d.Values, value) {
			return true
		}
	}
	return false
}

// Beside is the scope that leaves out the values that some members, such as the columns of a row, share with another,
// and each value that is the only one of its dimension.
func (l *Labels) Beside(k model.Member, members []model.Member) Scope {
	return Scope{labels: l}.Beside(k, members)
}

// Beside is [Labels.Beside] for some of the scope's members. It leaves out what s does too.
func (s Scope) Beside(k model.Member, members []model.Member) Scope {
	own := s.labels.Values(k)
	narrower := s.labels.omitting(s.labels.agreements(members), func(value string) bool { return value != "" && slices.Contains(own, value) })
	for f, omitted := range narrower.omitted {
		for at, d := range f.Dimensions {
			omitted[at] = omitted[at] || len(d.Values) == 1 || s.omitted[f] != nil && s.omitted[f][at]
		}
	}
	return narrower
}

func (l *Labels) omitting(all []*agreement, omit func(value string) bool) Scope {
	s := Scope{labels: l, omitted: map[*Family][]bool{}}
	var fullest []string // the family that has most of the values gives their order
	informative := map[string]bool{}
	for _, a := range all {
		var values []string
		omitted := make([]bool, len(a.values))
		for at, value := range a.values {
			if omitted[at] = omit(value); omitted[at] {
				values = append(values, value)
				informative[value] = informative[value] || len(a.family.Dimensions[at].Values) > 1 || !isDigits(value) || isYear(value)
			}
		}
		s.omitted[a.family], s.Shared = omitted, append(s.Shared, values...)
		if len(values) > len(fullest) {
			fullest = values
		}
	}
	fullest = append(fullest, lists.Keep(lists.Distinct(s.Shared), func(value string) bool { return !slices.Contains(fullest, value) })...)
	s.Shared = slices.DeleteFunc(fullest, func(value string) bool { return !informative[value] })
	s.Shared = slices.CompactFunc(s.Shared, func(a, b string) bool { return a == b && isYear(a) })
	return s
}

// Label is [Labels.Label] for one of the scope's members.
func (s Scope) Label(k model.Member) string {
	f := s.labels.Family(k)
	if s.omitted[f] == nil {
		return s.labels.Label(k)
	}
	return s.Write(f, s.labels.Values(k)) + s.labels.kinds[k.Kind].marks[k.Index]
}

// Write is [Family.Write] without the dimensions that the scope leaves out.
func (s Scope) Write(f *Family, index []string) string { return f.Write(s.kept(f, index)) }

func (s Scope) kept(f *Family, index []string) (kept []string) {
	for at, value := range index {
		if omitted := s.omitted[f]; value != "" && (omitted == nil || !omitted[at]) {
			kept = append(kept, value)
		}
	}
	return kept
}

// Factor says once what the labels of some members share, and returns for each
// member the rest, which tells it from the others. For one family these may be
// "power_balance at 2011-01-01 00:00" and "400". For several they may be
// "at 2011-01-01 00:00" and "power_balance[400]". The heading may be empty.
func (l *Labels) Factor(members []model.Member) (heading string, rest []string) {
	s := l.Scope(members)
	if len(s.Shared) > 0 {
		heading = "at " + strings.Join(s.Shared, ", ")
	}
	rest = make([]string, len(members))
	bare := len(s.omitted) == 1
	for at, k := range members {
		f := l.Family(k)
		rest[at] = strings.Join(s.kept(f, l.Values(k)), ",")
		bare = bare && s.omitted[f] != nil && rest[at] != "" && k.Kind == members[0].Kind
		rest[at] += l.kinds[k.Kind].marks[k.Index]
	}
	if bare && slices.ContainsFunc(members, func(k model.Member) bool { return k.Index != members[0].Index }) {
		return strings.TrimSpace(l.Family(members[0]).Name + " " + heading), rest
	}
	return heading, lists.Map(members, s.Label)
}
