package format

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"infeas/core/model"
	"infeas/internal/lists"
)

// nlReader reads AMPL's .nl format (D. M. Gay, "Writing .nl Files"): a header of
// counts, then segments that each open with a letter.
type nlReader struct {
	*builder
	nlScanner
	header nlHeader
	// variables holds the columns and then the defined variables.
	variables []nlBody
	functions map[int]string
	// refused names the first unsupported part of the expression being read.
	refused string

	// seen marks the segments that have come, by letter and number.
	seen map[[2]int]bool
	// leftOut marks the rows that SkipUnsupported dropped, and −1 the objective.
	leftOut                      map[int]bool
	rowEntries, objectiveEntries int
	// setNumber and setWeight are the suffixes sosno and ref, by column.
	setNumber, setWeight map[int]float64
}

// readNL reads a .nl file. Its names come from the files beside path, unless that is empty.
func readNL(ctx context.Context, source, path string, o Options) (*builder, error) {
	r := &nlReader{
		builder: newBuilder(o), nlScanner: nlScanner{source: source, line: 1},
		functions: map[int]string{}, seen: map[[2]int]bool{}, leftOut: map[int]bool{},
	}
	if r.readHeader(); r.fault != nil {
		return nil, r.fault
	}
	r.allocate()
	if err := r.readNames(ctx, path); err != nil {
		return nil, err
	}
	for r.more() {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		r.segment(r.key("a segment"))
	}
	if r.checkComplete(); r.fault == nil {
		r.finishRows()
		r.finishSuffixSets()
	}
	if r.fault != nil {
		return nil, r.fault
	}
	return r.builder, nil
}

func (r *nlReader) allocate() {
	h, m := &r.header, r.model
	m.Columns, m.Rows = make([]model.Column, h.columns), make([]model.Row, h.rows)
	r.variables = make([]nlBody, h.columns+lists.Sum(h.defined[:], func(count int) int { return count }))
	for j := range m.Columns {
		r.variables[j].expr = model.Variable(j)
	}
	for _, run := range h.integerRuns() {
		for j := run.end - run.count; j < run.end; j++ {
			m.Columns[j].Integer = true
		}
	}
}

func (r *nlReader) segment(key byte) {
	h := &r.header
	switch key {
	case 'C':
		if i, ok := r.numbered(key, "a constraint's number", h.rows); ok {
			r.model.Rows[i].Expr = r.supported(r.body(), i)
		}
	case 'J':
		if i, ok := r.numbered(key, "a constraint's number", h.rows); ok {
			r.model.Rows[i].Terms = r.mergeTerms(r.terms(h.columns, &r.rowEntries))
		}
	case 'O', 'G':
		if number, ok := r.numbered(key, "an objective's number", h.objectives); ok {
			r.objective(key, number)
		}
	case 'V':
		r.definedVariable()
	case 'r', 'b':
		r.bounds(key)
	case 'x', 'd':
		r.startingValues(key)
	case 'k':
		for range r.count("the number of column counts") {
			r.integer("a column count")
		}
	case 'S':
		r.suffix()
	case 'F':
		number := r.index("a function's number", h.functions)
		r.integer("a function's type")
		r.integer("a function's number of arguments")
		r.functions[number] = r.word("a function's name")
	case 'L':
		r.index("a logical constraint's number", h.logical)
		r.refuse("a logical constraint")
		r.body()
	default:
		r.fail("expected the letter of a segment, such as C, r, b or J; found %s", quote(string(rune(key))))
	}
}

// numbered reads the number of a segment that may come only once.
func (r *nlReader) numbered(key byte, expected string, limit int) (number int, ok bool) {
	number = r.index(expected, limit)
	if r.seen[[2]int{int(key), number}] {
		r.fail("the segment %c%d comes twice", key, number)
	}
	r.seen[[2]int{int(key), number}] = true
	return number, r.fault == nil
}

func (r *nlReader) refuse(what string) {
	if r.fault == nil {
		r.fault = r.unsupported(r.line, what)
	}
}

