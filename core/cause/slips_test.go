package cause_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"infeas/core/cause"
	"infeas/core/model"
)

// each writes a line for each of eight weeks. %[1]d is the week, and further verbs take what values gives.
func each(line string, values func(at int) []any) string {
	var lines strings.Builder
	for at := range 8 {
		arguments := []any{at}
		if values != nil {
			arguments = append(arguments, values(at)...)
		}
		fmt.Fprintf(&lines, line+"\n", arguments...)
	}
	return lines.String()
}

func lp(cost, rows, rest string) string {
	return "Minimize\n" + cost + "Subject To\n" + rows + rest + "End\n"
}

func order(week int) []any { return []any{131 + 37*week%90} }

// plant makes to order in eight weeks, under the rows given.
func plant(rows, rest string) string {
	return lp(each("+ 2 make(%[1]d) + 50 on(%[1]d)", nil), each("order(%[1]d): make(%[1]d) >= %[2]d", order)+rows, rest)
}

var (
	switches = "Binaries\n" + each("on(%d)", nil)
	hoursOf  = func(limit float64) string {
		return each("hours(%[1]d): 0.5 make(%[1]d) <= %[2]v", func(week int) []any { return []any{limit * float64(10+week%3) / 10} })
	}
	link = func(m int) string { return each("link(%[1]d): make(%[1]d) - "+fmt.Sprint(m)+" on(%[1]d) <= 0", nil) }
)

// shops has an order for each of six towns and eight weeks, and lanes that can carry it.
func shops(ordered func(town, week int) float64, lane func(town, week int) float64) string {
	var cost, rows strings.Builder
	for town, name := range towns {
		for week := range 8 {
			at := fmt.Sprintf("(%s,%d)", name, week)
			fmt.Fprintf(&cost, "+ send%s\n", at)
			fmt.Fprintf(&rows, "order%s: send%[1]s >= %v\nlane%[1]s: send%[1]s <= %[3]v\n", at, ordered(town, week), lane(town, week))
		}
	}
	return lp(cost.String(), rows.String(), "")
}

func usual(town, week int) float64 { return float64(41 + 3*town + (5*week+town)%4) }
func ample(town, _ int) float64    { return float64(65 + 3*town) }

func only(holds bool, yes, no float64) float64 { return map[bool]float64{true: yes, false: no}[holds] }

// jobs keeps each pair of five jobs apart, and with self, each job from itself.
func jobs(self bool) string {
	var rows, binaries strings.Builder
	for a, first := range towns[:5] {
		for b, second := range towns[:5] {
			if a < b || a == b && self {
				pair := "(" + first + "," + second + ")"
				gap := map[bool]string{true: "", false: fmt.Sprintf("start(%s) - start(%s)", first, second)}[a == b]
				back := map[bool]string{true: "", false: fmt.Sprintf("start(%s) - start(%s)", second, first)}[a == b]
				fmt.Fprintf(&rows, "before%s: %s + 100 y%[1]s <= %[3]d\nafter%[1]s: %[4]s - 100 y%[1]s <= %[5]d\n", pair, gap, 97-a, back, -3-b)
				fmt.Fprintln(&binaries, "y"+pair)
			}
		}
	}
	return lp("start(ash)\n", rows.String(), "Binaries\n"+binaries.String())
}

func TestSlipsThatPeopleMakeAreNamed(t *testing.T) {
	for name, c := range map[string]struct {
		model        string
		kind         cause.Kind
		fact, mended string
	}{
		"a big M":        {plant(link(100)+hoursOf(160), switches), cause.BigM, "link is switched by on with an M of 100 in all 8 rows", "with an M of 210 (200 is not enough)"},
		"a table's unit": {plant(link(400)+hoursOf(0.16), switches), cause.Unit, "hours has upper bounds of 0.16 to 0.192 in all 8 rows", "multiplied by 1,000"},
		"a binary":       {plant(link(400)+hoursOf(160), switches+each("make(%d)", nil)), cause.Domain, "make is binary in all 8 columns", "with no upper bound"},
		"a wrong set": {
			plant(link(400)+each("hours(%d): "+strings.ReplaceAll(each("+ 0.5 make(%d)", nil), "\n", " ")+"<= 160", nil), switches),
			cause.WrongSet, "hours sums make over all 8 values", "with each row summing its own",
		},
		"an integer": {
			lp("tonnes(0)\n", each("batch(%[1]d): tonnes(%[1]d) = %[1]d.25", nil), "Generals\n"+each("tonnes(%d)", nil)),
			cause.Domain, "tonnes is integer in all 8 columns, though equalities ask it for fractions", "as continuous",
		},
		"a failed join": {
			shops(usual, func(town, week int) float64 { return only(town == 2, 0, ample(town, week)) }),
			cause.Missing, "lane(cedar,0..7) has the upper bound 0 in 8 rows", "for instance",
		},
		"doubled data": {
			shops(func(town, week int) float64 { return only(week == 5, 2, 1) * usual(town, week) }, ample),
			cause.Doubled, "about twice the entries beside them", "divided by 2",
		},
		"swapped series": {
			lp("fibre(0)\n", each("min_fibre(%[1]d): fibre(%[1]d) >= 7.%[1]d\nmax_fibre(%[1]d): fibre(%[1]d) <= 2.%[1]d", nil), ""),
			cause.Swap, "min_fibre crosses max_fibre", "exchanged",
		},
		"self pairs": {jobs(true), cause.Surplus, "pairs an item with itself in 5 of the 15 rows", "without those rows"},
		"a first period": {
			lp(each("+ buy(%d)", nil), each("store(%[1]d): held(%[1]d) - held(%[2]d) - buy(%[1]d) = %[3]d", func(week int) []any {
				return []any{(week + 7) % 8, int(only(week == 0, 90, 0)) - 5 - week%2}
			}), ""),
			cause.Boundary, "store(0) takes held from the last period into the first, and has an opening value as well", "without the last period's term",
		},
	} {
		t.Run(name, func(t *testing.T) {
			r, _ := find(t, read(t, c.model), cause.Options{})
			if len(r.Causes) == 0 {
				t.Fatal("no cause")
			}
			if got := r.Causes[0]; got.Kind != c.kind || !got.Cures || !strings.Contains(got.Fact, c.fact) || !strings.Contains(got.Mended, c.mended) {
				t.Errorf("%s; %s: %s", got.Fact, got.Mended, brief(r))
			}
		})
	}
}

