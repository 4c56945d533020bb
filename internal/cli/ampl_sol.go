package cli

import (
	"cmp"
	"fmt"
	"strings"

	"infeas/core/diagnose"
	"infeas/core/model"
)

// The values of AMPL's solve_result_num. Callers go by the hundreds, and take 400 to 449 to come with a feasible point.
const (
	amplSolved            = 0
	amplLocalOptimum      = 100
	amplInfeasible        = 200
	amplLocallyInfeasible = 210
	amplUnbounded         = 300
	amplFeasible          = 400
	amplUndecided         = 470
)

// amplOutcome returns the result's number and its words, and a point only if that is feasible: callers load it as the solution.
func amplOutcome(d *diagnose.Diagnosis) (number int, words string, point []float64) {
	switch best := d.Optimum; {
	case d.Status() == model.Infeasible:
		return amplInfeasible, "infeasible", nil
	case d.Conflicted():
		return amplLocallyInfeasible, "locally infeasible, which is no proof", nil
	case d.Status() == model.Undecided:
		return amplUndecided, "undecided", nil
	case best == nil || best.Point == nil:
		return amplFeasible, "feasible, and not optimised", d.Verdict.Point
	case best.Status == model.Unbounded:
		return amplUnbounded, "unbounded", best.Point
	case best.Status == model.Optimal:
		return amplSolved, "optimal", best.Point
	case best.Local:
		return amplLocalOptimum, "locally optimal", best.Point
	default:
		return amplFeasible, "feasible, and not proven best", best.Point
	}
}

// solutionFile returns the text of a .sol file, with the first conflict as the suffix iis. Its message is the report, or the verdict if that is empty.
func solutionFile(d *diagnose.Diagnosis, report string) string {
	var file strings.Builder
	number, words, point := amplOutcome(d)
	for line := range strings.SplitSeq(cmp.Or(strings.TrimRight(report, "\n"), "infeas finds the model "+words+"."), "\n") {
		if strings.TrimSpace(line) == "Options" {
			line += ":"
		}
		file.WriteString(line + " \n") // an empty line would end the message
	}
	m := d.Model
	fmt.Fprintf(&file, "\nOptions\n3\n1\n1\n0\n%d\n0\n%d\n%d\n", len(m.Rows), len(m.Columns), len(point))
	for _, value := range point {
		fmt.Fprintln(&file, value)
	}
	fmt.Fprintln(&file, "objno 0", number)
	if len(d.Findings) > 0 {
		writeIISSuffix(&file, model.KindColumn, len(m.Columns), d.Findings[0].Members)
		writeIISSuffix(&file, model.KindRow, len(m.Rows), d.Findings[0].Members)
	}
	return file.String()
}

// The values of the suffix iis, as other solvers number them.
const iisLower, iisBoth, iisUpper, iisMember = 1, 2, 3, 4

func writeIISSuffix(file *strings.Builder, kind model.Kind, count int, members []model.Member) {
	values, marked := make([]int, count), 0
	for _, k := range members {
		if k.Kind != kind {
			continue
		}
		switch value := &values[k.Index]; {
		case *value == 0:
			*value, marked = [...]int{iisLower, iisUpper, iisMember}[min(k.Side, model.Integer)], marked+1
		case k.Side.IsBound():
			*value = iisBoth
		}
	}
	owner := [...]int{model.KindColumn: 0, model.KindRow: 1}[kind]
	// The name's length counts a closing zero byte. There is no table of words for the values, as Pyomo cannot skip one.
	fmt.Fprintf(file, "suffix %d %d %d 0 0\niis\n", owner, marked, len("iis")+1)
	for index, value := range values {
		if value != 0 {
			fmt.Fprintln(file, index, value)
		}
	}
}
