package explain

import (
	"fmt"
	"math"
	"slices"

	"infeas/core/model"
	"infeas/internal/text"
)

// withoutProof tells a conflict that no weighted sum shows: one that needs
// integers, a choice between cases, or rows that are not convex.
func (s *story) withoutProof() []string {
	var bounds, discrete []model.Member
	for _, k := range s.rest {
		if k.Side.IsBound() {
			bounds = append(bounds, k)
		} else {
			discrete = append(discrete, k)
		}
	}
	sentences := []string{s.opening()}
	given := ""
	if len(bounds) > 0 {
		given = "With " + s.name(bounds) + ", that"
	} else {
		given = "That"
	}
	switch {
	case len(discrete) == 0 && len(bounds) == 0:
		sentences = append(sentences, "No point meets it.")
	case len(discrete) == 0:
		sentences = append(sentences, given+" cannot be met.")
	case s.conflict.Irreducible:
		sentences = append(sentences, fmt.Sprintf("%s can be met, but not while %s.", given, s.choices(discrete)))
	default:
		sentences = append(sentences, fmt.Sprintf("%s cannot be met while %s.", given, s.choices(discrete)))
	}
	return slices.DeleteFunc(append(sentences, s.divisibility(), s.cases()), func(sentence string) bool { return sentence == "" })
}

func (s *story) opening() string {
	k := s.lead.Members[0]
	if s.canLead(k) {
		return s.asks()
	}
	return fmt.Sprintf("%s needs %s.", s.lead.Label, Algebra(s.m, k, mostNamed))
}

// choices says what the members that are not bounds demand.
func (s *story) choices(members []model.Member) string {
	var integers, clauses []string
	whole := 0
	for _, g := range s.families.Fold(members) {
		one := len(g.Members) == 1
		switch k := g.Members[0]; k.Side {
		case model.Integer:
			integers, whole = append(integers, g.Label), whole+len(g.Members)
		case model.Semicontinuous:
			clauses = append(clauses, fmt.Sprintf("%s %s either %s", g.Label, choose(one, "is", "are"), demand(s.m, g.Members...)))
		default:
			clauses = append(clauses, fmt.Sprintf("%s %s at most %s to differ from 0", g.Label, choose(one, "allows", "each allow"),
				choose(s.m.Sets[k.Index].Order == 1, "one column", "two neighbouring columns")))
		}
	}
	if whole > 0 {
		clauses = slices.Insert(clauses, 0, shortList(integers, mostNamed)+choose(whole == 1, " is a whole number", " are whole numbers"))
	}
	return shortList(clauses, mostNamed)
}

// divisibility spots a row of integer terms whose bounds hold no multiple of their common divisor.
func (s *story) divisibility() string {
	k := s.lead.Members[0]
	if k.Kind != model.KindRow || !s.canLead(k) {
		return ""
	}
	row, divisor := &s.m.Rows[k.Index], 0.0
	for _, t := range row.Terms {
		if !s.m.Columns[t.Col].Integer || t.Coef != math.Trunc(t.Coef) {
			return ""
		}
		for rest := math.Abs(t.Coef); rest != 0; {
			divisor, rest = rest, math.Mod(divisor, rest)
		}
	}
	if divisor == 0 || math.Ceil(row.Lower/divisor) <= math.Floor(row.Upper/divisor) {
		return ""
	}
	return fmt.Sprintf("Each of its terms is then a %s, so they never add up to %s.",
		choose(divisor == 1, "whole number", "multiple of "+text.Number(divisor)), between(row.Lower, row.Upper))
}

// cases says when each indicator row applies.
func (s *story) cases() string {
	var clauses []string
	for _, k := range s.conflict.Members {
		if k.Kind == model.KindRow && s.m.Rows[k.Index].When != nil {
			clauses = append(clauses, nameOf(s.m, k)+" applies if "+condition(s.m, s.m.Rows[k.Index].When))
		}
	}
	if clauses = slices.Compact(clauses); len(clauses) == 0 {
		return ""
	}
	return "No setting of the switches avoids it: " + shortList(clauses, mostNamed-1) + "."
}
