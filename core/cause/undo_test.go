package cause_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"infeas/core/cause"
	"infeas/core/labels"
	"infeas/core/model"
	"infeas/core/solve"
)

// loosened makes a third of the inequalities a little looser.
func loosened(m *model.Model, rng *rand.Rand) *model.Model {
	m = m.Clone()
	for i := range m.Rows {
		if row := &m.Rows[i]; row.Lower < row.Upper && rng.IntN(3) == 0 {
			row.Upper *= 1 + 0.02*rng.Float64()
		}
	}
	return m
}

// shuffled returns the model with its rows and columns in another order.
func shuffled(m *model.Model, rng *rand.Rand) *model.Model {
	to, moved := rng.Perm(len(m.Columns)), m.Clone()
	for j, c := range m.Columns {
		moved.Columns[to[j]] = c
	}
	for i, place := range rng.Perm(len(m.Rows)) {
		moved.Rows[place] = m.Rows[i].Renumbered(func(j int) int { return to[j] })
		moved.Rows[place].Lower, moved.Rows[place].Upper = m.Rows[i].Lower, m.Rows[i].Upper
	}
	return moved
}

// numbered gives each row and column its place for a name.
func numbered(m *model.Model) *model.Model {
	m = m.Clone()
	for i := range m.Rows {
		m.Rows[i].Name = fmt.Sprint("c", i)
	}
	for j := range m.Columns {
		m.Columns[j].Name = fmt.Sprint("x", j)
	}
	return m
}

// without returns the model that lacks a column.
func without(m *model.Model, column int) *model.Model {
	m = m.Clone()
	m.Columns = slices.Delete(m.Columns, column, column+1)
	for i, row := range m.Rows {
		m.Rows[i].Terms = nil
		for _, t := range row.Terms {
			if t.Col > column {
				t.Col--
			} else if t.Col == column {
				continue
			}
			m.Rows[i].Terms = append(m.Rows[i].Terms, t)
		}
	}
	return m
}

func TestOnlyTheHarmfulChangesAreUndone(t *testing.T) {
	for seed, slip := range slips {
		w := newWaterworks(t, seed, false)
		planted := slip.plant(w, w.rng.IntN(len(towns)), 3+w.rng.IntN(hours-8))
		bad := cause.Apply(w.Model, planted)
		r, infeasible := find(t, bad, cause.Options{Since: shuffled(loosened(w.Model, w.rng), w.rng)})
		if !infeasible {
			continue
		}
		if len(r.Causes) == 0 || r.Causes[0].Kind != cause.Change || !r.Causes[0].Cures || r.Earlier != model.Feasible {
			t.Fatalf("%s: %s", slip.name, brief(r))
		}
		if whole := places(r.Causes[0].Edits); !slices.Equal(whole, places(planted)) {
			t.Errorf("%s: the whole change is in %d places, not %d", slip.name, len(whole), len(places(planted)))
		}
		c := r.Causes[len(r.Causes)-1]
		for _, k := range places(c.Edits) {
			if !slices.Contains(places(planted), k) {
				t.Errorf("%s: the harmless change to %s is undone", slip.name, bad.NameOf(k))
			}
			rest := slices.DeleteFunc(slices.Clone(c.Edits), func(e cause.Edit) bool { return e.Member == k })
			if c.Evidence.Least && feasible(t, cause.Apply(bad, rest)) {
				t.Errorf("%s: the change to %s need not be undone", slip.name, bad.NameOf(k))
			}
		}
	}
}

func TestRowsAndColumnsThatCameOrWentAreChanges(t *testing.T) {
	w := newWaterworks(t, 2, false)
	draw := w.column("draw", 3, 9)
	added := w.Clone()
	added.Rows = slices.Insert(added.Rows, 7, model.Row{Name: "outage", Lower: -model.Inf, Upper: 1, Terms: []model.Term{{Col: draw, Coef: 1}}})
	for _, rename := range []func(*model.Model) *model.Model{(*model.Model).Clone, numbered} {
		old := rename(loosened(w.Model, w.rng))
		if r, _ := find(t, rename(added), cause.Options{Since: old}); len(r.Causes) != 1 || !r.Causes[0].Cures || !slices.Equal(r.Causes[0].Edits, bounds(7, -model.Inf, model.Inf)) {
			t.Errorf("a new row: %s", brief(r))
		}
		r, _ := find(t, rename(without(w.Model, draw)), cause.Options{Since: old})
		if len(r.Causes) != 1 || !r.Causes[0].Cures || len(r.Causes[0].Edits) != 3 || r.Causes[0].Edits[0].Added != &old.Columns[draw] {
			t.Errorf("a lost column: %s", brief(r))
		}
	}
}