func TestEditsWithNoEvidenceAreOnlyPossibilities(t *testing.T) {
	for name, c := range map[string]struct {
		model string
		kind  cause.Kind
	}{
		"multiply for divide": {plant(link(400)+each("hours(%[1]d): 2 make(%[1]d) + on(%[1]d) <= 160", nil), switches), cause.Inverse},
		"a stale rule":        {plant(link(400)+each("old(%[1]d): make(%[1]d) <= 90", nil), switches), cause.Surplus},
	} {
		r, _ := find(t, read(t, c.model), cause.Options{})
		if at := slices.IndexFunc(r.Causes, func(got cause.Cause) bool { return got.Kind == c.kind }); at < 0 || r.Causes[at].Likely {
			t.Errorf("%s: %s", name, brief(r))
		}
	}
}

func TestOrdinaryDataAreNotAccused(t *testing.T) {
	for name, text := range map[string]string{
		"a lone 0":       shops(usual, func(town, week int) float64 { return only(town == 2 && week == 3, 0, ample(town, week)) }),
		"an outage":      shops(usual, func(town, week int) float64 { return only(town == 2 && week >= 3 && week <= 5, 0, ample(town, week)) }),
		"one large item": shops(func(town, week int) float64 { return only(town == 2 && week == 3, 173, usual(town, week)) }, ample),
		"growth":         shops(func(town, week int) float64 { return usual(town, week) + float64(4*week) }, ample),
		"two rows":       lp("x\n", "cap: x <= 4\ndemand: x >= 9\n", ""),
	} {
		r, infeasible := find(t, read(t, text), cause.Options{})
		if !infeasible || len(r.Places) == 0 || slices.ContainsFunc(r.Causes, func(c cause.Cause) bool { return c.Likely }) {
			t.Errorf("%s: %s", name, brief(r))
		}
	}
}

func TestAModestMissIsAShortage(t *testing.T) {
	m := read(t, shops(func(town, week int) float64 { return usual(town, week) + only(town == 1, float64(10+2*week), 0) }, ample))
	if r, _ := find(t, m, cause.Options{}); !r.NoSlip {
		t.Errorf("%s", brief(r))
	}
}

func TestAnEmptySumIsThePlaceToLook(t *testing.T) {
	m := read(t, shops(usual, ample))
	for i := range m.Rows {
		if strings.HasPrefix(m.Rows[i].Name, "order(elm") {
			m.Rows[i].Terms = nil
		}
	}
	r, _ := find(t, m, cause.Options{})
	if len(r.Places) == 0 || !strings.HasPrefix(m.Rows[r.Places[0].Rows[0]].Name, "order(elm") || !strings.Contains(r.Places[0].Observations[0], "order(elm,0..7) has no term") {
		t.Errorf("%+v", r.Places)
	}
}

func TestAScoreIsTheSumOfItsFeatures(t *testing.T) {
	r, _ := find(t, read(t, plant(link(100)+hoursOf(160), switches)), cause.Options{})
	for _, c := range r.Causes {
		rest := c.Score
		for _, f := range c.Features {
			rest -= f.Share
		}
		if rest > 0.05 || rest < -0.05 || len(c.Features) == 0 {
			t.Errorf("%v is not the sum of %v", c.Score, c.Features)
		}
	}
	if len(r.Causes) == 0 || !r.Causes[0].Likely || !slices.Contains(r.Causes[0].Members(read(t, plant(link(100)+hoursOf(160), switches))), model.RowMember(8, model.Upper)) {
		t.Errorf("%s", brief(r))
	}
}
