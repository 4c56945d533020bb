package workspace

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// SetTerms is [Workspace.SetBlock] as a person types it: ROWS|COLUMNS=VALUE, with a selector on each side of the bar.
func (w *Workspace) SetTerms(typed string) (count int, err error) {
	at := strings.LastIndexByte(typed, '=')
	if at < 0 {
		return 0, errors.New("expected ROWS|COLUMNS, then = and a value")
	}
	b, err := w.matchBlock(typed[:at])
	if err != nil {
		return 0, err
	}
	return w.SetBlock(b.rows, b.columns, typed[at+1:])
}

// SetBlock gives what-if coefficients to the terms that some rows have in some columns, as one
// step, and counts those terms. What is typed is their new value, or *FACTOR to scale them.
// If there are no such terms, and there is one row or one column, a value adds them all.
func (w *Workspace) SetBlock(rows, columns []int, typed string) (count int, err error) {
	number, scales := strings.CutPrefix(strings.TrimSpace(typed), "*")
	value, ok := parseNumber(number)
	if !ok || math.Abs(value) >= infiniteFrom {
		return 0, fmt.Errorf("%q is no coefficient; expected a finite number such as -2.5, or a factor such as *10", typed)
	}
	ordered := func(indices []int) []int { return slices.Compact(slices.Sorted(slices.Values(indices))) }
	b := block{ordered(rows), ordered(columns)}
	terms := b.termsIn(w.Model())
	if len(terms) == 0 {
		if terms, err = b.newTerms(w.original, scales); err != nil {
			return 0, err
		}
	}
	for at, t := range terms {
		if terms[at].value = value; scales {
			terms[at].value *= t.value
		}
		if math.Abs(terms[at].value) >= infiniteFrom {
			return 0, fmt.Errorf("the %s would be %s, which counts as infinite", w.describeTerms(terms[at:at+1]), text.Number(terms[at].value))
		}
	}
	w.Batch(w.describeTerms(terms), func() {
		for _, t := range terms {
			w.setCoefficient(t.row, t.column, t.value)
		}
	})
	return len(terms), nil
}

// block is some rows and some columns. Its methods need each in rising order, with none twice.
type block struct{ rows, columns []int }

// coefficient is a cell and its value.
type coefficient struct {
	cell
	value float64
}

// matchBlock reads ROWS|COLUMNS. A name may hold a bar, so it parts them at the one bar where both sides match.
func (w *Workspace) matchBlock(typed string) (found block, err error) {
	var readings []string
	for at, c := range typed {
		if c != '|' {
			continue
		}
		rows, noRows := w.indices("row:", typed[:at])
		columns, noColumns := w.indices("col:", typed[at+1:])
		switch {
		case noRows == nil && noColumns == nil:
			found, readings = block{rows, columns}, append(readings, fmt.Sprintf("%q with %q", typed[:at], typed[at+1:]))
		case noRows == nil:
			err = noColumns
		case err == nil:
			err = noRows
		}
	}
	switch {
	case len(readings) == 1:
		return found, nil
	case len(readings) > 1:
		return found, fmt.Errorf("this may mean %s; write ? for each bar that is part of a name", text.List(readings, "or"))
	case err == nil:
		return found, errors.New("expected a selector of rows, then | and a selector of columns")
	default:
		return found, err
	}
}

// indices lists the rows or the columns that a selector picks.
func (w *Workspace) indices(prefix, selector string) (indices []int, err error) {
	if selector = strings.TrimPrefix(selector, prefix); selector == "" {
		return nil, errors.New("a side of the bar is empty; write a name, or * for all")
	}
	members, err := w.Match(prefix + selector)
	return lists.Map(members, func(k model.Member) int { return k.Index }), err
}

// termsIn lists the linear terms that m has in the block.
func (b block) termsIn(m *model.Model) (terms []coefficient) {
	for _, i := range b.rows {
		for _, t := range m.Rows[i].Terms {
			if _, in := slices.BinarySearch(b.columns, t.Col); in && m.Rows[i].General == nil {
				terms = append(terms, coefficient{cell{i, t.Col}, t.Coef})
			}
		}
	}
	return terms
}

// newTerms lists every cell of a block that has no terms, if it may be filled.
func (b block) newTerms(m *model.Model, scales bool) (terms []coefficient, err error) {
	if scales {
		return nil, errors.New("those rows have no linear term in those columns, so there is nothing to scale")
	}
	if len(b.rows) > 1 && len(b.columns) > 1 {
		return nil, fmt.Errorf("those %s rows have no linear term in those %s columns; to add terms, name one row or one column", text.Count(len(b.rows)), text.Count(len(b.columns)))
	}
	for _, i := range b.rows {
		if m.Rows[i].General != nil {
			return nil, fmt.Errorf("%q is a general constraint, which takes no linear terms", m.Rows[i].Name)
		}
		for _, j := range b.columns {
			terms = append(terms, coefficient{cell: cell{i, j}})
		}
	}
	return terms, nil
}

func (w *Workspace) describeTerms(terms []coefficient) string {
	if len(terms) != 1 {
		return text.Counted(len(terms), "coefficient")
	}
	return fmt.Sprintf("coefficient of %s in %s", text.Printable(w.original.Columns[terms[0].column].Name), text.Printable(w.original.Rows[terms[0].row].Name))
}