func TestAnEarlierModelThatIsInfeasibleIsReported(t *testing.T) {
	w := newWaterworks(t, 3, false)
	bad := cause.Apply(w.Model, w.scaled(w.row("use", 1, 8), 1000))
	r, _ := find(t, bad, cause.Options{Since: loosened(bad, w.rng)})
	if r.Earlier != model.Infeasible || len(r.Causes) == 0 || r.Causes[0].Kind != cause.Unit {
		t.Errorf("%s", brief(r))
	}
}

func TestOrderAndNumberingAreNoDifference(t *testing.T) {
	w := newWaterworks(t, 4, true)
	moved := shuffled(w.Model, w.rng)
	if d := cause.Compare(w.Model, moved, nil); !d.Empty() || !d.Reordered || d.Renumbered {
		t.Errorf("shuffled: %d groups, reordered %v", len(d.Groups), d.Reordered)
	}
	if d := cause.Compare(numbered(w.Model), numbered(moved), nil); !d.Empty() || !d.Renumbered {
		t.Errorf("shuffled and numbered: %d groups, renumbered %v", len(d.Groups), d.Renumbered)
	}
}

func TestEveryAspectIsCompared(t *testing.T) {
	const old = "Minimize\n x + 2 y\nSubject To\nc_u_cap(1)_: x + y <= 4\ndisc: [ x^2 + y^2 ] <= 9\nBounds\nx <= 3\nSOS\ns: S1:: x:1 y:2\nEnd\n"
	for edit, want := range map[[2]string]cause.Aspect{
		{"c_u_cap(1)_: x + y <=", "c_e_cap(1)_: x + y ="}: cause.Bounds,
		{"x <= 3", "x <= 2"}:                              cause.Bounds,
		{"x + y <=", "x - y <="}:                          cause.Terms,
		{"2 y", "3 y"}:                                    cause.Cost,
		{"SOS", "Generals\nx\nSOS"}:                       cause.Integrality,
		{"y^2", "2 y^2"}:                                  cause.Form,
		{"S1", "S2"}:                                      cause.Form,
		{"Bounds", "more: x >= 1\nBounds"}:                cause.Added,
		{"disc: [ x^2 + y^2 ] <= 9\n", ""}:                cause.Removed,
	} {
		d := cause.Compare(read(t, old), read(t, strings.Replace(old, edit[0], edit[1], 1)), nil)
		if len(d.Groups) != 1 || d.Groups[0].Aspect != want || len(d.Groups[0].Changes) != 1 {
			t.Errorf("%q: %+v", edit, d.Groups)
		}
	}
}

func feasible(t *testing.T, m *model.Model) bool {
	return solve.NewOracle(m, 0).Ask(t.Context(), solve.Question{}).Status == model.Feasible
}

func TestAScalarOfLinopyIsMatchedWhateverItsSerialNumber(t *testing.T) {
	version := func(indexed, scalar string, limit float64) *model.Model {
		terms := []model.Term{{Col: 0, Coef: 1}}
		return &model.Model{
			Columns: []model.Column{{Name: "x(a)#0", Upper: 9}},
			Rows:    []model.Row{{Name: indexed, Lower: 1, Upper: model.Inf, Terms: terms}, {Name: scalar, Lower: -model.Inf, Upper: limit, Terms: terms}},
		}
	}
	d := cause.Compare(version("need(a)#0", "budget#1", 5), version("need(a)#3", "budget#7", 0), nil)
	if len(d.Groups) != 1 || d.Groups[0].Aspect != cause.Bounds || d.Renumbered {
		t.Errorf("linopy: %+v, renumbered %v", d.Groups, d.Renumbered)
	}
	if key := labels.KeysOf(version("need", "budget#1", 5)); key("budget#1") == key("budget#7") {
		t.Error("without a sign of linopy, the number after # is an index")
	}
}