// supported returns the expression of row i, or of the objective if i is −1, unless that must be left out.
func (r *nlReader) supported(body nlBody, i int) *model.Expr {
	if body.refused == "" {
		return body.expr
	}
	place := "the objective"
	if r.leftOut[i] = true; i >= 0 {
		place = "the row " + quote(r.model.Rows[i].Name)
	}
	r.refuse(body.refused + ", in " + place + ",")
	return nil
}

// terms reads a counted list of variables below limit with their coefficients, and adds its length to total.
func (r *nlReader) terms(limit int, total *int) []model.Term {
	var terms []model.Term
	for left := r.count("the number of terms"); left > 0; left-- {
		t := model.Term{Col: r.index("a variable's number", limit), Coef: r.finite("a coefficient", largestCoefficient)}
		if r.fault != nil {
			return nil
		}
		terms = append(terms, t)
	}
	*total += len(terms)
	return terms
}

// objective reads a part of an objective. Only the first is kept, as solvers do.
func (r *nlReader) objective(key byte, number int) {
	m := r.model
	if key == 'G' {
		for _, t := range r.mergeTerms(r.terms(r.header.columns, &r.objectiveEntries)) {
			if number == 0 {
				m.Columns[t.Col].Cost = t.Coef
			}
		}
		return
	}
	maximise, body := r.index("the objective's sense", 2) == 1, r.body()
	if number > 0 {
		r.warnings.add(r.line, "objective %d was left out: only the first is used", number+1)
		return
	}
	if m.Maximize, m.Expr = maximise, r.supported(body, -1); isConstant(m.Expr) {
		m.Offset, m.Expr = m.Expr.Value(), nil
	}
}

// isConstant reports whether e is a number that can move into a bound or an offset.
func isConstant(e *model.Expr) bool {
	return e != nil && e.Op() == model.OpConstant && math.Abs(e.Value()) < infiniteBound
}

func (r *nlReader) definedVariable() {
	number, count := r.index("a defined variable's number", len(r.variables)), r.count("the number of terms")
	r.integer("the place of a defined variable")
	r.refused = ""
	var parts []*model.Expr
	for ; count > 0 && r.fault == nil; count-- {
		variable := r.variable(r.integer("a variable's number"))
		parts = append(parts, times(r.finite("a coefficient", largestCoefficient), variable))
	}
	e := r.expression(1)
	if len(parts) > 0 {
		if !isConstant(e) || e.Value() != 0 {
			parts = append(parts, e)
		}
		e = model.Apply(model.OpSum, parts...)
	}
	if r.fault == nil && r.variables[number].expr != nil {
		r.fail("v%d is defined twice", number)
	}
	if r.fault == nil {
		r.variables[number] = nlBody{e, r.refused}
	}
}

// bounds reads those of every row, after r, or of every column, after b.
func (r *nlReader) bounds(key byte) {
	m := r.model
	r.seen[[2]int{int(key)}] = true
	if key == 'b' {
		for j := range m.Columns {
			m.Columns[j].Lower, m.Columns[j].Upper = r.boundPair(m.Columns[j].Name, false)
		}
		return
	}
	for i := range m.Rows {
		m.Rows[i].Lower, m.Rows[i].Upper = r.boundPair(m.Rows[i].Name, true)
	}
}

func (r *nlReader) boundPair(name string, ofRow bool) (lower, upper float64) {
	bound := func() float64 { return asBound(r.number("a bound")) }
	lower, upper = -model.Inf, model.Inf
	switch kind := r.key("a kind of bound"); {
	case kind == '0':
		lower = bound()
		upper = bound()
	case kind == '1':
		upper = bound()
	case kind == '2':
		lower = bound()
	case kind == '3':
	case kind == '4':
		lower = bound()
		upper = lower
	case kind == '5' && ofRow:
		r.integer("a kind of complementarity")
		r.integer("a variable's number")
		r.refuse("the complementarity constraint " + quote(name))
	default:
		r.fail("expected a kind of bound from 0 to 4 for %s, found %s", quote(name), quote(string(rune(kind))))
	}
	r.unusable.checkBounds(r.line, name, &lower, &upper)
	r.fault = cmp.Or(r.fault, r.unusable.fault())
	return lower, upper
}

