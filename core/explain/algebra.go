package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"infeas/core/internal/general"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/text"
)

// writer writes mathematics with one way of naming.
type writer struct {
	model *model.Model
	name  func(model.Member) string
}

func (w writer) column(j int) string { return w.name(model.ColumnMember(j, model.Lower)) }

func (w writer) algebra(k model.Member, maxTerms int) string {
	switch k.Kind {
	case model.KindRow:
		row := &w.model.Rows[k.Index]
		return w.constraint(row, w.expression(row, maxTerms), Demand(w.model, k))
	case model.KindColumn:
		return w.stated(k)
	default:
		set := &w.model.Sets[k.Index]
		shown := shownTerms(len(set.Terms), maxTerms)
		names := lists.Map(set.Terms[:shown], func(t model.Term) string { return w.column(t.Col) })
		if shown < len(set.Terms) {
			names = append(names, "… "+text.Count(len(set.Terms)-shown)+" more")
		}
		return Demand(w.model, k) + " among " + strings.Join(names, ", ")
	}
}

// constraint puts a row's condition, its terms and its demand together.
func (w writer) constraint(row *model.Row, terms, demand string) string {
	switch {
	case row.General != nil:
		return terms
	case row.When != nil:
		return w.column(row.When.Col) + " = " + text.Number(row.When.Value) + " → " + terms + " " + demand
	default:
		return terms + " " + demand
	}
}

// longestFormula is the width to which a nonlinear part is cut, for each term that may be shown.
const longestFormula = 30

func (w writer) expression(row *model.Row, maxTerms int) string {
	shorten := func(formula string) string {
		if maxTerms <= 0 || maxTerms > len(formula)/longestFormula {
			return formula
		}
		if cut := strings.LastIndexByte(formula[:longestFormula*maxTerms], ' '); cut > 0 {
			return formula[:cut] + " …"
		}
		return formula
	}
	var out sum
	switch row.Class() {
	case model.ClassGeneral:
		return shorten(general.Formula(row.General, w.column, text.Number))
	case model.ClassNonlinear:
		out.WriteString(shorten(row.Expr.Formula(w.column, text.Number)))
	case model.ClassLinear, model.ClassIndicator, model.ClassQuadratic:
	}
	total := len(row.Terms) + len(row.Quad)
	shown := shownTerms(total, maxTerms)
	for at := range shown {
		out.add(w.term(row, at))
	}
	return out.close(total - shown)
}

// sum is a sum being written.
type sum struct{ strings.Builder }

func (s *sum) add(coef float64, factors string) {
	switch {
	case s.Len() > 0:
		s.WriteString(choose(coef < 0, " - ", " + "))
	case coef < 0:
		s.WriteString("-")
	}
	if size := text.Number(math.Abs(coef)); size != "1" {
		s.WriteString(size + " ")
	}
	s.WriteString(factors)
}

// close returns the sum, with a count of the terms that were left out.
func (s *sum) close(more int) string {
	if more > 0 {
		fmt.Fprintf(s, " + … %s more", text.Count(more))
	}
	return cmp.Or(s.String(), "0")
}

func shownTerms(total, maxTerms int) int {
	if maxTerms <= 0 {
		return total
	}
	return min(total, maxTerms)
}

// term returns one of the row's terms, counting the quadratic ones first.
func (w writer) term(row *model.Row, at int) (coef float64, factors string) {
	if at >= len(row.Quad) {
		t := row.Terms[at-len(row.Quad)]
		return t.Coef, w.column(t.Col)
	}
	q := row.Quad[at]
	if q.I == q.J {
		return q.Coef, w.column(q.I) + "²"
	}
	return q.Coef, w.column(q.I) + "·" + w.column(q.J)
}

// Demand says what members on one side ask, to follow their name: "≤ 135",
// "≥ 20 to 60", "integer".
func Demand(m *model.Model, members ...model.Member) string {
	k := members[0]
	if m.GeneralOf(k) != nil {
		return "holds"
	}
	switch k.Side {
	case model.Lower:
		return "≥ " + boundRange(m, members)
	case model.Upper:
		return "≤ " + boundRange(m, members)
	case model.Integer:
		return "integer"
	case model.Semicontinuous:
		if m.Bound(k) < 0 {
			return "0 or ≤ " + boundRange(m, members)
		}
		return "0 or ≥ " + boundRange(m, members)
	default:
		if m.Sets[k.Index].Order == 2 {
			return "at most two neighbours not 0"
		}
		return "at most one not 0"
	}
}

func boundRange(m *model.Model, members []model.Member) string {
	bounds := lists.Map(members, m.Bound)
	return text.Range(slices.Min(bounds), slices.Max(bounds))
}

// asWritten is Demand with = for the sides of equalities, as the modeller wrote them.
func asWritten(m *model.Model, members ...model.Member) string {
	if !lists.Every(members, func(k model.Member) bool { return isEquality(m, k) }) {
		return Demand(m, members...)
	}
	return "= " + boundRange(m, members)
}

func isEquality(m *model.Model, k model.Member) bool {
	return k.Side.IsBound() && m.Bound(k) == m.Bound(member.Opposite(k))
}

func (w writer) stated(k model.Member) string { return w.name(k) + " " + predicate(w.model, k) }

// predicate is Demand as it follows a name within a sentence.
func predicate(m *model.Model, members ...model.Member) string {
	if members[0].Kind == model.KindSet {
		return "(" + Demand(m, members...) + ")"
	}
	return Demand(m, members...)
}

// equalities splits members into the lower sides of those equalities that are
// there on both sides, and the others. People read such a pair as one "=".
func equalities(m *model.Model, members []model.Member) (pairs, others []model.Member) {
	present := lists.Set(members)
	for _, k := range members {
		switch {
		case !isEquality(m, k) || !present[member.Opposite(k)]:
			others = append(others, k)
		case k.Side == model.Lower:
			pairs = append(pairs, k)
		}
	}
	return pairs, others
}

func moved(m *model.Model, k model.Member, bound float64) (says, arrow string) {
	if math.IsNaN(bound) || math.IsInf(bound, 0) || m.GeneralOf(k) != nil {
		return predicate(m, k), "→ dropped"
	}
	from, to := text.Move(m.Bound(k), bound)
	return strings.TrimSuffix(predicate(m, k), text.Number(m.Bound(k))) + from, "→ " + to
}
