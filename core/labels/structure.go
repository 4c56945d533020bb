package labels

import (
	"math"
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// fewestShaped is the size from which a numbering is grouped by shape. A smaller one can be read as it is.
const fewestShaped = 20

// isNumbering reports whether the family is a writer's numbering of most of the
// model's rows or columns. Their count is all.
func (d *draft) isNumbering(all int) bool {
	if len(d.Members) < fewestAlike || 4*len(d.Members) < 3*all || d.Kind == model.KindSet {
		return false
	}
	switch stem := strings.ToLower(strings.Trim(d.Name, "_")); stem {
	case "row", "col", "con", "cons", "constr", "constraint", "var", "eq", "scon", "svar", "auto_c", "auto_v":
	default:
		if len(stem) > 1 || d.style >= delimited {
			return false
		}
	}
	return !slices.ContainsFunc(d.indices, func(index string) bool { return !isDigits(index) })
}

// byStructure parts a numbering into families of the same shape. Each is named
// after its first and last members.
func (d *draft) byStructure(m *model.Model) []*draft {
	var families []*draft
	byShape := map[string]*draft{}
	for place, member := range d.Members {
		var shape string
		if d.Kind == model.KindRow {
			shape = rowShape(m, &m.Rows[member])
		} else {
			shape = columnShape(&m.Columns[member])
		}
		alike := byShape[shape]
		if alike == nil {
			alike = &draft{Family: Family{Kind: d.Kind, Numbered: true, Shape: shape, nameless: true, notation: d.notation}, style: d.style, separator: d.separator}
			byShape[shape], families = alike, append(families, alike)
		}
		alike.add(member, d.indices[place])
	}
	for _, f := range families {
		f.Name = f.Write(f.indices[:1])
		if len(f.Members) > 1 {
			f.Name += "…" + f.Write(f.indices[len(f.indices)-1:])
		}
	}
	return families
}

// rowShape describes a row by what a formula gives all its rows alike: the sense,
// the sort of columns, the signs, and the length while that is short.
func rowShape(m *model.Model, row *model.Row) string {
	const longestExact = 4
	shape := "ranges"
	switch {
	case row.Lower == row.Upper:
		shape = "equalities"
	case math.IsInf(row.Lower, -1) && math.IsInf(row.Upper, 1):
		shape = "rows"
	case math.IsInf(row.Lower, -1):
		shape = "≤ rows"
	case math.IsInf(row.Upper, 1):
		shape = "≥ rows"
	}
	if !row.Linear() {
		return shape + " that are not linear"
	}
	negatives := lists.Count(row.Terms, func(t model.Term) bool { return t.Coef < 0 })
	integers := lists.Count(row.Terms, func(t model.Term) bool { return m.Columns[t.Col].Integer })
	length := len(row.Terms)
	if length > longestExact {
		shape += " of many terms"
	} else {
		shape += " of " + text.Counted(length, "term")
	}
	if 0 < negatives && negatives < length {
		shape += " of both signs"
	}
	switch integers {
	case 0:
		return shape
	case length:
		return shape + ", all integer"
	default:
		return shape + ", some integer"
	}
}

func columnShape(c *model.Column) string {
	shape := "columns"
	switch {
	case c.Binary():
		return "binary columns"
	case c.Integer:
		shape = "integer columns"
	}
	switch {
	case c.Lower == c.Upper:
		return "fixed " + shape
	case math.IsInf(c.Lower, -1) && math.IsInf(c.Upper, 1):
		return "free " + shape
	case math.IsInf(c.Upper, 1):
		return shape + " with no upper bound"
	default:
		return shape + " with an upper bound"
	}
}
