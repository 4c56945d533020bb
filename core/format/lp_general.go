package format

import (
	"cmp"
	"slices"
	"strings"

	"infeas/core/model"
	"infeas/internal/lists"
)

// readGeneral reads a statement under General Constraints. Gurobi may open it with
// the options of its approximation, "( Pieces=0 … )", which an exact reading has no use for.
func (r *lpReader) readGeneral() {
	line, name := r.line, r.rowLabel()
	if options, _, _ := strings.Cut(r.restOfLine(), ")"); strings.HasPrefix(options, "(") && strings.Contains(options, "=") {
		r.parenthesised()
	}
	r.readNamedRow(line, name)
}

// atFunction reports whether a function, as in MAX ( x , y ) or NL : ( … ), comes next.
func (r *lpReader) atFunction() bool {
	if r.kind != tokenName || isNaN(r.text) || r.text[0] == '(' {
		return false
	}
	after := r.peek()
	return strings.Contains(r.text, "(") || strings.HasPrefix(after.text, "(") || strings.EqualFold(r.text, "NL") && after.kind == tokenColon
}

// readCall reads a function, and makes the row say that the sum before it has that value.
func (r *lpReader) readCall(row *model.Row) {
	function, _, _ := strings.Cut(strings.ToUpper(r.text), "(")
	c := &call{line: r.line, name: cmp.Or(row.Name, r.restOfLine()), function: function}
	base, hasBase := strings.CutPrefix(function, "LOG_")
	if !hasBase && !isFunction(function) {
		r.sum.isNoRow = true
		r.check(r.unsupported(r.line, "the function "+quote(function)))
		r.skipLine()
		return
	}
	if !r.sum.isColumn() || row.When != nil {
		r.stop(c.expected(`one column, and nothing else, before "="`))
		return
	}
	c.result = r.sum.terms[0].Col
	if !strings.Contains(r.text, "(") {
		r.next()
	}
	if c.operands = r.readOperands(function); hasBase {
		c.function, c.operands = "LOGA", append(c.operands, base)
	}
	r.finishCall(c, row)
}

func (r *lpReader) finishCall(c *call, row *model.Row) {
	if r.err == nil {
		made, err := r.functionRow(c)
		r.check(err)
		made.Name = row.Name
		*row = made
	}
}

// readOperands reads what follows a function's name, into the order of a [call].
func (r *lpReader) readOperands(function string) []string {
	if function == "NL" {
		return r.readTuples(3, "an operator, a datum and a parent in each pair of parentheses")
	}
	operands := r.parenthesised()
	switch {
	case function == "NORM":
		return append(operands, r.parenthesised()...)
	case function == "PWL":
		return append(operands, r.readBreakpoints()...)
	case len(operands) != 1:
		return operands
	case function == "POLY":
		return r.polynomialOperands(operands[0])
	case function == "POW" || function == "EXPA":
		operands = lists.Map(strings.Split(operands[0], "^"), strings.TrimSpace)
		if function == "EXPA" {
			slices.Reverse(operands)
		}
	}
	return operands
}

func (r *lpReader) readBreakpoints() []string { return r.readTuples(2, "breakpoints such as (0, 1)") }

// readTuples reads "[:] (a, b) (c, d) …" as one list.
func (r *lpReader) readTuples(size int, what string) (fields []string) {
	if r.kind == tokenColon {
		r.next()
	}
	for strings.HasPrefix(r.text, "(") && (!r.first || !r.atLabel()) {
		line, tuple := r.line, r.parenthesised()
		if len(tuple) != size {
			r.stop(errorAt(line, "expected %s", what))
		}
		fields = append(fields, tuple...)
		r.step()
	}
	return fields
}

