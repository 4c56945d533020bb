package workspace

import (
	"fmt"
	"math"

	"infeas/core/cause"
	"infeas/core/internal/numeric"
	"infeas/core/model"
	"infeas/internal/lists"
)

// objective is the row of a cell that holds a cost.
const objective = -1

// cell is the place of a linear term.
type cell struct{ row, column int }

// cells numbers the terms that have ever been edited. Those numbers are the
// slots of the layer of coefficients.
type cells struct {
	slots map[cell]int32
	list  []cell
	// lastTerms holds the original coefficients of lastRow.
	lastRow   int
	lastTerms map[int]float64
}

func (c *cells) slot(at cell) int32 {
	slot, known := c.slots[at]
	if !known {
		if c.slots == nil {
			c.slots = map[cell]int32{}
		}
		slot = int32(len(c.list))
		c.slots[at], c.list = slot, append(c.list, at)
	}
	return slot
}

// SetCoefficient gives a column a what-if coefficient in a row. Zero removes
// the term, and a value that is not finite restores the original.
func (w *Workspace) SetCoefficient(row, column int, value float64) {
	w.Batch(w.describeTerms([]coefficient{{cell: cell{row, column}}}), func() { w.setCoefficient(row, column, value) })
}

// originalAt returns a cell's value in the original model. It indexes the last row
// that it was asked about, so that to edit all the terms of a long row takes linear time.
func (w *Workspace) originalAt(row, column int) float64 {
	if row == objective {
		return w.original.Columns[column].Cost
	}
	if w.cells.lastTerms == nil || w.cells.lastRow != row {
		w.cells.lastRow, w.cells.lastTerms = row, lists.Index(w.original.Rows[row].Terms, func(t model.Term) (int, float64) { return t.Col, t.Coef })
	}
	return w.cells.lastTerms[column]
}

func (w *Workspace) setCoefficient(row, column int, value float64) {
	if math.IsInf(value, 0) || value == w.originalAt(row, column) {
		value = blanks[coefficients]
	}
	w.setSlot(coefficients, w.cells.slot(cell{row, column}), value)
}

// setSense gives the objective a what-if sense, in the only slot of its layer.
func (w *Workspace) setSense(maximize bool) {
	w.setSlot(reversed, 0, numeric.OneIf[float64](maximize != w.original.Maximize))
}

// Coefficients lists the what-if coefficients and costs, in the order in which they were first edited.
func (w *Workspace) Coefficients() []cause.Edit {
	var edits []cause.Edit
	for slot, value := range w.layers[coefficients].all() {
		at := w.cells.list[slot]
		e := cause.Edit{Op: cause.SetCoefficient, Member: model.RowMember(at.row, model.Lower), Term: model.Term{Col: at.column, Coef: value}}
		if at.row == objective {
			e.Op, e.Member = cause.SetCost, model.ColumnMember(at.column, model.Lower)
		}
		edits = append(edits, e)
	}
	return edits
}

// ApplyCause makes the edits of a cause of [Workspace.Model], as one step. A
// what-if keeps the model's columns, so a cause that adds one is refused whole.
func (w *Workspace) ApplyCause(c cause.Cause) error {
	for _, e := range c.Edits {
		if e.Op == cause.AddColumn {
			return fmt.Errorf("a what-if cannot bring back the column %q; explain -o writes the mended model", e.Added.Name)
		}
	}
	current := w.Model()
	w.suggest("mending the cause", func() {
		for _, e := range c.Edits {
			switch k := e.Member; e.Op {
			case cause.SetBounds:
				for side, bound := range [...]float64{model.Lower: e.Lower, model.Upper: e.Upper} {
					// A side that stays as it is also stays switched off, if it was.
					if k.Side = model.Side(side); current.Bound(k) != bound {
						w.setBound(k, bound)
					}
				}
			case cause.SetCoefficient:
				w.setCoefficient(k.Index, e.Term.Col, e.Term.Coef)
			case cause.SetCost:
				w.setCoefficient(objective, e.Term.Col, e.Term.Coef)
			case cause.SetSense:
				w.setSense(e.Maximize)
			case cause.Drop:
				w.set(switchedOff, k, 1)
			}
		}
	})
	return nil
}
