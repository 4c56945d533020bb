package format

import (
	"slices"
	"strconv"
	"strings"

	"infeas/core/model"
)

// pointFormat is a kind of solution file that marks itself.
type pointFormat struct {
	writer, pattern string
	digits          int
	read            func(*pointReader) *Error
}

var pointFormats = []pointFormat{
	{"HiGHS", `\A\s*Model status\s*\n`, 15, (*pointReader).readHiGHS},
	{"HiGHS", `\A\s*Columns\s+Index Status`, 6, (*pointReader).readHiGHSTable},
	{"CBC", `\A\s*(Optimal|Infeasible|Integer infeasible|Unbounded|Stopped on|Status unknown).*objective value`, 8, (*pointReader).readCBC},
	{"CBC", `\Aname,solution\r?\n`, 8, (*pointReader).readTable},
	{"GLPK", `\A\s*Problem:.*\nRows: +\d+\s+Columns:`, 6, (*pointReader).readGLPKReport},
	{"GLPK", `\A\s*(c\b.*\n)*s (mip|bas|ipt) \d+ \d+ `, 15, (*pointReader).readGLPKRaw},
	{"SCIP", `\A\s*(solution status:|objective value:|no solution available)`, 15, (*pointReader).readList},
	{"MIPLIB", `\A\s*(#.*\n)*=(obj|infeas)=`, 0, (*pointReader).readList},
	{"Gurobi", `\A\s*# (Solution for model|Objective value =|MIP start)`, 0, (*pointReader).readList},
	{"lp_solve", `(?m)^Actual values of the variables`, 6, (*pointReader).readLPSolve},
	{"CPLEX", `\A\s*<(?s:.*)CPLEXSolution`, 0, (*pointReader).readCPLEX},
	{"JSON", `\A\s*\{`, 0, (*pointReader).readJSON},
}

func pointFormatOf(source string) *pointFormat {
	at := slices.IndexFunc(pointFormats, func(f pointFormat) bool { return opensWith(source, f.pattern) })
	if at < 0 {
		return nil
	}
	return &pointFormats[at]
}

// holdsPoint reports whether a file that is no model is a solution: one that
// marks itself, or a name and a number on every line below a heading.
func holdsPoint(source string) bool {
	if kind := pointFormatOf(source); kind != nil {
		return kind.writer != "JSON" || opensWith(source, `"(point|SolutionInfo)"\s*:`)
	}
	const pair = `[^\s,;(\[]+([(\[]\S*[)\]][^\s,;]*)?[ \t,;]+[-+]?[\d.][-+\d.eE]*[ \t\r]*(\n\s*|\z)`
	return opensWith(source, `\A\s*(#.*\n\s*)*(\w+[,;\t]\w+\s*\n)?((`+pair+`)+\z|(`+pair+`){20})`)
}

// lineCursor steps through the lines that are not blank.
type lineCursor struct {
	rest   string
	line   int
	text   string
	fields []string
}

func (p *pointReader) cursor() *lineCursor { return &lineCursor{rest: p.source} }

func (c *lineCursor) next() bool {
	for c.rest != "" {
		c.text, c.rest, _ = strings.Cut(c.rest, "\n")
		c.line++
		if c.text, c.fields = strings.TrimSpace(c.text), strings.Fields(c.text); c.text != "" {
			return true
		}
	}
	return false
}

// seek moves to the next line that holds the words.
func (c *lineCursor) seek(words string) bool {
	for c.next() {
		if strings.Contains(c.text, words) {
			return true
		}
	}
	return false
}

func (c *lineCursor) expected(what string) *Error {
	return errorAt(c.line, "expected %s, found %s", what, quote(c.text))
}

func (c *lineCursor) cutShort() *Error {
	return errorAt(max(c.line, 1), "the file ends before its last column, so it may be cut short")
}

// givePair reads "name value", where the name may hold blanks.
func (p *pointReader) givePair(c *lineCursor, fields []string) *Error {
	last := len(fields) - 1
	if last < 1 || isNoNumber(fields[last]) && p.find(strings.Join(fields[:last], " ")) < 0 {
		return c.expected("a column's name and its value")
	}
	return p.give(c.line, strings.Join(fields[:last], " "), fields[last])
}

// readList reads the lines of "name value" that Gurobi, SCIP and MIPLIB write.
func (p *pointReader) readList() *Error {
	p.OmitsZeros = p.OmitsZeros && p.ending != ".mst"
	for c := p.cursor(); c.next(); {
		fields := c.fields
		if at := slices.IndexFunc(fields, func(f string) bool { return strings.HasPrefix(f, "(obj:") }); at > 0 {
			fields = fields[:at]
		}
		switch {
		case strings.HasPrefix(c.text, "# MIP start"):
			p.OmitsZeros = false
		case strings.HasPrefix(c.text, "no solution available"), fields[0] == "=infeas=":
			return p.noSolution(c.line)
		case c.text[0] == '#', fields[0] == "=obj=", strings.HasPrefix(c.text, "solution status:"), strings.HasPrefix(c.text, "objective value:"):
		case len(fields) == 2 && fields[1] == "unknown": // SCIP's partial solution
			p.OmitsZeros = false
		default:
			if err := p.givePair(c, fields); err != nil {
				return err
			}
		}
	}
	return nil
}

