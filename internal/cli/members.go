package cli

import (
	"github.com/charmbracelet/x/ansi"

	"infeas/core/explain"
	"infeas/core/model"
	"infeas/internal/text"
)

var relations = [...]string{model.Lower: "≥", model.Upper: "≤"}

// rowName labels a member's algebra. That of a column holds its name already.
func rowName(m *model.Model, k model.Member) string {
	if k.Kind == model.KindColumn {
		return "column"
	}
	return m.NameOf(k)
}

// briefly writes a member without its terms, as in "packing ≤ 135".
func briefly(m *model.Model, k model.Member) string {
	if !k.Side.IsBound() {
		return explain.Algebra(m, k, 0)
	}
	return m.NameOf(k) + " " + boundRange(m, []model.Member{k})
}

// algebra writes a member with as many terms as fit the room, and all of them under --full.
func (p *page) algebra(m *model.Model, k model.Member, room int) string {
	terms := p.mostListed(12)
	written := explain.Algebra(m, k, terms)
	for ; !p.full && terms > 1 && ansi.StringWidth(written) > room; terms-- {
		written = explain.Algebra(m, k, terms-1)
	}
	return written
}

// boundRange writes the bounds of members on one side, as in "≥ 222 to 260".
func boundRange(m *model.Model, members []model.Member) string {
	side := members[0].Side
	if !side.IsBound() {
		return side.String()
	}
	least, most := model.Inf, -model.Inf
	for _, k := range members {
		least, most = min(least, m.Bound(k)), max(most, m.Bound(k))
	}
	if least == most {
		return relations[side] + " " + text.Number(least)
	}
	return relations[side] + " " + text.Number(least) + " to " + text.Number(most)
}
