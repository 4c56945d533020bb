package cli

import (
	"infeas/core/explain"
	"infeas/core/model"
	"infeas/internal/text"
)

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
	return m.NameOf(k) + [...]string{model.Lower: " ≥ ", model.Upper: " ≤ "}[k.Side] + text.Number(m.Bound(k))
}

// algebra writes a member with as many terms as leave room for a label beside it.
func (p *page) algebra(m *model.Model, k model.Member) string {
	terms := p.mostListed(8)
	written := explain.Algebra(m, k, terms)
	for ; !p.full && terms > 2 && len([]rune(written)) > p.width*2/3; terms-- {
		written = explain.Algebra(m, k, terms-1)
	}
	return written
}
