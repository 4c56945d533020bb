package explain_test

import (
	"regexp"
	"strings"
	"testing"

	"infeas/core/cause"
	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/model"
)

// guessed returns the diagnosis of a small shortage, with two causes that are not likely and two places.
func guessed(t *testing.T) *diagnose.Diagnosis {
	d := *diagnose.Run(t.Context(), read(t, "min x\nst\nneed: x + y >= 9\nroom: x <= 3\nstaff: y <= 4\nend"), diagnose.Options{}, 5)
	raise := func(row int, to float64) cause.Cause {
		edit := cause.Edit{Op: cause.SetBounds, Member: model.RowMember(row, model.Lower), Lower: -model.Inf, Upper: to}
		features := []cause.Feature{{Name: "in every conflict", Share: 1.5}, {Name: "ordinary number", Share: -2}}
		return cause.Cause{Kind: cause.Value, Edits: []cause.Edit{edit}, Cures: true, Score: -0.5, Features: features}
	}
	d.Causes, d.NoSlip = []cause.Cause{raise(1, 30), raise(2, 40)}, false
	d.Places = []cause.Place{
		{Title: "the row staff", Rows: []int{2}, Observations: []string{"First fact.", "Second fact."}},
		{Title: "the column x", Columns: []int{0}, Observations: []string{"Third fact.", "Fourth fact."}},
	}
	return &d
}

// inOrder requires both forms of a report to hold the phrases in this order.
func inOrder(t *testing.T, r *explain.Report, phrases ...string) {
	t.Helper()
	for at := range phrases {
		phrases[at] = regexp.QuoteMeta(phrases[at])
	}
	for _, form := range []string{r.Text(200), r.Markdown()} {
		if !regexp.MustCompile("(?s)" + strings.Join(phrases, ".*")).MatchString(form) {
			t.Errorf("want %q in\n%s", phrases, form)
		}
	}
}

func TestWhatIsCertainLeadsUnlessACauseIsLikely(t *testing.T) {
	d := guessed(t)
	r := explain.NewReport(d, explain.Options{Full: true})
	inOrder(t, r, "Why", "Look here first", "the row staff", "First fact.", "Second fact.", "the column x", "Fourth fact.",
		"Cure", "Repair", "2 edits would also cure it. The evidence is too weak", "Edit 1", "30", "Edit 2", "40")
	if short := explain.NewReport(d, explain.Options{}).Text(80); strings.Contains(short, "Cause") || strings.Contains(short, "Fourth") || !strings.Contains(short, "Look here first: the row staff:") {
		t.Errorf("the short report is\n%s", short)
	}
	d.Causes[0].Likely = true
	inOrder(t, explain.NewReport(d, explain.Options{Full: true}), "Cause", "30", "Why", "Repair", "If that is not it, look here", "One edit would also cure it", "Edit 2")
}

func TestAnHonestShortageLeadsOnToTheRepair(t *testing.T) {
	d := guessed(t)
	d.NoSlip = true
	inOrder(t, explain.NewReport(d, explain.Options{Full: true}), "Shortage", "Why", "Repair", "If you suspect a slip", "Possible")
}

func TestEvidenceIsPrintedOnRequest(t *testing.T) {
	d := guessed(t)
	r := explain.NewReport(d, explain.Options{Evidence: true})
	inOrder(t, r, "Edit 1", "Evidence", "-0.50", "in every conflict", "ordinary number", "Edit 2", "Evidence")
	inOrder(t, r, "for", "+1.50", "against", "-2.00")
	if unasked := explain.NewReport(d, explain.Options{Full: true}).Markdown(); strings.Contains(unasked, "Evidence") {
		t.Errorf("the evidence came unasked:\n%s", unasked)
	}
}

func TestOnlyNewBoundsAreHeadedSo(t *testing.T) {
	point := &diagnose.Point{Values: []float64{12}}
	for want, d := range map[string]*diagnose.Diagnosis{
		"| Member | At the point |":    diagnose.Run(t.Context(), point.Fix(read(t, "min x\nst\nroom: x <= 9\nend")), diagnose.Options{Point: point}, 5),
		"| Column and step | Effect |": diagnose.Run(t.Context(), read(t, "max x\nst\nr: x - y <= 1\nend"), diagnose.Options{}, 5),
	} {
		if report := explain.NewReport(d, explain.Options{}).Markdown(); !strings.Contains(report, want) || strings.Contains(report, "New bound") {
			t.Errorf("want %q in\n%s", want, report)
		}
	}
}
