package domain

import (
	"math"
	"slices"
	"testing"

	"infeas/core/model"
	"infeas/internal/testmodels"
)

func tracked(m *model.Model) *Domain {
	integer := make([]bool, len(m.Columns))
	for j, column := range m.Columns {
		integer[j] = column.Integer
	}
	return New(m, integer, model.DefaultTolerance, true)
}

func atMost(limit float64, coefs ...float64) model.Row {
	row := model.Row{Lower: -model.Inf, Upper: limit}
	for j, coef := range coefs {
		if coef != 0 {
			row.Terms = append(row.Terms, model.Term{Col: j, Coef: coef})
		}
	}
	return row
}

func binaries(count int, rows ...model.Row) *model.Model {
	return &model.Model{Columns: slices.Repeat([]model.Column{{Upper: 1, Integer: true}}, count), Rows: rows}
}

func membersOf(d *Domain, s Support) []model.Member {
	members, _ := d.Members(s)
	slices.SortFunc(members, model.Member.Compare)
	return members
}

func TestAConflictNamesOnlyTheDecisionsThatItNeeds(t *testing.T) {
	// x0 implies x2 and x3, which x4 keeps apart. x1 plays no part.
	d := tracked(binaries(5, atMost(0, 1, 0, -1), atMost(0, 1, 0, 0, -1), atMost(2, 0, 0, 1, 1, 1)))
	if !d.Propagate() || !d.Decide(AtLeast(4, 1)) || !d.Decide(AtLeast(1, 1)) || d.Decide(AtLeast(0, 1)) {
		t.Fatal("only the last decision should fail")
	}
	if c := d.Analyse(); !slices.Equal(c.Levels, []int{1, 3}) {
		t.Errorf("the levels are %v", c.Levels)
	}
	if d.Backtrack(1); !d.Propagate() || d.Upper(0) != 0 || d.Fixed(1) {
		t.Errorf("after the nogood, x0 is at most %v and x1 at least %v", d.Upper(0), d.Lower(1))
	}
	if d.Backtrack(0); !d.Propagate() || d.Fixed(0) || d.Fixed(4) {
		t.Error("a bound outlived its decision")
	}
}

func TestProbingKeepsWhatBothValuesImply(t *testing.T) {
	d := tracked(binaries(2, atMost(0, 1, -1), atMost(-1, -1, -1)))
	if !d.Propagate() || d.Fixed(1) || !d.Probe(t.Context(), 1000) || d.Lower(1) != 1 {
		t.Fatalf("x1 is at least %v", d.Lower(1))
	}
	used := membersOf(d, d.Justify([]Var{VarOf(1, model.Lower)}))
	if !slices.Contains(used, model.RowMember(0, model.Upper)) || !slices.Contains(used, model.RowMember(1, model.Upper)) {
		t.Errorf("the bound rests on %v", used)
	}
}

func TestTheSlightestRoundingRestsOnIntegrality(t *testing.T) {
	row := atMost(0.04, 3e12)
	row.Lower = row.Upper
	d := tracked(&model.Model{Columns: []model.Column{{Lower: -model.Inf, Upper: model.Inf, Integer: true}}, Rows: []model.Row{row}})
	if d.Propagate() || !slices.Contains(membersOf(d, d.Analyse().Support), model.ColumnMember(0, model.Integer)) {
		t.Error("3e12 x = 0.04 must fail, and only because x is an integer")
	}
}

func TestCrossedSidesFailOnlyWhileTheirRowApplies(t *testing.T) {
	m := binaries(1, model.Row{Lower: 2, Upper: 1, Terms: []model.Term{{Col: 1, Coef: 1}, {Col: 2, Coef: 1}}, When: &model.Indicator{Value: 1}})
	m.Columns = append(m.Columns, slices.Repeat([]model.Column{{Lower: -model.Inf, Upper: model.Inf}}, 2)...)
	if d := tracked(m); !d.Propagate() || d.Upper(0) != 0 {
		t.Error("the switch must be off")
	}
	if m.Rows[0].When = nil; tracked(m).Propagate() {
		t.Error("no level lies between crossed sides")
	}
}

func TestRowsThatPushEachOtherComeToAnEnd(t *testing.T) {
	d := tracked(&model.Model{Columns: slices.Repeat([]model.Column{{Upper: model.Inf}}, 2), Rows: []model.Row{atMost(-1, 1, -1), atMost(-1, -1, 1)}})
	if d.Propagate(); d.Lower(0) < 1 || d.Work > 1000 {
		t.Errorf("x0 is at least %v after %d work", d.Lower(0), d.Work)
	}
}

// eachPoint visits the points of a grid of halves, which reaches a little beyond the bounds of box.
func eachPoint(box *model.Model, x []float64, visit func([]float64)) {
	if len(x) == len(box.Columns) {
		visit(x)
		return
	}
	column := box.Columns[len(x)]
	for value := column.Lower - 0.5; value <= min(column.Upper, column.Lower+3)+0.5; value += 0.5 {
		eachPoint(box, append(x, value), visit)
	}
}

// A point that meets the members and the decisions named must meet what was deduced from them.
func TestDeductionsHoldAtEveryPointOfTheirSupport(t *testing.T) {
	bounds, conflicts := 0, 0
	for seed := range 400 {
		rng := testmodels.Seeded(seed)
		m := testmodels.RandomMIP(rng, 4, 4)
		if seed%2 == 0 {
			testmodels.AddDisjunctions(rng, m)
		}
		d := tracked(m)
		mustHold := func(support Support, holds func(x []float64) bool) {
			used := membersOf(d, support)
			eachPoint(m, nil, func(x []float64) {
				if !holds(x) && !slices.ContainsFunc(m.Violations(x, 1e-9), func(v model.Violation) bool { return slices.Contains(used, v.Member) }) {
					t.Fatalf("seed %d: %v meets %v, and not what follows from them", seed, x, used)
				}
			})
		}
		var decisions []Literal
		consistent := d.Propagate() && d.Probe(t.Context(), 1000)
		for v := Var(0); consistent && int(v) < 2*len(m.Columns); v++ {
			if low := d.Low(v); low > v.Sign()*m.Bound(model.ColumnMember(v.Col(), v.Side())) {
				mustHold(d.Justify([]Var{v}), func(x []float64) bool { return v.Sign()*x[v.Col()] >= low-1e-9 })
				bounds++
			}
		}
		for j := 0; consistent && j < len(m.Columns); j++ {
			decisions = append(decisions, AtLeast(j, math.Floor(d.Lower(j))+float64(rng.IntN(2))))
			consistent = d.Decide(decisions[j])
		}
		if !consistent {
			c := d.Analyse()
			mustHold(c.Support, func(x []float64) bool {
				return slices.ContainsFunc(c.Levels, func(level int) bool { return x[level-1] < decisions[level-1].Value })
			})
			conflicts++
		}
	}
	if bounds < 200 || conflicts < 100 {
		t.Errorf("only %d bounds and %d conflicts were checked", bounds, conflicts)
	}
}

func TestAMemberSetListsItsMembersInOrder(t *testing.T) {
	m := binaries(20, atMost(1, 1, 1))
	m.Sets = []model.Set{{Order: 1, Terms: m.Rows[0].Terms}}
	all := m.Members()
	whole, part := SetOf(m, all), SetOf(m, all[1:])
	if !slices.Equal(whole.Members(), all) || !whole.HasAll(part.Pack()) || part.HasAll(whole.Pack()) {
		t.Errorf("the set has %v", whole.Members())
	}
}
