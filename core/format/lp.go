package format

import (
	"context"
	"strconv"
	"strings"

	"infeas/core/model"
)

// lpReader parses the CPLEX LP format by recursive descent. The first error
// ends the stream of tokens, so every loop stops by itself.
type lpReader struct {
	*builder
	lpScanner
	ctx     context.Context
	err     error
	steps   int
	heading heading
	// sum is the expression being read; its lists are reused.
	sum expression
	// block is where the terms of finished rows are kept.
	block    []model.Term
	rowLines []int32
	binaries []int
}

func readLP(ctx context.Context, source string, o Options) (*builder, error) {
	r := &lpReader{builder: newBuilder(o), ctx: ctx}
	r.foldsRanges = true
	r.lpScanner = lpScanner{source: plainSigns.replace(source), line: 1}
	r.next()
	r.readTitle()
	if section, _ := r.peekHeading(); section == lpEnd {
		return nil, emptyFile(r.line)
	}
	for r.err == nil && r.heading.section != lpEnd {
		r.readSection()
	}
	if r.err != nil {
		return nil, r.err
	}
	switch {
	case r.heading.text == "":
		r.warnings.add(r.line, "the file ends without End, so it may be cut short")
	case r.kind != tokenEnd:
		r.warnings.add(r.line, "the text after End is not read: %s", quote(r.restOfLine()))
	}
	r.nameRows()
	r.boundBinaries()
	r.finish(source)
	return r.builder, nil
}

func (r *lpReader) stop(err error) {
	if r.err == nil {
		r.err = err
	}
	r.at = len(r.source)
	r.next()
}

// check stops at an error, if there is one.
func (r *lpReader) check(err *Error) {
	if err != nil {
		r.stop(err)
	}
}

func (r *lpReader) expected(what string) {
	switch {
	case r.err != nil:
	case r.kind == tokenEnd:
		r.stop(errorAt(r.line, "expected %s, but the file ends; it may be cut short", what))
	case r.text == ",":
		r.stop(errorAt(r.line, "expected %s, found %s%s", what, quote(r.restOfLine()), numberAdvice(r.text)))
	default:
		r.stop(errorAt(r.line, "expected %s, found %s", what, quote(r.restOfLine())))
	}
}

// step counts a unit of work, and now and then looks at the context.
func (r *lpReader) step() {
	if r.steps++; r.steps%linesPerCheck == 0 && r.ctx.Err() != nil {
		r.stop(r.ctx.Err())
	}
}

// gurobiBanner opens the files of Gurobi, for which New-York is one name.
const gurobiBanner = "LP format - for model browsing"

// readTitle takes the model's name from the comments that tools open a file
// with, or from CPLEX's Problem statement.
func (r *lpReader) readTitle() {
	for line := range strings.Lines(r.source[:r.start()]) {
		line = strings.Trim(line, "\\* \t\r\n")
		r.spaced = r.spaced || strings.HasPrefix(line, gurobiBanner)
		for _, lead := range []string{"Problem name", "Problem:", "Model ", "Source Pyomo model name="} {
			if name, found := strings.CutPrefix(line, lead); found && r.model.Name == "" {
				r.model.Name = strings.Clone(strings.TrimLeft(name, ": "))
			}
		}
	}
	if strings.EqualFold(r.text, "problem") {
		if r.next(); !r.atHeading() {
			r.model.Name = strings.Clone(strings.Trim(r.restOfLine(), ": \t\r"))
			r.skipLine()
		}
	}
}

func (r *lpReader) readSection() {
	if !r.atHeading() {
		r.expected("a section such as Minimize, Subject To, Bounds or End")
		return
	}
	isFirst := r.heading.section == lpNone
	r.takeHeading()
	switch r.heading.section {
	case lpMinimize, lpMaximize:
		r.readObjective(isFirst)
	case lpRows:
		r.readRows()
	case lpCuts:
		r.warnings.add(r.heading.line, "the cuts under %s are left out: they are hints to a solver, not constraints", r.heading.text)
		r.skipSection()
	case lpBounds:
		r.each(r.readBound)
	case lpGenerals, lpBinaries, lpSemicontinuous, lpSemiIntegers:
		r.each(r.readListedColumn)
	case lpSets:
		r.each(r.readSetItem)
	case lpUnsupported:
		r.skipUnsupportedSection()
	}
}

// each reads statements up to the next section.
func (r *lpReader) each(read func()) {
	for !r.atHeading() {
		read()
		r.step()
	}
}

func (r *lpReader) skipSection() { r.each(r.skipLine) }

func (r *lpReader) skipUnsupportedSection() {
	r.check(r.unsupported(r.heading.line, "the section "+quote(r.heading.text)))
	if strings.EqualFold(r.heading.text, "scenario") { // scenarios have sections of their own, and come last
		for section, _ := r.peekHeading(); section != lpEnd; section, _ = r.peekHeading() {
			r.skipLine()
		}
	}
	r.skipSection()
}

func (r *lpReader) readObjective(isFirst bool) {
	if !isFirst {
		r.stop(errorAt(r.heading.line, "expected one objective, at the start of the file, found %s", quote(r.heading.text)))
		return
	}
	r.model.Maximize = r.heading.section == lpMaximize
	several := strings.HasPrefix(strings.ToLower(r.restOfLine()), "multi-objective")
	if several {
		r.skipLine()
	}
	if !r.atHeading() {
		name, _ := r.label()
		r.model.ObjectiveName = strings.Clone(name)
	}
	if several && r.kind == tokenName && r.peek().kind == tokenEquals { // Priority=2 Weight=1 …
		r.skipLine()
	}
	r.sum.reset()
	if !r.atHeading() && r.kind != tokenOther {
		r.readSum()
	}
	for _, t := range r.sum.terms {
		r.model.Columns[t.Col].Cost = decimalSum(r.model.Columns[t.Col].Cost, t.Coef)
	}
	r.model.Offset, r.model.Quad = r.sum.constant, r.sum.quad
	switch {
	case r.atHeading():
	case several:
		r.warnings.add(r.line, "only the first of several objectives is read")
		r.skipSection()
	default:
		r.expected("+, - or Subject To")
	}
}

// nameRows names each row without a label by its number, and tells apart rows with the same label.
func (r *lpReader) nameRows() {
	var names nameIndex
	names.reserve(len(r.model.Rows))
	var left []int
	for i := range r.model.Rows {
		row := &r.model.Rows[i]
		if number, added := names.add(row.Name); added && row.Name != "" {
			row.Name = names.names[number]
		} else {
			left = append(left, i)
		}
	}
	for _, i := range left {
		row := &r.model.Rows[i]
		if label := row.Name; label == "" {
			row.Name = names.addUnique("R" + strconv.Itoa(i+1))
		} else {
			row.Name = names.addUnique(label)
			r.warnings.add(int(r.rowLines[i]), "another row is already called %s; this one is read as %s", quote(label), quote(row.Name))
		}
	}
}