// parenthesised takes the list that opens in this token, and returns the text of its
// items. A word that is a column's name is taken whole, whatever commas or brackets it holds.
func (r *lpReader) parenthesised() (items []string) {
	opening := strings.IndexByte(r.text, '(')
	if opening < 0 {
		r.expected(`"("`)
		return nil
	}
	start, line := r.start()+opening+1, r.line
	for at, depth := start, 0; at < len(r.source); at++ {
		if r.source[at-1] <= ' ' {
			if word := r.source[at:][:wordLength(r.source[at:])]; r.columns.find(word) >= 0 {
				at += len(word) - 1
				continue
			}
		}
		switch char := r.source[at]; {
		case char == '\n':
			r.line, r.lineStart = r.line+1, at+1
		case char == '(' || char == '[':
			depth++
		case depth > 0 && (char == ')' || char == ']'):
			depth--
		case depth == 0 && (char == ',' || char == ')'):
			items, start = append(items, strings.TrimSpace(r.source[start:at])), at+1
			if char == ')' {
				r.at = start
				r.next()
				return items
			}
		}
	}
	r.stop(errorAt(line, `a "(" on this line never closes`))
	return nil
}

// polynomialOperands reads "5 x ^ 3 - x + 2".
func (r *lpReader) polynomialOperands(text string) []string {
	operands := []string{""}
	s := lpScanner{source: text, lpDialect: r.lpDialect}
	for s.next(); s.kind != tokenEnd; {
		sound := s.kind == tokenSign || len(operands) == 1
		coef, exponent := s.signs(), "0"
		sound = sound && (s.kind == tokenNumber || s.kind == tokenName)
		if s.kind == tokenNumber {
			coef *= s.value
			s.next()
		}
		if s.kind == tokenName {
			sound = sound && (operands[0] == "" || operands[0] == s.text)
			operands[0], exponent = s.text, "1"
			if s.next(); s.kind == tokenPower {
				s.next()
				exponent = s.text
				s.next()
			}
		}
		if !sound {
			r.stop(errorAt(r.line, "expected a polynomial of one column, found %s", quote(text)))
			return nil
		}
		operands = append(operands, spellCoefficient(coef), exponent)
	}
	return operands
}

// spellCoefficient keeps an infinity infinite, so that it is refused.
func spellCoefficient(value float64) string {
	if !isCoefficient(value) {
		return "inf"
	}
	return spell(value)
}

// readPiecewiseCost reads Gurobi's "column: (x, y) …" under PWLObj.
func (r *lpReader) readPiecewiseCost() {
	line := r.line
	column, found := r.label()
	if !found {
		r.expected("a column, a colon and its breakpoints")
	}
	if points := r.readBreakpoints(); r.err == nil {
		row, err := r.piecewiseObjective(line, column, points)
		r.check(err)
		r.addRow(line, row)
	}
}

// readSlopedPiecewise reads CPLEX's "[name:] y = x slope (x, y) … slope" under Pwl.
// Each slope becomes one more breakpoint, a unit beyond the end.
func (r *lpReader) readSlopedPiecewise() {
	line, row := r.line, model.Row{Name: r.rowLabel()}
	c := &call{line: line, name: cmp.Or(row.Name, r.restOfLine()), function: "PWL", result: r.takeColumn()}
	if r.kind != tokenEquals {
		r.expected(`"="`)
	}
	r.next()
	column := r.text
	r.takeColumn()
	before, fields, after := r.bound(), r.readBreakpoints(), r.bound()
	values, err := c.numbers(fields)
	if r.check(err); len(values) == 0 {
		r.stop(c.expected("a breakpoint between the two slopes"))
	}
	if r.err != nil {
		return
	}
	beyond := func(at int, step, slope float64) []string {
		return []string{spell(decimalSum(values[at], step)), spellCoefficient(decimalSum(values[at+1], step*slope))}
	}
	c.operands = slices.Concat([]string{column}, beyond(0, -1, before), fields, beyond(len(values)-2, 1, after))
	r.finishCall(c, &row)
	r.addRow(line, row)
}
