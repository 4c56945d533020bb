package format

import (
	"strings"

	"infeas/core/model"
)

// readBound reads "[number relation] column [relation number]" or "column free".
func (r *lpReader) readBound() {
	line := r.line
	signed := r.kind == tokenSign
	left, hasLeft := r.signedNumber()
	leftRelation := r.kind
	if hasLeft {
		if !leftRelation.isRelation() {
			r.expected("<=, >= or = (a bound is on one column, with no coefficient)")
		}
		r.next()
	} else if signed {
		r.refuseNaN()
		r.expected("a number after the sign (a bound is on one column, with no coefficient)")
	}
	j := r.takeColumn()
	c := &r.model.Columns[j]
	if hasLeft {
		boundColumn(c, reverse(leftRelation), asBound(left))
	}
	switch relation := r.kind; {
	case hasLeft && relation.isRelation() && (relation != leftRelation || relation == tokenEquals):
		r.expected("both relations of a range to be <=, or both >=")
	case relation.isRelation():
		r.next()
		boundColumn(c, relation, r.bound())
	case hasLeft:
	case strings.EqualFold(r.text, "free"):
		c.Lower, c.Upper, c.DefaultLower = -model.Inf, model.Inf, false
		r.next()
	default:
		r.expected("<=, >=, = or free after " + quote(c.Name))
	}
	if !r.first && r.kind != tokenName && !r.atLeadingBound() {
		r.expected("a new line after the bound")
	}
	r.check(checkBounds(line, c.Name, c.Lower, c.Upper))
}

// atLeadingBound reports whether a number and a relation come next.
func (r *lpReader) atLeadingBound() bool {
	start := r.lpScanner
	_, found := r.signedNumber()
	found = found && r.kind.isRelation()
	r.lpScanner = start
	return found
}

func boundColumn(c *model.Column, relation tokenKind, value float64) {
	if relation != tokenAtMost {
		c.Lower, c.DefaultLower = value, false
	}
	if relation != tokenAtLeast {
		c.Upper = value
	}
}

// readListedColumn reads one name under General, Binary or Semi-continuous.
func (r *lpReader) readListedColumn() {
	line, known := r.line, len(r.model.Columns)
	j := r.takeColumn()
	c := &r.model.Columns[j]
	if j >= known {
		r.warnings.add(line, "%s is listed under %s but appears nowhere before", quote(c.Name), r.heading.text)
	}
	section := r.heading.section
	c.Integer = c.Integer || section != lpSemicontinuous
	switch section {
	case lpBinaries:
		r.binaries = append(r.binaries, j)
	case lpSemicontinuous, lpSemiIntegers:
		r.semi[j] = true
		if r.kind == tokenAtLeast { // Xpress gives the threshold here
			r.next()
			c.Lower, c.DefaultLower = max(c.Lower, r.bound()), false
			r.check(checkBounds(line, c.Name, c.Lower, c.Upper))
		}
	}
}

// boundBinaries keeps any bound that is tighter than 0 and 1, as when a binary is fixed.
func (r *lpReader) boundBinaries() {
	for _, j := range r.binaries {
		c := &r.model.Columns[j]
		c.Lower, c.Upper, c.DefaultLower = max(c.Lower, 0), min(c.Upper, 1), false
	}
}

// atSetHead reports whether "S1::" or "S2::" comes next.
func (r *lpReader) atSetHead() bool {
	if r.kind != tokenName || setOrder(r.text) == 0 {
		return false
	}
	ahead := r.lpScanner
	ahead.next()
	return ahead.kind == tokenColon && ahead.peek().kind == tokenColon
}

func (r *lpReader) startSet(name string) {
	r.model.Sets = append(r.model.Sets, model.Set{Name: name, Order: setOrder(r.text)})
	r.next()
	r.next()
	r.next()
}

// readSetItem reads the head of a set, "[name:] S1::", or a member, "column:weight".
func (r *lpReader) readSetItem() {
	start, name := r.lpScanner, ""
	if !r.atSetHead() {
		name, _ = r.label()
	}
	if r.atSetHead() {
		r.startSet(name)
		return
	}
	r.lpScanner = start
	if len(r.model.Sets) == 0 {
		r.expected(`a set, as in "name: S1:: x:1 y:2"`)
		return
	}
	r.readSetMember()
}

func (r *lpReader) readSetMember() {
	line, j := r.line, r.takeColumn()
	if r.kind != tokenColon {
		r.expected("a colon and a weight after the column")
	}
	r.next()
	sign := r.signs()
	weight, found := r.coefficient()
	if !found {
		r.expected("a weight")
	}
	r.check(r.addToSet(line, j, withSign(sign, weight)))
}

// readSetInRows reads a set that stands among the rows, on one line.
func (r *lpReader) readSetInRows(name string) {
	for r.startSet(name); !r.first; r.step() {
		r.readSetMember()
	}
}
