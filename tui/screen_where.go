package tui

import (
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/views"
)

var whereIdea = []string{
	"Each family in trouble has a map. One index runs across, time where there is one, and each value of the others that has trouble gets a line. A taller mark is more trouble, and a dot is none.",
	"First comes the violation, which is how far the repair moves a bound, and so covers all of the trouble. Then comes each member's share of the multipliers in its conflict's proof, which shows what the trouble rests on.",
}

// whereScreen maps the trouble over the indices of each family.
type whereScreen struct {
	base
	chart views.MapView
}

func (w *whereScreen) update(sc scene) {
	w.scene, w.chart.Map = sc, sc.facts.Map()
	w.resize(w.chart.Strips())
	w.chart.Strip, w.chart.Width = w.Cursor, sc.room.Width
}

// step goes to the next cell in trouble on one side.
func (w *whereScreen) step(right bool) { w.chart.Position = w.chart.Beside(right) }

func (w *whereScreen) selection() selection {
	if w.Count == 0 {
		return selection{}
	}
	members := lists.Map(w.chart.Cell(), func(t views.Trouble) model.Member { return t.Member })
	slices.SortFunc(members, model.Member.Compare)
	return selectMembers(slices.Compact(members), w.catalogue.labels.Span(members))
}

func (w *whereScreen) view(size views.Size) []views.Line {
	return views.Where(w.facts, w.analysis, w.chart, w.List, size)
}
