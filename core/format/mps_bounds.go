package format

import (
	"maps"
	"slices"
	"strings"

	"infeas/core/model"
)

// readBound reads "type set column value", where the set may be absent, and so
// may the value of a type that needs none.
func (r *mpsReader) readBound() *Error {
	kind := strings.ToUpper(r.fields[0])
	set, name, field, err := r.boundFields(kind)
	if err != nil {
		return err
	}
	if set != "" && !r.inChosenSet(set) {
		if field != "" {
			_, err = r.number(field)
		}
		return err
	}
	value := model.Inf
	if field != "" {
		if value, err = r.side(field, "a bound", name); err != nil {
			return err
		}
	}
	r.current = r.lateColumn(name)
	column := &r.model.Columns[r.current]
	r.setBound(column, kind, asBound(value))
	r.unusable.checkBounds(r.line, name, &column.Lower, &column.Upper)
	return nil
}

func (r *mpsReader) boundFields(kind string) (set, name, value string, err *Error) {
	f := r.fields[1:]
	for at := 2; at < len(f); at++ {
		if f[at][0] == '$' {
			f = f[:at]
		}
	}
	switch kind {
	case "LO", "UP", "FX", "LI", "UI":
		if len(f) == 2 && (f[0] != r.firstSet[mpsBounds] || r.columns.find(f[0]) >= 0) {
			return "", f[0], f[1], nil
		}
	case "FR", "MI", "PL", "BV", "SC", "SI":
		switch {
		case len(f) == 1:
			return "", f[0], "", nil
		case len(f) == 2 && r.columns.find(f[1]) < 0 && !isNoNumber(f[1]) && f[0] != r.firstSet[mpsBounds]:
			return "", f[0], f[1], nil
		case len(f) == 2:
			return f[0], f[1], "", nil
		}
	default:
		return "", "", "", r.expected("a type of bound (LO, UP, FX, FR, MI, PL, BV, LI, UI, SC or SI)")
	}
	if len(f) != 3 {
		return "", "", "", r.expected("a type of bound, a set's name, a column and a number")
	}
	return f[0], f[1], f[2], nil
}

func (r *mpsReader) setBound(c *model.Column, kind string, value float64) {
	if c.DefaultUpper { // any bound at all lifts an integer's default of 1
		c.Upper, c.DefaultUpper = model.Inf, false
	}
	switch kind {
	case "LO", "LI":
		c.Lower, c.DefaultLower = value, false
	case "UP", "UI":
		c.Upper = value
		if value < 0 && c.DefaultLower {
			r.openedBelow[r.current] = r.line
		}
	case "FX":
		c.Lower, c.Upper, c.DefaultLower = value, value, false
	case "FR":
		c.Lower, c.Upper, c.DefaultLower = -model.Inf, model.Inf, false
	case "MI":
		c.Lower, c.DefaultLower = -model.Inf, false
	case "PL":
		c.Upper = model.Inf
	case "BV":
		c.Lower, c.Upper, c.DefaultLower = 0, 1, false
	case "SC", "SI":
		c.Upper, r.semi[r.current] = value, true
		if value == 0 && c.Lower >= 0 { // the usual way to say that there is no upper bound
			c.Upper = model.Inf
		}
	}
	if kind == "LI" || kind == "UI" || kind == "BV" || kind == "SI" {
		c.Integer = true
	}
}

// finishBounds opens the lower bound under each negative upper bound that never got one.
func (r *mpsReader) finishBounds() {
	if statesInfiniteLower(r.model.Writer) {
		return
	}
	for _, j := range slices.Sorted(maps.Keys(r.openedBelow)) {
		if c := &r.model.Columns[j]; c.DefaultLower {
			c.Lower, c.DefaultLower = -model.Inf, false
			r.warnings.add(r.openedBelow[j], "%s has a negative upper bound and no lower bound, so its lower bound is read as -infinity; some solvers keep 0", quote(c.Name))
		}
	}
}
