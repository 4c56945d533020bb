package explain_test

import (
	"fmt"
	"strings"
	"testing"

	"infeas/core/explain"
	"infeas/core/labels"
	"infeas/core/model"
)

func TestAFormulaHasOnlyTermsThatOneRowHasTogether(t *testing.T) {
	var clocks, arcs strings.Builder
	for i := range 7 {
		for j := range 7 {
			if i != j {
				fmt.Fprintf(&clocks, "clock[%d,%d]: arrive[%[1]d] - arrive[%[2]d] + 100 go[%[1]d,%[2]d] <= 0;", i, j)
			}
		}
		if i > 0 {
			fmt.Fprintf(&arcs, " + go[%d,0]", i)
		}
	}
	m := rows(t, clocks.String()+"enter:"+arcs.String()+" >= 6; depart: arrive[0] = 0")
	w, _, accounts := tell(t, m, 7)
	if got := joined(accounts[0].Lines); !strings.Contains(got, "arrive + 100 go - arrive′ ≤ 0") {
		t.Error(got)
	}
	if f := w.Formula(model.RowMember(0, model.Lower)); f.Body != "arrive[t] + 100 go[t,i] - arrive[i] ≤ 0" || len(f.Exceptions) > 0 {
		t.Errorf("%s; %s", f.Body, joined(f.Exceptions))
	}

	// Half of the rows have one term, and half another.
	var body strings.Builder
	for at := range 12 {
		fmt.Fprintf(&body, "pass[%d]: flow[%[1]d] - flow[%d] + %s[%[1]d] = 0;", at, at+1, []string{"leak", "theft"}[at%2])
	}
	m = rows(t, body.String()+"start: flow[0] >= 3; stop: flow[12] <= 1")
	_, _, accounts = tell(t, m, 7)
	for _, said := range []string{accounts[0].Lines[2].Says, explain.NewWording(m, labels.New(m)).Formula(model.RowMember(0, model.Lower)).Body} {
		if strings.Contains(said, "leak") == strings.Contains(said, "theft") {
			t.Error(said)
		}
	}
}

func TestAFaultInTheLastDigitsShows(t *testing.T) {
	for bound, shown := range map[[2]string]string{{"26.999997687301", "27"}: "26.99999769", {"26.123451234567", "26.123454"}: "26.12345123"} {
		_, _, accounts := tell(t, rows(t, "goal: x + y = "+bound[0]+"; task: x >= "+bound[1]), 7)
		if a := accounts[0]; !strings.Contains(a.Sentences[0], shown) || !strings.Contains(joined(a.Lines), "= "+shown) {
			t.Errorf("%s\n%s", a.Sentences, joined(a.Lines))
		}
	}
}

func TestALedgerSaysWhatItWeightsHoweverNarrowThePage(t *testing.T) {
	var body strings.Builder
	for _, name := range strings.Fields("annabel bartholomew catherine daniel evelyn fay gus hal") {
		fmt.Fprintf(&body, "hours(%s): 8 work(%[1]s,1) + 8 work(%[1]s,2) <= 38;", name)
	}
	for day := 1; day <= 2; day++ {
		fmt.Fprintf(&body, "cover(%d): work(annabel,%[1]d) + work(bartholomew,%[1]d) + work(catherine,%[1]d) + work(daniel,%[1]d) + work(evelyn,%[1]d) + work(fay,%[1]d) + work(gus,%[1]d) + work(hal,%[1]d) >= 20;", day)
	}
	for _, width := range []int{60, 80, 120} {
		if page := analyse(t, rows(t, body.String())).Text(width); !strings.Contains(page, "8 rows, × 0.125") {
			t.Error(page)
		}
	}
}

func TestASeriesOfZerosIsNamed(t *testing.T) {
	for _, series := range []bool{true, false} {
		var body, limit strings.Builder
		for hour := range 10 {
			wind, sun := 0, 5*(hour%2)
			if !series && hour == 0 {
				wind = 1
			}
			fmt.Fprintf(&body, "load[%d]: p[gas,%[1]d] + p[wind,%[1]d] + p[sun,%[1]d] >= 30; most[wind,%[1]d]: p[wind,%[1]d] <= %d; most[sun,%[1]d]: p[sun,%[1]d] <= %[3]d;", hour, wind, sun)
			fmt.Fprintf(&body, "most[gas,%d]: p[gas,%[1]d] <= 50;", hour)
			fmt.Fprintf(&limit, " + p[gas,%d]", hour)
		}
		_, _, accounts := tell(t, rows(t, body.String()+"co2:"+limit.String()+" <= 270"), 4)
		said, lines := strings.Join(accounts[0].Sentences, " "), joined(accounts[0].Lines)
		if strings.HasSuffix(said, " All 10 limits in most for wind are 0.") != series || strings.Contains(said, "All ") != series ||
			strings.Contains(lines, "gives most[wind,0..9] p ≤ 0 0 10 rows") != series {
			t.Errorf("%s\n%s", said, lines)
		}
	}
}
