package explain_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"infeas/core/diagnose"
	"infeas/core/explain"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/internal/testmodels"
)

// tell returns the accounts of a model's separate conflicts, with no search for causes.
func tell(t *testing.T, m *model.Model, mostLines int) (*explain.Wording, *diagnose.Diagnosis, []explain.Account) {
	t.Helper()
	a := diagnose.New(m, diagnose.Options{})
	a.FindSeparate(t.Context(), explain.DefaultLimit)
	if len(a.Diagnosis().Findings) > 0 {
		a.FindRemedies(t.Context(), 0)
	}
	w := explain.NewWording(m, labels.New(m))
	return w, a.Diagnosis(), w.Accounts(a.Diagnosis(), mostLines)
}

func joined(lines []explain.Line) string {
	var out []string
	for _, l := range lines {
		out = append(out, strings.Join(strings.Fields(strings.Join([]string{l.Role, l.Name, l.Says, l.Amount, l.Note}, " ")), " "))
	}
	return strings.Join(out, "; ")
}

func TestOneWrongFormulaIsOnePatternToldAsAChain(t *testing.T) {
	var body strings.Builder
	for at, plant := range []string{"N_Coal_ST", "S_NG_CC", "S_Wind"} {
		fmt.Fprintf(&body, "c_l_Only_Suspend_Built(%[1]s_2020)_: SuspendedCapacity(%[1]s_2020) - Built(%[1]s) >= 0;"+
			"c_e_Not_Suspendable(%[1]s_2020)_: SuspendedCapacity(%[1]s_2020) = 0; c_l_Existing(%[1]s)_: Built(%[1]s) >= %d;", plant, 5+at)
	}
	_, _, accounts := tell(t, rows(t, body.String()), 7)
	if len(accounts) != 1 {
		t.Fatalf("%d accounts", len(accounts))
	}
	a := accounts[0]
	built := strings.TrimPrefix(a.Lines[0].Says, "Built ≥ ")
	if want := "Existing Built ≥ " + built + "; Only_Suspend_Built SuspendedCapacity - Built ≥ 0; Not_Suspendable SuspendedCapacity = 0"; joined(a.Lines) != want ||
		a.Title != "3 conflicts of one pattern, for N_Coal_ST, S_NG_CC and S_Wind" || !strings.HasSuffix(a.Where, ", 2020") ||
		a.Closing != "Together: "+built+" ≤ Built ≤ SuspendedCapacity ≤ 0" {
		t.Errorf("%s\n%s\n%s\n%s", a.Title, a.Where, joined(a.Lines), a.Closing)
	}
}

func TestChains(t *testing.T) {
	for body, want := range map[string]string{
		"a: 2 x >= 10; b: x - 3 y <= 1; c: y <= 1":                 "Together: 5 ≤ x ≤ 3 y + 1 ≤ 4",
		"a: x <= -6; b: x + y >= 2; c: y <= 7; bounds; x free":     "Together: -6 ≥ x ≥ -y + 2 ≥ -5",
		"a: x + y >= 3; b: x - y >= 0; c: x + 2 y <= 1; d: x <= 1": "",
	} {
		if _, _, accounts := tell(t, rows(t, body), 7); accounts[0].Closing != want && accounts[0].Closing != otherWayRound[want] {
			t.Errorf("%s: got %q, want %q", body, accounts[0].Closing, want)
		}
	}
}

// otherWayRound holds each chain from its other end, which is as true.
var otherWayRound = map[string]string{"Together: -6 ≥ x ≥ -y + 2 ≥ -5": "Together: 7 ≥ y ≥ -x + 2 ≥ 8"}

