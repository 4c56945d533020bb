package explain

import (
	"slices"
	"sync"

	"github.com/mattn/go-runewidth"

	"infeas/core/cause"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/member"
)

// Wording puts what is known of one model into words, with labels for names. It
// remembers what it has measured, and is safe for concurrent use.
type Wording struct {
	model  *model.Model
	labels *labels.Labels
	// whole writes every label in full.
	whole writer

	observer     *cause.Observer
	explanations memo[conflictKey, Explanation]
	formulas     memo[*labels.Family, Formula]
	longRows     memo[int, writer]
}

// memo remembers the results of a function. Two callers may both work one out.
type memo[K comparable, V any] struct {
	mutex sync.Mutex
	known map[K]V
}

func (m *memo[K, V]) get(key K, compute func() V) V {
	m.mutex.Lock()
	value, found := m.known[key]
	m.mutex.Unlock()
	if found {
		return value
	}
	value = compute()
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.known == nil {
		m.known = map[K]V{}
	}
	m.known[key] = value
	return value
}

// NewWording returns the wording of m, whose labels are l. It does no work until it is used.
func NewWording(m *model.Model, l *labels.Labels) *Wording {
	return &Wording{model: m, labels: l, whole: writer{m, l.Label}, observer: cause.NewObserver(m, l)}
}

// Stated returns a member's label and what it asks: "packing ≤ 135".
func (w *Wording) Stated(k model.Member) string { return w.whole.stated(k) }

// Moved writes a member, and where its bound goes: "packing ≤ 135" and "→ 157.5".
// The new bound works as it is written. NaN or an infinity drops the member.
func (w *Wording) Moved(k model.Member, bound float64) (stated, arrow string) {
	line := w.Move(k, bound)
	return line.Name + " " + line.Says, line.Amount
}

// Algebra writes a member as mathematics, "0.1 x1 + 0.25 x2 ≤ 135" or "x integer", with at most maxTerms terms, or all if that is 0.
// A side of an equality is an inequality. Long labels leave out the values that they share with the label of the member's row.
func (w *Wording) Algebra(k model.Member, maxTerms int) string {
	return w.beside(k).algebra(k, maxTerms)
}

// Expression writes the terms of any row over the model's columns, with whole labels. maxTerms is as in [Wording.Algebra].
func (w *Wording) Expression(row *model.Row, maxTerms int) string {
	return w.whole.expression(row, maxTerms)
}

// longestWhole is the width up to which a label is easier to read whole than with values left out.
const longestWhole = 22

func (w *Wording) anyLong(members []model.Member) bool {
	return slices.ContainsFunc(members, func(k model.Member) bool { return runewidth.StringWidth(w.labels.Label(k)) > longestWhole })
}

// beside returns the writer for the columns of the member's row.
func (w *Wording) beside(k model.Member) writer {
	if k.Kind != model.KindRow {
		return w.whole
	}
	row := &w.model.Rows[k.Index]
	relative := func() writer {
		if columns := columnsOf(row); w.anyLong(columns) {
			return writer{w.model, w.labels.Beside(k, columns).Label}
		}
		return w.whole
	}
	const longestUnremembered = 100
	if len(row.Terms) > longestUnremembered {
		return w.longRows.get(k.Index, relative)
	}
	return relative()
}

func columnsOf(row *model.Row) []model.Member {
	return member.Owners(model.KindColumn, slices.Collect(row.Columns()))
}

// familyName is a group's family, or its label if the family's name is a mere numbering or too short to mean anything.
func (w *Wording) familyName(g Group) string {
	const shortestMeaningful = 3
	if f := w.labels.Family(g.Members[0]); f.Numbered || len(f.Name) < shortestMeaningful || len(f.Members) == 1 && len(g.Label) <= longestWhole {
		return choose(len(g.Label) <= longestInline || f.Numbered, g.Label, g.Family)
	}
	return g.Family
}

// Line is one line of an account or a list, for the caller to lay out.
type Line struct {
	// Role is "needs", "gives" or "via" in a ledger, and otherwise empty.
	Role string
	// Name is a label, which may be shortened with [labels.Fit].
	Name string
	// Brief, if set, is Name without the values that the account gives in Where.
	Brief string
	// Says follows the name: "≥ 5", or a row's algebra.
	Says string
	// Amount is a ledger's figure, or where a bound goes: "→ 3".
	Amount string
	// Note adds a count or a caution.
	Note    string
	Members []model.Member
	// Bound is the new bound in a cure or a single move, and NaN if the member is dropped.
	Bound float64
}

// List is lines under a sentence.
type List struct {
	Intro string
	Lines []Line
	// Best counts the first lines that are worth a place on a short page.
	Best int
}
