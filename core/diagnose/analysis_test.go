package diagnose_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"infeas/core/diagnose"
	"infeas/core/model"
)

const twoConflicts = "min x\nst\na: x >= 5\nb: x <= 3\nc: y + z <= -2\nend"

func TestFindingsArriveInOrderAndNeverChange(t *testing.T) {
	var states []*diagnose.Diagnosis
	d := diagnose.Run(t.Context(), read(t, twoConflicts), diagnose.Options{Changed: func(d *diagnose.Diagnosis) { states = append(states, d) }}, 5)
	if len(d.Findings) != 2 || !d.Separate || d.Stopped || d.Repair.Repair.Value != 4 || len(d.Findings[1].Remedies) == 0 {
		t.Fatalf("the diagnosis is %+v", d)
	}
	first := func(has func(*diagnose.Diagnosis) bool) int { return slices.IndexFunc(states, has) }
	order := []int{
		first(func(d *diagnose.Diagnosis) bool { return d.Verdict != nil }),
		first(func(d *diagnose.Diagnosis) bool { return len(d.Findings) == 1 }),
		first(func(d *diagnose.Diagnosis) bool { return d.CausesSought }),
		first(func(d *diagnose.Diagnosis) bool { return len(d.Findings) > 0 && d.Findings[0].Remedies != nil }),
		first(func(d *diagnose.Diagnosis) bool { return len(d.Findings) == 2 }),
		first(func(d *diagnose.Diagnosis) bool { return d.Repair != nil }),
	}
	if order[0] != 0 || !slices.IsSorted(order) || len(slices.Compact(slices.Clone(order))) != len(order) {
		t.Errorf("the verdict, a conflict, the causes, the remedies, another conflict and the repair came as states %v", order)
	}
}

func TestAStopKeepsWhatWasFound(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	d := diagnose.Run(ctx, read(t, twoConflicts), diagnose.Options{Changed: func(d *diagnose.Diagnosis) {
		if len(d.Findings) > 0 {
			stop()
		}
	}}, 5)
	if d.Status() != model.Infeasible || len(d.Findings) != 1 || d.Findings[0].Shrinking || d.Separate || !d.Stopped {
		t.Errorf("the diagnosis is %+v", d)
	}
}

func TestStepsMayRunSideBySide(t *testing.T) {
	a := diagnose.New(read(t, twoConflicts), diagnose.Options{})
	a.FindOne(t.Context())
	var steps sync.WaitGroup
	steps.Go(func() { a.FindAll(t.Context(), 10) })
	steps.Go(func() { a.FindRemedies(t.Context(), 0) })
	steps.Go(func() { a.Prove(t.Context(), 0) })
	steps.Go(func() { a.FindRepair(t.Context()) })
	steps.Wait()
	if d := a.Diagnosis(); len(d.Findings) != 2 || !d.Exhausted || d.Findings[0].Remedies == nil || !d.Findings[0].Certificate.Exact || d.Repair == nil {
		t.Errorf("a step was lost: %+v", d)
	}
}

func TestARepairThatKeepsSignsStandsBesideOneThatDoesNot(t *testing.T) {
	d := diagnose.Run(t.Context(), read(t, "min x\nst\nr: 10 x <= -5\nend"), diagnose.Options{}, 1)
	if d.Repair.Repair.Value != 0.5 || d.NonNegative == nil || d.NonNegative.Repair.Value != 5 {
		t.Errorf("the repairs are %+v and %+v", d.Repair.Repair, d.NonNegative)
	}
	if d = diagnose.Run(t.Context(), read(t, "min x\nst\nr: 0.1 x <= -5\nend"), diagnose.Options{}, 1); d.NonNegative != nil {
		t.Errorf("a second repair, %+v, was sought for nothing", d.NonNegative)
	}
}

func TestAFindingRecordsTheCapThatMakesIt(t *testing.T) {
	var rows, sum strings.Builder
	for i := range 300 {
		fmt.Fprintf(&rows, "need%d: x%[1]d >= 1\n", i)
		fmt.Fprintf(&sum, " + x%d", i)
	}
	capOf := func(last string) *model.Member {
		m := read(t, "min x0\nst\nbudget:"+sum.String()+last+"\n"+rows.String()+"end")
		return diagnose.Run(t.Context(), m, diagnose.Options{}, 1).Findings[0].Cap
	}
	if k := capOf(" <= 299"); k == nil || *k != model.RowMember(0, model.Upper) {
		t.Errorf("the cap is %v", k)
	}
	if k := capOf(" <= 400\nslip: x7 <= 0"); k != nil {
		t.Errorf("a conflict of two rows has the cap %v", k)
	}
}
