package workspace

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"

	"infeas/core/internal/spreadsheet"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// presetPrefix starts the name of a row that applies a preset.
const presetPrefix = "preset:"

// ReadWeights sets weights, priorities, caps and groups from CSV, as one edit; after an
// error nothing has changed. Errors and warnings start with name and a line.
//
// The columns are name, which holds a selector, and any of weight, lower, upper,
// priority, cap and group. Each row is as [Workspace.Weigh]: an empty cell changes
// nothing, and a later row wins. The separator and the decimal mark are told from
// the content, and titles may stand above the header.
func (w *Workspace) ReadWeights(r io.Reader, name string) (warnings []string, err error) {
	s, err := readSheet(r)
	if err != nil {
		return nil, inFile(name, err)
	}
	t := &tableReader{Workspace: w, sheet: s, notation: spreadsheet.NotationOf(s.rows, s.separator, s.weight, s.lower, s.upper)}
	before := w.mode.policy
	err = t.readRows()
	grouped := w.mode.policy
	if w.mode.policy = before; err != nil {
		return nil, inFile(name, err)
	}
	w.Batch("weights from "+text.Printable(name), func() {
		w.mode.policy = grouped
		for _, edit := range t.edits {
			edit()
		}
	})
	warnings = s.ignored()
	if len(t.edits) == 0 && !t.groups {
		warnings = append(warnings, "no row below this header sets a weight")
	}
	if len(t.bareCaps) > 0 {
		warnings = append(warnings, fmt.Sprintf(`a cap with no unit is read as a distance: %s; write "5 units" or "5%% of bound" to be sure`, text.SomeOf(t.bareCaps, 3)))
	}
	if len(t.dates) > 0 {
		warnings = append(warnings, "a weight may be a date that a spreadsheet made of a number: "+text.SomeOf(t.dates, 3))
	}
	return lists.Map(warnings, func(warning string) string { return fmt.Sprintf("%s:%d: %s", name, s.header.Line, warning) }), nil
}

// tableReader turns the rows of a sheet into edits. Only the groups are made at once, since other rows may name them.
type tableReader struct {
	*Workspace
	sheet    *sheet
	notation spreadsheet.Notation
	edits    []func()
	groups   bool
	// bareCaps quotes the caps that might have been percentages, and dates the weights that might have been dates.
	bareCaps, dates []string
}

func (t *tableReader) readRows() error {
	for _, read := range []func(spreadsheet.Row) error{t.readGroup, t.readSettings} {
		for _, row := range t.sheet.rows {
			if err := read(row); err != nil {
				return errorAt(row.Line, "%w", err)
			}
		}
	}
	return nil
}

func (t *tableReader) readGroup(row spreadsheet.Row) (err error) {
	if group := row.Cell(t.sheet.group); group != "" {
		t.groups = true
		t.mode.policy, err = t.withinGroup(strings.TrimPrefix(group, groupPrefix), row.Cell(t.sheet.name))
	}
	return err
}

func (t *tableReader) readSettings(row spreadsheet.Row) error {
	s := t.sheet
	selector, lower, upper := row.Cell(s.name), cmp.Or(row.Cell(s.lower), row.Cell(s.weight)), cmp.Or(row.Cell(s.upper), row.Cell(s.weight))
	if name, isPreset := strings.CutPrefix(selector, presetPrefix); isPreset && !t.isOwnName(selector) {
		preset, err := relax.ParsePreset(name)
		if rest := row.Cell(s.priority) + row.Cell(s.cap); err == nil && (!strings.EqualFold(cmp.Or(lower, upper), "on") || rest != "") {
			err = fmt.Errorf("%s takes the weight on, and no priority or cap", selector)
		}
		t.edits = append(t.edits, func() { t.ApplyPreset(preset) })
		return err
	}
	cells := []settingCell{{Weight, lower, ""}, {Priority, row.Cell(s.priority), ""}, {Cap, row.Cell(s.cap), ""}}
	if lower != upper {
		cells = append([]settingCell{{Weight, lower, "lower"}, {Weight, upper, "upper"}}, cells[1:]...)
	}
	if cells = lists.Keep(cells, func(c settingCell) bool { return c.text != "" }); len(cells) == 0 {
		return s.checkUnweighted(row)
	}
	members, err := t.Match(selector)
	if err != nil {
		return err
	}
	for _, c := range cells {
		v, err := t.readCell(c, row.Line)
		if err != nil {
			return err
		}
		reached, sided := lists.Keep(members, func(k model.Member) bool { return t.takesNumber(k) && (c.side == "" || c.side == k.Side.String()) }), selector
		if _, side := cutSide(selector); c.side != "" && side == "" {
			sided += "@" + c.side
		}
		if len(reached) > 0 {
			t.edits = append(t.edits, func() { t.weigh(sided, reached, c.setting, v) })
		}
	}
	return nil
}

