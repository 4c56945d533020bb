package tui

import (
	"slices"
	"strconv"
	"strings"

	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// termBlock is the terms that the selected rows have in one family of columns, or the selected columns in one of rows.
type termBlock struct {
	// owners holds its rows and its columns, by kind.
	owners [model.KindColumn + 1][]int
	values []float64
}

const anyColumn = -1

// offerTerms asks which coefficients of the selection to change: those that it shares with a family, those of one column, or any that are typed.
func (f focus) offerTerms() {
	const mostBlocks = 9
	if len(f.chosen.owners) == 0 || f.chosen.owners[0].Kind == model.KindSet {
		f.askTypedTerms()
		return
	}
	kind := f.chosen.owners[0].Kind
	blocks := f.termBlocks(kind, anyColumn)
	var options []option
	var columns []int
	for at, b := range blocks {
		if columns = append(columns, b.owners[model.KindColumn]...); at < mostBlocks {
			now := text.Counted(len(b.values), "term") + ", now " + rangeOf(b.values)
			options = append(options, offer(strconv.Itoa(at+1), f.blockName(b), now, func() { f.askBlock(b) }))
		}
	}
	if kind == model.KindRow && len(columns) > len(options) {
		options = append(options, offer("c", "one column", "", func() {
			f.chooseColumn("Which column of "+f.label()+"?", lists.Distinct(columns), func(j int) { f.askBlock(f.termBlocks(kind, j)[0]) })
		}))
	}
	f.choose("Which coefficients?", append(options, offer("t", "any others, or new terms", "type two selectors", f.askTypedTerms))...)
}

// termBlocks parts the linear terms of the selected rows or columns by the family at their other end, the largest first.
// It takes only those of one column, unless that is anyColumn.
func (f focus) termBlocks(kind model.Kind, column int) (blocks []*termBlock) {
	selected := map[int]bool{}
	for _, k := range f.chosen.owners {
		selected[k.Index] = selected[k.Index] || k.Kind == kind
	}
	byFamily, other := map[*labels.Family]*termBlock{}, model.KindColumn-kind
	for i, row := range f.work.Model().Rows {
		for _, t := range row.Terms {
			ends := [...]int{model.KindRow: i, model.KindColumn: t.Col}
			if !selected[ends[kind]] || row.General != nil || column != anyColumn && column != t.Col {
				continue
			}
			family := f.catalogue.labels.Family(model.Member{Kind: other, Index: ends[other]})
			b := byFamily[family]
			if b == nil {
				b = &termBlock{}
				byFamily[family], blocks = b, append(blocks, b)
			}
			for end, index := range ends {
				b.owners[end] = append(b.owners[end], index)
			}
			b.values = append(b.values, t.Coef)
		}
	}
	slices.SortStableFunc(blocks, func(a, b *termBlock) int { return len(b.values) - len(a.values) })
	return blocks
}

func (f focus) blockName(b *termBlock) string {
	return f.nameOf(b.owners[model.KindColumn], model.KindColumn) + " in " + f.nameOf(b.owners[model.KindRow], model.KindRow)
}

// nameOf is the label of one row or column, or the family of several.
func (f focus) nameOf(indices []int, kind model.Kind) string {
	first := model.Member{Kind: kind, Index: indices[0]}
	switch family := f.catalogue.labels.Family(first); {
	case slices.Min(indices) == slices.Max(indices):
		return f.catalogue.labels.Label(first)
	case slices.ContainsFunc(indices, func(index int) bool {
		return f.catalogue.labels.Family(model.Member{Kind: kind, Index: index}) != family
	}):
		return "the selection"
	default:
		return family.Name
	}
}

// askBlock shows the coefficients as they are, since their sign in the file may not be the one that the modeller wrote.
func (f focus) askBlock(b *termBlock) {
	f.askTerms(f.blockName(b), "now "+rangeOf(b.values)+"; type a value, or a factor as *10", func(typed string) (int, error) {
		return f.work.SetBlock(b.owners[model.KindRow], b.owners[model.KindColumn], typed)
	})
}

func rangeOf(values []float64) string { return text.Range(slices.Min(values), slices.Max(values)) }

func (s *session) askTypedTerms() {
	s.askTerms("terms", "ROWS|COLUMNS=VALUE, or =*FACTOR", func(typed string) (int, error) { return s.work.SetTerms(typed) })
}

// askTerms asks for an answer that set makes an edit of.
func (s *session) askTerms(label, placeholder string, set func(typed string) (count int, err error)) {
	s.askEdit(label, placeholder, func(answer string) error {
		before := s.work.Model()
		count, err := set(strings.TrimSpace(answer))
		switch {
		case err != nil:
		case s.work.Model() == before:
			s.tell("That changes no coefficient.")
		default:
			s.edit(func() {})
			s.tell("Set " + text.Counted(count, "coefficient") + " as a what-if. u undoes it.")
		}
		return err
	})
}
