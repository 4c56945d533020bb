package labels_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"

	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

// expand writes out the choices in braces, as a shell does: x{1|2} is x1 and x2.
func expand(patterns ...string) (names []string) {
	for _, pattern := range patterns {
		before, rest, found := strings.Cut(pattern, "{")
		choices, after, _ := strings.Cut(rest, "}")
		if !found || !strings.Contains(choices, "|") {
			names = append(names, pattern)
			continue
		}
		for choice := range strings.SplitSeq(choices, "|") {
			names = append(names, expand(before+choice+after)...)
		}
	}
	return names
}

func withRows(names ...string) *model.Model {
	m := &model.Model{}
	for _, name := range names {
		m.Rows = append(m.Rows, model.Row{Name: name, Upper: model.Inf})
	}
	return m
}

func row(i int) model.Member { return model.RowMember(i, model.Lower) }

func TestLinopysSerialNumberIsNoIndex(t *testing.T) {
	m := withRows("need#0", "cap#1")
	for writer, want := range map[string]string{"linopy": "cap", "Zimpl": "cap[1]"} {
		if m.Writer = writer; labels.New(m).Label(row(1)) != want {
			t.Errorf("by %s: got %s, want %s", writer, labels.New(m).Label(row(1)), want)
		}
	}
}

func TestLabelsOfEveryStyle(t *testing.T) {
	// The label is that of the first name, among all of them.
	for names, want := range map[string]string{
		"c_e_bal({_400_|220_220kV}_2011_01_01_0{0|1}_00_00)_":                          "bal[400,2011-01-01 00:00]",
		"c_u_cap(_r1_{2|3}__free_line_r1__power___2005_01_05_09_00_)_":                 "cap[r1_2,free_line_r1,power,2005-01-05 09:00]",
		"X(INITIAL__B_2002_10_31__0) X(_{A|C|D}_2002_1{0|2}_31___B_2002_10_31__{0|1})": "X(INITIAL,B,2002-10-31,0)",
		"Gen_p(2011-01-010{1|2}:00:00,364_Wind)#2144":                                  "Gen_p(2011-01-01 01:00,364_Wind)",
		"p_nom(DE_{0|1})#1":                      "p_nom(DE_0)",
		"co2#7 p(a)#8":                           "co2",
		"flow[(ocgt,demand),2030,{18:18|19:20}]": "flow[ocgt,demand,2030,18]",
		"Build({N_NG_CC|S_NG_CC|N_Wind|S_Wind|S_PV_1}_{2020|2030})":                       "Build(N_NG_CC,2020)",
		"flow({gas_bus_pp_gas|pp_gas_el_bus}_0_{1|2}) c_e_bal({gas_bus|el_bus}_0_{1|2})_": "flow[gas_bus,pp_gas,0,1]",
		"out({1|2}_{Mid|North}_{Gas_plant|PV}_Elec) dsm({Mid|North}_{Elec|Heat})":         "out(1,Mid,Gas_plant,Elec)",
		"work({W1|W2}_{Mon|Tue}_{day|night})":                                             "work(W1,Mon,day)",
		"y({A|B|C}_{A_B|B_C}) bal({A|B|C})":                                               "y(A,A,B)",
		"p({Gas|Wind}_{0|1}_2015_01_01_0{0|1}_00_00)":                                     "p(Gas_0,2015-01-01 00:00)",
		"r_l_cap(a)_ r_u_cap(a)_":                                                         "cap[a].lb",
		"c_u__pyomo_gdp_hull_reformulation_relaxedDisjuncts(1)__x(2)_bounds_(ub)_":        "hull_relaxedDisjuncts_x_bounds[1,2,ub]",
		"FORt_reverse_18c06":                                                              "FORt_reverse",
		"x(New_York,Chicago) x(Reno,Chicago)":                                             "x(New_York,Chicago)",
		"x_('a',_Timestamp('2030-01-01T06:30:15'))":                                       "x(a,2030-01-01 06:30:15)",
		"x#1#2":    "x[1,2]",
		"x<a;b>":   "x[a,b]",
		"x{a,b}":   "x[a,b]",
		"ship_a_1": "ship_a_1",
		"12":       `"12"`,
		"a\x1b[1]": `a\x1b[1]`,
	} {
		if got := labels.New(withRows(expand(strings.Fields(names)...)...)).Label(row(0)); got != want {
			t.Errorf("%s: got %s, want %s", names, got, want)
		}
	}
}

