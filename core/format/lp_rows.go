package format

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"infeas/core/model"
)

// termBlock is how many terms are allocated at a time, at most.
const termBlock = 1 << 16

// expression is a sum of terms, products and a constant.
type expression struct {
	terms    []model.Term
	quad     []model.QuadTerm
	constant float64
	// isNoRow says that the statement turned out to be a set, or is left out.
	isNoRow bool
}

// isColumn reports whether the sum is one column and nothing else.
func (e *expression) isColumn() bool {
	return len(e.terms) == 1 && e.terms[0].Coef == 1 && e.quad == nil && e.constant == 0
}

func (e *expression) reset() { *e = expression{terms: e.terms[:0]} }

func (r *lpReader) readRows() {
	if r.kind == tokenNumber && !r.first && r.peek().first { // Gurobi's level of laziness
		r.next()
	}
	if r.model.Rows == nil { // most rows have a label, and one colon with it
		const shortestRow = 16
		r.model.Rows = make([]model.Row, 0, min(strings.Count(r.source[r.at:], ":"), len(r.source)/shortestRow, mostReserved))
	}
	r.each(r.readRow)
}

func (r *lpReader) readRow() {
	line := r.line
	r.readNamedRow(line, r.rowLabel())
}

// rowLabel takes a row's label, if it has one. The writers of a spaced dialect label
// every row, so there a colon is looked for further: in "my row: x", and in "c1:x" typed by hand.
func (r *lpReader) rowLabel() string {
	name, found := r.label()
	if found || !r.spaced() || r.columns.find(r.text) >= 0 {
		return name
	}
	before := r.restOfLine()
	if end := strings.IndexAny(before, `<>=\`); end >= 0 {
		before = before[:end]
	}
	colon := strings.Index(before+" ", ": ")
	if colon < 0 {
		colon = strings.IndexByte(r.text, ':')
	}
	if colon <= 0 || r.atSetHead() {
		return ""
	}
	return strings.TrimSpace(r.takeLabel(colon))
}

// readNamedRow reads "[column = value ->] [number relation] sum relation number", or "column = FUNCTION ( … )".
func (r *lpReader) readNamedRow(line int, name string) {
	if r.atSetHead() {
		r.readSetInRows(name)
		return
	}
	row := model.Row{Name: name, Lower: -model.Inf, Upper: model.Inf}
	if r.owner = name; name == "" {
		r.owner = "R" + strconv.Itoa(len(r.model.Rows)+1)
	}
	r.readRelation(&row)
	arrow := r.arrow()
	if arrow != "" {
		r.takeCondition(&row, arrow)
		r.readRelation(&row)
	}
	if !r.atStatement() {
		r.expected("a new line after the right side, which must be one number")
	}
	if r.sum.isNoRow || r.err != nil {
		return
	}
	if row.General == nil && row.Expr == nil {
		r.unusable.checkBounds(line, r.owner, &row.Lower, &row.Upper)
		r.warnOfSharedName(line, r.sum.terms)
		row.Terms, row.Quad = r.keep(r.mergeTerms(r.sum.terms)), r.sum.quad
	}
	if at := slices.Index(arrows[:], arrow); arrow != "" && at >= 0 {
		var err *Error
		row, err = equivalenceRow(line, &row, model.Relation(at))
		r.check(err)
	}
	r.addRow(line, row)
}

func (r *lpReader) addRow(line int, row model.Row) {
	r.model.Rows = append(withRoom(r.model.Rows), row)
	r.rowLines = append(r.rowLines, int32(line))
}

// atStatement reports whether another statement may start here.
func (r *lpReader) atStatement() bool { return r.first || r.atLabel() || r.atHeading() }

// arrows spells the relations that have the reverse direction of an indicator's "->".
var arrows = [...]string{model.GeneralIff: "<->", model.GeneralOnlyIf: "<-"}

// arrow returns the arrow that comes next, or "".
func (r *lpReader) arrow() string {
	switch {
	case r.kind == tokenImplies, r.kind == tokenEquivalent:
		return r.text
	case !r.first && r.text == "<" && strings.HasPrefix(r.source[r.at:], "-"):
		return arrows[model.GeneralOnlyIf]
	default:
		return ""
	}
}

// takeCondition turns what was read as a row into the indicator of the row that follows.
func (r *lpReader) takeCondition(row *model.Row, arrow string) {
	if !r.sum.isColumn() || row.General != nil || row.Expr != nil || row.Lower != row.Upper || row.Lower != 0 && row.Lower != 1 {
		r.stop(errorAt(r.line, `expected "column = 0" or "column = 1" before %s`, quote(r.restOfLine())))
		return
	}
	row.When = &model.Indicator{Col: r.sum.terms[0].Col, Value: row.Lower}
	row.Lower, row.Upper = -model.Inf, model.Inf
	r.at = r.start() + len(arrow)
	r.next()
}

// readRelation reads a sum into r.sum, and the bounds around it into the row.
func (r *lpReader) readRelation(row *model.Row) {
	r.sum.reset()
	left, leftRelation, hasLeft := r.leadingBound()
	if !r.kind.isRelation() {
		r.readSum()
	}
	if hasLeft {
		r.applyRelation(row, reverse(leftRelation), left)
		if !r.kind.isRelation() {
			return
		}
		if r.kind != leftRelation || r.kind == tokenEquals {
			r.expected("both relations of a range to be <=, or both >=")
		}
	}
	relation := r.kind
	if !relation.isRelation() {
		r.expected("+, -, <=, >= or =")
		return
	}
	r.next()
	switch {
	case relation == tokenEquals && setOrder(r.text) > 0: // Xpress writes a set as a row
		r.sum.isNoRow = true
		r.model.Sets = append(r.model.Sets, model.Set{Name: row.Name, Order: setOrder(r.text)})
		for _, t := range r.sum.terms {
			r.check(r.addToSet(r.line, t.Col, t.Coef))
		}
		r.next()
	case relation == tokenEquals && r.atFunction():
		r.readCall(row)
	default:
		r.applyRelation(row, relation, r.side("the right side"))
	}
}

// leadingBound takes "number relation" if a sum follows, as in 2 <= x + y <= 5,
// and not a lone number, as in the empty row 0 >= 5.
func (r *lpReader) leadingBound() (value float64, relation tokenKind, found bool) {
	if r.kind == tokenName && isNaN(r.text) && r.peek().kind.isRelation() {
		value = r.side("the left side")
		relation = r.kind
		r.next()
		return value, relation, true
	}
	if r.kind == tokenName || r.numberNames {
		return 0, 0, false
	}
	start := r.lpScanner
	if value, found = r.signedNumber(); found && r.kind.isRelation() {
		relation = r.kind
		r.next()
		sum := r.lpScanner
		if _, lone := r.signedNumber(); !lone || !r.atStatement() {
			r.lpScanner = sum
			return value, relation, true
		}
	}
	r.lpScanner = start
	return 0, 0, false
}

func reverse(relation tokenKind) tokenKind {
	switch relation {
	case tokenAtMost:
		return tokenAtLeast
	case tokenAtLeast:
		return tokenAtMost
	default:
		return relation
	}
}

// applyRelation bounds the row, with the sum's constant moved across.
func (r *lpReader) applyRelation(row *model.Row, relation tokenKind, value float64) {
	if value = asBound(value); r.sum.constant != 0 && !math.IsInf(value, 0) {
		value = asBound(decimalSum(value, -r.sum.constant))
	}
	if relation != tokenAtMost {
		row.Lower = value
	}
	if relation != tokenAtLeast {
		row.Upper = value
	}
}

// signedNumber takes a number or an infinity that no column follows, so 1D3 is a thousand.
func (r *lpReader) signedNumber() (value float64, found bool) {
	sign := r.signs()
	switch {
	case r.kind == tokenNumber:
		value = r.value
		if rest := r.source[r.at:]; rest != "" && rest[0]|0x20 == 'd' {
			if _, length := scanExponent(rest[1:]); length > 0 {
				value, _ = parseNumber(r.text + rest[:1+length])
				r.at += 1 + length
			}
		}
	case r.kind == tokenName && isInfinity(r.text):
		value = model.Inf
	default:
		return 0, false
	}
	r.next()
	return withSign(sign, value), true
}

func (r *lpReader) bound() float64 {
	value, found := r.signedNumber()
	if !found {
		r.refuseNaN()
		r.expected("a number")
	}
	return asBound(value)
}

// side takes the number on one side of a relation. It records a NaN, and goes on with 0.
func (r *lpReader) side(role string) float64 {
	sign := r.signs()
	if r.kind == tokenName && isNaN(r.text) {
		r.unusable.add(badNumber{line: r.line, role: role, name: r.owner, found: "NaN"})
		r.next()
		return 0
	}
	return withSign(sign, r.bound())
}

// refuseNaN stops at a NaN, which would otherwise pass for the name of a column.
func (r *lpReader) refuseNaN() {
	if isNaN(r.text) {
		r.stop(errorAt(r.line, "expected a number, found %s%s", quote(r.text), numberAdvice(r.text)))
	}
}

// readSum reads terms into r.sum for as long as a sign joins them.
func (r *lpReader) readSum() {
	for more := true; more; more = r.kind == tokenSign || r.kind == tokenOpen {
		r.step()
		sign := r.signs()
		if r.kind == tokenOpen {
			r.readProducts(sign)
			continue
		}
		coef, hasNumber := r.coefficient()
		if hasNumber && (r.kind != tokenName || r.first && r.atLabel() || r.atHeading()) {
			r.addConstant(sign * coef)
			continue
		}
		r.sum.terms = append(withRoom(r.sum.terms), model.Term{Col: r.takeColumn(), Coef: sign * coef})
		if r.kind == tokenPower || r.kind == tokenTimes && !r.first {
			r.expected("square brackets around quadratic terms, as in [ x ^ 2 + 3 x * y ]")
		}
	}
}

func (r *lpReader) addConstant(value float64) {
	if r.spaced() && r.heading.section == lpRows && value != 0 {
		r.warnings.add(r.line, "%s writes no constant left of a relation, and %s has one; if that number is a column's name, write the model as MPS", r.model.Writer, quote(r.owner))
	}
	r.sum.constant = decimalSum(r.sum.constant, value)
}

// coefficient takes a number, and a * after it, if they come next. It records one that is not finite, and goes on with 0.
func (r *lpReader) coefficient() (coef float64, found bool) {
	if r.numberNames && !r.atCoefficient() {
		r.numberAsName()
	}
	switch {
	case r.kind == tokenNumber:
		coef = r.value
	case r.kind == tokenName && isNaN(r.text):
		coef = math.NaN()
	case r.kind == tokenName && isInfinity(r.text):
		coef = model.Inf
	default:
		return 1, false
	}
	line := r.line
	if r.next(); r.kind == tokenTimes && !r.first {
		if r.next(); r.kind != tokenName {
			r.expected("a column after *")
		}
	}
	if !r.first {
		r.numberAsName()
	}
	if isCoefficient(coef) {
		return coef, true
	}
	bad := badNumber{line: line, role: "the constant", name: r.owner, found: asFound(coef)}
	if r.kind == tokenName && !r.atHeading() {
		bad.role, bad.name, bad.within = "the coefficient", r.text, r.owner
	}
	r.unusable.add(bad)
	return 0, true
}

// takeColumn takes a name, and returns its column. After an error it still returns a valid index.
func (r *lpReader) takeColumn() int {
	r.refuseNaN()
	switch r.numberAsName(); {
	case r.kind != tokenName:
		r.expected("a column's name")
	case isInfinity(r.text):
		r.expected("a finite coefficient or a column's name")
	case r.text[0] == '(' && !strings.HasSuffix(r.text, ")") || r.text[len(r.text)-1] == ';':
		r.expected("a column's name (this format has no parentheses around sums, and no semicolons)")
	}
	j, _ := r.column(r.text)
	r.next()
	return j
}

// readProducts reads "[ 2 x ^ 2 - x * y ]", which "/ 2" may follow.
func (r *lpReader) readProducts(sign float64) {
	first := len(r.sum.quad)
	r.next()
	for more := r.kind != tokenClose; more; more = r.kind == tokenSign {
		r.step()
		termSign := sign * r.signs()
		coef, _ := r.coefficient()
		i := r.takeColumn()
		r.sum.quad = append(r.sum.quad, product(i, r.secondFactor(i), termSign*coef))
	}
	if r.kind != tokenClose {
		r.expected("+, - or ]")
	}
	if r.next(); r.kind != tokenOver {
		return
	}
	if r.next(); r.kind != tokenNumber || r.value != 2 {
		r.expected(`2 after "] /"`)
	}
	r.next()
	for at := range r.sum.quad[first:] {
		r.sum.quad[first+at].Coef /= 2
	}
}

func (r *lpReader) secondFactor(first int) int {
	switch r.kind {
	case tokenPower:
		if r.next(); r.kind != tokenNumber || r.value != 2 {
			r.expected("the power 2")
		}
		r.next()
		return first
	case tokenTimes:
		r.next()
	case tokenName: // older versions of SCIP leave out the *
	default:
		r.expected(`"^ 2" or "* column" inside square brackets`)
	}
	return r.takeColumn()
}

// keep copies a row's terms into the current block.
func (r *lpReader) keep(terms []model.Term) []model.Term {
	if cap(r.block)-len(r.block) < len(terms) {
		r.block = make([]model.Term, 0, max(len(terms), min(2*cap(r.block), termBlock)))
	}
	r.block = append(r.block, terms...)
	return slices.Clip(r.block[len(r.block)-len(terms):])
}
