package grid_test

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"infeas/core/labels"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/grid"
	"infeas/internal/lists"
)

// planOf lays out columns of these names and values, after moving a row that holds each list of columns.
func planOf(binary bool, names []string, point []float64, rows ...[]int) []grid.Grid {
	m := &model.Model{Columns: lists.Map(names, func(name string) model.Column { return model.Column{Name: name, Upper: 1, Integer: binary} })}
	var moves []relax.Move
	for i, columns := range rows {
		m.Rows = append(m.Rows, model.Row{Name: fmt.Sprint("r", i), Terms: lists.Map(columns, func(j int) model.Term { return model.Term{Col: j, Coef: 1} })})
		moves = append(moves, relax.Move{Member: model.RowMember(i, model.Upper), Violation: 1})
	}
	return grid.Plan(m, labels.New(m), point, moves)
}

func drawn(g grid.Grid) string {
	rows := []string{g.Name + "|" + strings.Join(lists.Map(g.Heads, func(h grid.Head) string { return grid.Marked(h.Text, h.Moves) }), "|")}
	for _, line := range g.Lines {
		rows = append(rows, grid.Marked(line.Text, line.Moves)+"|"+strings.Join(lists.Map(line.Cells, func(c grid.Cell) string { return grid.Marked(c.Text(), c.Moves) }), "|"))
	}
	return strings.Join(rows, " ")
}

func expect(t *testing.T, grids []grid.Grid, want ...string) {
	t.Helper()
	if got := lists.Map(grids, drawn); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestIndicesAreInNaturalOrderAndZerosAreBlank(t *testing.T) {
	names := []string{"make(p10,10)", "make(p10,2)", "make(p9,10)", "make(p9,2)", "make(p9,1)", "spare", "idle"}
	expect(t, planOf(false, names, []float64{1.5, 1e-12, 3, 4, 5, 6, 0}), "make|1|2|10 p9|5|4|3 p10|||1.5", "by name|value spare|6")
}

func TestARosterNamesTheShiftAndMarksWhatAMovedRowCovers(t *testing.T) {
	var names []string
	for _, person := range []string{"ann", "bob", "cat"} {
		for day := 1; day <= 2; day++ {
			names = append(names, fmt.Sprintf("x(%s,%d,early)", person, day), fmt.Sprintf("x(%s,%d,late)", person, day))
		}
	}
	point := []float64{1, 0, 0, 1 - 1e-8, 0, 0, 1, 1, 1e-8, 1, 0, 0}
	firstDay, annsHours, bobsSecondDay := []int{0, 4, 8}, []int{0, 1, 2, 3}, []int{6, 7}
	expect(t, planOf(true, names, point, firstDay, annsHours, bobsSecondDay), "x|1*|2 ann*|early|late bob||early+late* cat|late|")
	if quantities := planOf(false, names, point)[0]; quantities.Choices != nil || len(quantities.Lines) != 6 {
		t.Errorf("quantities are laid out as %s", drawn(quantities))
	}
}

func TestASparseFamilyIsAListOfWhatIsNotZero(t *testing.T) {
	point := make([]float64, 300)
	point[7] = 2
	expect(t, planOf(false, lists.Of(300, func(j int) string { return fmt.Sprintf("flow(%d,%d)", j, j+1) }), point), "flow|value 7,8|2")
}

func TestAWideGridIsSplitAndSaysWhatIsLeftOut(t *testing.T) {
	g := planOf(false, lists.Of(6, func(j int) string { return fmt.Sprintf("x(%d)", j) }), []float64{10, 11, 12, 13, 14, 15})[0]
	expect(t, g.Split(1, 2, 12), "x|0|1 x|10|11", "x|2|3 x|12|13")
	if cut, whole := g.LeftOut(1, 4), g.LeftOut(1, 6); !strings.Contains(cut, "all from 4 on") || whole != "" {
		t.Errorf("left out: %q and %q", cut, whole)
	}
}

func TestNamesStayTextInCSV(t *testing.T) {
	for name, want := range map[string]string{
		"bolt,north": "bolt,north", "12": "12", "Zürich": "Zürich", `say "a"`: `say "a"`, "market1": "market1",
		"=1+1": "'=1+1", "+a": "'+a", "-2": "'-2", "@sum": "'@sum", " =a": "' =a", "a;=b": "a;'=b",
		"007": "'007", "1e5": "'1e5", "1-2": "'1-2", "MARCH1": "'MARCH1", "true": "'true",
	} {
		g := grid.Grid{Name: name, Heads: []grid.Head{{Text: name}, {Text: "n"}}, Lines: []grid.Line{{
			Head: grid.Head{Text: name}, Cells: []grid.Cell{{Value: 1, Chosen: []string{name}}, {Value: -1234.56789}},
		}}}
		rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(grid.CSV([]grid.Grid{g}, nil), "\ufeff"))).ReadAll()
		if err != nil || !slices.Equal(slices.Concat(rows...), []string{want, want, "n", want, want, "-1234.56789"}) {
			t.Errorf("%q is written as %q: %v", name, rows, err)
		}
	}
}
