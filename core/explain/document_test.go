package explain_test

import (
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/core/workspace"
)

const markup = `<script>&"*_|`

// deskReport is that of a shortage in weeks that are out of order, with markup in each kind of name.
func deskReport(t *testing.T) (page, markdown string) {
	source := "min make(1)\nst\n"
	for _, week := range []int{10, 2, 9, 1} {
		source += fmt.Sprintf("need(%d): make(%[1]d) >= %d\nroom(%[1]d): make(%[1]d) <= 10\n", week, 10+week)
	}
	m := read(t, source+"odd: other >= 2\nbounds\nother <= 1\nend")
	m.Name, m.Rows[8].Name, m.Columns[4].Name = markup, markup+"row", markup+"column"
	work := workspace.New(m)
	for _, err := range []error{work.AddToGroup(markup, "room*"), work.Weigh("group:"+markup, workspace.Weight, "never"), work.Weigh("col:*", workspace.Weight, "never")} {
		if err != nil {
			t.Fatal(err)
		}
	}
	d := diagnose.Run(t.Context(), m, diagnose.Options{Repair: work.RelaxOptions()}, 5)
	if err := work.Pin(markup, d.Repair.Repair); err != nil {
		t.Fatal(err)
	}
	r := explain.NewReport(d, explain.Options{Summary: new(work.Summary(d.Repair.Repair)), Warnings: []string{markup}})
	var out strings.Builder
	if err := r.WriteHTML(&out); err != nil {
		t.Fatal(err)
	}
	return out.String(), r.Markdown()
}

var tag = regexp.MustCompile(`</?([a-z0-9]+)[^>]*>`)

func pageWords(page string) []string {
	_, body, _ := strings.Cut(page, "<body>")
	return strings.Fields(html.UnescapeString(tag.ReplaceAllString(body, " ")))
}

func TestThePageEscapesNamesAndNeedsNothingElse(t *testing.T) {
	page, _ := deskReport(t)
	for _, found := range tag.FindAllStringSubmatch(page, -1) {
		if !slices.Contains(strings.Fields("html head meta title style body h1 h2 h3 h4 p ul li div table thead tr th td"), found[1]) {
			t.Errorf("the page has %s", found[0])
		}
	}
	if outside := regexp.MustCompile(`url\(|@import|src=|href=`).FindString(page); outside != "" {
		t.Errorf("the page refers to another file with %s", outside)
	}
	words := strings.Join(pageWords(page), " ")
	for _, phrase := range []string{
		"Protected The repair may not move " + markup + " (group)", markup + " now objective ~10 ~10", "need 1 4 of 4 22 -50%",
		"need(1) ≥ 11 → 10 -1 -9.1% need(2) ≥ 12 → 10 -2 -17% need(9) ≥ 19 → 10 -9 -47% need(10) ≥ 20 → 10 -10 -50% " + markup + "row",
		"1 2 9 10 need -1 -2 -9 -10", "1 2 9 10 make 10* 10* 10* 10*", markup + "column 1*", "Warnings " + markup,
	} {
		if !strings.Contains(words, phrase) {
			t.Errorf("no %q in\n%s", phrase, words)
		}
	}
}

func TestMarkdownSaysWhatThePageDoes(t *testing.T) {
	page, markdown := deskReport(t)
	notation := regexp.MustCompile(`(?m)\\.|^\|-.*|^#+ |^- |\*\*|\|`)
	plain := notation.ReplaceAllStringFunc(markdown, func(found string) string {
		if escaped, ok := strings.CutPrefix(found, `\`); ok {
			return escaped
		}
		return " "
	})
	if got, want := strings.Fields(html.UnescapeString(plain)), pageWords(page); !slices.Equal(got, want) {
		t.Errorf("Markdown says\n%s\nand the page\n%s", got, want)
	}
}

func TestRoundingPastZeroIsNoCauseForCaution(t *testing.T) {
	m := read(t, "min stock\nst\nsafety: stock >= 8000\nend")
	for bound, want := range map[float64]string{-1e-5: "", -1: "It makes the right side of safety negative."} {
		repair := &relax.Repair{Moves: []relax.Move{{Member: model.RowMember(0, model.Lower), Bound: 8000, NewBound: bound, Defines: -1}}}
		if got := explain.NewWording(m, labels.New(m)).Caution(repair); got != want {
			t.Errorf("at %g the caution is %q", bound, got)
		}
	}
}
