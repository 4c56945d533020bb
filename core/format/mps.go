package format

import (
	"cmp"
	"context"
	"errors"
	"math"
	"strings"
)

type mpsSection int

const (
	mpsNone mpsSection = iota
	mpsName
	mpsSense
	mpsObjectiveName
	mpsRows
	mpsCuts
	mpsColumns
	mpsRightSides
	mpsRanges
	mpsBounds
	mpsSets
	mpsTriangle // one triangle of a symmetric matrix
	mpsMatrix
	mpsRowMatrix
	mpsIndicators
	mpsGeneralRows
	mpsPiecewiseCosts
	mpsCone
	mpsUnsupported
	mpsEnd
)

// mpsSections holds the keywords, in upper case, that open each section.
var mpsSections = map[string]mpsSection{
	"NAME": mpsName, "OBJSENSE": mpsSense, "OBJSENS": mpsSense, "OBJSEN": mpsSense, "OBJNAME": mpsObjectiveName,
	"ROWS": mpsRows, "LAZYCONS": mpsRows, "DELAYEDROWS": mpsRows, "USERCUTS": mpsCuts, "MODELCUTS": mpsCuts,
	"COLUMNS": mpsColumns, "RHS": mpsRightSides, "RANGES": mpsRanges, "BOUNDS": mpsBounds, "ENDATA": mpsEnd,
	"SOS": mpsSets, "SETS": mpsSets, "INDICATORS": mpsIndicators,
	"QUADOBJ": mpsTriangle, "QSECTION": mpsTriangle, "HESSIAN": mpsTriangle, "QMATRIX": mpsMatrix, "QCMATRIX": mpsRowMatrix,
	"GENCONS": mpsGeneralRows, "PWLOBJ": mpsPiecewiseCosts, "CSECTION": mpsCone,
	"PWLNAM": mpsUnsupported, "PWLCON": mpsUnsupported, "PWL": mpsUnsupported,
	"SCENARIOS": mpsUnsupported, "REFROW": mpsUnsupported, "SLPDATA": mpsUnsupported,
}

func mpsSectionOf(word string) mpsSection { return mpsSections[strings.ToUpper(word)] }

// linesPerCheck is how often a reader looks at its context.
const linesPerCheck = 1 << 13

// mpsReader reads MPS line by line.
type mpsReader struct {
	*builder
	mpsMatrixState
	mpsGenerals
	// fixed says that fields are found by position, so names may hold blanks.
	fixed   bool
	rest    string // the source after this line
	line    int
	text    string   // this line
	fields  []string // its fields
	section mpsSection
	// firstSet holds the first set name of RHS, RANGES and BOUNDS; otherSet the last one passed over.
	firstSet, otherSet [mpsBounds + 1]string
	// maximisesByComment says that the sense comes from PuLP's comment.
	maximisesByComment bool
	quadratic          mpsQuadratic
}

// readMPS reads the file as free MPS, which a fixed file also is unless a name
// holds a blank. Such a name upsets the count of fields or names nothing, so it
// is always an error, and the file is then read again by position.
func readMPS(ctx context.Context, source string, o Options) (*builder, error) {
	b, err := readMPSAs(ctx, source, o, false)
	asFree, failed := errors.AsType[*Error](err)
	if !failed || asFree.cause != nil {
		return b, err
	}
	b, err = readMPSAs(ctx, source, o, true)
	if asFixed, failed := errors.AsType[*Error](err); failed && asFixed.Line <= asFree.Line && asFixed.cause == nil {
		return nil, asFree
	}
	return b, err
}

func readMPSAs(ctx context.Context, source string, o Options, fixed bool) (*builder, error) {
	r := &mpsReader{builder: newBuilder(o), fixed: fixed, rest: source}
	r.model.Writer, r.reversed, r.openedBelow = markedWriter(source), map[int32]reversal{}, map[int]int{}
	for r.section != mpsEnd {
		if r.line%linesPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if r.rest == "" {
			return nil, errorAt(r.line, "the file ends without ENDATA, so it may be cut short")
		}
		r.nextLine()
		if err := r.readLine(); err != nil {
			return nil, err
		}
	}
	r.warnOfTrailingText()
	r.blendObjectives(r.objectives)
	r.followWriter(source)
	r.finishMatrix()
	if err := cmp.Or(r.unusable.fault(), r.finishGenerals()); err != nil {
		return nil, err
	}
	r.finish(source)
	return r.builder, nil
}