func TestSpansOfFamilies(t *testing.T) {
	for names, want := range map[string]string{
		"s[bus3,{116|115}] cap s[bus3,117]":                "s[bus3,115..117] cap",
		"s[bus{9|10},1]":                                   "s[bus9..10,1]",
		"c_e_x(1_2)_ c_u_x(2_2)_":                          "x[1..2,2]",
		"x{1|2|3|7}":                                       "x{1..3,7}",
		"x{1|3|5|7}":                                       "x{1,…,7}",
		"demand_{Oslo|Rome|Paris}":                         "demand_{Oslo,Rome,Paris}",
		"demand_{Oslo|Rome|Paris|New_York}":                "demand_{Oslo,…,New_York}",
		"ship_a_1 ship_b_1 ship_c_2":                       "ship_{a,b,c}_1..2",
		"ship.{a|b|c}.{1|2}":                               "ship.{a,b,c}.1..2",
		"ramp_up_1 ramp_down_1 max_fat max_salt max_sugar": "ramp_up_1 ramp_down_1 max_fat max_salt max_sugar",
		"g(1)#7 g(2)#8":                                    "g(1..2)",
		"x x[1] x[1,2]":                                    "x[*,*]",
		"b(2011_01_01_0{6|7|8}_00_00)":                     "b(2011-01-01 06:00..08:00)",
		"b[2011-01-01T0{6|7|9}:00] b[2011-01-01T08:00,x]":  "b[2011-01-01 06:00..09:00,*]",
		"a_rather_long_name[{morning|evening|night},{Saturday|Sunday},{north_side|south_side}]": "a_rather_long_name[{morning,evening,night},{Saturday,Sunday},*]",
		"{a|b|c|d|e|f|g|h|i|j|k|l}x_c": "{ax,…,lx}_c",
	} {
		m := withRows(expand(strings.Fields(names)...)...)
		l := labels.New(m)
		var spans []string
		for _, group := range l.Fold(m.Members()) {
			spans = append(spans, l.Span(group))
		}
		if got := strings.Join(spans, " "); got != want {
			t.Errorf("%s: got %s, want %s", names, got, want)
		}
	}
}

func TestDimensionsAreInOrder(t *testing.T) {
	l := labels.New(withRows(expand("x[{Jan|Feb},{10|9},{3:4|1:2},{2030-02-01|2030-01-31},{b10|b9}]")...))
	f := l.Family(row(0))
	var got []string
	for _, d := range f.Dimensions {
		got = append(got, fmt.Sprint(d.Kind, d.Values))
	}
	want := []string{"0 [Jan Feb]", "1 [9 10]", "3 [1:2 3:4]", "2 [2030-01-31 2030-02-01]", "0 [b9 b10]"}
	if !slices.Equal(got, want) || f.TimeDimension() != 3 || !slices.Equal(l.Index(row(0)), []int32{0, 1, 1, 1, 1}) {
		t.Errorf("got %q, time at %d, index %v", got, f.TimeDimension(), l.Index(row(0)))
	}
}

func TestKeysSurviveAChangeOfSenseOrSerialNumber(t *testing.T) {
	for _, c := range []struct {
		a, b string
		same bool
	}{{"c_u_x(1)_", "c_e_x(1)_", true}, {"x(1)#317", "x(1)#318", true}, {"r_l_x(1)_", "r_u_x(1)_", false}, {"x#1", "x#2", false}} {
		if same := labels.Key(c.a) == labels.Key(c.b); same != c.same {
			t.Errorf("%s and %s: same is %v", c.a, c.b, same)
		}
	}
}

