package explain_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"infeas/core/explain"
	"infeas/core/format"
	"infeas/core/model"
	"infeas/core/relax"
	"infeas/internal/testmodels"
)

func read(t *testing.T, source string) *model.Model {
	t.Helper()
	m, _, err := format.Read(t.Context(), strings.NewReader(source), "test", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// rows makes a model of constraints that semicolons separate.
func rows(t *testing.T, body string) *model.Model {
	t.Helper()
	return read(t, "min\nst\n"+strings.ReplaceAll(body, ";", "\n")+"\nend\n")
}

func analyse(t *testing.T, m *model.Model) *explain.Report {
	t.Helper()
	r := explain.Analyse(t.Context(), m, explain.Options{})
	if len(r.Findings) == 0 {
		t.Fatalf("no conflict: %s", r.Text(0))
	}
	return r
}

func TestSentences(t *testing.T) {
	for body, want := range map[string]string{
		"packing: 0.1 x1 + 0.25 x2 <= 135; bounds; x2 >= 650": "packing requires 0.1 x1 + 0.25 x2 to be at most 135. " +
			"But x2 ≥ 650 and x1 ≥ 0 force it to at least 162.5: over by 27.5.",
		"need: 2 x >= 10; cap: x <= 2":    "need requires 2 x to be at least 10. But cap (x ≤ 2) limits it to at most 4: short by 6.",
		"after: a - b <= -5; due: b <= 3": "after requires b - a to be at least 5. But due (b ≤ 3) and a ≥ 0 limit it to at most 3: short by 2.",
		"d[1]: a >= 30; d[2]: b >= 40; d[3]: c >= 50; s: a + b + c - e <= 90; t: e <= 10": "The 3 rows d[1..3] require a total of at least 120 " +
			"(30 to 50 each). But s (a + b + c - e ≤ 90) and t (e ≤ 10) limit it to at most 100: short by 20.",
		"r: >= 18":                             "r has no terms, so it is always 0, yet it must be at least 18.",
		"bounds; 6 <= x <= 2":                  "x must be at least 6 and at most 2: its bounds cross by 4.",
		"a: x + y >= 1.0000004; b: x + y <= 1": " by 4e-07. So small a difference suggests numbers that were rounded.",
		"r: 2 k - 4 j = 5; bounds; k free; j free; general; k j":       "Each of its terms is then a multiple of 2, so they never add up to 5.",
		"p: a + b = 1; q: b + c = 1; r: a + c = 1; binary; a b c":      "= 0.5), but not while",
		"on: b = 1 -> x <= 3; off: b = 0 -> x <= 1; r: x >= 5; bin; b": "that cannot be met, whichever way b is set.",
		"r: x >= 1; s: x <= 2; bounds; 5 <= x <= 9; semi; x":           "but not while x is either 0 or ≥ 5.",
		"r: x >= 1; s: y >= 1; sos; pick: S1:: x:1 y:2":                "but not while pick allows at most one column to differ from 0.",
		"disc: [ x^2 + y^2 ] <= 2; line: x + y >= 4":                   "line requires x + y to be at least 4. But disc (x² + y² ≤ 2)",
		"area: [ x * y ] >= 20; bounds; x <= 4; y <= 4":                "area requires x·y ≥ 20.",
		"1: x >= 2; 2: x <= 1":                                         `"1" requires x to be at least 2. But "2" (x ≤ 1)`,
	} {
		if got := strings.Join(analyse(t, rows(t, body)).Findings[0].Sentences, " "); !strings.Contains(got, want) {
			t.Errorf("%s\n got %s\nwant %s", body, got, want)
		}
	}
}

// network is a sound plan: in each of 12 weeks, 2 plants serve 6 stores.
func network(t *testing.T, seed int) *model.Model {
	t.Helper()
	rng := testmodels.Seeded(seed)
	var body strings.Builder
	for week := range 12 {
		for store := range 6 {
			fmt.Fprintf(&body, "demand[s%d,%d]: ship[p0,s%[1]d,%[2]d] + ship[p1,s%[1]d,%[2]d] >= %d;", store, week, 20+rng.IntN(30))
		}
		for plant := range 2 {
			fmt.Fprintf(&body, "output[p%d,%d]: make[p%[1]d,%[2]d]", plant, week)
			for store := range 6 {
				fmt.Fprintf(&body, " - ship[p%d,s%d,%d]", plant, store, week)
			}
			fmt.Fprintf(&body, " = 0; hours[p%d,%d]: 2 make[p%[1]d,%[2]d] <= 310;", plant, week)
		}
	}
	return rows(t, body.String())
}

func rowNamed(m *model.Model, name string) *model.Row {
	return &m.Rows[slices.IndexFunc(m.Rows, func(row model.Row) bool { return row.Name == name })]
}

func TestPlantedErrorIsTheTopSuspect(t *testing.T) {
	for _, planted := range []struct {
		name, reason string
		plant        func(m *model.Model, row *model.Row)
	}{
		{"demand[s2,5]", "where 71 like it have 20 to", func(_ *model.Model, row *model.Row) { row.Lower *= 100 }},
		{"demand[s2,5]", "has no terms, where 71 like it have some", func(_ *model.Model, row *model.Row) { row.Terms = nil }},
		{"hours[p1,3]", "has the upper bound 3.1, where", func(_ *model.Model, row *model.Row) { row.Upper = 3.1 }},
		{"hours[p1,3]", "has the upper bound -310, where", func(_ *model.Model, row *model.Row) { row.Upper = -310 }},
		{"hours[p1,3]", "the coefficient 200, where", func(_ *model.Model, row *model.Row) { row.Terms[0].Coef = 200 }},
		{"output[p1,3]", "has no term in make", func(_ *model.Model, row *model.Row) { row.Terms = row.Terms[1:] }},
		{"output[p1,3]", "the coefficient -1, where", func(_ *model.Model, row *model.Row) { row.Terms[0].Coef = -1 }},
		{"ship[p0,s0,0]", "has the lower bound 900, where", func(m *model.Model, _ *model.Row) {
			m.SetBound(model.ColumnMember(0, model.Lower), 900)
		}},
	} {
		for seed := range 5 {
			m := network(t, seed)
			var row *model.Row
			if !strings.HasPrefix(planted.name, "ship") {
				row = rowNamed(m, planted.name)
			}
			planted.plant(m, row)
			suspects := analyse(t, m).Findings[0].Suspects
			if len(suspects) == 0 || m.NameOf(suspects[0].Member) != planted.name || !strings.Contains(suspects[0].Reason, planted.reason) {
				t.Errorf("seed %d: want %s, %s; got %+v", seed, planted.name, planted.reason, suspects)
			}
		}
	}
}

func TestHonestShortageHasNoSuspect(t *testing.T) {
	for seed := range 20 {
		m := network(t, seed)
		for i := range m.Rows {
			if strings.HasPrefix(m.Rows[i].Name, "hours") {
				m.Rows[i].Upper = 200
			}
		}
		for _, finding := range analyse(t, m).Findings {
			if len(finding.Suspects) > 0 {
				t.Errorf("seed %d: %+v", seed, finding.Suspects)
			}
		}
	}
}

func TestDefaultBoundOfAnIntegerIsSuspect(t *testing.T) {
	m := read(t, "NAME\nROWS\n G r\nCOLUMNS\n M 'MARKER' 'INTORG'\n n r 1\n M 'MARKER' 'INTEND'\nRHS\n B r 3\nENDATA\n")
	top := analyse(t, m).Findings[0].Suspects[0]
	if top.Member != model.ColumnMember(0, model.Upper) || !strings.Contains(top.Reason, "default") {
		t.Errorf("got %+v", top)
	}
}

func TestLargeConflictFitsOneScreenAndLeadsWithTheLoneRow(t *testing.T) {
	m := network(t, 1)
	limit := model.Row{Name: "co2_cap", Lower: -model.Inf, Upper: 1150}
	for j, c := range m.Columns {
		if strings.HasPrefix(c.Name, "make") {
			limit.Terms = append(limit.Terms, model.Term{Col: j, Coef: 0.5})
		}
	}
	m.Rows = append(m.Rows, limit)
	page := analyse(t, m).Text(80)
	lines := strings.Split(strings.TrimSuffix(page, "\n"), "\n")
	tooWide := slices.ContainsFunc(lines, func(line string) bool { return utf8.RuneCountInString(line) > 80 })
	if len(lines) > 23 || tooWide || !strings.Contains(page, "Why       co2_cap requires a weighted sum of make[p0..1,0..11]") {
		t.Error(page)
	}
	full := explain.Analyse(t.Context(), m, explain.Options{Full: true})
	page = full.Text(80)
	for _, k := range full.Findings[0].Conflict.Members {
		if !strings.Contains(page, m.NameOf(k)) {
			t.Fatalf("the full report lacks %s", m.NameOf(k))
		}
	}
}

func TestEveryKindOfModelGetsWholeSentences(t *testing.T) {
	for seed := range 300 {
		rng := testmodels.Seeded(seed)
		m := testmodels.RandomLP(rng, 5, 4).WithoutObjective()
		for j := range m.Columns {
			c := &m.Columns[j]
			c.Lower, c.Upper, c.Integer = max(c.Lower, -5), min(c.Upper, 5), rng.IntN(2) == 0
		}
		switch last := len(m.Columns) - 1; seed % 5 {
		case 0:
			m.Columns[0].Lower, m.Columns[0].Upper, m.Columns[0].Threshold = 0, 5, 4
		case 1:
			m.Columns[0].Lower, m.Columns[0].Upper, m.Columns[0].Integer = 0, 1, true
			m.Rows[0].When = &model.Indicator{Value: 1}
		case 2:
			m.Rows[0].Quad = []model.QuadTerm{{I: rng.IntN(last + 1), J: last, Coef: 1}}
		case 3:
			m.Sets = []model.Set{{Name: "pick", Order: 1, Terms: []model.Term{{Col: last, Coef: 1}, {Col: 0, Coef: 2}}[:min(2, last+1)]}}
		}
		r := explain.Analyse(t.Context(), m, explain.Options{})
		page := r.Text(80) + r.Markdown()
		for _, flaw := range []string{"NaN", "∞", "%!", " ,", " .", "With that"} {
			if strings.Contains(page, flaw) {
				t.Fatalf("seed %d: %q in\n%s", seed, flaw, r.Text(80))
			}
		}
	}
}

// A new bound must work as printed, though it is rounded.
func TestPrintedCuresCure(t *testing.T) {
	checked := 0
	for seed := range 300 {
		m := testmodels.RandomLP(testmodels.Seeded(seed), 6, 5)
		r := explain.Analyse(t.Context(), m, explain.Options{})
		_, cures, _ := strings.Cut(r.Markdown(), "## Cure")
		cures, _, _ = strings.Cut(cures, "## Repair")
		for line := range strings.Lines(cures) {
			var name, relation string
			var old, bound float64
			if _, err := fmt.Sscanf(line, "| %s %s %g | → %g |", &name, &relation, &old, &bound); err != nil {
				continue
			}
			members := r.Findings[0].Conflict.Members
			k := members[slices.IndexFunc(members, func(k model.Member) bool {
				return m.NameOf(k) == name && (k.Side == model.Lower) == (relation == "≥")
			})]
			cured := m.Clone()
			cured.SetBound(k, bound)
			if v := explain.Analyse(t.Context(), cured, explain.Options{}).Verdict; v.Status != model.Feasible {
				t.Errorf("seed %d: %s leaves the model %v", seed, line, v.Status)
			}
			checked++
		}
	}
	if checked < 100 {
		t.Errorf("only %d cures were checked", checked)
	}
}

func TestReportsOfOtherOutcomes(t *testing.T) {
	protectAll := func(m *model.Model) explain.Options {
		return explain.Options{Repair: relax.Options{Weights: model.NewTable(m, relax.Never)}}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	clash, large := rows(t, "a: x >= 2; b: x <= 1"), network(t, 1)
	for want, r := range map[string]*explain.Report{
		"The maximum of its objective is 6.": explain.Analyse(t.Context(), read(t, "max 2 x\nst\nx <= 3\nend"), explain.Options{}),
		"Its objective is unbounded":         explain.Analyse(t.Context(), read(t, "max x\nend"), explain.Options{}),
		"solvers disagree":                   analyse(t, rows(t, "a: x >= 1.0000004; b: x <= 1")),
		"2 separate conflicts":               analyse(t, rows(t, "a: x <= -1; b: y <= -1")),
		"No repair exists":                   explain.Analyse(t.Context(), clash, protectAll(clash)),
		"(unfinished)":                       explain.Analyse(stopped, large, explain.Options{}),
	} {
		if page := r.Text(200); !strings.Contains(page, want) {
			t.Errorf("want %q in\n%s", want, page)
		}
	}
	if page := explain.Analyse(t.Context(), clash, protectAll(clash)).Text(80); strings.Contains(page, "Cure") {
		t.Errorf("a protected member is offered as a cure:\n%s", page)
	}
}

func TestNamesStayText(t *testing.T) {
	m := rows(t, "a: x >= 2; b: x <= 1")
	m.Name, m.Rows[0].Name, m.Rows[1].Name, m.Columns[0].Name = "# <b>", "\x1b[2J", "[x](http://y)|", "<script>*"
	r := analyse(t, m)
	if page := r.Text(80); strings.Contains(page, "\x1b") || !strings.Contains(page, `\x1b[2J`) {
		t.Errorf("%q", page)
	}
	page := r.Markdown()
	for _, markup := range []string{"\x1b", "<b>", "<script>", "[x](", "http://", ")|"} {
		if strings.Contains(page, markup) {
			t.Errorf("%q in\n%s", markup, page)
		}
	}
}

func TestPlanningCollection(t *testing.T) {
	for file, want := range map[string][]string{
		"supply-52":    {"demand(store15,0)", "demand(store7,26)", "ship(plant0,store23,51)"},
		"dispatch-168": {"balance[bus2,115..119]"},
		"carbon-168":   {"co2_cap"},
	} {
		m, _, err := format.ReadFile(t.Context(), testmodels.Path(t, "planning", file+".mps.gz"), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, finding := range analyse(t, m).Findings {
			got = append(got, finding.Suspects[0].Alike.Label)
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", file, got, want)
		}
	}
}