func (r *mpsReader) readLine() *Error {
	if len(r.fields) == 0 {
		return nil
	}
	if r.text[0] == '*' || r.fields[0] == "*" || r.section == mpsNone && r.fields[0][0] == '*' {
		if strings.EqualFold(r.fields[0], "*SENSE:Maximize") { // PuLP's only record of the sense
			r.model.Maximize, r.maximisesByComment = true, true
		}
		return nil
	}
	r.dropStarredComment()
	if r.text[0] > ' ' || len(r.fields) == 1 || r.section <= mpsObjectiveName {
		if section := r.header(); section != mpsNone {
			return r.startSection(section)
		}
	}
	if r.fixed && r.section >= mpsRows && r.section < mpsGeneralRows && !r.splitByPosition() {
		return r.expected("fields in the columns of fixed MPS")
	}
	return r.readData()
}

// dropStarredComment removes a comment that starts with * after a line's fields.
func (r *mpsReader) dropStarredComment() {
	for at := 1; at < len(r.fields); at++ {
		if field := r.fields[at]; field[0] == '*' && (at > 1 || r.section == mpsSense) && r.rows.find(field) < 0 && r.columns.find(field) < 0 {
			r.fields = r.fields[:at]
		}
	}
}

// header returns the section that this line opens, if any. Data may start in
// the first column too, and may use a keyword as a name.
func (r *mpsReader) header() mpsSection {
	section, count, atMargin := mpsSectionOf(r.fields[0]), len(r.fields), r.text[0] > ' '
	if !atMargin && (r.section == mpsGeneralRows || r.section == mpsCone) && (r.columns.find(r.fields[0]) >= 0 || section == mpsUnsupported) {
		return mpsNone
	}
	switch section {
	case mpsNone:
		isData := r.section == mpsSense || r.section == mpsObjectiveName || r.section >= mpsSets && r.columns.find(r.fields[0]) >= 0
		if atMargin && count == 1 && !isData {
			return mpsUnsupported
		}
	case mpsName:
		if r.section <= mpsObjectiveName {
			return section
		}
	case mpsSense, mpsObjectiveName, mpsTriangle, mpsRowMatrix:
		if count <= 2 || r.fixed {
			return section
		}
	case mpsUnsupported, mpsCone:
		if count < 3 || r.rows.find(r.fields[1]) < 0 || r.section > mpsBounds {
			return section
		}
	default:
		if count == 1 || r.fields[1][0] == '*' && r.rows.find(r.fields[1]) < 0 && r.columns.find(r.fields[1]) < 0 {
			return section
		}
	}
	return mpsNone
}

// argument returns the text of a header line after its keyword.
func (r *mpsReader) argument() string {
	_, after, _ := strings.Cut(r.text, r.fields[0])
	return strings.TrimSpace(after)
}

func (r *mpsReader) startSection(section mpsSection) *Error {
	r.section = section
	switch section {
	case mpsName:
		r.model.Name = strings.Clone(strings.TrimSpace(strings.TrimSuffix(" "+r.argument(), " FREE")))
	case mpsSense, mpsObjectiveName:
		if len(r.fields) > 1 {
			r.text, r.fields = r.argument(), r.fields[1:]
			return r.readData()
		}
	case mpsRows:
		r.reserveRows()
	case mpsCuts:
		r.warnings.add(r.line, "the cuts under %s are left out: they are hints to a solver, not constraints", r.fields[0])
	case mpsColumns:
		r.reserveEntries()
	case mpsTriangle, mpsMatrix, mpsRowMatrix:
		return r.startQuadratic()
	case mpsCone:
		return r.startCone()
	case mpsUnsupported:
		return r.unsupported(r.line, "the section "+quote(r.fields[0]))
	}
	return nil
}

