package explain

import (
	"math"
	"slices"
	"strconv"

	"infeas/core/relax"
	"infeas/internal/grid"
	"infeas/internal/lists"
	"infeas/internal/text"
)

// mapOfMoves shows the families whose moves have an index to lay across. A darker cell is a larger move.
func (o outliner) mapOfMoves(repair *relax.Repair) []Section {
	grids := lists.Keep(grid.Map(o.w.labels, repair.Moves), func(g grid.Grid) bool { return len(g.Heads) > 1 })
	return o.grids("Map", "How far each bound moves, by index.", grids, func(g grid.Grid) func(grid.Cell) cell {
		const shades = 4
		size := func(c grid.Cell) float64 { return lists.Most(c.Moves, o.extent) }
		longest := lists.Most(g.Lines, func(line grid.Line) float64 { return lists.Most(line.Cells, size) })
		return func(c grid.Cell) cell {
			return cell{c.Text(), choose(c.Value == 0, "", "shade"+text.Number(math.Ceil(shades*size(c)/longest)))}
		}
	})
}

// plan shows the columns' values at the repair. Each choice of a roster has a colour.
func (o outliner) plan(repair *relax.Repair) []Section {
	intro := "The value of each column at this repair. " + grid.Legend
	return o.grids("Plan", intro, grid.Plan(o.Model, o.w.labels, repair.Point, repair.Moves), func(g grid.Grid) func(grid.Cell) cell {
		return func(c grid.Cell) cell {
			const colours = 6
			written := marked(c.Text(), c.Moves)
			if len(c.Chosen) == 1 && written.Class == "" {
				written.Class = "choice" + strconv.Itoa(slices.Index(g.Choices, c.Chosen[0])%colours)
			}
			return written
		}
	})
}

func marked(written string, moves []relax.Move) cell {
	return cell{grid.Marked(written, moves), choose(len(moves) > 0, "moved", "")}
}

// grids gives each grid a section under one heading. A wide grid is cut into tables that fit a printed page.
func (o outliner) grids(label, intro string, grids []grid.Grid, writer func(grid.Grid) func(grid.Cell) cell) []Section {
	const pageWidth = 112
	mostGrids, mostLines, mostTables := 20, 60, 4
	if o.Options.Full {
		mostGrids, mostLines, mostTables = math.MaxInt, math.MaxInt, math.MaxInt
	}
	if len(grids) == 0 {
		return nil
	}
	zero, grids := lists.Partition(grids, grid.Grid.Zero)
	names := func(grids []grid.Grid) string {
		return text.SomeOf(lists.Map(grids, func(g grid.Grid) string { return g.Name }), mostNamed)
	}
	shown := grids[:min(mostGrids, len(grids))]
	sections := []Section{{Label: label, Prose: asPhrase(intro,
		choose(len(zero) > 0, "All 0: "+names(zero)+".", ""), choose(len(shown) < len(grids), "Left out for length: "+names(grids[len(shown):])+".", ""))}}
	for _, g := range shown {
		s, write, across := Section{Label: g.Name, nested: true}, writer(g), 0
		for _, part := range g.Split(mostLines, mostTables, pageWidth) {
			t := table{Figures: true, Grid: true, Rows: [][]cell{append(cells(""), lists.Map(part.Heads, func(h grid.Head) cell { return marked(h.Text, h.Moves) })...)}}
			for _, line := range part.Lines {
				t.Rows = append(t.Rows, append([]cell{marked(line.Text, line.Moves)}, lists.Map(line.Cells, write)...))
			}
			s.tables, across = append(s.tables, t), across+len(part.Heads)
		}
		s.Closing = g.LeftOut(mostLines, across)
		sections = append(sections, s)
	}
	return sections
}
