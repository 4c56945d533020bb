package format

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"infeas/core/model"
)

// Point is what a solution or start file says about the columns of a model.
type Point struct {
	// Values has one entry for each column. It is NaN where the file leaves the column free.
	Values []float64
	// Given counts the columns for which the file states a value.
	Given int
	// OmitsZeros says that a column which the file leaves out is zero, and not free.
	OmitsZeros bool
	// Unmatched lists the names in the file that no column has.
	Unmatched []string
	// Writer names the source, such as "HiGHS" or "a table".
	Writer string
	// Digits is how many significant digits that writer keeps, or 0 if it keeps all.
	Digits   int
	Warnings []Warning
}

// ReadPointFile reads the point in a file. See [ReadPoint].
func ReadPointFile(ctx context.Context, path string, m *model.Model, o Options) (*Point, error) {
	file, err := open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return ReadPoint(ctx, file, path, m, o)
}

// ReadPoint reads values for the columns of m: a solution or start of HiGHS, CBC,
// GLPK, SCIP, Gurobi, CPLEX or lp_solve, a JSON report, or a table. The content
// tells which; only for a bare list does the name tell a solution (.sol) from a
// start. The error is an [*Error], or the context's if that ends first.
func ReadPoint(ctx context.Context, r io.Reader, name string, m *model.Model, o Options) (*Point, error) {
	raw, err := load(ctx, r, o.withDefaults())
	if err != nil {
		return nil, inFile(name, err)
	}
	source := decode(raw)
	if strings.TrimSpace(source) == "" {
		return nil, inFile(name, errorAt(1, "the file is empty; expected a solver's solution, or a table of names and values"))
	}
	p := &pointReader{model: m, directory: model.NewDirectory(m), source: source, ending: ending(name), lines: make([]int, len(m.Columns))}
	p.Values = slices.Repeat([]float64{math.NaN()}, len(m.Columns))
	read := (*pointReader).readListOrTable
	if kind := pointFormatOf(source); kind != nil {
		p.Writer, p.Digits, p.OmitsZeros, read = kind.writer, kind.digits, true, kind.read
	}
	if err := read(p); err != nil {
		return nil, inFile(name, err)
	}
	if err := p.finish(); err != nil {
		return nil, inFile(name, err)
	}
	return &p.Point, nil
}

// IsSolutionFile reports whether the file seems to hold a point, and not a model.
func IsSolutionFile(ctx context.Context, path string) bool {
	_, _, err := ReadFile(ctx, path, Options{})
	return errors.Is(err, ErrSolution)
}

type pointReader struct {
	Point
	model          *model.Model
	directory      *model.Directory
	source, ending string
	warnings       warningLog
	// lines holds the line that gave each column its value, or 0.
	lines []int
	// loose finds columns by looseName, and holds -1 where several share one.
	loose map[string]int
}

// looseName spells x[a,1], x(a_1) and x_('a',_1) alike, since a tool may write one form to a file and show another.
func looseName(name string) string {
	return strings.Join(strings.FieldsFunc(name, func(char rune) bool { return strings.ContainsRune(`[](),'" _`, char) }), "_")
}

// find returns the column that a name stands for, or -1.
func (p *pointReader) find(name string) int {
	if j, found := p.directory.Find(model.KindColumn, name); found {
		return j
	}
	if p.loose == nil {
		p.loose = make(map[string]int, len(p.model.Columns))
		for j := range p.model.Columns {
			key := looseName(p.model.Columns[j].Name)
			if _, taken := p.loose[key]; taken || key == "" {
				j = -1
			}
			p.loose[key] = j
		}
	}
	if j, found := p.loose[looseName(name)]; found {
		return j
	}
	return -1
}

// give records the value of a named column.
func (p *pointReader) give(line int, name, field string) *Error {
	j := p.find(name)
	if j < 0 {
		p.Unmatched = append(p.Unmatched, strings.Clone(name))
		return nil
	}
	if own := p.model.Columns[j].Name; own != name {
		p.warnings.add(line, "%s is taken for the column %s", quote(name), quote(own))
	}
	return p.giveColumn(line, j, field)
}

func (p *pointReader) giveColumn(line, j int, field string) *Error {
	name := p.model.Columns[j].Name
	value, ok := parseNumber(field)
	switch {
	case !ok || math.IsInf(value, 0):
		return errorAt(line, "expected a finite number for %s, found %s%s", quote(name), quote(field), numberAdvice(field))
	case p.lines[j] == 0:
		p.Values[j], p.lines[j] = value, line
		p.Given++
	case p.Values[j] != value:
		return errorAt(line, "%s was given another value on line %d; expected one value for each column", quote(name), p.lines[j])
	}
	return nil
}

func (p *pointReader) finish() *Error {
	if p.Given == 0 && len(p.Unmatched) > 0 {
		return errorAt(1, "no name in this file, such as %s, is a column of the model%s", quote(p.Unmatched[0]), p.example())
	}
	if p.Given == 0 && !p.OmitsZeros {
		return errorAt(1, "the file gives no column a value")
	}
	for j, line := range p.lines {
		if line == 0 && p.OmitsZeros {
			p.Values[j] = 0
		}
	}
	p.Warnings = p.warnings.list()
	return nil
}

func (p *pointReader) example() string {
	if len(p.model.Columns) == 0 {
		return ""
	}
	return ", whose first is " + quote(p.model.Columns[0].Name)
}

func (p *pointReader) noSolution(line int) *Error {
	return errorAt(line, "%s found no solution, so this file holds none", cmp.Or(p.Writer, "the solver"))
}

func (p *pointReader) warnOfStatus(line int, status string) {
	p.warnings.add(line, "%s did not call this point feasible: its status is %s", p.Writer, quote(status))
}