func TestNamelessRowsAreGroupedByStructure(t *testing.T) {
	m := &model.Model{Columns: []model.Column{{Name: "x"}, {Name: "y"}}}
	for i := range 30 {
		r := model.Row{Name: fmt.Sprintf("c_u_x%d_", i), Lower: -model.Inf, Terms: []model.Term{{Col: 0, Coef: 1}}}
		if i >= 10 {
			r.Lower, r.Terms = 0, append(r.Terms, model.Term{Col: 1, Coef: -2})
		}
		m.Rows = append(m.Rows, r)
	}
	l := labels.New(m)
	var got []string
	for _, f := range l.Families(model.KindRow) {
		got = append(got, f.Name+": "+f.Shape)
	}
	if want := []string{"x0…x9: ≤ rows of 1 term", "x10…x29: equalities of 2 terms of both signs"}; !slices.Equal(got, want) || !l.Nameless() || l.Label(row(3)) != "x3" {
		t.Errorf("got %q, nameless %v, label %s", got, l.Nameless(), l.Label(row(3)))
	}
}

func TestFactorSaysOnceWhatTheFirstTwoShare(t *testing.T) {
	for names, want := range map[string]string{
		"bal[400,mon] bal[387,mon] bal[387,tue]":          "bal at mon [400 387]",
		"bal[400,mon] p[mon,gas] bal[387,tue] p[mon,oil]": "at mon [bal[400] p[gas]]",
		"a[1] b[2]": " [a[1] b[2]]",
		"x_{1|2}":   " [x_1 x_2]",
	} {
		m := withRows(expand(strings.Fields(names)...)...)
		if heading, rest := labels.New(m).Factor(m.Members()[:2]); fmt.Sprint(heading, " ", rest) != want {
			t.Errorf("%s: got %q %q", names, heading, rest)
		}
	}
}

func TestScopeKeepsAValueThatOneMemberContradicts(t *testing.T) {
	m := withRows("a[x,mon]", "b[x,mon]", "c[x,tue]", "c[y,mon]")
	if s := labels.New(m).Scope(m.Members()[:3]); s.Label(row(0)) != "a[mon]" || !slices.Equal(s.Shared, []string{"x"}) {
		t.Errorf("got %s at %q", s.Label(row(0)), s.Shared)
	}
}

