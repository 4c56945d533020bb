package script

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"infeas/core/model"
)

// extra is what a row has beyond its linear terms. Without a row it belongs to the objective.
type extra struct {
	Row *int `json:"row"`
	// Products lists two columns and a coefficient each, and When a column and its value.
	Products [][3]float64      `json:"products"`
	When     *[2]float64       `json:"when"`
	Formula  []json.RawMessage `json:"formula"`
}

// addTo adds the part to the model, and reports whether it fits that.
func (e extra) addTo(m *model.Model) bool {
	quad, expr := &m.Quad, &m.Expr
	if e.Row != nil {
		if !within([]int{*e.Row}, len(m.Rows)) || (e.When != nil && !within([]int{int(e.When[0])}, len(m.Columns))) {
			return false
		}
		row := &m.Rows[*e.Row]
		if quad, expr = &row.Quad, &row.Expr; e.When != nil {
			row.When = &model.Indicator{Col: int(e.When[0]), Value: e.When[1]}
		}
	}
	sums := map[[2]int]float64{}
	for _, p := range e.Products {
		pair := [2]int{int(min(p[0], p[1])), int(max(p[0], p[1]))}
		if sums[pair] += p[2]; !within(pair[:], len(m.Columns)) {
			return false
		}
	}
	for _, pair := range slices.SortedFunc(maps.Keys(sums), func(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) }) {
		if sums[pair] != 0 {
			*quad = append(*quad, model.QuadTerm{I: pair[0], J: pair[1], Coef: sums[pair]})
		}
	}
	if len(e.Formula) == 0 {
		return true
	}
	*expr = formula(e.Formula, len(m.Columns))
	return *expr != nil
}

// deepestFormula is beyond what Python can walk, and keeps a damaged file from exhausting the stack.
const deepestFormula = 10_000

// formula reads an expression in prefix order, or returns nil. A token is a number, [column] or [operator, arguments].
func formula(tokens []json.RawMessage, columns int) *model.Expr {
	var stack []*model.Expr
	for _, token := range slices.Backward(tokens) {
		var value float64
		var column []int
		var name string
		var count int
		var node *model.Expr
		switch {
		case json.Unmarshal(token, &value) == nil:
			node = model.Constant(value)
		case json.Unmarshal(token, &column) == nil && len(column) == 1 && within(column, columns):
			node = model.Variable(column[0])
		case json.Unmarshal(token, &[2]any{&name, &count}) == nil && count > 0 && count <= len(stack):
			args := slices.Clone(stack[len(stack)-count:])
			slices.Reverse(args)
			node, stack = apply(name, args), stack[:len(stack)-count]
		}
		if node == nil || node.Depth() > deepestFormula {
			return nil
		}
		stack = append(stack, node)
	}
	if len(stack) != 1 {
		return nil
	}
	return stack[0]
}

func apply(name string, args []*model.Expr) *model.Expr {
	for op := model.OpSum; op <= model.OpNot; op++ {
		if op.String() == name && (op.Arity() < 0 || op.Arity() == len(args)) {
			return model.Apply(op, args...)
		}
	}
	return nil
}
