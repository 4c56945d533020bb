package explain

import (
	"fmt"
	"slices"

	"infeas/core/cause"
	"infeas/core/internal/phrase"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/text"
)

// NoCause is what to say when a search for causes found none.
const NoCause = "No single slip stands out: no number, series or formula is out of line in a way that would explain it."

// EarlierNote says what the verdict on an earlier version means for the causes. It is empty if that version was feasible.
func EarlierNote(earlier model.Status) string {
	switch earlier {
	case model.Infeasible:
		return "The earlier model is itself infeasible, so the trouble may be older than the changes."
	case model.Undecided:
		return "It is not known whether the earlier model is feasible."
	default:
		return ""
	}
}

// causeWords words the causes of one model.
type causeWords struct {
	m      *model.Model
	labels *labels.Labels
}

// CauseSummary says in one sentence what slipped, what speaks for that, and what mending it does.
func CauseSummary(m *model.Model, l *labels.Labels, c cause.Cause) string {
	return causeWords{m, l}.summary(c, "the whole model is feasible")
}

// UnboundedCauseSummary is [CauseSummary] for a cause of an unbounded model.
func UnboundedCauseSummary(m *model.Model, l *labels.Labels, c cause.Cause) string {
	return causeWords{m, l}.summary(c, "the model has an optimum")
}

func (w causeWords) summary(c cause.Cause, cure string) string {
	fact, mended := text.Printable(c.Fact), c.Mended
	switch {
	case c.Kind == cause.Change:
		fact, mended = w.changeSlip(c)
	case fact == "":
		fact, mended = text.Counted(len(c.Edits), "edit")+" of the kind “"+string(c.Kind)+"” may help", "with that"
	case c.Likely || c.Kind == cause.Several:
		fact = c.Slip + ": " + fact
	}
	if c.Partial {
		cure = choose(c.Kind == cause.Several, "their conflicts end", "its conflict ends") + ", but another remains"
	} else if !c.Cures {
		cure = "the conflict ends, but the whole model was not decided"
	}
	return fmt.Sprintf("%s; %s, %s.", fact, mended, cure)
}

// editedMembers lists the rows or columns that some edits change, once each.
func editedMembers(edits []cause.Edit) []model.Member {
	members := make([]model.Member, len(edits))
	for at, e := range edits {
		members[at] = model.Member{Kind: e.Member.Kind, Index: e.Member.Index}
	}
	slices.SortFunc(members, model.Member.Compare)
	return slices.Compact(members)
}

// termsPlace names the columns of some edits to terms.
func (w causeWords) termsPlace(edits []cause.Edit) string {
	columns := make([]cause.Edit, len(edits))
	for at, e := range edits {
		columns[at].Member = model.ColumnMember(e.Term.Col, model.Lower)
	}
	members := editedMembers(columns)
	if f := w.labels.Family(members[0]); len(members) > 1 {
		members = slices.DeleteFunc(members, func(k model.Member) bool { return w.labels.Family(k) != f })
		if 2*len(members) > len(f.Members) {
			return f.Name
		}
	}
	return phrase.Part(w.labels, members)
}

func (w causeWords) bounds(k model.Member) (lower, upper float64) {
	return w.m.Bound(model.Member{Kind: k.Kind, Index: k.Index}), w.m.Bound(model.Member{Kind: k.Kind, Side: model.Upper, Index: k.Index})
}

// numbers returns what an edit finds in the model and what it leaves, and what kind of number that is.
func (w causeWords) numbers(e cause.Edit) (noun string, now, meant float64) {
	switch e.Op {
	case cause.SetCoefficient:
		return "coefficient", cause.Coefficient(w.m, e.Member.Index, e.Term.Col), e.Term.Coef
	case cause.SetCost:
		return "cost", w.m.Columns[e.Term.Col].Cost, e.Term.Coef
	}
	switch lower, upper := w.bounds(e.Member); {
	case e.Lower == e.Upper:
		return choose(e.Member.Kind == model.KindRow, "right side", "fixed value"), lower, e.Lower
	case e.Lower != lower:
		return "lower bound", lower, e.Lower
	default:
		return "upper bound", upper, e.Upper
	}
}