func TestFitKeepsWhatTellsApart(t *testing.T) {
	for _, c := range []struct {
		texts string
		width int
		want  string
	}{
		{"max_{output|input}_flows_limit_vintage_method[wind,2030,7]", 30, "max_output_flows…[wind,2030,7] max_input_flows…[wind,2030,7]"},
		{"power_balance[{400|387},2011-01-01]", 20, "power_balance[400…] power_balance[387…]"},
		{"short", 5, "short"},
		{"balance[{Oslo,Rome,Paris,Bern},7]", 25, "balance[{Oslo,Rome,…},7]"},
	} {
		if got := strings.Join(labels.Fit(expand(c.texts), c.width), " "); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestFitNeverMakesTwoTextsAlike(t *testing.T) {
	for seed := range 300 {
		rng := testmodels.Seeded(seed)
		words := []string{"a", "_", "flow", "[", "]", ",", "2011-01-01", " ", "06:00", "北", "Limit", "1"}
		texts := make([]string, 1+rng.IntN(20))
		for at := range texts {
			for range 1 + rng.IntN(12) {
				texts[at] += words[rng.IntN(len(words))]
			}
		}
		width, owners := 4+rng.IntN(30), map[string]string{}
		for at, short := range labels.Fit(texts, width) {
			if other, taken := owners[short]; taken && other != texts[at] || runewidth.StringWidth(short) > width {
				t.Fatalf("seed %d, width %d: %q became %q, as did %q", seed, width, texts[at], short, other)
			}
			owners[short] = texts[at]
		}
	}
}

func TestSelectorsTakeLabels(t *testing.T) {
	m := withRows(expand("c_e_bal(_{400|387}__2011_01_01_0{0|1}_00_00)_", "bal_total")...)
	l := labels.New(m)
	for selector, want := range map[string]int{
		"bal[400,2011-01-01 00:00]@lower": 1, "bal[400, *]": 4, "row:bal": 8, "c_e_bal(_400_*": 4,
		"bal*":       2, // it matches an exact name, so it means what it always did
		"bal[401,*]": 0,
	} {
		s, _ := model.ParseSelector(selector)
		if found, err := l.Match(m, s); len(found) != want || (err != nil) != (want == 0) {
			t.Errorf("%s: %d members, %v", selector, len(found), err)
		}
	}
}

func TestTablesOfNames(t *testing.T) {
	m := withRows("c1", "c_u_x2_")
	for table, want := range map[string]string{
		"c1,supply[a,1]\nx2,cap": "supply[a,1] cap []",
		"\ufeffMy names;;\r\n\r\nOwn;File\r\n\"s[a;1]\";c1\r\ncap;x2": "s[a,1] cap []",
		"Equations 1 to 2\n  c1   supply(New York,1)\n  c_u_x2_  cap": "supply(New York,1) cap []",
		"0\trow\trow:c1\ts\n1\trow\tx2\tcap\n2\trow\tc9\tz":           `s cap [n.csv:3: "c9" is not in the model (1 such line in all)]`,
		"c1,s":       "s x2 [n.csv: names 1 of the model's 2 rows and columns; the rest keep the file's names]",
		"c1,s\nc1,t": `n.csv:2: "c1" is called "t" here and "s" on line 1`,
		"c1\nx2":     `n.csv: no line pairs a name of the model, such as "c1", with another name`,
		"PK\x03\x04": "n.csv: this is a workbook",
	} {
		l, warnings, err := labels.Read(m, strings.NewReader(table), "n.csv")
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(l.Label(row(0)), " ", l.Label(row(1)), " ", warnings)
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q:\n got %s\nwant %s", table, got, want)
		}
	}
}

// checkLabels fails if two labels are the same, or if one could harm a terminal.
func checkLabels(t *testing.T, m *model.Model, l *labels.Labels) {
	t.Helper()
	for _, kind := range []model.Kind{model.KindRow, model.KindColumn} {
		seen := map[string]bool{}
		for _, label := range l.Labels(kind) {
			if seen[label] || strings.ContainsAny(label, "\x1b\n\x00") {
				t.Fatalf("the label %q repeats or holds a control character", label)
			}
			seen[label] = true
		}
	}
	for _, group := range l.Fold(m.Members()) {
		if heading, _ := l.Factor(group[:min(len(group), 50)]); strings.ContainsAny(l.Span(group)+heading, "\x1b\n\x00") {
			t.Fatalf("a control character in %q or %q", l.Span(group), heading)
		}
	}
}

func FuzzLabels(f *testing.F) {
	f.Add("x[1,2] c_e_x(1_3)_ x_a_1 x[1,2] x[1,2]~2", "x_a_1,y")
	f.Add("a_b a_c a_d b(_a__2011_01_01_00_00)#3 b(12:00)", "a_b;\"q")
	f.Fuzz(func(t *testing.T, names, table string) {
		m := withRows(strings.Split(names, " ")...)
		checkLabels(t, m, labels.New(m))
		if l, _, err := labels.Read(m, strings.NewReader(table), "n.csv"); err == nil {
			checkLabels(t, m, l)
			labels.Fit(l.Labels(model.KindRow), len(table))
		}
	})
}

func BenchmarkNew(b *testing.B) {
	m := &model.Model{}
	for i := range 350_000 {
		m.Rows = append(m.Rows, model.Row{Name: fmt.Sprintf("c_e_balance(bus_%d_gas_plant_0_%d)_", i/8760, i%8760)})
	}
	for b.Loop() {
		labels.New(m)
	}
}
