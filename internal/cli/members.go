package cli

import (
	"infeas/core/model"
	"infeas/internal/text"
)

func rowName(_ *model.Model, k model.Member) string { return k.Kind.String() }

// briefly writes a member without its terms, as in "packing ≤ 135".
func briefly(m *model.Model, k model.Member) string {
	if !k.Side.IsBound() {
		return m.NameOf(k) + " " + k.Side.String()
	}
	return m.NameOf(k) + [...]string{model.Lower: " ≥ ", model.Upper: " ≤ "}[k.Side] + text.Number(m.Bound(k))
}

func (p *page) algebra(m *model.Model, k model.Member) string { return briefly(m, k) }
