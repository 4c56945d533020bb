package views

import (
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/member"
	"infeas/internal/text"
)

// Witness is a plan that does without one member of a conflict, and so shows that the member is needed.
type Witness struct {
	Model  *model.Model
	Member model.Member
	Point  []float64
	// Others counts the members that the point meets, unless it meets the Whole rest of the model.
	Others int
	Whole  bool
	// Columns are those of the conflict, the ones that are not 0 first.
	Columns []model.Member
}

// NewWitness lists the columns that a conflict is about, at a point.
func NewWitness(m *model.Model, conflict []model.Member, k model.Member, point []float64, whole bool) *Witness {
	columns := lists.First(m.Subset(conflict).Columns, func(j int) bool { return tidy(point[j]) != 0 })
	return &Witness{Model: m, Member: k, Point: point, Others: len(conflict) - 1, Whole: whole, Columns: member.Owners(model.KindColumn, columns)}
}

// Screen says what the plan meets and misses, and lists its values.
func (w *Witness) Screen(f *Facts, list List, size Size) []Line {
	meets := "the other " + text.Counted(w.Others, "member") + " of the conflict"
	if w.Whole {
		meets = "all the rest of the model"
	}
	words := "It meets " + meets
	if w.Member.Kind != model.KindSet && !f.isGeneral(w.Member) {
		words += ", and puts this one at " + text.Near(tidy(w.Model.Level(w.Member, w.Point)), w.Model.Bound(w.Member), 6)
	}
	lines := slices.Concat(
		paragraph(Strong, "Without "+f.stated(w.Model, w.Member, 2*size.Width).String()+", here is a plan", size.Width),
		paragraph(Plain, words+". The conflict's columns are:", size.Width), []Line{{}})
	const valueWidth, boundsWidth = 14, 22
	nameWidth := min(size.Width-listMargin-marksWidth-valueWidth-boundsWidth, 70)
	names := roster{labels: f.Labels, about: eachOf(w.Columns), margin: marksWidth, width: nameWidth}
	return append(lines, names.draw(list, size.less(len(lines)), func(place int, name string) Line {
		k := w.Columns[place]
		return f.Marks.Of(k).line().join(say(Plain, name).left(nameWidth),
			say(Strong, number(tidy(w.Point[k.Index]), valueWidth-1)).right(valueWidth)).space(gap).join(f.bounds(k, boundsWidth-gap).as(Faint))
	})...)
}
