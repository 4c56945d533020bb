package cli

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"infeas/core/explain"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
)

// words returns the wording of the session's model, or of another with the same names.
func (p *page) words(m *model.Model) *explain.Wording {
	if p.wording == nil || p.worded != m {
		p.wording, p.worded = explain.NewWording(m, p.labels()), m
	}
	return p.wording
}

// shown returns those of a table's items that will be listed.
func shown[T any](p *page, items []T) []T {
	if p.shortens(len(items)) {
		return items[:mostTableRows]
	}
	return items
}

// memberNames labels members within so much room. If whole labels need more,
// the values that they share are left out, and where gives them: " at 2030".
func (p *page) memberNames(members []model.Member, room int) (names []string, where string) {
	names = lists.Map(members, p.labels().Label)
	if p.full || lists.Every(names, func(name string) bool { return ansi.StringWidth(name) <= room }) {
		return names, ""
	}
	scope := p.labels().Scope(members)
	if len(scope.Shared) > 0 {
		where = " at " + strings.Join(scope.Shared, ", ")
	}
	return labels.Fit(lists.Map(members, scope.Label), room), where
}

// fit shortens names to so much room, unless --full is given.
func (p *page) fit(names []string, room int) []string {
	if p.full {
		return names
	}
	return labels.Fit(names, room)
}

// nameRoom is the width that a table gives to names when algebra follows them.
func (p *page) nameRoom() int { return 2 * p.width / 5 }

// says writes what follows a member's name, with as many terms as fit the room, and all of them under --full.
func (p *page) says(m *model.Model, k model.Member, room int) string {
	if k.Kind == model.KindColumn {
		return explain.Demand(m, k)
	}
	return p.fitTerms(room, func(terms int) string { return p.words(m).Algebra(k, terms) })
}

func (p *page) fitTerms(room int, write func(terms int) string) string {
	terms := p.mostListed(12)
	written := write(terms)
	for ; !p.full && terms > 1 && ansi.StringWidth(written) > room; terms-- {
		written = write(terms - 1)
	}
	return written
}

// moveNames is memberNames for a table in which the widest row has so many other cells.
func (p *page) moveNames(members []model.Member, cells [][]string) (names []string, where string) {
	widths := map[int]int{}
	for _, row := range cells {
		for c, cell := range row {
			if cell != "" {
				widths[c] = max(widths[c], ansi.StringWidth(gutter+cell))
			}
		}
	}
	room := p.width - len(" ")
	for _, width := range widths {
		room -= width
	}
	return p.memberNames(members, max(room, p.width/4))
}
