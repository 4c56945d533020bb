package cli

import (
	"fmt"
	"strings"

	"infeas/core/diagnose"
	"infeas/core/model"
)

// The values of AMPL's solve_result_num. Callers go by the hundreds.
const (
	amplSolved     = 0
	amplUnproven   = 100
	amplInfeasible = 200
	amplUnbounded  = 300
	amplUndecided  = 400
	// amplLocallyInfeasible is not among the 200s, which claim a proof.
	amplLocallyInfeasible = 410
)

// amplOutcome returns the result's number, and its point: the optimum, or else the repair's.
func amplOutcome(d *diagnose.Diagnosis) (number int, point []float64) {
	if d.Repair != nil && d.Repair.Repair != nil {
		point = d.Repair.Repair.Point
	}
	switch {
	case d.Status() == model.Infeasible:
		return amplInfeasible, point
	case d.Conflicted():
		return amplLocallyInfeasible, point
	case d.Status() == model.Undecided:
		return amplUndecided, nil
	case d.Optimum == nil || d.Optimum.Point == nil:
		return amplUnproven, d.Verdict.Point
	case d.Optimum.Status == model.Unbounded:
		return amplUnbounded, d.Optimum.Point
	case d.Optimum.Status == model.Optimal:
		return amplSolved, d.Optimum.Point
	default:
		return amplUnproven, d.Optimum.Point
	}
}

// solutionFile returns the text of a .sol file, with the report as its message and the first conflict as the suffix iis.
func solutionFile(d *diagnose.Diagnosis, report string) string {
	var file strings.Builder
	for line := range strings.SplitSeq(strings.TrimRight(report, "\n"), "\n") {
		if strings.TrimSpace(line) == "Options" {
			line += ":"
		}
		file.WriteString(line + " \n") // an empty line would end the message
	}
	m := d.Model
	number, point := amplOutcome(d)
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

// The values of the suffix iis, as other solvers number them, and their table.
const (
	iisLower, iisBoth, iisUpper, iisMember = 1, 2, 3, 4

	iisTable = "0\tnon\tnot in the conflict\n1\tlow\tits lower bound is in the conflict\n2\tfix\tboth bounds are\n" +
		"3\tupp\tits upper bound is\n4\tmem\tits integrality is"
)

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
	// The two lengths count a closing zero byte.
	fmt.Fprintf(file, "suffix %d %d %d %d %d\niis\n%s\n", owner, marked, len("iis")+1, len(iisTable)+1, strings.Count(iisTable, "\n")+1, iisTable)
	for index, value := range values {
		if value != 0 {
			fmt.Fprintln(file, index, value)
		}
	}
}
