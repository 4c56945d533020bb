package format

import (
	"math"
	"strings"

	"infeas/core/model"
)

// lpColumnState gathers what the sections say of columns, since they may come in any order.
type lpColumnState struct {
	// binaries and integers list the columns under Binaries and under Integers.
	binaries, integers []int
	// statesUpper marks the columns whose upper bound the file gives, even as infinite.
	statesUpper []bool
	// thresholds holds Xpress's "column >= number" under Semi-continuous.
	thresholds map[int]float64
}

func (s *lpColumnState) hasUpper(j int) bool { return j < len(s.statesUpper) && s.statesUpper[j] }

// readBound reads "[number relation] column [relation number]" or "column free".
func (r *lpReader) readBound() {
	line := r.line
	if r.numberNames && r.kind == tokenNumber {
		r.settleBoundedNumber()
	}
	signed := r.kind == tokenSign
	left, hasLeft := r.signedNumber()
	leftIsNaN := !hasLeft && isNaN(r.text)
	if leftIsNaN {
		hasLeft = true
		r.next()
	}
	leftRelation := r.kind
	if hasLeft {
		if !leftRelation.isRelation() {
			r.expected("<=, >= or = (a bound is on one column, with no coefficient)")
		}
		r.next()
	} else if signed {
		r.expected("a number after the sign (a bound is on one column, with no coefficient)")
	}
	j := r.takeColumn()
	c := &r.model.Columns[j]
	if r.owner = c.Name; leftIsNaN {
		r.unusable.add(badNumber{line: line, role: "a bound", name: c.Name, found: "NaN"})
	}
	if hasLeft {
		r.boundColumn(line, j, reverse(leftRelation), asBound(left))
	}
	switch relation := r.kind; {
	case hasLeft && relation.isRelation() && (relation != leftRelation || relation == tokenEquals):
		r.expected("both relations of a range to be <=, or both >=")
	case relation.isRelation():
		r.next()
		r.boundColumn(line, j, relation, r.side("a bound"))
	case hasLeft:
	case strings.EqualFold(r.text, "free"):
		r.boundColumn(line, j, tokenAtLeast, -model.Inf)
		r.boundColumn(line, j, tokenAtMost, model.Inf)
		r.next()
	default:
		r.expected("<=, >=, = or free after " + quote(c.Name))
	}
	if !r.first && r.kind != tokenName && !r.atLeadingBound() {
		r.expected("a new line after the bound")
	}
	r.unusable.checkBounds(line, c.Name, &c.Lower, &c.Upper)
}

// atLeadingBound reports whether a number and a relation come next.
func (r *lpReader) atLeadingBound() bool {
	start := r.lpScanner
	_, found := r.signedNumber()
	found = found && r.kind.isRelation()
	r.lpScanner = start
	return found
}

func (r *lpReader) boundColumn(line, j int, relation tokenKind, value float64) {
	c := &r.model.Columns[j]
	replaces := func(stated float64) bool { return stated != value && !math.IsInf(stated, 0) }
	if relation != tokenAtMost && !c.DefaultLower && replaces(c.Lower) || relation != tokenAtLeast && replaces(c.Upper) {
		r.warnings.add(line, "%s already has another bound on this side, and the later one is used; if two columns share the name, give each its own", quote(c.Name))
	}
	if relation != tokenAtMost {
		c.Lower, c.DefaultLower = value, false
	}
	if relation != tokenAtLeast {
		if j >= len(r.statesUpper) {
			r.statesUpper = append(r.statesUpper, make([]bool, len(r.model.Columns)-len(r.statesUpper))...)
		}
		c.Upper, r.statesUpper[j] = value, true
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
	case lpGenerals:
		if r.heading.text[0]|0x20 == 'i' {
			r.integers = append(r.integers, j)
		}
	case lpBinaries:
		r.binaries = append(r.binaries, j)
	case lpSemicontinuous, lpSemiIntegers:
		if r.kind != tokenAtLeast {
			r.semi[j] = true
			return
		}
		r.next()
		r.owner = c.Name
		threshold := r.side("the threshold")
		r.unusable.checkBounds(line, c.Name, &threshold, &c.Upper)
		r.thresholds[j] = threshold
	}
}

// finishColumns applies Xpress's thresholds, under which a positive lower bound rules out zero
// and a negative one is 0. A binary keeps any bound that is tighter than 0 and 1, as when it is fixed.
func (r *lpReader) finishColumns() {
	for j, threshold := range r.thresholds {
		c := &r.model.Columns[j]
		if delete(r.semi, j); c.Lower <= 0 {
			r.semi[j] = true
		}
		c.Lower, c.DefaultLower = max(c.Lower, threshold, 0), false
	}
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
	if colon := strings.LastIndexByte(r.text, ':'); r.spaced() && colon > 0 && r.peek().kind != tokenColon {
		r.at, r.text = r.start()+colon, r.text[:colon] // the word holds the weight too
	}
	line, j := r.line, r.takeColumn()
	if r.kind != tokenColon {
		r.expected("a colon and a weight after the column")
	}
	r.next()
	sign := r.signs()
	if r.refuseNaN(); r.kind != tokenNumber || !isCoefficient(r.value) {
		r.expected("a finite weight")
	}
	r.check(r.addToSet(line, j, withSign(sign, r.value)))
	r.next()
}

// readSetInRows reads a set that stands among the rows, on one line.
func (r *lpReader) readSetInRows(name string) {
	for r.startSet(name); !r.first; r.step() {
		r.readSetMember()
	}
}
