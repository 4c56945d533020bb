package general

import (
	"fmt"
	"math"
	"strings"

	"infeas/core/model"
	"infeas/internal/lists"
)

// longestList is the most operands, terms or breakpoints that a formula shows.
const longestList = 8

var functionNames = [...]string{
	model.GeneralMax: "max", model.GeneralMin: "min", model.GeneralAbs: "abs", model.GeneralAnd: "and", model.GeneralOr: "or",
	model.GeneralNorm0: "nonzeros", model.GeneralNorm1: "norm₁", model.GeneralNorm2: "norm₂", model.GeneralNormInf: "norm∞",
	model.GeneralPiecewise: "piecewise",
}

// Formula writes the constraint for a reader, as in "m = max(x, y, 3)" or "b = 1 ↔ x ≥ 5".
func Formula(g *model.General, name func(j int) string, number func(float64) string) string {
	result := name(g.Result)
	if g.Condition != nil {
		arrow := "↔"
		if g.Relation == model.GeneralOnlyIf {
			arrow = "←"
		}
		return fmt.Sprintf("%s = %s %s %s", result, number(g.Value), arrow, inequality(g.Condition, name, number))
	}
	operands := append(lists.Map(g.Args, name), lists.Map(g.Constants, number)...)
	formula := fmt.Sprintf("%s = %s(%s)", result, functionNames[g.Relation], shortened(operands, ", "))
	if points := lists.Map(g.Points, func(p model.Breakpoint) string { return "(" + number(p.X) + ", " + number(p.Y) + ")" }); points != nil {
		formula += " through " + shortened(points, ", ")
	}
	return formula
}

func inequality(row *model.Row, name func(j int) string, number func(float64) string) string {
	var terms []string
	for _, t := range row.Terms {
		sign, size := "+ ", ""
		if t.Coef < 0 {
			sign = "− "
		}
		if math.Abs(t.Coef) != 1 {
			size = number(math.Abs(t.Coef)) + " "
		}
		terms = append(terms, sign+size+name(t.Col))
	}
	sum := number(0)
	if terms != nil {
		sum = strings.TrimPrefix(shortened(terms, " "), "+ ")
	}
	switch {
	case row.Lower == row.Upper:
		return sum + " = " + number(row.Lower)
	case row.Upper == model.Inf:
		return sum + " ≥ " + number(row.Lower)
	case row.Lower == -model.Inf:
		return sum + " ≤ " + number(row.Upper)
	default:
		return number(row.Lower) + " ≤ " + sum + " ≤ " + number(row.Upper)
	}
}

// shortened joins the items, without the middle of a long list.
func shortened(items []string, separator string) string {
	if count := len(items); count > longestList {
		items = append(items[:longestList-2:longestList-2], fmt.Sprintf("… %d more", count-longestList+1), items[count-1])
	}
	return strings.Join(items, separator)
}