// startingValues keeps those of the columns, after x, and passes over the duals, after d.
func (r *nlReader) startingValues(key byte) {
	limit := r.header.rows
	if key == 'x' {
		limit = len(r.variables)
	}
	for left := r.count("the number of starting values"); left > 0 && r.fault == nil; left-- {
		j, value := r.index("the number of a starting value", limit), r.number("a starting value")
		if m := r.model; key == 'x' && j < len(m.Columns) && math.Abs(value) < infiniteBound {
			if m.Start == nil {
				m.Start = slices.Repeat([]float64{math.NaN()}, len(m.Columns))
			}
			m.Start[j] = value
		}
	}
}

// suffix reads a table of values. Only sosno and ref, on variables, constrain a model.
func (r *nlReader) suffix() {
	const owner, isReal = 3, 4 // bits of the kind; the owner 0 is a variable
	kind, count, name := r.integer("a suffix's kind"), r.count("the number of values"), r.word("a suffix's name")
	limit := [...]int{r.header.columns, r.header.rows + r.header.logical, r.header.objectives, 1}[kind&owner]
	values := map[int]float64{}
	for ; count > 0 && r.fault == nil; count-- {
		if place := r.index("the number of a suffix's owner", limit); kind&isReal != 0 || r.order == nil {
			values[place] = r.number("a suffix's value")
		} else {
			values[place] = float64(r.integer("a suffix's value"))
		}
	}
	switch {
	case kind&owner != 0:
	case name == "sosno":
		r.setNumber = values
	case name == "ref":
		r.setWeight = values
	}
}

// checkComplete finds a file that ends between two segments.
func (r *nlReader) checkComplete() {
	h := &r.header
	for i := range h.rows {
		if !r.seen[[2]int{'C', i}] {
			r.cutShort("the segment C of the row " + quote(r.model.Rows[i].Name))
			return
		}
	}
	switch {
	case h.objectives > 0 && !r.seen[[2]int{'O'}]:
		r.cutShort("the objective's segment O")
	case h.rows > 0 && !r.seen[[2]int{'r'}]:
		r.cutShort("the segment r, with the rows' bounds")
	case h.columns > 0 && !r.seen[[2]int{'b'}]:
		r.cutShort("the segment b, with the variables' bounds")
	case r.rowEntries < h.rowEntries || r.objectiveEntries < h.objectiveEntries:
		r.fail("the file is cut short: it has %d of the %d coefficients that its header counts",
			r.rowEntries+r.objectiveEntries, h.rowEntries+h.objectiveEntries)
	}
}

// finishRows moves a constant body into the bounds, and empties what was left out.
func (r *nlReader) finishRows() {
	m := r.model
	for i := range m.Rows {
		switch row := &m.Rows[i]; {
		case r.leftOut[i]:
			*row = model.Row{Name: row.Name, Lower: -model.Inf, Upper: model.Inf}
		case isConstant(row.Expr):
			for _, bound := range [...]*float64{&row.Lower, &row.Upper} {
				if !math.IsInf(*bound, 0) {
					*bound = decimalSum(*bound, -row.Expr.Value())
				}
			}
			row.Expr = nil
		}
	}
	if r.leftOut[-1] {
		*m = *m.WithoutObjective()
	}
}

// finishSuffixSets makes a set of the columns with one sosno: of order 1 if it is positive, and else 2.
func (r *nlReader) finishSuffixSets() {
	listed := lists.Keep(slices.Sorted(maps.Keys(r.setNumber)), func(j int) bool { return r.setNumber[j] != 0 })
	for _, columns := range lists.Group(listed, func(j int) float64 { return r.setNumber[j] }) {
		terms := lists.Map(columns, func(j int) model.Term { return model.Term{Col: j, Coef: r.setWeight[j]} })
		r.model.Sets = append(r.model.Sets, model.Set{Order: (3 - cmp.Compare(r.setNumber[columns[0]], 0)) / 2, Terms: terms})
	}
	r.finishSets()
}