// readHiGHS reads "# Columns N" and N values. A negative N means that zeros are left out and each line ends in an index.
func (p *pointReader) readHiGHS() *Error {
	c := p.cursor()
	if !c.seek("# Primal solution values") || !c.next() {
		return c.cutShort()
	}
	if c.text == "None" {
		return p.noSolution(c.line)
	} else if c.text != "Feasible" {
		p.warnOfStatus(c.line, c.text)
	}
	if !c.seek("# Columns") {
		return c.cutShort()
	}
	count, err := strconv.Atoi(c.fields[len(c.fields)-1])
	if err != nil {
		return c.expected("the number of columns")
	}
	for range max(count, -count) {
		if !c.next() {
			return c.cutShort()
		}
		fields := c.fields
		if count < 0 {
			fields = fields[:len(fields)-1]
		}
		if err := p.givePair(c, fields); err != nil {
			return err
		}
	}
	return nil
}

// readHiGHSTable reads "index [status] lower upper primal [dual] [type] name".
func (p *pointReader) readHiGHSTable() *Error {
	c := p.cursor()
	for c.seek("Index Status"); c.next(); {
		if c.text == "Rows" {
			return nil
		}
		numbers := slices.DeleteFunc(slices.Clone(c.fields[:len(c.fields)-1]), isNoNumber)
		const primal = 3
		if len(numbers) <= primal {
			return p.noSolution(c.line)
		}
		if err := p.give(c.line, c.fields[len(c.fields)-1], numbers[primal]); err != nil {
			return err
		}
	}
	return c.cutShort()
}

func isNoNumber(field string) bool {
	_, isNumber := parseNumber(field)
	return !isNumber
}

// readCBC reads "[**] index name value dual". The rows may come first, and then the index starts again.
func (p *pointReader) readCBC() *Error {
	c := p.cursor()
	c.next()
	if status, _, _ := strings.Cut(c.text, " - "); status != "Optimal" && (!strings.HasPrefix(status, "Stopped") || strings.Contains(status, "no integer")) {
		p.warnOfStatus(c.line, status)
	}
	var entries []lineCursor
	for previous := -1; c.next(); {
		c.fields = strings.Fields(strings.TrimPrefix(c.text, "**"))
		if len(c.fields) < 4 || strings.Trim(c.fields[0], "0123456789") != "" {
			return c.expected("an index, a name, a value and a reduced cost")
		}
		index, _ := strconv.Atoi(c.fields[0])
		if index <= previous {
			entries = entries[:0]
		}
		entries, previous = append(entries, *c), index
	}
	for _, entry := range entries {
		if _, isRow := p.directory.Find(model.KindRow, entry.fields[1]); isRow && p.find(entry.fields[1]) < 0 {
			continue
		}
		if err := p.givePair(&entry, entry.fields[1:len(entry.fields)-1]); err != nil {
			return err
		}
	}
	return nil
}

// readGLPKReport reads "number name [* or status] activity …", where a long name ends its line.
func (p *pointReader) readGLPKReport() *Error {
	c := p.cursor()
	c.seek("Columns:")
	count := 0
	if len(c.fields) > 1 {
		count, _ = strconv.Atoi(c.fields[1])
	}
	c.seek("Status:")
	switch status := strings.Join(c.fields[min(1, len(c.fields)):], " "); {
	case strings.HasSuffix(status, "EMPTY"), strings.HasSuffix(status, "UNDEFINED"):
		return p.noSolution(c.line)
	case strings.Contains(status, "INFEASIBLE"):
		p.warnOfStatus(c.line, status)
	}
	if !c.seek("Column name") || !c.next() {
		return c.cutShort()
	}
	for range count {
		if !c.next() || len(c.fields) < 2 {
			return c.cutShort()
		}
		name, rest := c.fields[1], c.fields[2:]
		if len(rest) == 0 && c.next() {
			rest = c.fields
		}
		if rest = slices.DeleteFunc(rest, isNoNumber); len(rest) == 0 {
			return c.expected("the activity of " + quote(name))
		}
		if err := p.give(c.line, name, rest[0]); err != nil {
			return err
		}
	}
	return nil
}

// readGLPKRaw reads "s kind rows columns status …" and "j number [status] value …". It has no names.
func (p *pointReader) readGLPKRaw() *Error {
	const status = 4
	c, valueAt := p.cursor(), 2
	for c.next() {
		switch f := c.fields; {
		case f[0] == "s" && len(f) > status:
			if f[1] == "bas" {
				valueAt++
			}
			if f[3] != strconv.Itoa(len(p.model.Columns)) {
				return errorAt(c.line, "this file has no names, and its %s columns are not the model's %d", quote(f[3]), len(p.model.Columns))
			}
			if f[status] == "u" || f[status] == "n" && f[1] == "mip" {
				return p.noSolution(c.line)
			} else if f[status] == "i" || f[status] == "n" {
				p.warnOfStatus(c.line, "infeasible")
			}
		case f[0] == "j":
			if len(f) <= valueAt || f[1] != strconv.Itoa(p.Given+1) || p.Given == len(p.Values) {
				return c.expected("the next column's number and its value")
			}
			if err := p.giveColumn(c.line, p.Given, f[valueAt]); err != nil {
				return err
			}
		}
	}
	if p.Given < len(p.Values) {
		return c.cutShort()
	}
	return nil
}

func (p *pointReader) readLPSolve() *Error {
	c := p.cursor()
	for c.seek("Actual values of the variables"); c.next() && !strings.HasPrefix(c.text, "Actual values of") && !strings.HasPrefix(c.text, "Dual value"); {
		if err := p.givePair(c, c.fields); err != nil {
			return err
		}
	}
	return nil
}