func (r *mpsReader) readData() *Error {
	switch r.section {
	case mpsColumns:
		return r.readColumn()
	case mpsRows, mpsCuts:
		return r.readRow()
	case mpsRightSides, mpsRanges:
		return r.readRowValues()
	case mpsBounds:
		return r.readBound()
	case mpsSense:
		return r.readSense()
	case mpsObjectiveName:
		return r.readObjectiveName()
	case mpsSets:
		return r.readSetLine()
	case mpsTriangle, mpsMatrix, mpsRowMatrix:
		return r.readProduct()
	case mpsIndicators:
		return r.readIndicator()
	case mpsGeneralRows:
		return r.readGeneralLine()
	case mpsPiecewiseCosts:
		return r.readCostPoint()
	case mpsCone:
		return r.readConeMember()
	case mpsUnsupported:
		return nil
	default:
		return r.expected("a section such as ROWS")
	}
}

func (r *mpsReader) readSense() *Error {
	sense := lpSectionOf(r.fields[0])
	if len(r.fields) > 1 || sense != lpMinimize && sense != lpMaximize {
		return r.expected("MIN or MAX")
	}
	r.model.Maximize, r.maximisesByComment = sense == lpMaximize, false
	return nil
}

func (r *mpsReader) readObjectiveName() *Error {
	name := strings.TrimSpace(r.text)
	if len(r.rows.names) > 0 && name != r.model.ObjectiveName {
		return errorAt(r.line, "OBJNAME chooses %s too late; expected it before ROWS", quote(name))
	}
	r.model.ObjectiveName = strings.Clone(name)
	return nil
}

func (r *mpsReader) warnOfTrailingText() {
	for r.rest != "" {
		if r.nextLine(); len(r.fields) > 0 && r.fields[0][0] != '*' {
			r.warnings.add(r.line, "the text after ENDATA is not read: %s", quote(r.text))
			return
		}
	}
}

func (r *mpsReader) expected(what string) *Error {
	return errorAt(r.line, "expected %s, found %s", what, quote(r.text))
}

// number reads a field that may be infinite or NaN.
func (r *mpsReader) number(field string) (float64, *Error) {
	value, ok := parseNumber(field)
	if !ok && isNaN(field) {
		return math.NaN(), nil
	} else if !ok {
		return 0, errorAt(r.line, "expected a number, found %s%s", quote(field), numberAdvice(field))
	}
	return value, nil
}

// coefficient reads a field that must be finite. It records one that is not, and goes on with 0.
func (r *mpsReader) coefficient(field, role, name, within string) (float64, *Error) {
	value, err := r.number(field)
	if !isCoefficient(value) {
		r.unusable.add(badNumber{line: r.line, role: role, name: name, within: within, found: asFound(value)})
		return 0, nil
	}
	return value, err
}

// side reads a bound. It records a NaN, and goes on with 0.
func (r *mpsReader) side(field, role, name string) (float64, *Error) {
	value, err := r.number(field)
	if math.IsNaN(value) {
		r.unusable.add(badNumber{line: r.line, role: role, name: name, found: "NaN"})
		return 0, nil
	}
	return value, err
}

// lateColumn returns a column, which it adds if COLUMNS has not listed it. Some writers list only those with a coefficient.
func (r *mpsReader) lateColumn(name string) int {
	j, added := r.column(name)
	if added && r.model.Writer != byORTools {
		r.warnings.add(r.line, "%s is not listed under COLUMNS, so it is read as a new column; check that it is not misspelt", quote(name))
	}
	return j
}

// knownColumn returns the index of a column that COLUMNS has listed.
func (r *mpsReader) knownColumn(name string) (int, *Error) {
	j := r.columns.find(name)
	if j < 0 {
		return 0, errorAt(r.line, "expected a column listed under COLUMNS, found %s", quote(name))
	}
	return j, nil
}
