package explain

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"infeas/core/diagnose"
	"infeas/core/iis"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/text"
)

// SplitName separates a name into its family and its index.
//
// Deprecated: use [labels.Split], or [labels.New], which sees all the names.
func SplitName(name string) (family string, index []string) { return labels.Split(name) }

// Families sorts the rows, columns and sets of a model by the family in their names.
//
// Deprecated: use [labels.Labels].
type Families struct {
	labels *labels.Labels
}

// NewFamilies finds the families of m.
//
// Deprecated: use [labels.New].
func NewFamilies(m *model.Model) *Families { return &Families{labels.New(m)} }

// Of returns the name of the member's family.
func (f *Families) Of(k model.Member) string { return f.labels.Family(k).Name }

// Fold sorts members into groups, in the order of their first members.
func (f *Families) Fold(members []model.Member) []Group { return fold(f.labels, members) }

// Conflict explains a conflict of m, whose families are f.
//
// Deprecated: use [diagnose.Examine] and [Wording.Explain].
func Conflict(m *model.Model, f *Families, c iis.Conflict) Explanation {
	return NewWording(m, f.labels).Explain(diagnose.Examine(context.Background(), m, c, model.DefaultTolerance))
}

// Algebra is [Wording.Algebra] with the exact names.
//
// Deprecated: use [Wording.Algebra].
func Algebra(m *model.Model, k model.Member, maxTerms int) string {
	return exactly(m).algebra(k, maxTerms)
}

// Expression is [Wording.Expression] with the exact names.
//
// Deprecated: use [Wording.Expression].
func Expression(m *model.Model, row *model.Row, maxTerms int) string {
	return exactly(m).expression(row, maxTerms)
}

// exactly returns the writer of exact names. It quotes one that would pass for a number.
func exactly(m *model.Model) writer {
	return writer{m, func(k model.Member) string {
		name := m.NameOf(k)
		if strings.Trim(name, "0123456789") == "" {
			return `"` + name + `"`
		}
		return text.Printable(name)
	}}
}

// Accounts tells the findings of a diagnosis, pattern by pattern, in at most so many Lines each.
//
// Deprecated: use [Report.Outline].
func (w *Wording) Accounts(d *diagnose.Diagnosis, mostLines int) []Account {
	return w.accounts(w.findings(d), d.Separate || d.Exhausted, mostLines)
}

// Cures lists the single moves that make the model feasible, or else those that end an account's first conflict.
//
// Deprecated: use [Report.Outline].
func (w *Wording) Cures(d *diagnose.Diagnosis, a Account) (list List, cures bool) {
	return w.cures(d.Findings[a.Findings[0]].Remedies, a, len(d.Findings), d.Protects)
}

// The exported fields of Report let a caller put one together without a diagnosis. The next four methods allow for that.

// known returns the diagnosis, or an empty one.
func (r *Report) known() *diagnose.Diagnosis { return cmp.Or(r.diagnosis, &diagnose.Diagnosis{}) }

func (r *Report) words() *Wording {
	if r.wording != nil && r.wording.model == r.Model {
		return r.wording
	}
	return NewWording(r.Model, labels.New(r.Model))
}

func (r *Report) explained(w *Wording) []Finding {
	findings := slices.Clone(r.Findings)
	for at, f := range findings {
		if f.story == nil {
			findings[at].Explanation = w.Explain(diagnose.NewFinding(r.Model, f.Conflict))
		}
	}
	return findings
}

func (r *Report) protects(k model.Member) bool {
	weights := r.Options.Repair.Weights
	return r.known().Protects(k) || weights != nil && k.Side.IsBound() && weights.At(k) < 0
}