// In any ledger, what is needed exceeds what is available by the miss that the
// sentences give, and every member is on one line.
func TestLedgersBalance(t *testing.T) {
	checked := 0
	for seed := range 300 {
		rng := testmodels.Seeded(seed)
		m := testmodels.RandomLP(rng, 14, 10)
		for i := range m.Rows {
			m.Rows[i].Name = fmt.Sprintf("%s[%d]", []string{"supply", "demand", "flow"}[i%3], i)
		}
		mostLines := 2 + seed%3
		_, d, accounts := tell(t, m, mostLines)
		if len(accounts) == 0 || accounts[0].Lines[0].Role == "" {
			continue
		}
		a, balance, size := accounts[0], 0.0, 0.0
		var members []model.Member
		for _, line := range a.Lines {
			amount, _ := strconv.ParseFloat(line.Amount, 64)
			balance, size = balance+amount*map[string]float64{"needs": 1, "gives": -1}[line.Role], size+amount
			members = append(members, line.Members...)
		}
		_, rest, _ := strings.Cut(a.Sentences[1], " by ")
		miss, err := strconv.ParseFloat(strings.TrimSuffix(strings.Fields(rest)[0], "."), 64)
		if slices.SortFunc(members, model.Member.Compare); err != nil || math.Abs(balance-miss) > 1e-5*size || len(a.Lines) > mostLines || !slices.Equal(members, d.Findings[0].Members) {
			t.Errorf("seed %d: the %d lines leave %g, but %s\n%s", seed, len(a.Lines), balance, a.Sentences[1], joined(a.Lines))
		}
		checked++
	}
	if checked < 30 {
		t.Errorf("only %d ledgers were checked", checked)
	}
}

func TestTheOneBoundThatIsNotZeroLeads(t *testing.T) {
	var body strings.Builder
	for at := range 40 {
		fmt.Fprintf(&body, "pass[%d]: flow[%[1]d] - flow[%d] = 0;", at, at+1)
	}
	_, _, accounts := tell(t, rows(t, body.String()+"stop: flow[40] <= 0; bounds; flow[0] >= 3"), 7)
	if got := joined(accounts[0].Lines); !strings.HasPrefix(accounts[0].Sentences[0], "flow[0] must be at least 3") ||
		got != "needs flow[0] ≥ 3 3; via pass[0..39] flow - flow[t+1] = 0 40 rows; via stop flow[40] ≤ 0" {
		t.Errorf("%s\n%s", accounts[0].Sentences, got)
	}
}

func TestACapIsToldByItsLeastValueAndTheSharesThatSetIt(t *testing.T) {
	var body, limit strings.Builder
	for hour := range 10 {
		fmt.Fprintf(&body, "load[%d]: gas[%[1]d] + wind[%[1]d] >= 30; weather[%[1]d]: wind[%[1]d] <= 10;", hour)
		fmt.Fprintf(&limit, " + 0.5 gas[%d]", hour)
	}
	_, _, accounts := tell(t, rows(t, body.String()+"co2:"+limit.String()+" <= 99"), 7)
	a := accounts[0]
	if got := joined(a.Lines); got != "gives co2 ≤ 99 99; gives weather[0..9] 34% 50 10 rows, × 0.5; needs load[0..9] 100% 150 10 rows, × 0.5" ||
		!strings.HasSuffix(a.Sentences[1], "at least 100: over by 1.") || a.Closing != "Together, weighted: 150 needed and 149 available, a gap of 1." {
		t.Errorf("%s\n%s\n%s", a.Sentences, got, a.Closing)
	}
}

func TestAnIntegerConflictOpensWithItsDemand(t *testing.T) {
	var body, binaries strings.Builder
	body.WriteString("budget: 10 open[0] + 10 open[1] + 10 open[2] + 10 open[3] <= 25; demand: make[0] + make[1] + make[2] + make[3] >= 17;")
	for at := range 4 {
		fmt.Fprintf(&body, "link[%d]: make[%[1]d] - 8 open[%[1]d] <= 0;", at)
		fmt.Fprintf(&binaries, " open[%d]", at)
	}
	_, _, accounts := tell(t, rows(t, body.String()+"binary;"+binaries.String()), 7)
	if got := joined(accounts[0].Lines); !strings.Contains(got, "link[0..3] make - 8 open ≤ 0 4 rows") {
		t.Error(got)
	}
	if got := strings.Join(accounts[0].Sentences, " "); !strings.HasPrefix(got, "demand requires") || !strings.Contains(got, "open[0..3] are whole numbers") {
		t.Error(got)
	}
}

func TestAcceptableCuresComeFirst(t *testing.T) {
	m := rows(t, "need: make >= 100; limit: make + 50 retired - spare <= 0; spares: spare <= 60")
	w, d, accounts := tell(t, m, 7)
	list, cures := w.Cures(d, accounts[0])
	if want := "need ≥ 100 → 60; spares ≤ 60 → 100; limit ≤ 0 → 40; retired ≥ 0 → -0.8 negative"; joined(list.Lines) != want || !cures || list.Best != 2 {
		t.Errorf("%s; best %d", joined(list.Lines), list.Best)
	}
	page := strings.Join(strings.Fields(analyse(t, m).Text(80)), " ")
	if want := "retired ≥ 0 → -0.8 It makes retired negative. Instead With --preset=protect-nonnegativity, sum = 40:"; !strings.Contains(page, want) {
		t.Error(page)
	}
}

