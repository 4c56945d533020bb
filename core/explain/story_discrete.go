package explain

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/text"
)

// withoutProof tells a conflict that no weighted sum shows: one that needs
// integers, a choice between cases, or rows that are not convex.
func (s *story) withoutProof() []string {
	lead := s.lead.Members[0]
	switches, switchNames := s.switches()
	var bounds, discrete []model.Member
	for _, k := range s.rest {
		switch {
		case k.Kind == model.KindColumn && switches[k.Index]:
		case k == member.Opposite(lead) && s.model.Bound(k) == s.model.Bound(lead) && s.canLead(k): // the opening says "exactly"
		case k.Kind == model.KindColumn && k.Side.IsBound() && !s.isSmall() && s.model.Columns[k.Index].Binary():
		case k.Side.IsBound():
			bounds = append(bounds, k)
		default:
			discrete = append(discrete, k)
		}
	}
	outcome := "That"
	if len(bounds) > 0 {
		outcome = "Given " + strings.TrimSuffix(s.name(bounds), ",") + ", that"
	}
	switch {
	case len(s.rest) == 0:
		outcome = "No values of its columns meet that"
	case len(discrete) == 0:
		outcome += " cannot be met"
	case s.finding.Irreducible && len(switches) == 0:
		outcome += " can be met" + s.fractions() + ", but not while " + s.choices(discrete)
	default:
		outcome += " cannot be met while " + s.choices(discrete)
	}
	if len(switches) > 0 {
		outcome += ", whichever way " + text.SomeOf(switchNames, mostNamed) + choose(len(switches) == 1, " is", " are") + " set"
	}
	return slices.DeleteFunc([]string{s.opening(), outcome + ".", s.divisibility(), s.zeroSentence()}, isEmpty)
}

func (s *story) opening() string {
	k := s.lead.Members[0]
	if s.canLead(k) {
		return s.asks()
	}
	return fmt.Sprintf("%s requires %s.", s.lead.Label, s.Algebra(k, mostNamed))
}

// switches returns the binaries that turn the conflict's indicator rows on and off.
func (s *story) switches() (columns map[int]bool, names []string) {
	columns = map[int]bool{}
	var members []model.Member
	for _, k := range s.finding.Members {
		if k.Kind != model.KindRow {
			continue
		}
		if when := s.model.Rows[k.Index].When; when != nil && !columns[when.Col] && s.model.Columns[when.Col].Binary() {
			columns[when.Col], members = true, append(members, model.ColumnMember(when.Col, model.Integer))
		}
	}
	return columns, lists.Map(s.labels.Fold(members), s.labels.Span)
}

// fractions shows how a small linear conflict is met once its integers may be fractions.
func (s *story) fractions() string {
	var values []string
	for _, k := range s.finding.Members {
		if k.Side != model.Integer || s.finding.Fractional == nil {
			continue
		}
		if x := s.finding.Fractional[k.Index]; math.Abs(x-math.Round(x)) > model.DefaultTolerance {
			values = append(values, s.brief.name(k)+" = "+text.Near(x, math.Round(x), 3))
		}
	}
	if len(values) == 0 {
		return ""
	}
	if len(values) == 1 || len(values[0]+values[1]) > longestInline {
		return " in fractions (such as " + values[0] + ")"
	}
	return " in fractions (such as " + values[0] + " and " + values[1] + ")"
}

// choices says what the members that are not bounds demand.
func (s *story) choices(members []model.Member) string {
	var integers, clauses []string
	whole := 0
	for _, g := range fold(s.labels, members) {
		one := len(g.Members) == 1
		switch k := g.Members[0]; k.Side {
		case model.Integer:
			integers, whole = append(integers, s.integerName(g)), whole+len(g.Members)
		case model.Semicontinuous:
			clauses = append(clauses, fmt.Sprintf("%s %s either %s", g.Label, choose(one, "is", "are"), Demand(s.model, g.Members...)))
		default:
			clauses = append(clauses, fmt.Sprintf("%s %s at most %s to differ from 0", g.Label, choose(one, "allows", "each allow"),
				choose(s.model.Sets[k.Index].Order == 1, "one column", "two neighbouring columns")))
		}
	}
	if whole > 0 {
		clauses = slices.Insert(clauses, 0, text.SomeOf(integers, mostNamed)+choose(whole == 1, " is a whole number", " are whole numbers"))
	}
	return text.SomeOf(clauses, mostNamed)
}

func (s *story) integerName(g Group) string {
	switch name := s.familyName(g); {
	case len(g.Label) <= longestWhole || name == g.Label:
		return g.Label
	case len(g.Members) == 1:
		return s.brief.name(g.Members[0])
	default:
		return "the " + name + " columns"
	}
}

// divisibility spots a row of integer terms whose bounds hold no multiple of their common divisor.
func (s *story) divisibility() string {
	k := s.lead.Members[0]
	if k.Kind != model.KindRow || !s.canLead(k) {
		return ""
	}
	row, divisor := &s.model.Rows[k.Index], 0.0
	for _, t := range row.Terms {
		if !s.model.Columns[t.Col].Integer || t.Coef != math.Trunc(t.Coef) {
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
		choose(divisor == 1, "whole number", "multiple of "+text.Number(divisor)), text.Range(row.Lower, row.Upper))
}