// settingCell is a cell that gives a setting to one side, or to both if side is empty.
type settingCell struct {
	setting    Setting
	text, side string
}

// readCell reads a cell. Where the decimal mark is only guessed, a weight of 1,234 may be read as 1.234, but never as 1234.
// Every other number must have one reading in itself: a spreadsheet leaves the decimal mark of a text as it finds it.
func (t *tableReader) readCell(c settingCell, line int) (value, error) {
	notation, before, number, after := spreadsheet.Notation{}, "", c.text, ""
	factor, times := strings.CutPrefix(number, "*")
	switch {
	case c.setting == Weight && times:
		before, number = "*", strings.TrimSpace(factor)
	case c.setting == Weight:
		notation = t.notation
	case c.setting == Cap:
		number, after = cutUnit(number)
	}
	plain, err := notation.Plain(number)
	if err != nil {
		return value{}, err
	}
	v, err := c.setting.parse(before + plain + after)
	if err != nil {
		_, asItStands := c.setting.parse(c.text)
		return v, cmp.Or(asItStands, err)
	}
	switch bareCap := c.setting == Cap && number == c.text && v.number > 0 && !math.IsInf(v.number, 1); {
	case bareCap && v.number < 1:
		return v, fmt.Errorf(`the cap %q may be a percentage that a spreadsheet saved as a fraction; write "%s%% of bound" or "%s units"`,
			c.text, text.Number(100*v.number), plain)
	case bareCap:
		t.bareCaps = append(t.bareCaps, fmt.Sprintf("%q on line %d", c.text, line))
	case c.setting == Weight && !times && mayBeDate(v.number):
		t.dates = append(t.dates, fmt.Sprintf("%q on line %d", c.text, line))
	}
	return v, nil
}

// mayBeDate reports whether a number is not round, and as a spreadsheet's count of days lies in the years 2020 to 2039.
func mayBeDate(number float64) bool {
	return number >= 43831 && number < 51136 && number == math.Trunc(number) && math.Mod(number, 100) != 0
}

// cutUnit parts the number of a cap from its unit, and returns % if that is a share.
func cutUnit(cell string) (number, percent string) {
	cut := func(unit string) bool {
		found := len(cell) >= len(unit) && strings.EqualFold(cell[len(cell)-len(unit):], unit)
		if found {
			cell = strings.TrimSpace(cell[:len(cell)-len(unit)])
		}
		return found
	}
	if whole := cell; cut("of bound") && !strings.HasSuffix(cell, "%") {
		return whole, ""
	}
	if cut("%") {
		return cell, "%"
	}
	_ = cut("units") || cut("unit")
	return cell, ""
}

// checkUnweighted refuses a row that seems to have no weight only because it
// uses another separator than the header. Any other such row is a note.
func (s *sheet) checkUnweighted(row spreadsheet.Row) error {
	cell := strings.TrimRight(row.Cells[0], ",; \t")
	if at := strings.LastIndexAny(cell, ",;\t"); at >= 0 && !strings.HasPrefix(cell, "#") && row.Cell(s.group) == "" && looksLikeSetting(cell[at+1:]) {
		return fmt.Errorf("%.60q is one cell; the header separates its cells with %q", cell, s.separator)
	}
	return nil
}

// looksLikeSetting reports whether a cell would do as a weight, a priority or a cap.
func looksLikeSetting(cell string) bool {
	number, _ := cutUnit(strings.TrimSpace(cell))
	_, err := Weight.parse(strings.Replace(number, ",", ".", 1))
	return err == nil
}