func TestMovesOfOneFamilyShareALine(t *testing.T) {
	var body strings.Builder
	for at := range 9 {
		fmt.Fprintf(&body, "demand[%d]: 0.5 x[%[1]d] >= 3; limit[%[1]d]: x[%[1]d] <= 2;", at)
	}
	m := rows(t, body.String())
	w, repair := explain.NewWording(m, labels.New(m)), analyse(t, m).Repair.Repair
	if got := joined(w.Moves(repair, 4)); got != "demand[0..8] × 9 -18 in all" || len(w.Moves(repair, 9)) != 9 {
		t.Error(got)
	}
}

func TestAFamilyAsAFormula(t *testing.T) {
	var body strings.Builder
	for _, store := range []string{"north", "south"} {
		for hour := range 24 {
			before, loss := fmt.Sprintf("- soc[%s,%d]", store, hour-1), 0.9
			if hour == 0 {
				before = ""
			} else if hour == 7 && store == "south" {
				loss = 9
			}
			fmt.Fprintf(&body, "storage[%s,%d]: soc[%[1]s,%[2]d] %s - %g charge[%[1]s,%[2]d] + sell[%[1]s,a,%[2]d] + sell[%[1]s,b,%[2]d] = %[2]d;", store, hour, before, loss)
		}
	}
	m := rows(t, body.String())
	w := explain.NewWording(m, labels.New(m))
	f := w.Formula(model.RowMember(0, model.Lower))
	got := fmt.Sprintf("%s: %s | %s | %s", f.Head, f.Body, strings.Join(f.Legend, ", "), joined(f.Exceptions))
	want := "storage[i,t]: soc[i,t] + Σ sell[i,*,t] - 0.9 charge[i,t] - soc[i,t-1] = b | i is {north,south}, t is 0..23, b is 0 to 23 | " +
		"storage[south,7] has 9 for the factor of charge[i,t] 1 row; storage[{north,south},0] lacks - soc[i,t-1] 2 rows"
	if got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
	if body := w.Formula(model.ColumnMember(0, model.Lower)).Body; body != "soc[i,t] ≥ 0" {
		t.Error(body)
	}
}

func TestGeneralAndNonlinearRowsAreFormulas(t *testing.T) {
	m := rows(t, "low: x >= 5; high: top <= 3; curve: y <= 2")
	m.Rows[2].Expr = model.Apply(model.OpLog, model.Variable(0))
	m.Rows = append(m.Rows, model.GeneralRow("peak", &model.General{Relation: model.GeneralMax, Result: 1, Args: []int{0, 2}}))
	for i, want := range map[int]string{2: "log(x) + y ≤ 2", 3: "top = max(x, y)"} {
		if got := explain.Algebra(m, model.RowMember(i, model.Upper), 0); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	m.Rows[2].Expr = nil
	if page := analyse(t, m).Text(80); !strings.Contains(page, "top = max(x, y)") || strings.Contains(page, "peak ≤") {
		t.Error(page)
	}
}

func TestAFragmentPromisesNothingOfTheWholeModel(t *testing.T) {
	m := network(t, 1)
	rowNamed(m, "hours[p1,3]").Upper = 0
	m.Fragment = true
	_, d, _ := tell(t, m, 7)
	page := strings.Join(strings.Fields(explain.NewReport(d, explain.Options{}).Text(80)), " ")
	if strings.Contains(page, "whole model") || strings.Contains(page, "Suspect") || !strings.Contains(page, "makes this fragment feasible") {
		t.Error(page)
	}
}

func TestNamelessRowsGetAHint(t *testing.T) {
	m := network(t, 1)
	rowNamed(m, "hours[p1,3]").Upper = 0
	if page := analyse(t, m).Text(80); strings.Contains(page, "--names") {
		t.Error(page)
	}
	for i := range m.Rows {
		m.Rows[i].Name = fmt.Sprintf("c_e_x%d_", 1000+i)
	}
	m.Writer = "Pyomo"
	if page := analyse(t, m).Text(80); !strings.Contains(page, "symbolic_solver_labels") || !strings.Contains(page, "--names=FILE") {
		t.Error(page)
	}
}
