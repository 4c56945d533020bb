package explain_test

import (
	"slices"
	"strings"
	"testing"

	"infeas/core/cause"
	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/iis"
	"infeas/core/labels"
)

func TestTheWholeChangeIsSaidFirstAndItsLeastPartSecond(t *testing.T) {
	for _, c := range []struct{ edits, want []string }{
		{[]string{"= 43", "= 70"}, []string{"the right side of order(3) went from 43 to 70; with that undone"}},
		{[]string{"<= 60", "<= 41"}, []string{
			"the right side of oven_max went from 60 to 41 in all 8 rows; with that undone",
			"The least part of the change that matters: the right side of oven_max(7) went from 60 to 41; with only 1 of its 8 edits undone",
		}},
		{[]string{"<= 60", "= 60"}, []string{"oven_max went from ≤ 60 to = 60 in all 8 rows; with that undone"}},
		{[]string{") = 4", ") = 100"}, []string{"the right side of order rose by 960 in all 8 rows (for example from 44 to 1004); with that undone"}},
		{[]string{": bake(3) + buy", ": buy"}, []string{"order(3) lost a term in bake(3); with that undone"}},
		// The other orders changed too, but only as data do from day to day.
		{[]string{"= 43", "= 430", "= 40", "= 41", "= 45", "= 46", "= 47", "= 49"}, []string{"the right side of order(3) went from 43 to 430; with that undone"}},
	} {
		m := bakery(t, c.edits...)
		var got []string
		for at, found := range cause.Find(t.Context(), m, iis.Find(t.Context(), m, iis.Options{}).Conflicts, cause.Options{Since: bakery(t)}).Causes {
			said := strings.TrimPrefix(explain.CauseSummary(m, labels.New(m), found), "Since the earlier model, ")
			if got = append(got, strings.TrimSuffix(said, ", the whole model is feasible.")); found.Likely != (at == 0) {
				t.Errorf("%q: cause %d has Likely %v", c.edits, at, found.Likely)
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("got  %q\nwant %q", got, c.want)
		}
	}
}

func TestTheLeastPartIsNotCalledAnotherGuess(t *testing.T) {
	d := diagnose.Run(t.Context(), bakery(t, "<= 60", "<= 41"), diagnose.Options{Since: bakery(t)}, 5)
	inOrder(t, explain.NewReport(d, explain.Options{Since: true, Full: true}), "in all 8 rows", "Undoing less would also cure it", "The least part")
}
