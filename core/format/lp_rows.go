package format

import (
	"cmp"
	"math"
	"slices"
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
	// isNoRow says that the statement turned out to be a set or a general constraint.
	isNoRow bool
}

func (e *expression) reset() { *e = expression{terms: e.terms[:0]} }

func (r *lpReader) readRows() {
	if r.kind == tokenNumber && !r.first && r.peek().first { // Gurobi's level of laziness
		r.next()
	}
	if r.model.Rows == nil { // most rows have a label, and one colon with it
		const shortestRow = 16
		r.model.Rows = make([]model.Row, 0, min(strings.Count(r.source[r.at:], ":"), len(r.source)/shortestRow))
	}
	r.each(r.readRow)
}

// readRow reads "[name:] [column = value ->] [number relation] sum relation number".
func (r *lpReader) readRow() {
	line := r.line
	row := model.Row{Lower: -model.Inf, Upper: model.Inf}
	row.Name, _ = r.label()
	if r.atSetHead() {
		r.readSetInRows(row.Name)
		return
	}
	r.readRelation(&row)
	if r.kind == tokenImplies || r.kind == tokenEquivalent {
		if r.kind == tokenEquivalent {
			r.check(r.unsupported(r.line, `the reverse direction of "<->"`))
		}
		r.takeCondition(&row)
		r.readRelation(&row)
	}
	if !r.first && !r.atLabel() {
		r.expected("a new line after the right side, which must be one number")
	}
	if r.sum.isNoRow {
		return
	}
	r.check(checkBounds(line, row.Name, row.Lower, row.Upper))
	row.Terms, row.Quad = r.keep(r.mergeTerms(r.sum.terms)), r.sum.quad
	r.model.Rows = append(withRoom(r.model.Rows), row)
	r.rowLines = append(r.rowLines, int32(line))
}

// takeCondition turns what was read as a row into the indicator of the row that follows.
func (r *lpReader) takeCondition(row *model.Row) {
	terms := r.sum.terms
	if len(terms) != 1 || terms[0].Coef != 1 || r.sum.quad != nil || row.Lower != row.Upper || row.Lower != 0 && row.Lower != 1 {
		r.stop(errorAt(r.line, `expected "column = 0" or "column = 1" before %s`, quote(r.restOfLine())))
		return
	}
	row.When = &model.Indicator{Col: terms[0].Col, Value: row.Lower}
	row.Lower, row.Upper = -model.Inf, model.Inf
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
		r.sum.isNoRow = true
		r.check(r.unsupported(r.line, "the general constraint "+quote(cmp.Or(row.Name, r.restOfLine()))))
		r.skipLine()
	default:
		r.applyRelation(row, relation, r.bound())
	}
}

// atFunction reports whether a general constraint's function, as in MAX ( x , y ), comes next.
func (r *lpReader) atFunction() bool {
	if r.kind != tokenName {
		return false
	}
	function, _, opens := strings.Cut(strings.ToUpper(r.text), "(")
	return (opens || strings.HasPrefix(r.peek().text, "(")) && slices.Contains([]string{"MAX", "MIN", "ABS", "AND", "OR", "NORM", "PWL"}, function)
}

// leadingBound takes "number relation" if a sum follows, as in 2 <= x + y <= 5,
// and not a lone number, as in the empty row 0 >= 5.
func (r *lpReader) leadingBound() (value float64, relation tokenKind, found bool) {
	if r.kind == tokenName {
		return 0, 0, false
	}
	start := r.lpScanner
	if value, found = r.signedNumber(); found && r.kind.isRelation() {
		relation = r.kind
		r.next()
		sum := r.lpScanner
		if _, lone := r.signedNumber(); !lone || !r.first && !r.atLabel() {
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

// signs takes any signs and returns their product.
func (r *lpReader) signs() float64 {
	sign := 1.0
	for ; r.kind == tokenSign; r.next() {
		sign *= r.value
	}
	return sign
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

// refuseNaN stops at a NaN, which would otherwise pass for the name of a column.
func (r *lpReader) refuseNaN() {
	if len(r.text) == len("nan") && strings.EqualFold(r.text, "nan") {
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
		if hasNumber && (r.kind != tokenName || r.first && (r.atHeading() || r.atLabel())) {
			r.sum.constant = decimalSum(r.sum.constant, sign*coef)
			continue
		}
		r.sum.terms = append(withRoom(r.sum.terms), model.Term{Col: r.takeColumn(), Coef: sign * coef})
		if r.kind == tokenPower || r.kind == tokenTimes {
			r.expected("square brackets around quadratic terms, as in [ x ^ 2 + 3 x * y ]")
		}
	}
}

// coefficient takes a number, and a * after it, if they come next.
func (r *lpReader) coefficient() (coef float64, found bool) {
	if r.kind != tokenNumber {
		return 1, false
	}
	if coef = r.value; coef > largestCoefficient {
		r.expected("a finite coefficient (at most 1e100)")
		return 1, false
	}
	if r.next(); r.kind == tokenTimes {
		if r.next(); r.kind != tokenName {
			r.expected("a column after *")
		}
	}
	return coef, true
}

// takeColumn takes a name, and returns its column. After an error it still returns a valid index.
func (r *lpReader) takeColumn() int {
	r.refuseNaN()
	switch {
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
