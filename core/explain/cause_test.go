package explain_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"infeas/core/cause"
	"infeas/core/explain"
	"infeas/core/format"
	"infeas/core/iis"
	"infeas/core/labels"
	"infeas/core/model"
)

// bakery is feasible. Each pair of texts replaces the first by the second throughout.
func bakery(t *testing.T, replacements ...string) *model.Model {
	t.Helper()
	var costs, rows strings.Builder
	for day := range 8 {
		fmt.Fprintf(&costs, " + bake(%d)", day)
		fmt.Fprintf(&rows, "order(%d): bake(%[1]d) + buy(%[1]d) = %d\noven_max(%[1]d): bake(%[1]d) <= 60\nquota(%[1]d): buy(%[1]d) <= 5\n", day, 40+day)
	}
	text := strings.NewReplacer(replacements...).Replace("Minimize\n" + costs.String() + "\nSubject To\n" + rows.String() + "End\n")
	m, _, err := format.Read(t.Context(), strings.NewReader(text), "bakery.lp", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestACauseIsOneSentenceWithItsEvidence(t *testing.T) {
	const cures = ", the whole model is feasible."
	for _, c := range []struct {
		from, to string
		want     string
	}{
		{"= 43", "= 4300", "A wrong unit or decimal point: order(3) has the right side 4300, where 7 like it have 40 to 47; divided by 100, to 43"},
		{"bake(3) <= 60", "bake(3) <= 0", "oven_max(3) has the upper bound 0, where 7 like it have 60; with 60, for instance"},
		{"bake(3) <= 60", "bake(3) >= 60", "A row with the wrong sense: oven_max(3) is ≥, where 7 like it are ≤; as ≤"},
		{"bake(3) + buy", "buy", "A term that is missing or misplaced: order(3) has no term in bake(3), where 7 like it have one; with the coefficient 1"},
		{"<= 60", "= 60", "An equality in the place of a limit: oven_max is an equality in all 8 rows, though its name says “max”, and order leaves its columns no room; as ≤"},
	} {
		m, o := bakery(t, c.from, c.to), cause.Options{}
		causes := cause.Find(t.Context(), m, iis.Find(t.Context(), m, iis.Options{}).Conflicts, o).Causes
		if len(causes) == 0 {
			t.Errorf("%s: no cause", c.to)
		} else if got := explain.CauseSummary(m, labels.New(m), causes[0]); got != c.want+cures {
			t.Errorf("got  %s\nwant %s", got, c.want+cures)
		}
	}
}

func TestChangesShowOldAndNewValues(t *testing.T) {
	d := cause.Compare(bakery(t), bakery(t, "+ buy(2) =", "- buy(2) =", "= 44", "= 44.0000000001", "quota(7): buy(7) <= 5\n", ""), nil)
	var got []string
	for _, account := range explain.Changes(d, 1) {
		got = append(append(got, account.Heading), account.Lines...)
	}
	want := []string{
		"Removed 1 row: quota(7)",
		"The factor of buy(2) in order(2) changed sign", "buy(2) in order(2): 1 → -1",
		"The right side of order(4) went from 44 to 44.0000000001", "order(4): = 44 → = 44.0000000001",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}
